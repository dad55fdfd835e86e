// What class-transformer's decorators mean for one class.
import {
  type TransformerOptions,
  type TransformerRecords,
  transformerRecordsOf,
  type TransformRecord,
  type TypeRecord,
} from './storage';
import { t } from '../declare/t';
import { define } from '../declare/type-spec';
import type { TypeRef } from '../declare/types';
import { type Class, isOrExtends, lineageOf } from '../values';
import type { Resolver } from '../model/resolver';
import { namesActiveGroup, type Settings } from '../model/settings';
import { ANY, invalid, type NestedType, type Type } from '../model/type';

type Transform = (value: unknown, key: string, obj: unknown) => unknown;

/** What must run around a field's codec. */
export interface Transforms {
  readonly reading: readonly Transform[];
  readonly writing: readonly Transform[];
  /** An exposed property is transformed even when it is absent. */
  readonly exposed: boolean;
  /** For a `@Type` function that looks at the data. */
  readonly typeAt?: (about: { newObject: unknown; object: unknown; property: string }) => Type;
}

export interface TransformerProperty {
  readonly name?: string;
  readonly exposed: boolean;
  readonly reads: boolean;
  readonly writes: boolean;
  readonly transforms?: Transforms;
  readonly type: () => Type;
}

export interface TransformerRules {
  /** The class is excluded, so only exposed properties are mapped. */
  readonly exposedOnly: boolean;
  readonly properties: ReadonlyMap<string, TransformerProperty>;
}

// The values of class-transformer's TransformationType.
const READING = 0;
const WRITING = 1;
type Direction = typeof READING | typeof WRITING;

export function transformerRulesOf(type: Class, settings: Settings, types: Resolver): TransformerRules {
  const storages = settings.transformerStorages();
  const levels = lineageOf(type).map((ancestor) => transformerRecordsOf(ancestor, storages));
  const deciding = levels.filter((level) => level.exposed.has(undefined) || level.excluded.has(undefined)).at(-1);
  const exposedOnly = deciding !== undefined && !deciding.exposed.has(undefined);
  const properties = new Map<string, TransformerProperty>();
  for (const { types: typed, exposed, transforms, excluded } of levels) {
    for (const property of [...exposed.keys(), ...typed.keys(), ...transforms.keys(), ...excluded.keys()]) {
      if (property === undefined || properties.has(property)) continue;
      properties.set(property, describeProperty(property, levels, exposedOnly, settings, types));
    }
  }
  return { exposedOnly, properties };
}

function describeProperty(
  property: string,
  levels: readonly TransformerRecords[],
  exposedOnly: boolean,
  settings: Settings,
  types: Resolver,
): TransformerProperty {
  const expose = levels.flatMap((level) => level.exposed.get(property) ?? []).at(-1);
  const typed = levels.flatMap((level) => level.types.get(property) ?? []).at(-1);
  const exclusions = levels.flatMap((level) => level.excluded.get(property) ?? []);
  const transforms = levels.flatMap((level) => [...(level.transforms.get(property) ?? [])].reverse());

  const isExposed = (direction: Direction): boolean => expose !== undefined && goes(direction, expose.options);
  const isMapped = (direction: Direction): boolean =>
    !exclusions.some(({ options }) => goes(direction, options)) &&
    isActive(expose?.options, settings) &&
    (!exposedOnly || isExposed(direction));
  const transformsFor = (direction: Direction): Transform[] =>
    transforms
      .filter(({ options }) => goes(direction, options) && isActive(options, settings))
      .map((record) => bindTransform(record, direction, settings));

  const typeFunction = typed?.typeFunction;
  const dependsOnData = typeFunction !== undefined && typeFunction.length > 0 && !typed?.options?.discriminator;
  const typeAt: Transforms['typeAt'] = dependsOnData
    ? (about) => nestedType(typed!, typeFunction(about), types)
    : undefined;
  return {
    name: expose?.options?.name,
    exposed: isExposed(WRITING),
    reads: isMapped(READING),
    writes: isMapped(WRITING),
    transforms:
      transforms.length > 0 || typeAt
        ? { reading: transformsFor(READING), writing: transformsFor(WRITING), exposed: isExposed(READING), typeAt }
        : undefined,
    type: () => (typed && !dependsOnData ? staticType(typed, types) : ANY),
  };
}

function goes(direction: Direction, { toClassOnly, toPlainOnly }: TransformerOptions = {}): boolean {
  return !toClassOnly === !toPlainOnly || (direction === READING) === Boolean(toClassOnly);
}

function isActive(
  { groups, since = -Infinity, until = Infinity }: TransformerOptions = {},
  settings: Settings,
): boolean {
  if (groups?.length && !namesActiveGroup(groups, settings)) return false;
  return settings.version === undefined || (since <= settings.version && settings.version < until);
}

function bindTransform({ transformFn }: TransformRecord, type: Direction, { groups, version }: Settings): Transform {
  const options = { groups, version };
  return (value, key, obj) => transformFn({ value, key, obj, type, options });
}

function staticType(record: TypeRecord, types: Resolver): Type {
  const { discriminator, keepDiscriminatorProperty: keepTag = false } = record.options ?? {};
  if (discriminator) {
    const entries = new Map<Class, { type: Class; tag: string; aliases: string[] }>();
    for (const { name, value } of discriminator.subTypes) {
      const entry = entries.get(value);
      if (entry) entry.aliases.push(name);
      else entries.set(value, { type: value, tag: name, aliases: [] });
    }
    const byTag = Object.fromEntries([...entries.values()].map((entry) => [entry.tag, entry]));
    const options = { property: discriminator.property };
    return nestedType(record, define({ kind: 'oneOf', entries: byTag, options, keepTag }), types);
  }
  if (!record.typeFunction) return nestedType(record, record.reflectedType, types);
  try {
    const item = record.typeFunction();
    if (item !== undefined) return nestedType(record, item, types);
  } catch {
    // Reported below: the class that it names has not loaded yet.
  }
  return invalid('its @Type function gives no class; use the mapper only once all modules have loaded');
}

const COLLECTIONS = new Map<unknown, NestedType['collection']>([
  [Array, 'array'],
  [Set, 'set'],
  [Map, 'map'],
]);
const DATE_OR_MILLISECONDS = t.union(Date, t.date({ format: 'epoch-ms' }));

function nestedType({ reflectedType }: TypeRecord, item: unknown, types: Resolver): Type {
  const collection = COLLECTIONS.get(reflectedType) ?? (reflectedType && reflectedType !== Object ? 'none' : undefined);
  return { kind: 'nested', item: itemType(item, types), collection };
}

function itemType(item: unknown, types: Resolver): Type {
  if (isBuffer(item)) return types.resolve(bufferType(item));
  if (!item || item === Object || COLLECTIONS.has(item)) return ANY;
  return types.resolve(item === Date ? DATE_OR_MILLISECONDS : item);
}

type BufferClass = Class & { from(bytes: Uint8Array): Uint8Array };

function isBuffer(item: unknown): item is BufferClass {
  return typeof item === 'function' && item.name === 'Buffer' && isOrExtends(item, Uint8Array);
}

function bufferType(buffer: BufferClass): TypeRef {
  return t.custom(Uint8Array, { read: (bytes) => buffer.from(bytes), write: (bytes) => bytes });
}
