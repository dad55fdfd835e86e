// Adds what @ApiProperty says about a class to the mapper's schema of it.
import type { ClassModel } from '../model/class-model';
import { isVisible, layoutOf } from '../model/layout';
import { COMPONENTS } from '../schema/dialect';
import { type Bag, type Class, isObject } from '../values';

const NOTES = ['title', 'description', 'example', 'examples', 'deprecated', 'externalDocs'];
/** What class-validator may ask beyond the mapper's type. */
const RULES = [
  ...['format', 'pattern', 'enum', 'default', 'minLength', 'maxLength', 'minItems', 'maxItems', 'uniqueItems'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
];
const BUILT_IN = new Map<unknown, Bag>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
  [Date, { type: 'string', format: 'date-time' }],
  [Array, { type: 'array', items: {} }],
]);

export interface Surroundings {
  /** The document's own schemas. */
  readonly swagger: ReadonlyMap<string, Bag>;
  /** Leads the references in one of Swagger's schemas to their new targets. */
  link(schema: Bag): Bag;
  readonly isPartial: boolean;
}

/** The class's name among the document's schemas, which `@ApiSchema` may have changed. */
export function swaggerNameOf(type: Class): string {
  return (
    (Reflect.getOwnMetadata('swagger/apiSchema', type) as { name?: string }[] | undefined)?.at(-1)?.name ?? type.name
  );
}

export function withSwaggerProperties(schema: Bag, model: ClassModel, { swagger, link, isPartial }: Surroundings): Bag {
  const theirs = swagger.get(swaggerNameOf(model.type)) ?? fromDecorators(model.type, swagger);
  if (!isObject(schema.properties)) return withNotes(schema, theirs);
  const properties = new Map(Object.entries(schema.properties as Record<string, Bag>));
  const required = new Set(schema.required as string[] | undefined);
  const layout = layoutOf(model);
  const copies = model.undeclared === 'copy' && schema.additionalProperties !== false;

  for (const [name, described] of Object.entries((theirs.properties ?? {}) as Record<string, Bag>)) {
    // Swagger's name is the property's, unless @ApiProperty({ name }) gave the key.
    const field = layout.fieldOf(name) ?? layout.fieldAt(name);
    if (field ? !isVisible(field) : layout.properties.has(name)) continue;
    const key = field?.key ?? (properties.has(name) ? name : layout.keyOf(name));
    const own = properties.get(key);
    if (!own && (field || !copies || layout.fieldAt(key))) continue;
    properties.set(key, !own || isAnything(own) ? link(described) : withNotes(withRules(own, described), described));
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

function isAnything(schema: Bag): boolean {
  return Object.keys(schema).length === 0;
}

function picked(schema: Bag, keywords: readonly string[]): Bag {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => keywords.includes(keyword)));
}

/** OpenAPI 3.0 ignores what stands beside a `$ref`. */
function withNotes(own: Bag, described: Bag): Bag {
  const notes = picked(described, NOTES);
  return { ...(own.$ref && !isAnything(notes) ? { allOf: [own] } : own), ...notes };
}

/** A rule holds only where both speak of the same kind of value. */
function withRules(own: Bag, described: Bag): Bag {
  // OpenAPI 3.1 has no `nullable`: null is a second choice, or a second type.
  const [value, other, ...more] = (own.anyOf ?? []) as Bag[];
  if (other?.type === 'null' && more.length === 0) return { ...own, anyOf: [withRules(value, described), other] };
  const kindOf = ({ type }: Bag): string =>
    [type]
      .flat()
      .filter((name) => name !== 'null')
      .join()
      .replace('integer', 'number');
  if (own.type === undefined || kindOf(own) !== kindOf(described)) return own;
  const rules = picked(described, RULES);
  if (own.nullable && Array.isArray(rules.enum)) rules.enum = [...new Set([...rules.enum, null])];
  return { ...own, ...rules, ...picked(own, ['format', 'pattern', 'enum']) };
}

/** Swagger does not find subtypes, so their decorators are read here. */
function fromDecorators({ prototype }: Class, swagger: ReadonlyMap<string, Bag>): Bag {
  const listed = (Reflect.getMetadata('swagger/apiModelPropertiesArray', prototype as object) ?? []) as string[];
  const entries = listed.map((entry): [string, Bag] => {
    const property = entry.slice(1);
    return [property, (Reflect.getMetadata('swagger/apiModelProperties', prototype as object, property) ?? {}) as Bag];
  });
  return {
    properties: Object.fromEntries(entries.map(([property, options]) => [property, propertySchema(options, swagger)])),
    required: entries.filter(([, options]) => options.required !== false).map(([property]) => property),
  };
}

function propertySchema(options: Bag, swagger: ReadonlyMap<string, Bag>): Bag {
  const structure = ['items', 'oneOf', 'anyOf', 'allOf', 'nullable', 'readOnly', 'writeOnly'];
  const given = JSON.parse(JSON.stringify(picked(options, [...NOTES, ...RULES, ...structure]))) as Bag;
  const item = typeSchema(options.type, swagger);
  if (options.isArray) return { type: 'array', items: item, ...given };
  return item.$ref ? { allOf: [item], ...given } : { ...item, ...given };
}

function typeSchema(type: unknown, swagger: ReadonlyMap<string, Bag>): Bag {
  if (typeof type === 'string') return { type };
  if (Array.isArray(type)) return { type: 'array', items: typeSchema(type[0], swagger) };
  if (typeof type !== 'function') return {};
  if (!type.prototype) return typeSchema((type as () => unknown)(), swagger);
  const name = swaggerNameOf(type as Class);
  return { ...(BUILT_IN.get(type) ?? (swagger.has(name) ? { $ref: COMPONENTS + name } : { type: 'object' })) };
}
