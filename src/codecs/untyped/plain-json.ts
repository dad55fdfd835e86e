// t.json, and the reading of whatever is undeclared: JSON that is left as it is.
import type { Model } from '../../model/model';
import { isDate, isJsonScalar, isPlainJson, isPlainObject } from '../../values';
import { forBoth } from '../../wording';
import { arrayCodec } from '../collections/lists';
import { recordCodec } from '../collections/maps';
import type { Call } from '../core/call';
import type { Codec } from '../core/codec';
import { valueTextOf } from '../foreign/value-text';
import { BareNumber } from '../scalars/bare-number';
import { copyOfDate } from '../scalars/date-text';
import { walkOnce } from './walk-once';

/** Limits the depth of `canShare`, so that repeating the check at each level of a deep value stays linear. */
const QUICK_LEVELS = 8;

/** Whether the value can stand in the result with no copying. */
export function canShare(value: unknown, call: Call): boolean {
  try {
    return call.mayReuseInput && isPlainJson(value, Math.min(QUICK_LEVELS, call.maxDepth - call.depth));
  } catch {
    return false; // A getter threw. The full walk reports it with its path.
  }
}

/** `other` maps what is not JSON. */
function jsonOr(other: (value: unknown, call: Call) => unknown): Codec {
  const half = (direction: 'read' | 'write') => (value: unknown, call: Call) => {
    if (isJsonScalar(value) || canShare(value, call) || value instanceof BareNumber) return value;
    if (Array.isArray(value)) return walkOnce(value, call, array[direction]);
    return isPlainObject(value) ? walkOnce(value, call, record[direction]) : other(value, call);
  };
  const codec: Codec = { read: half('read'), write: half('write') };
  const [array, record] = [arrayCodec(codec), recordCodec(codec)];
  return codec;
}

const TOO_LARGE = 'declare numbers beyond a double as t.decimal()';

export const jsonCodec: Codec = jsonOr((value, call) =>
  call.mismatch(forBoth('plain JSON'), value, typeof value === 'number' ? TOO_LARGE : undefined),
);

/** Rows from a database hold dates, which are copied, and value types such as ids, which are read as their text. */
export function undeclaredReader(model: Model): Codec['read'] {
  return jsonOr((value, call) => {
    if (isDate(value)) return copyOfDate(value);
    const remedy = typeof value === 'number' ? TOO_LARGE : 'declare its type with @Field';
    return valueTextOf(value, model) ?? call.mismatch(forBoth('plain JSON'), value, remedy);
  }).read;
}

/**
 * Copies the containers within the depth limit and accepts any value, for input that a Standard Schema will validate.
 */
export const copyForOthers: Codec['read'] = jsonOr((value) => value).read;
