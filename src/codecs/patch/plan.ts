import type { Key } from '../../errors';
import type { Type } from '../../model/type';
import { isPlainObject, ownValue, setOwn } from '../../values';
import type { Call } from '../core/call';
import type { CodecSource } from '../core/codec';
import { settle } from '../core/waiting';

/**
 * A change that has been read and checked, but not made. No setter or hook runs until a whole patch has passed.
 * Running it makes the change, and gives the value for its place, or `FAILED`.
 */
export type Plan = () => unknown;

export interface Planner {
  readonly call: Call;
  readonly codecs: CodecSource;
  /** Grows with each assignment that changes something. */
  changes: number;
  /** Plans the merge of `patch` into a value of the type. */
  merge(type: Type, current: unknown, patch: unknown): Plan;
}

export const ready =
  (value: unknown): Plan =>
  () =>
    value;

/** For a value that is read whole. Its references may point forward within it, but no further. */
export function settled(value: unknown, call: Call): Plan {
  return ready(call.waiting > 0 ? settle(value, call) : value);
}

/** Plans a step below the current path, and runs it there too. */
export function planAt(steps: readonly Key[], call: Call, plan: () => Plan): Plan {
  if (steps.length === 0) return plan();
  const at = <T>(step: () => T): T => call.read(steps[0], { read: step }, undefined) as T;
  const planned = at(() => planAt(steps.slice(1), call, plan));
  return () => at(planned);
}

/** RFC 7396, on plain JSON. It changes neither argument. */
export function mergedJson(target: unknown, patch: unknown): unknown {
  if (!isPlainObject(patch)) return patch;
  const merged = isPlainObject(target) ? { ...target } : {};
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete merged[key];
    else if (value !== undefined) setOwn(merged, key, mergedJson(ownValue(merged, key), value));
  }
  return merged;
}
