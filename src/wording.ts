// The pieces that error messages are made of. Text from the data enters a message only through `quote` or `oneLine`.
import { builtInName, type Class, classOf, isObject, isPlainObject, nameOf, once } from './values';

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 30;
/** A literal with Unicode properties would cost every import its tables. */
const invisible = once(() => new RegExp('[\\p{Cc}\\p{Cf}\\u2028\\u2029]', 'gu'));

/** Escapes line breaks and whatever else could forge or hide part of a log line. */
export function oneLine(text: string): string {
  return text.replace(invisible(), (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, '0')}`);
}

/** A tag, key or enum name: escaped and cut short. */
export function quote(name: unknown): string {
  if (typeof name !== 'string') return String(name);
  return oneLine(JSON.stringify(name.length > LONGEST_QUOTE ? `${name.slice(0, LONGEST_QUOTE)}…` : name));
}

/** `a, b or c` */
export function listOf(items: readonly string[], conjunction = 'or'): string {
  if (items.length > LONGEST_LIST) {
    return listOf([...items.slice(0, LONGEST_LIST - 1), `${items.length - LONGEST_LIST + 1} more`], conjunction);
  }
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** What kind of value this is, without its content. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (isPlainObject(value)) return 'an object';
  return isObject(value) ? `an instance of ${nameOf(classOf(value))}` : `a ${typeof value}`;
}

/** As `describe`, but it names no class. */
export function describeForClient(value: unknown): string {
  if (value === undefined) return 'nothing';
  return isObject(value) && !Array.isArray(value) ? 'an object' : describe(value);
}

/**
 * A text for the developer, and one for the client that sent the data. The client's text says what is wrong with the data
 * and what would be accepted. It names no class, property, decorator or option, and gives no advice about code.
 */
export interface Wordings {
  readonly message: string;
  readonly forClient: string;
}

/** A string alone is for the developer. The client then gets a neutral sentence. */
export type Wording = string | Wordings;

export function forBoth(message: string): Wordings {
  return { message, forClient: message };
}

/** Both get `text`, and only the developer gets the advice. */
export function withAdvice(text: string, advice: string): Wordings {
  return { message: `${text}; ${advice}`, forClient: text };
}

/** What is expected where the class called `name` is read from an object. */
export function objectFor(name: string): Wordings {
  return { message: `an object for ${name}`, forClient: 'an object' };
}

/** `expected …, found …` */
export function mismatchWording(expected: Wording, found: unknown, remedy = usualRemedy(found)): Wording {
  const wanted = typeof expected === 'string' ? expected : expected.message;
  const message = `expected ${wanted}, found ${describe(found)}${remedy ? `; ${remedy}` : ''}`;
  if (typeof expected === 'string') return message;
  return { message, forClient: `expected ${expected.forClient}, found ${describeForClient(found)}` };
}

export function usualRemedy(found: unknown): string | undefined {
  if (found === null) return 'declare it with t.nullable to allow null';
  return builtInName(found) === 'Promise' ? 'mapping is synchronous, so await it and map its result' : undefined;
}

export function extendRemedy(unrelated: Class, base: Class): string {
  return `if it belongs here, make ${nameOf(unrelated)} extend ${nameOf(base)} (implements is not enough)`;
}

export function viewRemedy(type: Class): string {
  return `write it as t.view(${nameOf(type)})`;
}

export function messageOf(thrown: unknown): string {
  const message = isObject(thrown) ? thrown.message : thrown;
  return typeof message === 'string' ? oneLine(message) : describe(thrown);
}

/** `; did you mean "name"?` when a candidate is a likely misspelling of `word`, else nothing. */
export function suggest(word: string, candidates: Iterable<string>): string {
  if (word.length > LONGEST_QUOTE) return '';
  let nearest: string | undefined;
  let least = Math.max(2, word.length / 3) + 0.5;
  for (const candidate of candidates) {
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least && distance < word.length) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? '' : `; did you mean ${quote(nearest)}?`;
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replace = above[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      current[column] = Math.min(replace, above[column] + 1, current[column - 1] + 1);
    }
    above = current;
  }
  return above[to.length];
}
