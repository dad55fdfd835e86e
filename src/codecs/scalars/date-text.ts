// keepText: the text that a date was read from, which is written again for as long as the date's time is unchanged.
import { type Type, withoutNull } from '../../model/type';
import { type Bag, isDate } from '../../values';
import type { Call } from '../core/call';
import { BareNumber, bareNumberCount } from './bare-number';
import { isDecimal } from './long-numbers';
import type { Scalar } from './scalar';
import { spellingsOf } from './spellings';

interface KeptText {
  /** An ISO 8601 text, or the digits of a timestamp. */
  readonly text: string;
  readonly time: number;
  /** The format that read the text. Another format might refuse the text, or read it as another time. */
  readonly format: string;
}

const keptTexts = new WeakMap<Date, KeptText>();

/** Copies the date together with the text that it was read from. */
export function copyOfDate(date: Date): Date {
  const copy = new Date(date.getTime());
  const kept = keptTexts.get(date);
  if (kept) keptTexts.set(copy, kept);
  return copy;
}

/** Equal for options that read the same texts. Only 'iso' reads more texts when it is given a zone. */
function formatOf({ format = 'iso', zone }: Bag): string {
  return format === 'iso' && zone ? 'iso in utc' : (format as string);
}

/** Whether the type would write the date as the text that it was read from. A union prefers such a member. */
export function keepsTextOf(declared: Type, date: Date): boolean {
  const type = withoutNull(declared);
  return type.kind === 'scalar' && !!type.options.keepText && textOf(date, formatOf(type.options)) !== undefined;
}

/** Whether one format read the two dates from different texts, so that it writes them differently. */
export function haveDifferentTexts(first: Date, second: Date): boolean {
  const [one, other] = [keptTexts.get(first), keptTexts.get(second)];
  return one !== undefined && one.format === other?.format && one.text !== other.text && one.time === other.time;
}

function textOf(date: Date, format: string): string | undefined {
  const kept = keptTexts.get(date);
  return kept?.format === format && kept.time === date.getTime() ? kept.text : undefined;
}

/** Makes the date scalar that has these options write each date as it was read. */
export function keepingText(scalar: Scalar, options: Bag): Scalar {
  const format = formatOf(options);
  return {
    ...scalar,
    read(json, call) {
      const date = scalar.read(json, call);
      if (!isDate(date) || isDate(json)) return date;
      const text = typeof json === 'number' ? spellingOf(json, call) : String(json).trim();
      keptTexts.set(date, { text, time: date.getTime(), format });
      return date;
    },
    write(value, call) {
      const usual = scalar.write(value, call);
      const text = isDate(value) ? textOf(value, format) : undefined;
      if (text === undefined) return usual;
      if (typeof usual !== 'number') return text;
      // A timestamp that was coerced from a string may be spelled in a way that JSON does not allow.
      return isDecimal(text) ? writeDigits(text, call) : Number(text);
    },
  };
}

function spellingOf(timestamp: number, call: Call): string {
  const spellings = spellingsOf(timestamp, call);
  return spellings.length === 1 ? spellings[0] : String(timestamp);
}

/** Only JSON text can hold every digit. A plain value gets the nearest double, which is read as the same time. */
function writeDigits(digits: string, call: Call): unknown {
  if (!call.isForText || String(Number(digits)) === digits) return Number(digits);
  bareNumberCount.add(call);
  return new BareNumber(digits);
}
