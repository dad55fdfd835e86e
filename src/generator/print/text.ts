// The pieces of source text. Text from the description stays text in each of them.
import type { Tag } from '../../declare/types';

const WIDTH = 120;

export function literalOf(value: Tag): string {
  if (typeof value !== 'string') return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match));
  return `'${escaped.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)}'`;
}

/** A key in an object literal. Unless it is computed, `__proto__` would set the prototype. */
export function keyOf(key: string): string {
  if (key === '__proto__') return "['__proto__']";
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : literalOf(key);
}

export const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

const isShort = (text: string, room: number): boolean => text.length <= room && !text.includes('\n');

/** On one line if it is short, and otherwise with a line for each item. */
export function list(open: string, items: readonly string[], close: string): string {
  const pad = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = `${open}${pad}${items.join(', ')}${pad}${close}`;
  // A single argument that is a call or a list breaks within itself.
  if (isShort(line, 96) || (items.length === 1 && !pad)) return line;
  return `${open}\n${indented(items.map((item) => `${item},`).join('\n'))}\n${close}`;
}

export function assignment(head: string, value: string): string {
  const isTooLong = head.length + value.split('\n')[0].length > WIDTH - 2;
  return isTooLong ? `${head}\n${indented(value)};` : `${head} ${value};`;
}

/** The alternatives of a type, to follow a name of this length and its colon or equals sign. */
export function alternatives(types: readonly string[], nameLength = 20): string {
  const line = types.join(' | ');
  return types.length === 1 || isShort(line, WIDTH - 16 - nameLength)
    ? ` ${line}`
    : `\n${indented(types.map((type) => `| ${type}`).join('\n'))}`;
}

/** A TSDoc comment with its line break, or nothing. An `@` is escaped, since a compiler may act on what follows it. */
export function docOf(description: string | undefined, isDeprecated = false): string {
  const safe = (description ?? '')
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n')
    .replace(/\t/g, '  ')
    .replace(/[^\P{Cc}\n]|\p{Cf}|\p{Cs}/gu, '')
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\w`])@(?=\w)/g, '\\@')
    .trim();
  const lines = [...(safe ? safe.split('\n').flatMap(wrapped) : []), ...(isDeprecated ? ['@deprecated'] : [])];
  if (lines.length === 0) return '';
  if (lines.length === 1 && lines[0].length <= WIDTH - 10) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

function wrapped(line: string): string[] {
  const lines: string[] = [];
  for (const word of line.split(' ')) {
    if (lines.length > 0 && (word === '' || lines.at(-1)!.length + word.length < WIDTH - 6)) {
      lines[lines.length - 1] += ` ${word}`;
    } else lines.push(word);
  }
  return lines;
}
