// Parses with the engine. Its error messages differ between runtimes and quote the data, so failures are located anew.
import { documentError, isStackOverflow, type MappingError } from '../errors';
import { BAD_BYTES } from './decoder';
import { jsonc } from './jsonc';

export const CUT_OFF = 'the input is cut off before its JSON is complete; check that all of it was sent or saved';
const ENCODING = 'the encoding is neither UTF-8 nor UTF-16 (Windows-1252, perhaps); save the input as UTF-8';
const ZERO_BYTES =
  'the text has zero bytes, so its encoding is UTF-32 or was misread; pass its bytes as UTF-8 or UTF-16';

/** `firstLine` is the number of the text's first line, where it is part of a stream. */
export function parse(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text, firstLine);
  }
}

interface Fault {
  readonly kind: string;
  readonly offset: number;
  readonly length: number;
}

function syntaxError(text: string, firstLine: number): MappingError {
  const badBytes = text.indexOf(BAD_BYTES);
  const fault = badBytes < 0 ? firstFault(text) : { kind: 'Encoding', offset: badBytes, length: 1 };
  if (!fault) return documentError('limit', 'the JSON is invalid, and nested far deeper than limits.maxDepth');
  let [line, lineStart] = [firstLine, 0];
  for (let end = text.indexOf('\n'); end >= 0 && end < fault.offset; end = text.indexOf('\n', end + 1)) {
    [line, lineStart] = [line + 1, end + 1];
  }
  return documentError(
    'syntax',
    `invalid JSON at line ${line}, column ${fault.offset - lineStart + 1}: ${causeOf(fault, text)}`,
  );
}

/** Undefined where the nesting is too deep to follow. */
function firstFault(text: string): Fault | undefined {
  const { visit, printParseErrorCode } = jsonc();
  let fault: Fault = { kind: 'Unknown', offset: 0, length: 0 };
  try {
    const onError = (code: number, offset: number, length: number): never => {
      fault = { kind: printParseErrorCode(code), offset, length };
      throw new Error('one fault is enough');
    };
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (isStackOverflow(error)) return undefined;
  }
  return fault;
}

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'found text that is not JSON; put keys and strings in double quotes',
  InvalidNumberFormat: 'the number is malformed',
  UnexpectedEndOfNumber: 'the number is malformed',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon after the key',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'found more after the end of the JSON',
  UnexpectedEndOfString: 'the string is not closed on its line; write a line break in it as \\n',
  InvalidUnicode: 'the string has a malformed \\u escape',
  InvalidEscapeCharacter: 'the string has an unknown escape; write a backslash as \\\\',
  InvalidCharacter: 'the string has a raw tab or control character; escape it',
};

function causeOf({ kind, offset, length }: Fault, text: string): string {
  const token = text.slice(offset, offset + Math.min(length, 20));
  const before = text.slice(0, offset).trimEnd();
  if (kind === 'Encoding') return ENCODING;
  if (text.slice(0, 8).includes('\0')) return ZERO_BYTES;
  if (text.trim() === '') return 'the input is empty';
  if (before === '' && token.startsWith('<')) {
    return 'found an HTML or XML page, perhaps an error page; check the URL and the status';
  }
  if (token.startsWith('```')) return 'found a Markdown code fence; remove it';
  if (/^(\/\/|\/\*|#)/.test(token)) return 'found a comment, which JSON does not allow; remove it';
  if (token.startsWith("'")) return 'found single quotes; use double quotes';
  if (/^[\]}]/.test(token) && before.endsWith(',')) return 'found a trailing comma; remove it';
  if (/^(NaN|-?Infinity|undefined)$/.test(token)) return 'found a value that JSON does not have; send null or a string';
  if (kind === 'EndOfFileExpected' && /^[^\]},:]/.test(token) && text.slice(before.length, offset).includes('\n')) {
    return 'found a second document, as in JSON Lines; read that with readStream';
  }
  const isUnfinished =
    length === 0 ||
    kind.startsWith('UnexpectedEnd') ||
    (kind === 'InvalidSymbol' && ['true', 'false', 'null', '-'].some((word) => word.startsWith(token)));
  return isUnfinished && offset + length >= text.trimEnd().length ? CUT_OFF : (CAUSES[kind] ?? 'expected JSON');
}
