// `@Type` as a type of the model.
import type { SuppliedCodec } from '../codecs/core/codec';
import { t } from '../declare/t';
import type { TypeRecord } from '../declare/transformer-storage';
import { define } from '../declare/type-spec';
import { quietly } from '../errors';
import { isDateClass } from '../model/built-ins';
import type { Resolver } from '../model/resolver';
import { ANY, invalid, type SuppliedType, type Type } from '../model/type';
import type { SchemaContext, SuppliedSchema } from '../schema/context';
import { anyOf } from '../schema/dialect';
import type { Bag, Class } from '../values';
import { type Collection, itemsCodec } from './type-codec';

export function dependsOnData({ typeFunction, options }: TypeRecord): boolean {
  return typeFunction !== undefined && typeFunction.length > 0 && !options?.discriminator;
}

export function staticType(record: TypeRecord, types: Resolver): Type {
  if (dependsOnData(record)) return ANY;
  const { discriminator, keepDiscriminatorProperty } = record.options ?? {};
  if (discriminator?.subTypes.length === 0) return invalid('its @Type has a discriminator with no subTypes; list them');
  if (discriminator) {
    const entries = new Map<Class, { type: Class; tag: string; aliases: string[] }>();
    for (const { name, value } of discriminator.subTypes) {
      const entry = entries.get(value);
      if (entry) entry.aliases.push(name);
      else entries.set(value, { type: value, tag: name, aliases: [] });
    }
    const byTag = Object.fromEntries([...entries.values()].map((entry) => [entry.tag, entry]));
    const options = { property: discriminator.property };
    const tagFilling = keepDiscriminatorProperty ? 'all' : 'declared';
    return typeOf(record, define({ kind: 'oneOf', entries: byTag, options, tagFilling }), types);
  }
  if (!record.typeFunction) return typeOf(record, record.reflectedType, types);
  try {
    const item = record.typeFunction();
    if (item !== undefined) return typeOf(record, item, types);
  } catch {
    // Reported below: the class that it names has not loaded yet.
  }
  return invalid('its @Type function gives no class; use the mapper only once all modules have loaded');
}

const COLLECTIONS = new Map<unknown, Collection>([
  [Array, 'array'],
  [Set, 'set'],
  [Map, 'map'],
]);
const DATE_OR_MILLISECONDS = t.union(Date, t.date({ format: 'epoch-ms' }));

export function typeOf({ reflectedType }: TypeRecord, item: unknown, types: Resolver): Type {
  const collection = COLLECTIONS.get(reflectedType) ?? (reflectedType && reflectedType !== Object ? 'none' : undefined);
  const type: SuppliedType & SuppliedCodec & SuppliedSchema = {
    kind: 'supplied',
    item: itemType(item, types),
    codec: (codecs) => itemsCodec(type.item, collection, codecs),
    schema: (context) => itemsSchema(type.item, collection, context),
  };
  return type;
}

function itemsSchema(type: Type, collection: Collection, context: SchemaContext): Bag {
  const item = context.of(type);
  const list = { type: 'array', items: item };
  if (collection === 'map') return context.dialect.nullable({ type: 'object', additionalProperties: item });
  return context.dialect.nullable(collection === 'none' ? item : collection ? list : anyOf([item, list]));
}

function itemType(item: unknown, types: Resolver): Type {
  if (!item || item === Object || COLLECTIONS.has(item)) return ANY;
  return types.resolve(typeof item === 'function' && isDateClass(item) ? DATE_OR_MILLISECONDS : item);
}

/** What a `@Type` that does not look at the data names. */
export function itemOf(record: TypeRecord): unknown {
  if (dependsOnData(record)) return undefined;
  return record.typeFunction ? quietly(() => record.typeFunction!()) : record.reflectedType;
}
