// BigInt and t.decimal(): numbers whose every digit is kept.
import type { ScalarType } from '../../model/type';
import { forBoth, withAdvice } from '../../wording';
import type { Call } from '../core/call';
import { type Failed, FAILED } from '../core/outcome';
import { BareNumber, bareNumberCount } from './bare-number';
import type { Scalar } from './scalar';
import { spellingsOf } from './spellings';

export const MAX_DIGITS = 1000;
const DECIMAL = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const INTEGER = /^-?\d+$/;
const TOO_LARGE = 10n ** BigInt(MAX_DIGITS);

/** The digits of a JSON number as they stood in the text, or else of the double, if it cannot have lost any. */
export function digitsOf(number: number, call: Call): string | Failed {
  const spellings = spellingsOf(number, call);
  if (spellings.length === 1) return spellings[0];
  if (spellings.length > 1) {
    return call.report('type', {
      message: 'an adapter moved this number, so its digits cannot be traced; use t.custom with an exact wire type',
      forClient: 'this number cannot be read exactly; send it as a string',
    });
  }
  if (!Number.isFinite(number)) return call.mismatch(forBoth('a number'), number);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return String(number);
  return call.report('type', {
    message: 'this number is beyond 2^53 and has already lost digits; send it as a string, or use fromJson',
    forClient: 'this number is beyond 2^53 and cannot be read exactly; send it as a string',
  });
}

function tooLong(call: Call): Failed {
  return call.report('limit', {
    message: `the number has more than ${MAX_DIGITS} digits, the limit for BigInt and t.decimal()`,
    forClient: `the number is too long; at most ${MAX_DIGITS} digits are accepted`,
  });
}

function hasTooManyDigits(text: string): boolean {
  return text.length > MAX_DIGITS && (text.length > 2 * MAX_DIGITS || text.replace(/\D/g, '').length > MAX_DIGITS);
}

function textOf(json: unknown, call: Call, expected: string): string | Failed {
  let text: string | Failed;
  if (typeof json === 'number') text = digitsOf(json, call);
  else if (typeof json === 'bigint') text = String(json);
  else if (typeof json === 'string') text = call.coerce ? json.trim() : json;
  else return call.mismatch(forBoth(expected), json);
  return text !== FAILED && hasTooManyDigits(text) ? tooLong(call) : text;
}

/** A decimal as `digits × 10^exponent`, with no zeros at either end of the digits. */
function normalize(decimal: string): { digits: string; exponent: number } {
  const [, sign, whole, fraction = '', exponent = '0'] = DECIMAL.exec(decimal)!;
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const digits = all.slice(0, end);
  if (digits === '') return { digits: '0', exponent: 0 };
  return { digits: sign + digits, exponent: Number(exponent) - fraction.length + all.length - digits.length };
}

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** One spelling for each value of a JSON number: that of its double, if that loses nothing. */
export function canonicalDigits(text: string): string {
  if (fitsDouble(text)) return String(Number(text));
  const { digits, exponent } = normalize(text);
  return exponent >= 0 && exponent <= MAX_DIGITS ? digits + '0'.repeat(exponent) : `${digits}e${exponent}`;
}

/** Whether a JSON number keeps its value when it is parsed and written again. */
export function fitsDouble(text: string): boolean {
  const number = Number(text);
  if (!Number.isFinite(number)) return false;
  const [before, after] = [normalize(text), normalize(String(number))];
  return before.digits === after.digits && before.exponent === after.exponent;
}

function writeDigits(text: string, { options }: ScalarType, call: Call): unknown {
  if (options.as !== 'number') return text;
  const number = Number(text);
  if (String(number) === text && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  if (call.isForText) {
    bareNumberCount.add(call);
    return new BareNumber(text);
  }
  const isHeld = Math.abs(number) <= Number.MAX_SAFE_INTEGER && fitsDouble(text);
  return isHeld ? number : call.report('type', "a double cannot hold these digits; use toJson, or { as: 'string' }");
}

function schemaOf({ options }: ScalarType, kind: string, pattern: RegExp): Scalar['schema'] {
  return (reading) => {
    const [bare, quoted] = [{ type: kind }, { type: 'string', pattern: pattern.source }];
    return reading ? { anyOf: [bare, quoted] } : options.as === 'number' ? bare : quoted;
  };
}

export function bigint(type: ScalarType): Scalar {
  return {
    read(json, call) {
      const text = textOf(json, call, 'an integer');
      if (text === FAILED) return FAILED;
      if (INTEGER.test(text)) return BigInt(text);
      if (typeof json === 'string') {
        return call.report('type', forBoth('expected an integer, found a string that is not one'));
      }
      const { digits, exponent } = normalize(text);
      if (exponent < 0) {
        return call.report('type', withAdvice('expected an integer, found a fraction', 'declare it as t.decimal()'));
      }
      return digits.replace('-', '').length + exponent > MAX_DIGITS
        ? tooLong(call)
        : BigInt(digits + '0'.repeat(exponent));
    },
    write(value, call) {
      if (typeof value !== 'bigint') return call.mismatch('a bigint', value);
      return value >= TOO_LARGE || value <= -TOO_LARGE ? tooLong(call) : writeDigits(String(value), type, call);
    },
    holds: (value) => typeof value === 'bigint',
    schema: schemaOf(type, 'integer', INTEGER),
  };
}

export function decimal(type: ScalarType): Scalar {
  const notDecimal = (call: Call): Failed =>
    call.report('type', forBoth('expected a decimal number such as "-12.50", found a string that is not one'));
  return {
    read(json, call) {
      const text = textOf(json, call, 'a decimal number');
      return text === FAILED || DECIMAL.test(text) ? text : notDecimal(call);
    },
    write(value, call) {
      if (typeof value !== 'string') return call.mismatch('a string of decimal digits', value);
      if (hasTooManyDigits(value)) return tooLong(call);
      return DECIMAL.test(value) ? writeDigits(value, type, call) : notDecimal(call);
    },
    holds: (value) => typeof value === 'string' && DECIMAL.test(value),
    schema: schemaOf(type, 'number', DECIMAL),
  };
}
