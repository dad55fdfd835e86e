// Parses and formats the timestamps that `toISOString` writes. Most input has this form, and the built-in methods are
// slower.

const TIMESTAMP = /^[1-9]\d{3}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE_MONTH = DAYS_IN_MONTH.map((_, month) =>
  DAYS_IN_MONTH.slice(0, month).reduce((sum, days) => sum + days, 0),
);
const LEAP_DAYS_BEFORE_1970 = 477;

/** Undefined for anything unusual, 29 February included. */
export function readTimestamp(text: string): Date | undefined {
  if (!TIMESTAMP.test(text)) return undefined;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5) - 1;
  const day = pairAt(text, 8);
  if (!(day >= 1 && day <= DAYS_IN_MONTH[month])) return undefined;
  const lastYear = month > 1 ? year : year - 1;
  const leapDays = Math.floor(lastYear / 4) - Math.floor(lastYear / 100) + Math.floor(lastYear / 400);
  const days = (year - 1970) * 365 + leapDays - LEAP_DAYS_BEFORE_1970 + DAYS_BEFORE_MONTH[month] + day - 1;
  const seconds = ((days * 24 + pairAt(text, 11)) * 60 + pairAt(text, 14)) * 60 + pairAt(text, 17);
  const milliseconds = text.length > 20 ? pairAt(text, 20) * 10 + digitAt(text, 22) : 0;
  return new Date(seconds * 1000 + milliseconds);
}

const digitAt = (text: string, index: number): number => text.charCodeAt(index) - 0x30;
const pairAt = (text: string, index: number): number => digitAt(text, index) * 10 + digitAt(text, index + 1);

const [HYPHEN, COLON, DOT, T, Z] = [...'-:.TZ'].map((character) => character.charCodeAt(0));
const ones = (number: number): number => 0x30 + (number % 10);
const tens = (number: number): number => ones((number / 10) | 0);

/** The same as `date.toISOString()`. */
export function writeTimestamp(date: Date): string {
  const year = date.getUTCFullYear();
  if (year < 0 || year > 9999) return date.toISOString();
  const century = (year / 100) | 0;
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const hour = date.getUTCHours();
  const minute = date.getUTCMinutes();
  const second = date.getUTCSeconds();
  const fraction = date.getUTCMilliseconds();
  // prettier-ignore
  return String.fromCharCode(
    tens(century), ones(century), tens(year), ones(year), HYPHEN, tens(month), ones(month), HYPHEN, tens(day), ones(day),
    T, tens(hour), ones(hour), COLON, tens(minute), ones(minute), COLON, tens(second), ones(second),
    DOT, tens((fraction / 10) | 0), tens(fraction), ones(fraction), Z,
  );
}
