import { clientWordingOf, type IssueCode, MappingError, newIssue } from '../errors';
import { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from '../scanner/tokens';
import type { Bag } from '../values';
import { describe, forBoth, withAdvice, type Wording } from '../wording';
import { inCharacters, type Measure } from './decoder';
import { tooLong } from './document';
import { isBlank, type Item, PendingText, type Splitter, TOO_LONG } from './splitter';
import { CUT_OFF, parse } from './syntax';

/**
 * One JSON array, at the root or under `path`. It only finds the commas of that array and of the objects around it.
 * The pieces between them all go to `JSON.parse`, so the values are exactly those of `fromJson`.
 */
export class ArraySplitter implements Splitter {
  private readonly pending: PendingText;
  /** How many containers along the path are open, the array included. */
  private level = 0;
  /** How many containers are open within the current piece. */
  private nesting = 0;
  private inString = false;
  private isEscaped = false;
  /** What came before the current piece. */
  private after: 'opening' | 'comma' | 'closing' = 'opening';
  private hasFoundArray = false;

  constructor(
    readonly path: readonly string[],
    private readonly maxLength: number,
  ) {
    this.pending = new PendingText(maxLength);
  }

  *push(chunk: string, measure: Measure): Iterable<Item> {
    let start = 0;
    for (let index = this.nextBoundary(chunk, 0); index >= 0; index = this.nextBoundary(chunk, start)) {
      const piece = this.pending.take(chunk.slice(start, index), measure);
      const delimiter = chunk[index];
      start = index + 1;
      if (!this.isInArray) this.passEnvelope(piece, delimiter, measure);
      else {
        const isEmptyArray =
          this.after === 'opening' && delimiter === ']' && typeof piece === 'string' && isBlank(piece);
        if (typeof piece === 'string' && isBlank(piece) && !isEmptyArray) this.refuseStrayComma();
        if (piece !== undefined && !isEmptyArray) yield { text: piece };
        this.endPiece(delimiter, ']');
      }
    }
    if (this.pending.add(chunk.slice(start), measure)) return;
    if (!this.isInArray) throw tooLong(this.maxLength);
    yield { text: TOO_LONG };
  }

  end(): Iterable<Item> {
    if (this.level > 0) this.fail('syntax', forBoth(CUT_OFF));
    const rest = this.pending.take('', inCharacters) as string;
    if (!this.hasFoundArray) this.refuseValue(describe(parse(rest)));
    if (!isBlank(rest)) this.refuseTrailingText();
    return [];
  }

  private get isInArray(): boolean {
    return this.level > this.path.length;
  }

  /** The next comma or bracket that is not inside a string or a nested value, or -1. */
  private nextBoundary(chunk: string, from: number): number {
    for (let index = from; index < chunk.length; index++) {
      const code = chunk.charCodeAt(index);
      if (this.inString) {
        if (this.isEscaped) this.isEscaped = false;
        else if (code === BACKSLASH) this.isEscaped = true;
        else if (code === QUOTE) this.inString = false;
      } else if (code === QUOTE) {
        this.inString = true;
      } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        if (this.nesting === 0 && !this.isInArray) return index;
        this.nesting++;
      } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) {
        if (this.nesting === 0) return index;
        this.nesting--;
      } else if (code === COMMA && this.nesting === 0) {
        return index;
      }
    }
    return -1;
  }

  /** Handles the text before `delimiter`, outside the array. */
  private passEnvelope(piece: Item['text'] | undefined, delimiter: string, measure: Measure): void {
    if (typeof piece !== 'string') throw tooLong(this.maxLength);
    const opens = delimiter === '[' || delimiter === '{';
    if (this.level === 0) {
      if (this.hasFoundArray) this.refuseTrailingText();
      if (!opens || !isBlank(piece)) parse(piece + delimiter);
      return this.open(delimiter);
    }
    if (this.after === 'closing') {
      if (opens || !isBlank(piece)) this.fail('syntax', forBoth('invalid JSON: expected a comma'));
    } else if (isBlank(piece) && !opens) {
      if (this.after === 'comma' || delimiter === ',') this.refuseStrayComma();
    } else {
      const member = this.parseMember(opens ? `${piece} 0` : piece);
      const key = this.path[this.level - 1];
      if (Object.hasOwn(member, key)) {
        if (this.hasFoundArray) this.fail('syntax', forBoth('the key is there twice; keep one'), this.level);
        return opens ? this.open(delimiter) : this.refuseValue(describe(member[key]));
      }
      if (opens) {
        this.nesting = 1;
        if (!this.pending.add(piece + delimiter, measure)) throw tooLong(this.maxLength);
        return;
      }
    }
    if (delimiter === '}' && !this.hasFoundArray) {
      this.fail('missing', withAdvice('the key is missing', 'check the path option'), this.level);
    }
    this.endPiece(delimiter, '}');
  }

  private parseMember(text: string): Bag {
    try {
      return parse(`{${text}}`) as Bag;
    } catch (error) {
      const [issue] = (error as MappingError).issues;
      return this.fail(issue.code, {
        message: `in a member of this object: ${issue.message}`,
        forClient: `in a member of this object: ${clientWordingOf(issue)}`,
      });
    }
  }

  private open(delimiter: string): void {
    if ((delimiter === '[') !== (this.level === this.path.length)) {
      this.refuseValue(delimiter === '[' ? 'an array' : 'an object');
    }
    this.level++;
    this.after = 'opening';
    this.hasFoundArray = this.isInArray;
  }

  private endPiece(delimiter: string, closing: string): void {
    if (delimiter !== ',' && delimiter !== closing) {
      this.fail('syntax', forBoth(`invalid JSON: expected a comma or a closing ${closing}`));
    }
    this.after = delimiter === ',' ? 'comma' : 'closing';
    if (delimiter === closing) this.level--;
  }

  private refuseValue(found: string): never {
    const expected = this.level === this.path.length ? 'an array' : 'an object';
    return this.fail(
      'type',
      withAdvice(`expected ${expected}, found ${found}`, `check the path and format options`),
      this.level,
    );
  }

  private refuseStrayComma(): never {
    return this.fail('syntax', forBoth('invalid JSON: found a trailing comma, or two in a row; remove it'));
  }

  private refuseTrailingText(): never {
    return this.fail(
      'syntax',
      withAdvice('invalid JSON: found more after the end', "for JSON Lines, use format: 'lines'"),
    );
  }

  private fail(code: IssueCode, wording: Wording, steps = Math.max(0, this.level - 1)): never {
    throw new MappingError([newIssue(code, this.path.slice(0, steps), wording)]);
  }
}
