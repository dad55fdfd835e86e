// The one form to which every dialect is brought.
import { cached } from '../../values';
import { DescriptionError, type Place } from '../place';

export type Kind = 'null' | 'boolean' | 'integer' | 'number' | 'string' | 'array' | 'object';
export const KINDS: readonly Kind[] = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];

export interface Schema {
  readonly id: number;
  readonly place: Place;
  /** Every schema that a reference leads to has a name. */
  name?: string;
  title?: string;
  description?: string;
  isDeprecated?: boolean;
  /** It is `readOnly` or `writeOnly`. */
  isOneWay?: boolean;
  /** OpenAPI 3.0's `nullable`, which allows null whatever the other keywords say. */
  isNullable?: boolean;
  /** Absent where any kind is allowed. `'number'` always comes with `'integer'`. */
  kinds?: readonly Kind[];
  format?: string;
  /** Its bounds are beyond the integers that a double holds. */
  mayBeLong?: boolean;
  /** Swagger 2.0 has no unions, so its authors often write a bare `type: object` for a value of any kind. */
  mayMeanAnyValue?: boolean;
  /** From `enum` or `const`. */
  values?: readonly unknown[];
  readonly properties: Map<string, Schema>;
  required: readonly string[];
  /** What the values of other keys may be. It is empty where no other key is allowed. */
  otherKeys?: readonly Schema[];
  prefixItems?: readonly Schema[];
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  /** A `$ref` counts as one of these. */
  allOf: Schema[];
  /** It is a `$ref`, and so only another name for its target. */
  isReference?: boolean;
  unions: Union[];
  discriminator?: Discriminator;
  /** The value of its base's discriminator, where a vendor's extension gives it. */
  tag?: string;
  /** Keywords that narrow the schema in a way that no type can. */
  unchecked: readonly string[];
}

export interface Union {
  readonly members: readonly Schema[];
  /** It is a `oneOf`, and not an `anyOf`. */
  readonly isExclusive: boolean;
  readonly owner: Schema;
}

export interface Discriminator {
  readonly key: string;
  readonly mapping: ReadonlyMap<string, Schema>;
}

/** Real descriptions nest a handful of levels. The limit keeps the work for each schema small. */
const MAX_ANCESTORS = 200;

const closures = new WeakMap<Schema, readonly Schema[]>();

/** The schema with all that it includes through `allOf` and `$ref`, at any depth. What is included comes first. */
export function closureOf(schema: Schema, entered: readonly Schema[] = []): readonly Schema[] {
  if (entered.includes(schema)) {
    throw new DescriptionError(schema.place, 'the schema includes itself through allOf or $ref');
  }
  if (entered.length > MAX_ANCESTORS) {
    throw new DescriptionError(entered[0].place, `the schema has more than ${MAX_ANCESTORS} levels of allOf or $ref`);
  }
  if (schema.allOf.length === 0) return [schema];
  return cached(closures, schema, () => [
    ...new Set(schema.allOf.flatMap((part) => closureOf(part, [...entered, schema]))),
    schema,
  ]);
}

export function closureOfAll(schemas: readonly Schema[]): readonly Schema[] {
  return schemas.length === 1 ? closureOf(schemas[0]) : [...new Set(schemas.flatMap((schema) => closureOf(schema)))];
}

/** Whether the schema itself says something about an object's keys. */
export function shapesObject({ properties, required, otherKeys, discriminator, unions }: Schema): boolean {
  return (
    properties.size + required.length > 0 ||
    otherKeys !== undefined ||
    (discriminator !== undefined && unions.length === 0)
  );
}

/** Whether the schema itself says more than which kinds of value are allowed. */
export function shapesValue(schema: Schema): boolean {
  const { values, format, items, prefixItems, mayBeLong } = schema;
  return shapesObject(schema) || mayBeLong === true || (values ?? format ?? items ?? prefixItems) !== undefined;
}
