import { SKIPPED } from '../codecs/core/outcome';
import { clientWordingOf, CutOffError, type Key, MappingError, ModelError, newIssue } from '../errors';
import { isBytes } from '../values';
import { describe } from '../wording';
import { BAD_BYTES, Decoder, inCharacters, type Measure, withoutByteOrderMark } from './decoder';
import { tooLong } from './document';
import { type Item, type Splitter, TOO_LONG } from './splitter';

export type Source<T> = AsyncIterable<T> | Iterable<T>;

/** Larger chunks are cut, since their text might not fit in one string. */
const LONGEST_CHUNK = 1 << 20;

export function requireSource(source: unknown, method: string): void {
  const iterable = Object(source) as object;
  if (!isBytes(source) && (Symbol.asyncIterator in iterable || Symbol.iterator in iterable)) return;
  throw new ModelError(
    `${method} takes a stream or an iterable, but was given ${describe(source)}; put a single value in an array`,
  );
}

export interface ItemReader {
  readonly splitter: Splitter;
  readonly maxLength: number;
  readonly onError?: (error: MappingError) => void;
  read(text: string, line: number | undefined): unknown;
}

/** Leaving the loop early, or an error, closes the source. */
export async function* readItems(source: Source<unknown>, reader: ItemReader): AsyncIterableIterator<unknown> {
  let index = 0;
  for await (const items of batchesOf(source, reader.splitter)) {
    for (const item of items) {
      const value = readItem(item, index++, reader);
      if (value !== SKIPPED) yield value;
    }
  }
}

async function* batchesOf(source: Source<unknown>, splitter: Splitter): AsyncIterable<Iterable<Item>> {
  const decoder = new Decoder();
  let hasBegun = false;
  let isAfterBytes = false;
  const push = (text: string, measure: Measure): Iterable<Item> => {
    const unmarked = hasBegun ? text : withoutByteOrderMark(text);
    hasBegun ||= text !== '';
    return splitter.push(unmarked, measure);
  };
  for await (const chunk of source) {
    if (typeof chunk !== 'string' && !isBytes(chunk)) {
      throw new ModelError(
        `readStream takes chunks of text or bytes, but was given ${describe(chunk)}; for parsed values, use fromPlain`,
      );
    }
    for (let start = 0; start < chunk.length; start += LONGEST_CHUNK) {
      if (typeof chunk === 'string') {
        // The decoder may be holding back bytes, which come first.
        if (isAfterBytes) yield push(decoder.end(), decoder.measure);
        yield push(chunk.slice(start, start + LONGEST_CHUNK), inCharacters);
      } else {
        const bytes = chunk.length > LONGEST_CHUNK ? chunk.subarray(start, start + LONGEST_CHUNK) : chunk;
        yield push(decoder.decode(bytes, false), decoder.measure);
      }
      isAfterBytes = typeof chunk !== 'string';
    }
  }
  if (isAfterBytes) yield push(decoder.end(), decoder.measure);
  yield splitter.end();
}

function readItem({ text, line, isUnterminated }: Item, index: number, reader: ItemReader): unknown {
  try {
    if (text === TOO_LONG) throw tooLong(reader.maxLength);
    return reader.read(text, line);
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    const located = locate(error, [...reader.splitter.path, index], line);
    const isCutOff = isUnterminated && (error instanceof CutOffError || String(text).endsWith(BAD_BYTES));
    if (!reader.onError || isCutOff) throw located;
    reader.onError(located);
    return SKIPPED;
  }
}

export async function* writeItems(
  values: Source<unknown>,
  asArray: boolean,
  write: (value: unknown) => string,
): AsyncIterableIterator<string> {
  let index = 0;
  for await (const value of values) {
    let text: string;
    try {
      text = write(value);
    } catch (error) {
      throw error instanceof MappingError ? locate(error, [index]) : error;
    }
    yield asArray ? `${index === 0 ? '[' : ','}${text}` : `${text}\n`;
    index++;
  }
  if (asArray) yield index === 0 ? '[]' : ']';
}

function locate(error: MappingError, item: readonly Key[], line?: number): MappingError {
  const issues = error.issues.map((issue) => {
    const { code, path, message } = issue;
    const note = code === 'syntax' ? (line ? '' : ' (counted within the item)') : line ? ` (line ${line})` : '';
    return newIssue(code, [...item, ...path], { message: message + note, forClient: clientWordingOf(issue) + note });
  });
  return new MappingError(issues, 'cause' in error ? { cause: error.cause } : undefined);
}
