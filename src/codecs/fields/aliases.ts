import { type Bag, isObject, isSameJson } from '../../values';
import type { Call } from '../core/call';
import { canonicalDigits } from '../scalars/long-numbers';
import { spellingsOf } from '../scalars/spellings';

/** Whether two keys have the same value, down to digits that a double does not keep. */
export function agree(key: string, alias: string, json: Bag, call: Call): boolean {
  const exact = {
    read(part: unknown): unknown {
      if (typeof part === 'number') return spellingsOf(part, call).map(canonicalDigits);
      return isObject(part) ? Object.keys(part).map((step) => call.read(step, exact, part[step])) : null;
    },
  };
  if (!isSameJson(json[key], json[alias])) return false;
  return call.text === undefined || isSameJson(call.read(key, exact, json[key]), call.read(alias, exact, json[alias]));
}
