// When a decorator applies: its direction, groups and versions.
import { isCarrier } from '../declare/carriers';
import {
  type TransformerOptions,
  type TransformerRecords,
  transformerRecordsOf,
  type TransformerStorage,
  type TransformRecord,
  type TypeRecord,
} from '../declare/transformer-storage';
import { namesActiveGroup, type Settings } from '../model/settings';
import { type Class, lineageOf } from '../values';

/** All that the decorators of a class and its ancestors say about one property. */
export interface PropertyRecords {
  readonly expose?: { readonly options?: TransformerOptions };
  readonly typed?: TypeRecord;
  readonly exclusions: readonly { readonly options?: TransformerOptions }[];
  /** In the order in which they run. */
  readonly transforms: readonly TransformRecord[];
}

// The values of class-transformer's TransformationType.
export const READING = 0;
export const WRITING = 1;
export type Direction = typeof READING | typeof WRITING;

export function isExposed(direction: Direction, { expose }: PropertyRecords): boolean {
  return expose !== undefined && goes(direction, expose.options);
}

export function goes(direction: Direction, { toClassOnly, toPlainOnly }: TransformerOptions = {}): boolean {
  return !toClassOnly === !toPlainOnly || (direction === READING) === Boolean(toClassOnly);
}

export function isActive(
  { groups, since = -Infinity, until = Infinity }: TransformerOptions = {},
  settings: Settings,
): boolean {
  if ((groups?.length || (groups && settings.groups?.length)) && !namesActiveGroup(groups, settings)) return false;
  return settings.version === undefined || (since <= settings.version && settings.version < until);
}

/** The records of the class and its ancestors, base first. */
export function levelsOf(type: Class, storages: readonly TransformerStorage[]): TransformerRecords[] {
  return lineageOf(type).map((ancestor) => withoutCarriers(transformerRecordsOf(ancestor, storages)));
}

/** Our own decorators leave entries among the transforms, for Nest's mapped types to copy. */
function withoutCarriers(records: TransformerRecords): TransformerRecords {
  const transforms = [...records.transforms]
    .map(([property, all]) => [property, all.filter((record) => !isCarrier(record))] as const)
    .filter(([, own]) => own.length > 0);
  return { ...records, transforms: new Map(transforms) };
}

export function mentionedIn(levels: readonly TransformerRecords[]): string[] {
  const names = levels.flatMap(({ exposed, types, transforms, excluded }) =>
    [exposed, types, transforms, excluded].flatMap((table) => [...table.keys()]),
  );
  return [...new Set(names)].filter((property) => property !== undefined);
}

export function propertyRecordsOf(property: string, levels: readonly TransformerRecords[]): PropertyRecords {
  return {
    expose: levels.flatMap((level) => level.exposed.get(property) ?? []).at(-1),
    typed: levels.flatMap((level) => level.types.get(property) ?? []).at(-1),
    exclusions: levels.flatMap((level) => level.excluded.get(property) ?? []),
    transforms: levels.flatMap((level) => [...(level.transforms.get(property) ?? [])].reverse()),
  };
}
