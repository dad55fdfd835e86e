import type { Key } from '../errors';
import { LiteralIndex, type Literals } from './literal-index';
import { ABSENT, Tape } from './tape';
import { BACKSLASH, isDigit, MINUS, numberEnd } from './tokens';

/** A double holds any number of this many digits. */
const SAFE_DIGITS = 15;

/** How the numbers of valid JSON text are spelled. The text is scanned only when first asked. */
export class NumberLiterals {
  private tape: Tape | undefined = undefined;
  private index: LiteralIndex | undefined = undefined;
  /** How many characters `within` has searched without the index. */
  private searched = 0;
  /** The part of the last path that exists, and the entry at each of its steps. The next path mostly begins alike. */
  private readonly keys: Key[] = [];
  private readonly entries: number[] = [0];

  constructor(private readonly text: string) {}

  /** The literal at `path`, if a number stands there. Of two equal keys, the last counts. */
  at(path: readonly Key[]): string | undefined {
    const tape = (this.tape ??= new Tape(this.text));
    const steps = this.follow(path, tape);
    const entry = this.entries[steps];
    if (steps < path.length || !tape.isNumber(entry)) return undefined;
    return detached(this.text.slice(tape.startOf(entry), tape.endOf(entry)));
  }

  /**
   * Up to two spellings of `value`, which is enough to show that it is ambiguous, within the last value that `path`
   * reaches. True, false and null hold no digits, and stand for their container. Long numbers in strings count too.
   */
  within(path: readonly Key[], value: number): string[] {
    const { text } = this;
    const tape = (this.tape ??= new Tape(text));
    const steps = this.follow(path, tape);
    const scope = this.entries[steps > 0 && tape.isKeyword(this.entries[steps]) ? steps - 1 : steps];
    const [from, to] = [tape.startOf(scope), tape.startOf(tape.after(scope))];
    this.searched += to - from;
    if (this.searched > 2 * text.length) {
      this.index ??= new LiteralIndex(text, literalsIn(tape, 0));
      return this.index.spellings(value, from, to).map(detached);
    }
    const found: string[] = [];
    const literals = literalsIn(tape, scope);
    literals((start, end) => {
      const spelling = text.slice(start, end);
      if (found.length < 2 && Number(spelling) === value && spelling !== found[0]) found.push(spelling);
    });
    return found.map(detached);
  }

  /** How many steps of `path` exist. */
  private follow(path: readonly Key[], tape: Tape): number {
    const { keys, entries } = this;
    let steps = 0;
    while (steps < path.length && steps < keys.length && keys[steps] === path[steps]) steps++;
    for (; steps < path.length; steps++) {
      const child = tape.child(entries[steps], path[steps]);
      if (child === ABSENT) break;
      keys[steps] = path[steps];
      entries[steps + 1] = child;
    }
    if (keys.length > steps) keys.length = steps;
    return steps;
  }
}

function literalsIn(tape: Tape, scope: number): Literals {
  return (visit) => {
    for (let entry = scope, end = tape.after(scope); entry < end; entry++) {
      if (tape.isNumber(entry)) visit(tape.startOf(entry), tape.endOf(entry));
      else if (tape.isString(entry)) longNumbersIn(tape.text, tape.startOf(entry), tape.endOf(entry))(visit);
    }
  };
}

/** Finds the long numbers inside the string between these offsets. */
function longNumbersIn(text: string, from: number, to: number): Literals {
  return (visit) => {
    for (let start = from; start < to - SAFE_DIGITS;) {
      const code = text.charCodeAt(start);
      const end = code === MINUS || isDigit(code) ? numberEnd(text, start) : start;
      if (end - start > SAFE_DIGITS && digitCount(text.slice(start, end)) > SAFE_DIGITS) visit(start, end);
      if (code === BACKSLASH) start += text[start + 1] === 'u' ? 6 : 2;
      else start = Math.max(end, start + 1);
    }
  };
}

function digitCount(literal: string): number {
  return literal.replace(/\D/g, '').length;
}

/** A copy, since engines keep the whole text alive for the sake of a slice. */
function detached(literal: string): string {
  return JSON.parse(`"${literal}"`) as string;
}
