// Finds the first token that makes a text invalid JSON, in one pass that keeps only the open brackets.
import {
  BACKSLASH,
  blanksEnd,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isDigit,
  MINUS,
  numberEnd,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from '../scanner/tokens';

export type FaultKind =
  | 'unknownWord'
  | 'unfinishedNumber'
  | 'unfinishedString'
  | 'badUnicodeEscape'
  | 'unknownEscape'
  | 'controlCharacter'
  | 'expectedKey'
  | 'expectedValue'
  | 'expectedColon'
  | 'expectedComma'
  | 'expectedEnd'
  | 'tooDeep';

/** The token at fault. At the end of the text, its length is 0. */
export interface Fault {
  readonly kind: FaultKind;
  readonly offset: number;
  readonly length: number;
}

/** More than any stack lets the mapper walk, so mending the syntax would not help. */
const DEEPEST = 10_000;

// The tokens that are not punctuation. A string is `QUOTE`.
const END = -1;
const SCALAR = -2;
const MALFORMED = -3;

const WORD = /\/[/*]?|-|[^ \t\r\n[\]{}":,/]*/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const SHORT_STRING = 32;

/** Undefined for valid JSON. */
export function firstFault(text: string): Fault | undefined {
  const scanner = new Scanner(text);
  const closings: number[] = [];
  let token = scanner.next();
  for (;;) {
    if (closings.length > 0 && closings[closings.length - 1] === CLOSE_OBJECT) {
      if (token !== QUOTE) return scanner.fault(token === COMMA && scanner.isFirst ? 'expectedValue' : 'expectedKey');
      if (scanner.next() !== COLON) return scanner.fault('expectedColon');
      token = scanner.next();
    }
    if (token === OPEN_ARRAY || token === OPEN_OBJECT) {
      const closing = token === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
      if (closings.length === DEEPEST) return scanner.fault('tooDeep');
      token = scanner.next();
      if (token !== closing) {
        closings.push(closing);
        continue;
      }
    } else if (token !== QUOTE && token !== SCALAR) return scanner.fault('expectedValue');

    for (token = scanner.next(); closings.length > 0 && token === closings[closings.length - 1]; closings.pop()) {
      token = scanner.next();
    }
    if (closings.length === 0) return token === END ? undefined : scanner.fault('expectedEnd');
    if (token !== COMMA) return scanner.fault('expectedComma');
    token = scanner.next();
  }
}

class Scanner {
  private start = 0;
  private end = 0;
  private flaw: FaultKind | undefined = undefined;

  constructor(private readonly text: string) {}

  /** Whether the current token follows an opening brace. */
  get isFirst(): boolean {
    return this.text.slice(0, this.start).trimEnd().endsWith('{');
  }

  /** Describes the current token. If the token is itself malformed, that is reported in place of `kind`. */
  fault(kind: FaultKind): Fault {
    return { kind: this.flaw ?? kind, offset: this.start, length: this.end - this.start };
  }

  next(): number {
    const { text } = this;
    const start = (this.start = this.end = blanksEnd(text, this.end));
    if (start === text.length) return END;
    const code = text.charCodeAt(start);
    switch (code) {
      case COMMA:
      case COLON:
      case OPEN_ARRAY:
      case CLOSE_ARRAY:
      case OPEN_OBJECT:
      case CLOSE_OBJECT:
        this.end++;
        return code;
      case QUOTE:
        this.end = this.stringEnd();
        return this.flaw ? MALFORMED : QUOTE;
      default:
        this.end = isDigit(code === MINUS ? text.charCodeAt(start + 1) : code) ? this.numberEnd() : this.wordEnd();
        return this.flaw ? MALFORMED : SCALAR;
    }
  }

  private stringEnd(): number {
    const { text } = this;
    let plain = 0;
    for (let index = this.start + 1; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === QUOTE) return index + 1;
      if (code === BACKSLASH) {
        this.checkEscape(++index);
        plain = 0;
      } else if (code === 0x0a || code === 0x0d) {
        this.flaw = 'unfinishedString';
        return index;
      } else if (code < 0x20) {
        this.flaw = 'controlCharacter';
      } else if (++plain > SHORT_STRING) {
        index = endOf(PLAIN_CHARACTERS, text, index) - 1;
      }
    }
    this.flaw = 'unfinishedString';
    return text.length;
  }

  private checkEscape(offset: number): void {
    const { text } = this;
    switch (text[offset]) {
      case 'n':
      case '"':
      case '\\':
      case '/':
      case 't':
      case 'r':
      case 'b':
      case 'f':
        return;
      case 'u':
        for (let index = offset + 1; index <= offset + 4; index++) {
          if (!isHexDigit(text.charCodeAt(index))) this.flaw = 'badUnicodeEscape';
        }
        return;
      default:
        this.flaw = 'unknownEscape';
    }
  }

  private numberEnd(): number {
    const { text, start } = this;
    const end = numberEnd(text, start);
    const next = text[end];
    if (next !== '.' && next !== 'e' && next !== 'E') return end;
    // A second point or exponent begins another token.
    if ((next === '.' ? /[.eE]/ : /[eE]/).test(text.slice(start, end))) return end;
    this.flaw = 'unfinishedNumber';
    return next !== '.' && (text[end + 1] === '+' || text[end + 1] === '-') ? end + 2 : end + 1;
  }

  private wordEnd(): number {
    const { text, start } = this;
    const keyword = text[start] === 't' ? 'true' : text[start] === 'f' ? 'false' : 'null';
    const isKeyword = text.startsWith(keyword, start);
    if (isKeyword && text.charCodeAt(start + keyword.length) === COMMA) return start + keyword.length;
    const end = endOf(WORD, text, start);
    if (!isKeyword || end - start !== keyword.length) this.flaw = 'unknownWord';
    return end;
  }
}

function isHexDigit(code: number): boolean {
  return isDigit(code) || (code >= 0x41 && code <= 0x46) || (code >= 0x61 && code <= 0x66);
}

/** `pattern` is sticky, and always matches. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}
