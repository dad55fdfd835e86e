import type { Type } from '../../model/type';
import { type Bag, isKeyed, isMap, isObject, isPlainObject } from '../../values';
import { FAILED, SKIPPED } from '../core/outcome';
import { refuseUnrelated } from './losses';
import type { Plan, Planner } from './plan';
import { refuseShared, UNSHARE } from './sharing';

/**
 * Merges a patch by key into a record or a map. A JSON column may hold either in the other's place.
 * `item` is the type of the values, or a function that plans the merge into one value.
 */
export function planEntries(
  item: Type | ((held: unknown, part: unknown) => Plan),
  keyType: Type | undefined,
  current: unknown,
  patch: Bag,
  planner: Planner,
): Plan {
  const { call, codecs, tally } = planner;
  const old = isMap(current) ? [...current] : isPlainObject(current) ? Object.entries(current) : undefined;
  const isForeign = old ? !keyType && old.some(([key]) => typeof key !== 'string') : isKeyed(current);
  if (isForeign) return planner.ready(refuseUnrelated(current, call));
  call.checkDepth();
  const entries = new Map<unknown, unknown>(old);
  const keyCodec = keyType && codecs.of(keyType);
  // A key such as a Date is found by its JSON, since an equal one is another object.
  const textOf = (key: unknown): string => String(keyCodec!.write(key, call));
  const byText = new Map([...entries.keys()].filter(isObject).map((key) => [textOf(key), key]));
  const isShared = planner.isShared(current);
  const editsBefore = planner.later(() => tally.edits);
  const plans: [key: unknown, plan: Plan | undefined][] = [];
  for (const [name, value] of Object.entries(patch)) {
    const read = keyCodec ? call.within({ coerce: true }, () => call.read(name, keyCodec, name)) : name;
    const key = isObject(read) ? (byText.get(textOf(read)) ?? read) : read;
    if (value === undefined || key === FAILED || key === SKIPPED) continue;
    call.path[call.depth++] = name;
    if (value === null) plans.push([key, undefined]);
    else {
      plans.push([
        key,
        typeof item === 'function' ? item(entries.get(key), value) : planner.merge(item, entries.get(key), value),
      ]);
    }
    call.depth--;
  }
  return planner.later(() => {
    if (isShared && tally.edits !== editsBefore()) return refuseShared(UNSHARE, call);
    let isChanged = keyType ? !isMap(current) : !isPlainObject(current);
    for (const [key, plan] of plans) {
      const value = plan?.();
      if (value === SKIPPED) continue;
      isChanged ||= plan ? !entries.has(key) || !Object.is(entries.get(key), value) : entries.has(key);
      if (plan) entries.set(key, value);
      else entries.delete(key);
    }
    return !isChanged ? current : keyType ? entries : Object.fromEntries(entries);
  });
}
