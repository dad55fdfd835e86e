// Parses with the engine. Its error messages differ between runtimes and quote the data, so failures are located anew.
import { CutOffError, documentError, MappingError, newIssue } from '../errors';
import { forBoth, withAdvice, type Wording } from '../wording';
import { BAD_BYTES } from './decoder';
import { type Fault, type FaultKind, firstFault } from './locator';

export const CUT_OFF = 'the input is cut off before its JSON is complete; check that all of it was sent or saved';
const ENCODING = 'the encoding is neither UTF-8 nor UTF-16 (Windows-1252, perhaps); save the input as UTF-8';
const ZERO_BYTES =
  'the text has zero bytes, so its encoding is UTF-32 or was misread; pass its bytes as UTF-8 or UTF-16';
const LINE_ENDS = /\n+/y;

/** `firstLine` is the number of the text's first line, where it is part of a stream. */
export function parse(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text, firstLine);
  }
}

function syntaxError(text: string, firstLine: number): MappingError {
  const badBytes = text.indexOf(BAD_BYTES);
  if (badBytes >= 0) return errorAt(badBytes, ENCODING, text, firstLine);
  const fault = firstFault(text);
  if (!fault) {
    return documentError('limit', {
      message: 'the JSON is more than this runtime can parse; stream smaller items',
      forClient: 'the JSON is too large',
    });
  }
  if (fault.kind === 'tooDeep') {
    return documentError('limit', { message: CAUSES.tooDeep, forClient: 'the JSON is invalid, and nested too deeply' });
  }
  return errorAt(fault.offset, causeOf(fault, text), text, firstLine);
}

function errorAt(offset: number, cause: Wording, text: string, firstLine: number): MappingError {
  let line = firstLine;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    LINE_ENDS.lastIndex = end;
    LINE_ENDS.test(text);
    lineStart = LINE_ENDS.lastIndex;
    line += lineStart - end;
  }
  const place = `invalid JSON at line ${line}, column ${offset - lineStart + 1}`;
  // Most causes speak only of the text, so they suit a client too.
  const { message, forClient } = typeof cause === 'string' ? forBoth(cause) : cause;
  const issue = newIssue('syntax', [], { message: `${place}: ${message}`, forClient: `${place}: ${forClient}` });
  return new (cause === CUT_OFF ? CutOffError : MappingError)([issue]);
}

const CAUSES: Record<FaultKind, string> = {
  unknownWord: 'found text that is not JSON; put keys and strings in double quotes',
  unfinishedNumber: 'the number is malformed',
  unfinishedString: 'the string is not closed on its line; write a line break in it as \\n',
  badUnicodeEscape: 'the string has a malformed \\u escape',
  unknownEscape: 'the string has an unknown escape; write a backslash as \\\\',
  controlCharacter: 'the string has a raw tab or control character; escape it',
  expectedKey: 'expected a key in double quotes',
  expectedValue: 'expected a value',
  expectedColon: 'expected a colon after the key',
  expectedComma: 'expected a comma',
  expectedEnd: 'found more after the end of the JSON',
  tooDeep: 'the JSON is invalid, and nested far deeper than limits.maxDepth',
};

function causeOf({ kind, offset, length }: Fault, text: string): Wording {
  const token = text.slice(offset, offset + Math.min(length, 20));
  const before = text.slice(0, offset).trimEnd();
  if (text.slice(0, 8).includes('\0')) return ZERO_BYTES;
  if (before === '' && text.slice(offset).trim() === '') return 'the input is empty';
  if (before === '' && token.startsWith('<')) {
    return withAdvice('found an HTML or XML page, perhaps an error page', 'check the URL and the status');
  }
  if (token.startsWith('```')) return 'found a Markdown code fence; remove it';
  if (/^(\/\/|\/\*|#)/.test(token)) return 'found a comment, which JSON does not allow; remove it';
  if (token.startsWith("'")) return 'found single quotes; use double quotes';
  if (/^[\]}]/.test(token) && before.endsWith(',')) return 'found a trailing comma; remove it';
  if (/^(NaN|-?Infinity|undefined)$/.test(token)) return 'found a value that JSON does not have; send null or a string';
  if (kind === 'expectedEnd' && /^[^\]},:]/.test(token) && text.slice(before.length, offset).includes('\n')) {
    return withAdvice('found a second document, as in JSON Lines', 'read that with readStream');
  }
  const isUnfinished =
    length === 0 ||
    kind.startsWith('unfinished') ||
    (kind === 'unknownWord' && ['true', 'false', 'null', '-'].some((word) => word.startsWith(token)));
  return isUnfinished && offset + length >= text.trimEnd().length ? CUT_OFF : CAUSES[kind];
}
