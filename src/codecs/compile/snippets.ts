// What the generated readers and writers have in common.
import type { AsIs } from '../codec';
import { type Code, js } from './code';

/** Whether `value` passes for a kind that needs no conversion. */
export const IS_AS_IS: Record<AsIs, Code> = {
  string: js`typeof value === 'string'`,
  boolean: js`typeof value === 'boolean'`,
  number: js`Number.isFinite(value)`,
  int: js`Number.isSafeInteger(value)`,
};

export const IS_JSON_SCALAR = js`(typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))`;

/** How many undeclared keys of the first object get a place of their own in the code. */
export const MOST_LEARNED_KEYS = 24;
