// Adds what @ApiProperty says about a class to the mapper's schema of it.
import type { ClassModel } from '../model/class-model';
import { isVisible, layoutOf } from '../model/layout';
import { enumWithNull, isAnything } from '../schema/dialect';
import { type Bag, isObject } from '../values';
import { swaggerNameOf } from './swagger-metadata';

const NOTES = ['title', 'description', 'example', 'examples', 'deprecated', 'externalDocs'];
/** What class-validator may ask beyond the mapper's type. */
const RULES = [
  ...['format', 'pattern', 'enum', 'default', 'minLength', 'maxLength', 'minItems', 'maxItems', 'uniqueItems'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
];

export interface SwaggerContext {
  /** Swagger's schemas, by name. */
  readonly swagger: ReadonlyMap<string, Bag>;
  /** Leads the references in one of Swagger's schemas to their new targets. */
  link(schema: Bag): Bag;
  readonly isPartial: boolean;
}

export function withSwaggerProperties(
  schema: Bag,
  model: ClassModel,
  { swagger, link, isPartial }: SwaggerContext,
): Bag {
  const theirs = swagger.get(swaggerNameOf(model.type)) ?? {};
  if (!isObject(schema.properties)) return withNotes(schema, theirs);
  const properties = new Map(Object.entries(schema.properties as Record<string, Bag>));
  const required = new Set(schema.required as string[] | undefined);
  const layout = layoutOf(model);
  const copies = model.undeclared === 'copy' && schema.additionalProperties !== false;

  // The mapper names the undeclared properties that have a default. Only those that Swagger lists are shown.
  const listed = Object.keys(theirs.properties ?? {}).flatMap((name) => [name, layout.keyOf(name)]);
  for (const key of schema.additionalProperties === undefined ? layout.defaultKeys() : []) {
    if (!listed.includes(key) && isAnything(properties.get(key) ?? {})) properties.delete(key);
  }

  for (const [name, described] of Object.entries((theirs.properties ?? {}) as Record<string, Bag>)) {
    // Swagger's name is the property's, unless @ApiProperty({ name }) gave the key.
    const field = layout.fieldOf(name) ?? layout.fieldAt(name);
    if (field ? !isVisible(field) : layout.properties.has(name)) continue;
    const key = field?.key ?? (properties.has(name) ? name : layout.keyOf(name));
    const own = properties.get(key);
    if (!own && (field || !copies || layout.fieldAt(key))) continue;
    const isTheirs = !own || isAnything(own) || listsChoices(described);
    properties.set(key, isTheirs ? link(described) : withNotes(withRules(own, described), described));
    const isNeeded = Array.isArray(theirs.required) && theirs.required.includes(name);
    const isUndeclared = field ? !field.isDeclared : !own || isAnything(own);
    if (isNeeded && isUndeclared && !isPartial) required.add(key);
  }
  return {
    ...withNotes(schema, theirs),
    properties: Object.fromEntries(properties),
    ...(required.size > 0 && { required: [...required] }),
  };
}

/** Whether the property, or each of its items, has a `oneOf` or an `anyOf` that was written by hand. */
function listsChoices({ oneOf, anyOf, items }: Bag): boolean {
  return Boolean(oneOf ?? anyOf) || (isObject(items) && listsChoices(items));
}

function picked(schema: Bag, keywords: readonly string[]): Bag {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => keywords.includes(keyword)));
}

/** OpenAPI 3.0 ignores what stands beside a `$ref`. */
function withNotes(own: Bag, described: Bag): Bag {
  const notes = picked(described, NOTES);
  return { ...(own.$ref && !isAnything(notes) ? { allOf: [own] } : own), ...notes };
}

/** Adds Swagger's validation keywords, but only if both schemas describe the same JSON type. */
function withRules(own: Bag, described: Bag): Bag {
  // OpenAPI 3.1 has no `nullable`: null is a second type.
  const kindOf = ({ type }: Bag): string =>
    [type]
      .flat()
      .filter((name) => name !== 'null')
      .join()
      .replace('integer', 'number');
  if (own.type === undefined || kindOf(own) !== kindOf(described)) return own;
  const rules = picked(described, RULES);
  const isNullable = own.nullable === true || [own.type].flat().includes('null');
  return { ...own, ...rules, ...(isNullable && enumWithNull(rules)), ...picked(own, ['format', 'pattern', 'enum']) };
}
