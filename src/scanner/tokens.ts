// The smallest pieces of JSON text, by character code and offset, so that a scan allocates nothing.

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const MINUS = 0x2d;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

const BLANKS = /[ \t\r\n]*/y;

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function isBlankAt(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
}

export function blanksEnd(text: string, start: number): number {
  if (!isBlankAt(text, start)) return start;
  if (!isBlankAt(text, start + 1)) return start + 1;
  BLANKS.lastIndex = start;
  BLANKS.test(text);
  return BLANKS.lastIndex;
}

function digitsEnd(text: string, start: number): number {
  let end = start;
  while (isDigit(text.charCodeAt(end))) end++;
  return end;
}

/** The end of the longest JSON number that begins at `start`, or `start` if none does. */
export function numberEnd(text: string, start: number): number {
  const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
  let end = text[first] === '0' ? first + 1 : digitsEnd(text, first);
  if (end === first) return start;
  if (text[end] === '.' && isDigit(text.charCodeAt(end + 1))) end = digitsEnd(text, end + 1);
  if (text[end] !== 'e' && text[end] !== 'E') return end;
  const exponent = text[end + 1] === '+' || text[end + 1] === '-' ? end + 2 : end + 1;
  return isDigit(text.charCodeAt(exponent)) ? digitsEnd(text, exponent) : end;
}
