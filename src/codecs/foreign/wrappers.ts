// Collections and references that stand around entities.
import { quietly } from '../../errors';
import { layoutOfObject } from '../../model/layout';
import type { Model } from '../../model/model';
import { type Bag, isObject } from '../../values';
import { describe } from '../../wording';
import type { Call } from '../core/call';
import type { Failed } from '../core/outcome';

/** What a reference holds, by its `unwrap` method. Any other value stays as it is, and so does one of a declared class. */
export function unwrap(value: unknown, model: Model): unknown {
  if (!isObject(value) || typeof value.unwrap !== 'function' || layoutOfObject(value, model).owner.isDeclared) {
    return value;
  }
  return quietly(() => (value.unwrap as () => unknown)()) ?? value;
}

/** As `unwrap`, where an object with these properties is wanted. A value that has one of them itself is no mere wrapper. */
export function unwrapFor(properties: readonly string[], value: unknown, model: Model): unknown {
  const inner = unwrap(value, model);
  if (inner === value || !isObject(inner)) return value;
  return properties.some((property) => Object.hasOwn(value as object, property) && !(property in inner))
    ? value
    : inner;
}

/** Whether the object stands for a value that an ORM loads on demand. An `unwrap` method alone does not show that. */
export function isLazyReference(value: Bag): boolean {
  return typeof value.unwrap === 'function' && typeof value.isInitialized === 'function';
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
