import { numberEnd } from './tokens';

/** Calls `visit` with the offsets of each number literal, in the order of the text. */
export type Literals = (visit: (start: number, end: number) => void) => void;

/** A document's number literals, sorted by value and then by offset, outside the heap. */
export class LiteralIndex {
  private readonly values: Float64Array;
  private readonly starts: Int32Array;
  /** For each literal, the next one in this order that is spelled differently. */
  private readonly nextSpelling: Int32Array;

  constructor(
    private readonly text: string,
    literals: Literals,
  ) {
    let count = 0;
    literals(() => count++);
    const unsorted = new Float64Array(count);
    let index = 0;
    literals((start, end) => (unsorted[index++] = Number(text.slice(start, end))));
    // A sort with a comparator would copy the array to the heap, so each offset is put in its place afterwards.
    const values = (this.values = unsorted.slice().sort());
    const starts = (this.starts = new Int32Array(count));
    const placed = new Int32Array(count);
    index = 0;
    literals((start) => {
      const value = unsorted[index++];
      const first = firstNot(count, (at) => values[at] < value);
      starts[first + placed[first]++] = start;
    });
    this.nextSpelling = placed.fill(count);
    for (let at = count - 2; at >= 0; at--) {
      const isSame = values[at] === values[at + 1] && this.spellingAt(at) === this.spellingAt(at + 1);
      this.nextSpelling[at] = isSame ? this.nextSpelling[at + 1] : at + 1;
    }
  }

  /** The first two spellings of `value` that begin between these offsets. */
  spellings(value: number, from: number, to: number): string[] {
    const { values, starts } = this;
    const first = firstNot(values.length, (at) => values[at] < value || (values[at] === value && starts[at] < from));
    return [first, this.nextSpelling[first]]
      .filter((at) => values[at] === value && starts[at] < to)
      .map((at) => this.spellingAt(at));
  }

  private spellingAt(at: number): string {
    return this.text.slice(this.starts[at], numberEnd(this.text, this.starts[at]));
  }
}

/** Binary search: `isBefore` holds for the indexes below the result, and for no others. */
function firstNot(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
