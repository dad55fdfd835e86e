import type { Key } from '../errors';
import type { Measure } from './decoder';
import { beyondStrings } from './document';

/** Stands for an item that has passed `maxLength`. The rest of that item is dropped as it arrives. */
export const TOO_LONG: unique symbol = Symbol('too long');

export interface Item {
  readonly text: string | typeof TOO_LONG;
  /** For JSON Lines. */
  readonly line?: number;
  /** The stream ended before the item's line did. */
  readonly isUnterminated?: boolean;
}

/** Cuts a stream of text into items. It throws a MappingError where the text around the items is wrong. */
export interface Splitter {
  /** Leads from the root to the items. */
  readonly path: readonly Key[];
  push(text: string, measure: Measure): Iterable<Item>;
  end(): Iterable<Item>;
}

const MAX_ON_HEAP = 1 << 20;

/** The start of an item whose end has not arrived. A long one waits as bytes, outside the heap. */
export class PendingText {
  private readonly stored: (Uint8Array | string)[] = [];
  /** Of the stored and the recent text, in the units of `maxLength`. */
  private size = 0;
  private recent = '';
  private isDropped = false;

  constructor(private readonly maxLength: number) {}

  /** False when this text takes the item past the limit. */
  add(text: string, measure: Measure): boolean {
    if (this.isDropped) return true;
    this.size += measure(text);
    if (this.size > this.maxLength) {
      this.clear();
      this.isDropped = true;
      return false;
    }
    this.recent += text;
    if (this.recent.length > MAX_ON_HEAP) this.store();
    return true;
  }

  /** The whole item, given its last part; undefined if it was dropped earlier. */
  take(last: string, measure: Measure): string | typeof TOO_LONG | undefined {
    const room = this.maxLength - this.size;
    // Most items fit whatever their characters are, and need no measuring.
    const fits = 3 * last.length <= room || measure(last) <= room;
    const text = this.isDropped ? undefined : fits ? this.joinedWith(last) : TOO_LONG;
    this.clear();
    return text;
  }

  private joinedWith(last: string): string {
    if (this.stored.length === 0) return this.recent + last;
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    const parts = this.stored.map((part) => (typeof part === 'string' ? part : decoder.decode(part)));
    try {
      return [...parts, this.recent, last].join('');
    } catch {
      throw beyondStrings();
    }
  }

  private store(): void {
    // UTF-8 has no form for half a surrogate pair.
    const part = /[\ud800-\udfff]/u.test(this.recent) ? this.recent : new TextEncoder().encode(this.recent);
    this.stored.push(part);
    this.recent = '';
  }

  private clear(): void {
    if (this.stored.length > 0) this.stored.length = 0;
    this.size = 0;
    this.recent = '';
    this.isDropped = false;
  }
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}
