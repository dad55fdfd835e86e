// Where the targets spell the same thing differently.
import type { Bag } from '../values';

export type Target = 'draft-2020-12' | 'draft-07' | 'openapi-3.0' | 'openapi-3.1';

export const COMPONENTS = '#/components/schemas/';

export interface Dialect {
  /** What another library's Standard JSON Schema is asked for. */
  readonly target: Target;
  readonly refPrefix: string;
  /** The keywords that a whole document adds to its root schema. */
  document(definitions: Bag | undefined): Bag;
  readonly nullSchema: Bag;
  nullable(schema: Bag): Bag;
  tuple(items: Bag[], rest?: Bag): Bag;
  readonly isOpenApi: boolean;
}

export function anyOf(schemas: readonly Bag[]): Bag {
  if (schemas.length === 0) return { not: {} };
  return schemas.length === 1 ? schemas[0] : { anyOf: schemas };
}

/** Whether the schema has no keywords, and so allows any value. */
export const isAnything = (schema: Bag): boolean => Object.keys(schema).length === 0;
const lengthOf = (items: Bag[], rest?: Bag): Bag => ({
  type: 'array',
  minItems: items.length,
  ...(!rest && { maxItems: items.length }),
});

/** Keywords that apply to null too, so that adding it to `type` would not be enough. */
const APPLY_TO_NULL = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if', 'const'];

/**
 * Adds null to the first `type` that a validator meets. Given `anyOf: [number, null]`, a validator that coerces, as
 * Fastify's does, would turn null into 0 to fit the first choice.
 */
function withNullType(schema: Bag): Bag {
  if (isAnything(schema)) return schema;
  if (Array.isArray(schema.anyOf) && Object.keys(schema).length === 1) {
    const [first, ...others] = schema.anyOf as Bag[];
    return anyOf([withNullType(first), ...others]);
  }
  if (!schema.type || APPLY_TO_NULL.some((keyword) => keyword in schema)) return anyOf([schema, { type: 'null' }]);
  return { ...schema, type: [...new Set([schema.type, 'null'].flat())], ...enumWithNull(schema) };
}

export function enumWithNull(schema: Bag): Bag {
  return Array.isArray(schema.enum) ? { enum: [...new Set([...schema.enum, null])] } : {};
}

function draft(target: Target, uri: string, definitionsKey: string, itemsKey: string, restKey: string): Dialect {
  return {
    target,
    refPrefix: `#/${definitionsKey}/`,
    document: (definitions) => ({ $schema: uri, ...(definitions && { [definitionsKey]: definitions }) }),
    nullSchema: { type: 'null' },
    nullable: withNullType,
    tuple: (items, rest) => ({
      ...lengthOf(items, rest),
      ...(items.length > 0 ? { [itemsKey]: items, ...(rest && { [restKey]: rest }) } : rest && { items: rest }),
    }),
    isOpenApi: false,
  };
}

/** `hoisted` is for a reader that moves `$defs` into its own components, as @nestjs/swagger does. */
function inComponents(hoisted: boolean): Pick<Dialect, 'refPrefix' | 'document' | 'isOpenApi'> {
  return {
    refPrefix: hoisted ? '#/$defs/' : COMPONENTS,
    document: (schemas) => (!schemas ? {} : hoisted ? { $defs: schemas } : { components: { schemas } }),
    isOpenApi: true,
  };
}

function openApi30(hoisted: boolean): Dialect {
  const nullSchema = { type: 'object', nullable: true, enum: [null] };
  return {
    ...inComponents(hoisted),
    target: 'openapi-3.0',
    nullSchema,
    nullable(schema) {
      if (isAnything(schema)) return schema;
      if (!schema.type || schema.anyOf || schema.oneOf || schema.allOf) return anyOf([schema, { ...nullSchema }]);
      return { ...schema, nullable: true, ...enumWithNull(schema) };
    },
    tuple: (items, rest) => ({ ...lengthOf(items, rest), items: anyOf(rest ? [...items, rest] : items) }),
  };
}

export function dialectOf(target: Target, hoisted: boolean): Dialect {
  if (target === 'openapi-3.0') return openApi30(hoisted);
  if (target === 'openapi-3.1') return { ...dialectOf('draft-2020-12', hoisted), ...inComponents(hoisted) };
  if (target === 'draft-07') {
    return draft(target, 'http://json-schema.org/draft-07/schema#', 'definitions', 'items', 'additionalItems');
  }
  return draft(target, 'https://json-schema.org/draft/2020-12/schema', '$defs', 'prefixItems', 'items');
}
