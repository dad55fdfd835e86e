// What the generated readers and writers have in common.
import { type Code, js, type Scope } from '../core/code';
import type { AsIs } from '../core/codec';

/** Whether `value` passes for a kind that needs no conversion. */
export const AS_IS_TEST: Record<AsIs, Code> = {
  string: js`typeof value === 'string'`,
  boolean: js`typeof value === 'boolean'`,
  number: js`Number.isFinite(value)`,
  int: js`Number.isSafeInteger(value)`,
};

export const IS_JSON_SCALAR = js`(typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))`;

/** How many undeclared keys of the first object get a place of their own in the code. */
export const MAX_LEARNED_KEYS = 24;

/** Past this many, a look-up beats a chain of comparisons. */
const MAX_COMPARISONS = 24;

/** Goes on to the next round of a loop if `variable` is one of the names. */
export function skipping(variable: Code, names: ReadonlySet<string>, scope: Scope): Code[] {
  if (names.size > MAX_COMPARISONS) return [js`if (${scope.ref(names)}.has(${variable})) continue;`];
  return [...names].map((name) => js`if (${variable} === ${name}) continue;`);
}
