// An adapter hands a part of its JSON back to the mapper without saying where that part stood.
import type { Key } from '../../errors';
import { isObject } from '../../values';

export interface PathRemap {
  readonly outer: PathRemap | undefined;
  /** The adapter's own place in the call's path. */
  readonly depth: number;
  /** The keys from there to the part, if it can be found. Only an issue or a long number makes it worth looking. */
  steps(): readonly Key[] | undefined;
  /** For an inline field: what the part's own keys begin with in the document. */
  readonly prefix?: string;
  /** Whether the part surely is what the document has at the end of those steps. */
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

const MOST_PLACES = 1000;

/** The values that stand in exactly one of the first places within `whole`, each with the keys that lead to it. */
export function placesWithin(whole: unknown): Map<unknown, Key[] | undefined> {
  const places: { value: unknown; steps: Key[] }[] = [{ value: whole, steps: [] }];
  const found = new Map<unknown, Key[] | undefined>();
  for (const { value, steps } of places) {
    found.set(value, found.has(value) ? undefined : steps);
    if (!isObject(value) || places.length >= MOST_PLACES) continue;
    const keys: Iterable<Key> = Array.isArray(value) ? value.keys() : Object.keys(value);
    for (const key of keys) if (places.push({ value: value[key], steps: [...steps, key] }) >= MOST_PLACES) break;
  }
  return found;
}
