// A field on the way to a nested tag may be unset, since the tag is filled in once the whole object is written.
import { isSameJson } from '../../values';
import type { Call } from './call';

class FilledLater extends Array<{ depth: number; paths: readonly (readonly string[])[] }> {}

/** Runs a step in which the fields at these paths, below the current one, may be left out. */
export function fillingLater<T>(paths: readonly (readonly string[])[], call: Call, step: () => T): T {
  const scopes = call.store(FilledLater);
  scopes.push({ depth: call.depth, paths });
  try {
    return step();
  } finally {
    scopes.pop();
  }
}

export function isFilledLater(key: string, call: Call): boolean {
  return (call.peek(FilledLater) ?? []).some(({ depth, paths }) =>
    paths.some((path) => isSameJson(path, [...call.path.slice(depth, call.depth), key])),
  );
}
