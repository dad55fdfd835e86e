// Which kinds of value a schema allows, through `allOf` and unions.
import { kindOf } from '../../declare/type-spec';
import { cached } from '../../values';
import { closureOf, type Kind, KINDS, type Schema, shapesObject, shapesValue } from './schema';

/** Null is left out, since `allowsNull` answers for it. */
const ANY_KIND = KINDS.filter((kind) => kind !== 'null');

export function kindsOfValue(value: unknown): Kind[] {
  if (typeof value === 'number') return [Number.isInteger(value) ? 'integer' : 'number'];
  return [kindOf(value)];
}

/** The kinds that all these schemas allow by their own keywords. Undefined where none of them says. */
export function ownKindsOf(schemas: readonly Schema[]): readonly Kind[] | undefined {
  const stated = schemas.flatMap(({ kinds, values }) =>
    [kinds, values?.flatMap(kindsOfValue)].filter((list) => list !== undefined),
  );
  if (stated.length > 0) return ANY_KIND.filter((kind) => stated.every((list) => list.includes(kind)));
  // Authors often leave the type out where other keywords imply it.
  if (schemas.some(shapesObject)) return ['object'];
  return schemas.some(({ items, prefixItems }) => items ?? prefixItems) ? ['array'] : undefined;
}

const known = new WeakMap<Schema, readonly Kind[]>();

export function kindsAllowedBy(schema: Schema): readonly Kind[] {
  return cached(known, schema, () => {
    known.set(schema, ANY_KIND); // For a union that contains itself.
    const closure = closureOf(schema);
    const unions = closure.flatMap(({ unions: own }) => own);
    return (ownKindsOf(closure) ?? ANY_KIND).filter((kind) =>
      unions.every(({ members }) => members.some((member) => kindsAllowedBy(member).includes(kind))),
    );
  });
}

const nullable = new WeakMap<Schema, boolean>();

export function allowsNull(schema: Schema): boolean {
  return cached(nullable, schema, () => {
    nullable.set(schema, false); // For a union that contains itself.
    const { isNullable, kinds, values, allOf, unions } = schema;
    // `allOf: [{ $ref }, { nullable: true }]` is the usual way to add null in OpenAPI 3.0.
    if (isNullable || allOf.some((part) => part.isNullable && !part.isReference && !shapesValue(part))) return true;
    const isImplied =
      !kinds && !values && ownKindsOf([schema]) !== undefined && schema.required.length + schema.properties.size > 0;
    if (isImplied || kinds?.includes('null') === false || values?.includes(null) === false) return false;
    return allOf.every(allowsNull) && unions.every(({ members }) => members.some(allowsNull));
  });
}
