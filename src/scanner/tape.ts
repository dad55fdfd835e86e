import type { Key } from '../errors';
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
} from './tokens';

export const ABSENT = -1;

/** A container within these bounds is searched anew each time. A larger one is indexed. */
const MAX_CHILDREN = 32;
const LONGEST_KEY = 100;

/** The values and keys of valid JSON text, as entries numbered in the order of the text. The root is entry 0. */
export class Tape {
  /** Two for each entry: its offset, then its end. That is an offset for a scalar, and an entry for a container. */
  private cells = new Int32Array(16);
  private count = 0;
  private readonly arrays = new Map<number, Int32Array>();
  private readonly objects = new Map<number, Map<string, number>>();

  constructor(readonly text: string) {
    // Until a container is closed, its end holds the container around it.
    let open = ABSENT;
    for (let offset = blanksEnd(text, 0); offset < text.length; offset = blanksEnd(text, offset)) {
      const code = text.charCodeAt(offset);
      if (code === COMMA || code === COLON) {
        offset++;
      } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        open = this.add(offset++, open);
      } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) {
        const outer = this.endOf(open);
        this.cells[2 * open + 1] = this.count;
        open = outer;
        offset++;
      } else {
        const end = scalarEnd(text, offset, code);
        this.add(offset, end);
        offset = end;
      }
    }
  }

  /** The entry after the last one stands at the end of the text. */
  startOf(entry: number): number {
    return entry < this.count ? this.cells[2 * entry] : this.text.length;
  }

  /** For a scalar, the offset after it. */
  endOf(entry: number): number {
    return this.cells[2 * entry + 1];
  }

  /** The first entry that is not this one or inside it. */
  after(entry: number): number {
    const code = this.codeOf(entry);
    return code === OPEN_ARRAY || code === OPEN_OBJECT ? this.endOf(entry) : entry + 1;
  }

  isNumber(entry: number): boolean {
    const code = this.codeOf(entry);
    return code === MINUS || isDigit(code);
  }

  isString(entry: number): boolean {
    return this.codeOf(entry) === QUOTE;
  }

  /** True, false or null. */
  isKeyword(entry: number): boolean {
    return 'tfn'.includes(this.text[this.startOf(entry)]);
  }

  /** May return `ABSENT`. Of two equal keys, the last counts. */
  child(entry: number, key: Key): number {
    const code = this.codeOf(entry);
    if (code === OPEN_OBJECT) return this.member(entry, String(key));
    return code === OPEN_ARRAY && String(Number(key)) === String(key) ? this.item(entry, Number(key)) : ABSENT;
  }

  private item(array: number, index: number): number {
    const end = this.endOf(array);
    if (index > MAX_CHILDREN) return (this.arrays.get(array) ?? this.indexArray(array))[index] ?? ABSENT;
    for (let entry = array + 1, position = 0; entry < end && position <= index; entry = this.after(entry)) {
      if (position++ === index) return entry;
    }
    return ABSENT;
  }

  private indexArray(array: number): Int32Array {
    const end = this.endOf(array);
    let length = 0;
    for (let entry = array + 1; entry < end; entry = this.after(entry)) length++;
    const items = new Int32Array(length);
    for (let entry = array + 1, index = 0; entry < end; entry = this.after(entry)) items[index++] = entry;
    this.arrays.set(array, items);
    return items;
  }

  private member(object: number, key: string): number {
    const members = this.objects.get(object);
    if (members) return members.get(key) ?? ABSENT;
    let found = ABSENT;
    for (let entry = object + 1, seen = 0; entry < this.endOf(object); entry = this.after(entry + 1)) {
      const length = this.endOf(entry) - this.startOf(entry) - 2;
      if (++seen > MAX_CHILDREN || length > LONGEST_KEY) return this.indexObject(object).get(key) ?? ABSENT;
      if (length >= key.length && this.keyOf(entry) === key) found = entry + 1;
    }
    return found;
  }

  private indexObject(object: number): Map<string, number> {
    const members = new Map<string, number>();
    for (let entry = object + 1; entry < this.endOf(object); entry = this.after(entry + 1)) {
      members.set(this.keyOf(entry), entry + 1);
    }
    this.objects.set(object, members);
    return members;
  }

  private keyOf(entry: number): string {
    const raw = this.text.slice(this.startOf(entry) + 1, this.endOf(entry) - 1);
    return raw.includes('\\') ? (JSON.parse(`"${raw}"`) as string) : raw;
  }

  private codeOf(entry: number): number {
    return this.text.charCodeAt(this.cells[2 * entry]);
  }

  private add(start: number, end: number): number {
    if (2 * this.count === this.cells.length) {
      const cells = new Int32Array(2 * this.cells.length);
      cells.set(this.cells);
      this.cells = cells;
    }
    this.cells[2 * this.count] = start;
    this.cells[2 * this.count + 1] = end;
    return this.count++;
  }
}

function scalarEnd(text: string, start: number, code: number): number {
  if (code === MINUS || isDigit(code)) return numberEnd(text, start);
  if (code !== QUOTE) return start + (text[start] === 'f' ? 'false' : 'true').length;
  for (let quote = text.indexOf('"', start + 1); ; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(quote - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}
