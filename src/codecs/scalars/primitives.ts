import type { Bag } from '../../values';
import { forBoth, withAdvice } from '../../wording';
import type { Call } from '../core/call';
import { type AsIs, IS_AS_IS } from '../core/codec';
import { FAILED } from '../core/outcome';
import { digitsOf } from './long-numbers';
import type { Scalar } from './scalar';

const NUMERIC = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The number that the text spells, or else the value as it is. */
export function coerceToNumber(json: unknown): unknown {
  return typeof json === 'string' && NUMERIC.test(json.trim()) ? Number(json) : json;
}

export function coerceToBoolean(json: unknown): unknown {
  const text = typeof json === 'string' && json.trim();
  return text === 'true' ? true : text === 'false' ? false : json;
}

function coerceToString(json: unknown, call: Call): unknown {
  if (typeof json === 'boolean' || Number.isSafeInteger(json)) return String(json);
  return typeof json === 'number' ? digitsOf(json, call) : json;
}

function primitive(
  asIs: AsIs,
  schema: Bag,
  coerce: (json: unknown, call: Call) => unknown,
  refuse: (value: unknown, call: Call) => unknown,
): Scalar {
  const holds = IS_AS_IS[asIs];
  return {
    read(json, call) {
      if (holds(json)) return json;
      const coerced = call.coerce ? coerce(json, call) : json;
      return coerced === FAILED || holds(coerced) ? coerced : refuse(coerced, call);
    },
    write: (value, call) => (holds(value) ? value : refuse(value, call)),
    asIs,
    holds,
    schema: () => ({ ...schema }),
  };
}

export const string = (): Scalar =>
  primitive('string', { type: 'string' }, coerceToString, (value, call) => call.mismatch(forBoth('a string'), value));

export const boolean = (): Scalar =>
  primitive('boolean', { type: 'boolean' }, coerceToBoolean, (value, call) =>
    call.mismatch(forBoth('a boolean'), value),
  );

export const number = (): Scalar =>
  primitive('number', { type: 'number' }, coerceToNumber, (value, call) => call.mismatch(forBoth('a number'), value));

const INT_SCHEMA = { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };

export const int = (): Scalar =>
  primitive('int', INT_SCHEMA, coerceToNumber, (value, call) => {
    if (!Number.isFinite(value)) return call.mismatch(forBoth('an integer'), value);
    if (!Number.isInteger(value)) return call.report('type', forBoth('expected an integer, found a fraction'));
    return call.report(
      'type',
      withAdvice('expected a safe integer, found one beyond 2^53', 'declare the field as BigInt'),
    );
  });
