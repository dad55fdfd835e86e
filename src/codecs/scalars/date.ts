import type { ScalarType } from '../../model/type';
import { type Bag, isDate } from '../../values';
import { forBoth, withAdvice } from '../../wording';
import type { Call } from '../core/call';
import { FAILED } from '../core/outcome';
import { criticalZoneProblem, isSuffix } from './date-suffix';
import { copyOfDate, keepingText } from './date-text';
import { readTimestamp, writeTimestamp } from './iso-timestamp';
import { coerceToNumber } from './primitives';
import type { Scalar } from './scalar';

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?([Zz]|([+-])(\d\d)(?::?(\d\d))?)?)?$/;
const SUFFIXED = '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d:\\d\\d)\\[.+\\]$';
const NO_OFFSET = '^\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?$';
const LOCAL = /^(\d{4}|[+-]\d{6})-\d\d-\d\d[Tt ]\d\d:\d\d(:\d\d([.,]\d+)?)?$/;
const DAY_ALONE = /^(\d{4}|[+-]\d{6})-\d\d-\d\d$/;
const DAY = 86_400_000;
const LATEST = 8.64e15;

export function date({ options }: ScalarType): Scalar {
  const { format, keepText } = options;
  const scalar =
    format === 'date' ? day(instant({})) : format === 'local' ? local(instant({ zone: 'utc' })) : instant(options);
  return keepText ? keepingText(scalar, options) : scalar;
}

/** For a reader in the same process, such as a template, which wants the `Date` itself. */
export function dateObject(): Scalar {
  const iso = instant({});
  return { ...iso, write: (value, call) => (isDate(value) ? copyOfDate(value) : iso.write(value, call)) };
}

/** A day alone, as midnight UTC. */
function day(iso: Scalar): Scalar {
  const atMidnight = (value: unknown, call: Call): unknown =>
    isDate(value) && value.getTime() % DAY !== 0
      ? call.report(
          'type',
          withAdvice(
            'expected a day, found a date that is not at midnight UTC',
            'make it with Date.UTC, or declare it as Date',
          ),
        )
      : value;
  return {
    read(json, call) {
      if (isDate(json) || (typeof json === 'string' && DAY_ALONE.test(json))) {
        return atMidnight(iso.read(json, call), call);
      }
      if (typeof json !== 'string') return call.mismatch(forBoth('a day such as 1990-05-17'), json);
      return call.report(
        'type',
        withAdvice('expected a day alone, such as 1990-05-17', 'for a time of day, declare it as Date'),
      );
    },
    write(value, call) {
      const text = iso.write(value, call);
      if (typeof text !== 'string' || atMidnight(value, call) === FAILED) return FAILED;
      return text.slice(0, text.indexOf('T'));
    },
    holds: isDate,
    schema: () => ({ type: 'string', format: 'date' }),
  };
}

/** A date and time that has no offset, such as Java's `LocalDateTime`, as UTC. */
function local(iso: Scalar): Scalar {
  const expected = 'a date and time with no offset, such as 2026-03-04T10:30:15';
  return {
    read(json, call) {
      if (isDate(json) || (typeof json === 'string' && LOCAL.test(json))) return iso.read(json, call);
      if (typeof json !== 'string') return call.mismatch(forBoth(expected), json);
      return call.report('type', forBoth(`expected ${expected}, found another format`));
    },
    write(value, call) {
      const text = iso.write(value, call);
      return typeof text === 'string' ? text.replace(/(\.000)?Z$/, '') : text;
    },
    holds: isDate,
    schema: () => ({ type: 'string', pattern: LOCAL.source }),
  };
}

function instant(options: Bag): Scalar {
  const unit = options.format === 'epoch-ms' ? 1 : options.format === 'epoch-s' ? 1000 : undefined;
  const assumesUtc = options.zone === 'utc';
  const invalidDate = (call: Call): unknown =>
    call.report('type', forBoth('expected a valid date, found an invalid one'));
  return {
    read(json, call) {
      if (typeof json === 'string' && !unit) return readTimestamp(json) ?? readIso(json, assumesUtc, call);
      if (isDate(json)) return Number.isNaN(json.getTime()) ? invalidDate(call) : copyOfDate(json);
      if (unit) return readEpoch(call.coerce ? coerceToNumber(json) : json, unit, call);
      const remedy =
        typeof json === 'number' ? "for a timestamp, use t.date({ format: 'epoch-ms' }) or 'epoch-s'" : undefined;
      return call.mismatch(forBoth('an ISO 8601 date'), json, remedy);
    },
    write(value, call) {
      if (!isDate(value)) return call.mismatch('a Date', value);
      if (Number.isNaN(value.getTime())) return invalidDate(call);
      return unit ? value.getTime() / unit : writeTimestamp(value);
    },
    holds: isDate,
    schema(reading, isOpenApi) {
      if (unit) return { type: 'number', minimum: -LATEST / unit, maximum: LATEST / unit };
      // OpenAPI's client generators know a date only by this one format, so it leaves out the other forms that are read.
      if ((!reading || isOpenApi) && !options.keepText) return { type: 'string', format: 'date-time' };
      const patterns = options.keepText
        ? [spellingsPattern(assumesUtc)]
        : [SUFFIXED, ...(assumesUtc ? [NO_OFFSET] : [])];
      const forms = [{ format: 'date-time' }, { format: 'date' }, ...patterns.map((pattern) => ({ pattern }))];
      return { anyOf: forms.map((form) => ({ type: 'string', ...form })) };
    },
  };
}

/** Matches every spelling that is read, since `keepText` may write any of them. */
function spellingsPattern(assumesUtc: boolean): string {
  const time = String.raw`[Tt ]\d\d:\d\d(:\d\d([.,]\d+)?)?`;
  const offset = String.raw`([Zz]|[+-]\d\d(:?\d\d)?)(\[.+\])?`;
  return String.raw`^(\d{4}|[+-]\d{6})-\d\d-\d\d(${time}${assumesUtc ? `(${offset})?` : offset})?$`;
}

function readEpoch(json: unknown, unit: number, call: Call): unknown {
  if (typeof json !== 'number') {
    return call.mismatch(forBoth(`${unit === 1 ? 'milliseconds' : 'seconds'} since 1970`), json);
  }
  const time = Math.round(json * unit);
  return Math.abs(time) <= LATEST
    ? new Date(time)
    : call.report('type', {
        message: 'the timestamp is beyond the range of Date',
        forClient: `expected a timestamp between ${-LATEST / unit} and ${LATEST / unit}`,
      });
}

function readIso(text: string, assumesUtc: boolean, call: Call): unknown {
  const bracket = text.indexOf('[');
  const suffix = bracket < 0 ? '' : text.slice(bracket);
  const match = ISO.exec(bracket < 0 ? text : text.slice(0, bracket));
  // Without an offset, the zone in a suffix would decide the instant, and that takes a table of zones.
  if (!match || (suffix && !(match[8] && isSuffix(suffix)))) {
    return call.report(
      'type',
      withAdvice(
        'expected an ISO 8601 date such as 2025-03-04T10:30:00Z, found another format',
        'read that with t.custom or the dates option',
      ),
    );
  }
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part = '0') => Number(part));
  const [fraction = '', zone, sign, offsetHours = '0', offsetMinutes = '0'] = match.slice(7);
  if (match[4] && !zone && !assumesUtc) {
    return call.report('type', {
      message: "the time has no offset; send one, or accept it as UTC with t.date({ zone: 'utc' })",
      forClient: 'the time has no offset; add one, such as Z or +01:00',
    });
  }
  const result = new Date(0);
  result.setUTCFullYear(year, month - 1, day);
  const dayExists = result.getUTCMonth() === month - 1 && result.getUTCDate() === day;
  const timeExists = hour < 24 && minute < 60 && second <= 60 && +offsetHours < 24 && +offsetMinutes < 60;
  const offset = (sign === '-' ? -1 : 1) * (+offsetHours * 60 + +offsetMinutes);
  result.setUTCHours(hour, minute - offset, Math.min(second, 59), Number(fraction.slice(0, 3).padEnd(3, '0')));
  // A leap second ends a day in UTC.
  const secondExists = second < 60 || (result.getUTCHours() === 23 && result.getUTCMinutes() === 59);
  if (!(dayExists && timeExists && secondExists) || Number.isNaN(result.getTime())) {
    return call.report(
      'type',
      forBoth(`expected a date that exists, found a ${dayExists ? 'time' : 'day'} that is out of range`),
    );
  }
  const saysLocalTime = sign === '+' || offset !== 0;
  const problem = suffix && criticalZoneProblem(suffix, result, saysLocalTime ? offset : undefined);
  return problem ? call.report('type', forBoth(problem)) : result;
}
