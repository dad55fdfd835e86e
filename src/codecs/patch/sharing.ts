// An object that stands in two places would change in both, though the patch names only one.
import { quietly } from '../../errors';
import { layoutOfObject } from '../../model/layout';
import type { Model } from '../../model/model';
import { type Bag, isKeyed, isMap, isObject, isPlainObject, isSet } from '../../values';
import type { Call } from '../core/call';
import type { Failed } from '../core/outcome';
import { isIterable, unwrap } from '../foreign/wrappers';

/** The objects that the root holds in several places. A way back to an owner and a transient property do not count. */
export function sharedWithin(root: Bag, model: Model): Set<unknown> {
  const [shared, seen, ancestors] = [new Set<unknown>(), new Set<unknown>([root]), new Set<unknown>([root])];
  const stack = [{ object: root, parts: partsHeldBy(root, model) }];
  while (stack.length > 0) {
    const { object, parts } = stack.at(-1)!;
    if (parts.length === 0) {
      ancestors.delete(object);
      stack.pop();
      continue;
    }
    const part = unwrap(parts.pop(), model);
    if (!isObject(part) || ancestors.has(part)) continue;
    if (seen.has(part)) shared.add(part);
    else {
      seen.add(part);
      ancestors.add(part);
      stack.push({ object: part, parts: partsHeldBy(part, model) });
    }
  }
  return shared;
}

/**
 * Whether `value`, or an object within it, has an identity and is also held from outside `value`. Copying it would then
 * make two objects with one id.
 */
export function sharesIdentity(value: unknown, isShared: boolean, root: Bag, model: Model): boolean {
  const reachedFrom = (start: unknown, end?: unknown): Set<unknown> => {
    const objects = new Set([start]);
    for (const object of objects) {
      if (!isObject(object) || object === end) continue;
      for (const part of partsHeldBy(object, model)) if (isObject(part)) objects.add(unwrap(part, model));
    }
    return objects;
  };
  const within = [...reachedFrom(value)].filter((part) => isKeyed(part) && layoutOfObject(part, model).owner.identity);
  if (within.length === 0) return false;
  const outside = reachedFrom(root, value);
  return isShared || within.some((part) => part !== value && outside.has(part));
}

function partsHeldBy(object: Bag, model: Model): unknown[] {
  if (Array.isArray(object) || isSet(object) || isMap(object)) return [...object.values()];
  if (!isKeyed(object)) return [];
  const layout = layoutOfObject(object, model);
  const valueOf = (property: string): unknown => quietly(() => layout.valueOf(object, property));
  const stored = layout.owner.fields.flatMap(({ computed, property }) => (computed ? [] : property));
  // An undeclared instance under an undeclared property may be a service, such as an ORM's manager.
  const isData = (part: unknown): boolean =>
    !isKeyed(part) || isPlainObject(part) || layoutOfObject(part, model).owner.isDeclared;
  const undeclared = isIterable(object) ? [] : layout.undeclaredOf(object).map(valueOf);
  return [...stored.map(valueOf), ...undeclared.filter((part) => isData(unwrap(part, model)))];
}

export function refuseShared(remedy: string, call: Call): Failed {
  return call.report('reference', {
    message: `this object is also held in another place, which the patch does not name; ${remedy}`,
    forClient: 'this object is shared with another place, so a patch cannot change it here; leave it out',
  });
}

export const UNSHARE = 'give each place its own copy, or give its class @Mapped({ identity: true }) if both are meant';
