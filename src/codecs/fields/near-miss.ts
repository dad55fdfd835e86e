// A near miss is a key that differs from a field's only in letter case or inner `_` and `-`.
import { type Bag, cached } from '../../values';
import { quote } from '../../wording';
import type { Call } from '../core/call';

const LONGEST_KEY = 256;

export function looseForm(key: string): string {
  if (key.length > LONGEST_KEY) return key;
  return key.toLowerCase().replace(/(?<=[^_-])[_-]+(?=[^_-])/g, '');
}

class KeysByLooseForm extends WeakMap<Bag, Map<string, string[]>> {}

/** The object's first key that is a near miss of `key`. Each object is indexed once, however many keys it lacks. */
export function nearMissOf(key: string, json: Bag, call: Call): string | undefined {
  const index = cached(call.store(KeysByLooseForm), json, () => {
    const byForm = new Map<string, string[]>();
    for (const other of Object.keys(json)) cached(byForm, looseForm(other), () => []).push(other);
    return byForm;
  });
  return index.get(looseForm(key))?.find((other) => other !== key);
}

export function namingRemedy(nearMiss: string): string {
  return `correct the key, set a naming, or declare the field with { name: ${quote(nearMiss)} }`;
}
