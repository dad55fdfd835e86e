import type { ClassModel } from '../model/class-model';
import { type Claim, inlineTypeOf } from '../model/inline';
import type { Position } from '../model/model';
import type { Bag } from '../values';
import { type AllowedFallbacks, objectSchema, type SchemaContext, taggedObject, type TagKey } from './context';
import { anyOf } from './dialect';
import { envelopeSchema } from './hierarchy-schema';

/** What an inline field adds to its owner's schema. */
export interface InlineSchema {
  readonly properties: ReadonlyMap<string, Bag>;
  readonly conditions: readonly Bag[];
  /** For the keys that nothing else names. */
  readonly others?: Bag;
}

/** Gives a class's own schema, with no reference around it. */
type FlatSchema = (body: ClassModel, tags: readonly TagKey[]) => Bag;

export function inlineSchema(
  { field, shape, keys, rests, alsoTakes }: Claim,
  isNeeded: boolean,
  context: SchemaContext,
  flat: FlatSchema,
): InlineSchema {
  const { model } = context;
  const [type, prefix] = [inlineTypeOf(field, model), field.prefix!];
  const isRequired = isNeeded && field.type.kind !== 'nullable';
  if (type.kind === 'record' || type.kind === 'map') {
    return {
      properties: new Map(),
      conditions: [],
      others: prefix === '' ? context.of(type.item, { skip: true }) : {},
    };
  }
  if (type.kind !== 'class' && type.kind !== 'oneOf') return { properties: new Map(), conditions: [], others: {} };
  const position = model.positionOf(type);
  const has = (key: string): Bag => objectSchema([[key, {}]], [key]);
  if (shape === 'choice') {
    const branches = context.branchesOf(position!, {});
    const properties = new Map(
      branches.flatMap((branch) =>
        branch.tags.map((tag) => [prefix + String(tag), branch.content([], branch.held)] as const),
      ),
    );
    const each = [...properties.keys()].map(has);
    return {
      properties,
      conditions: each.length === 0 ? [] : [{ oneOf: isRequired ? each : [...each, { not: anyOf(each) }] }],
    };
  }
  const allowed = { null: field.type.kind === 'nullable', skip: !isNeeded };
  const unprefixed = !position
    ? [flat(model.classesOf(type)[0], [])]
    : shape === 'envelope'
      ? context.branchesOf(position, {}).map((branch) => envelopeSchema(branch, position, context))
      : taggedVariants(position, allowed, [], context, flat);
  const variants = unprefixed.map((variant) => prefixed(variant, prefix));
  const listed = new Map(variants.flatMap(({ properties }) => Object.entries(properties as Record<string, Bag>)));
  const properties = new Map([...listed].map(([key, schema]) => [key, variants.length === 1 ? schema : {}]));
  const absent = { not: anyOf([...keys].filter((key) => listed.has(key)).map(has)) };
  return {
    properties,
    conditions: [anyOf(isRequired ? variants : [...variants, absent])],
    others:
      rests.length > 0 || (shape === 'envelope' && alsoTakes && position!.hierarchy.onUnknown !== 'error')
        ? {}
        : undefined,
  };
}

/** One schema for each class of a hierarchy whose tags stand among the keys. `outer` are the tags around it. */
function taggedVariants(
  position: Position,
  allowed: AllowedFallbacks,
  outer: readonly TagKey[],
  context: SchemaContext,
  flat: FlatSchema,
): Bag[] {
  return context.branchesOf(position, allowed).flatMap(({ type, inner, tagSchema, tagIsOptional }): Bag[] => {
    const tags = [...outer, { key: position.hierarchy.property!, schema: tagSchema, required: !tagIsOptional }];
    if (inner) return taggedVariants(inner.position, allowed, tags, context, flat);
    return [type ? flat(context.model.classModel(type, position.args), tags) : taggedObject(tags)];
  });
}

/** The schema's conditions on keys, for those keys with the prefix and among others. */
function prefixed(schema: Bag, prefix: string): Bag {
  const inner = (part: unknown): Bag => prefixed(part as Bag, prefix);
  const entries = Object.entries(schema).flatMap(([keyword, part]): [string, unknown][] => {
    if (keyword === 'properties') {
      return [[keyword, Object.fromEntries(Object.entries(part as Bag).map(([key, own]) => [prefix + key, own]))]];
    }
    if (keyword === 'required') return [[keyword, (part as string[]).map((key) => prefix + key)]];
    if (keyword === 'not') return [[keyword, inner(part)]];
    return keyword === 'additionalProperties' ? [] : [[keyword, Array.isArray(part) ? part.map(inner) : part]];
  });
  return Object.fromEntries(entries);
}
