// An adapter hands a part of its JSON back to the mapper without saying where that part stood.
import type { Key } from '../../errors';
import { isObject } from '../../values';

export interface PathRemap {
  readonly outer: PathRemap | undefined;
  /** The adapter's own place in the call's path. */
  readonly depth: number;
  /**
   * The keys from the adapter's place to the part, if it can be found. The search is deferred until a path is needed.
   */
  steps(): readonly Key[] | undefined;
  /** For an inline field: what the part's own keys begin with in the document. */
  readonly prefix?: string;
  /** Whether the part is known to be the value that the document has at the end of `steps`. */
  isTraced(): boolean;
}

/** Puts the steps of the remaps into a call's path. */
export function pathThrough(innermost: PathRemap | undefined, path: Key[]): Key[] {
  for (let remap = innermost; remap; remap = remap.outer) {
    const [steps, { depth, prefix }] = [remap.steps(), remap];
    if (prefix && depth < path.length) path[depth] = prefix + path[depth];
    if (steps?.length) path.splice(remap.depth, 0, ...steps);
  }
  return path;
}

const MAX_PLACES = 1000;

/** Maps the first values within `whole` to their paths. A value that occurs more than once maps to undefined. */
export function placesWithin(whole: unknown): Map<unknown, Key[] | undefined> {
  const places: { value: unknown; steps: Key[] }[] = [{ value: whole, steps: [] }];
  const found = new Map<unknown, Key[] | undefined>();
  for (const { value, steps } of places) {
    found.set(value, found.has(value) ? undefined : steps);
    if (!isObject(value) || places.length >= MAX_PLACES) continue;
    const keys: Iterable<Key> = Array.isArray(value) ? value.keys() : Object.keys(value);
    for (const key of keys) if (places.push({ value: value[key], steps: [...steps, key] }) >= MAX_PLACES) break;
  }
  return found;
}
