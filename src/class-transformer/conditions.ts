// When a decorator applies: its direction, groups and versions.
import { namesActiveGroup, type Settings } from '../model/settings';
import type { TransformerOptions, TransformRecord, TypeRecord } from './storage';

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
  if (groups?.length && !namesActiveGroup(groups, settings)) return false;
  return settings.version === undefined || (since <= settings.version && settings.version < until);
}
