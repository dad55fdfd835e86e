// Collections and references that stand around entities.
import { quietly } from '../../errors';
import { isObject } from '../../values';
import { describe } from '../../wording';
import type { Call, Failed } from '../core/call';

/** What a reference holds, by its `unwrap` method. Any other value stays as it is. */
export function unwrap(value: unknown): unknown {
  if (!isObject(value) || typeof value.unwrap !== 'function') return value;
  return quietly(() => (value.unwrap as () => unknown)()) ?? value;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** The items of any iterable object. A collection that is not loaded throws when it is asked. */
export function itemsOf(value: Iterable<unknown>, call: Call): unknown[] | Failed {
  try {
    return [...value];
  } catch (error) {
    const remedy = 'load it first, or keep it out with @Transient() or t.view';
    return call.threw(error, `listing ${describe(value)}`, undefined, remedy);
  }
}
