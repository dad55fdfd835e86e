import { inCharacters, type Measure } from './decoder';
import { isBlank, type Item, PendingText, type Splitter, TOO_LONG } from './splitter';

/** JSON Lines: one item on each line that is not blank. */
export class LineSplitter implements Splitter {
  readonly path = [];
  private readonly pending: PendingText;
  private line = 1;

  constructor(maxLength: number) {
    this.pending = new PendingText(maxLength);
  }

  *push(chunk: string, measure: Measure): Iterable<Item> {
    let start = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', start)) {
      const text = this.pending.take(chunk.slice(start, end), measure);
      const line = this.line++;
      start = end + 1;
      if (isItem(text)) yield { text, line };
    }
    if (!this.pending.add(chunk.slice(start), measure)) yield { text: TOO_LONG, line: this.line };
  }

  *end(): Iterable<Item> {
    const text = this.pending.take('', inCharacters);
    if (isItem(text)) yield { text, line: this.line, isUnterminated: true };
  }
}

function isItem(text: Item['text'] | undefined): text is Item['text'] {
  return text === TOO_LONG || (text !== undefined && !isBlank(text));
}
