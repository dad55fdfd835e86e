import { documentError } from '../errors';
import { once } from '../values';
import { forBoth } from '../wording';

/** Stands for bytes that are not UTF-8. JSON allows it nowhere, so the document or item that has it fails. */
export const BAD_BYTES = '\x1a';

const REPLACEMENT = '\uFFFD';
const NOTHING = new Uint8Array(0);
/** Made on first use, since some environments, such as jsdom, have no `TextDecoder`. */
const utf8 = once(() => new TextDecoder('utf-8', { ignoreBOM: true }));

/** How much of `maxLength` a piece of text takes up: at most three for each character. */
export type Measure = (text: string) => number;

export const inCharacters: Measure = (text) => text.length;
const inUtf16: Measure = (text) => 2 * text.length;

function inUtf8(text: string): number {
  let bytes = text.length;
  for (let index = text.search(/[\x80-\uffff]/); index >= 0 && index < text.length; index++) {
    const code = text.charCodeAt(index);
    // Each half of a surrogate pair stands for two bytes.
    if (code >= 0x80) bytes += code < 0x800 || (code >= 0xd800 && code <= 0xdfff) ? 1 : 2;
  }
  return bytes;
}

export function withoutByteOrderMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** Decodes UTF-8 or UTF-16, in chunks that may end inside a character. A byte-order mark stays in the text. */
export class Decoder {
  private utf16: InstanceType<typeof TextDecoder> | null | undefined;
  private held: Uint8Array = NOTHING;

  /** Counts decoded text in the bytes that it came from. */
  get measure(): Measure {
    return this.utf16 ? inUtf16 : inUtf8;
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    const bytes = this.held.length > 0 ? joined(this.held, chunk) : chunk;
    if (this.utf16 === undefined && (bytes.length >= 2 || isLast)) this.utf16 = utf16DecoderFor(bytes);
    const end = this.utf16 === undefined ? 0 : this.utf16 || isLast ? bytes.length : wholeCharactersIn(bytes);
    this.held = end === bytes.length ? NOTHING : new Uint8Array(bytes.subarray(end));
    if (!this.utf16) return decodeUtf8(bytes.subarray(0, end));
    try {
      return this.utf16.decode(bytes, { stream: !isLast });
    } catch {
      throw documentError(
        'syntax',
        forBoth('the encoding looks like UTF-16, but is broken or cut off; save the input as UTF-8'),
      );
    }
  }

  end(): string {
    return this.decode(NOTHING, true);
  }
}

/**
 * JSON begins with an ASCII character, so even without a byte-order mark, a zero byte shows that the text is UTF-16.
 */
function utf16DecoderFor([first, second]: Uint8Array): InstanceType<typeof TextDecoder> | null {
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== undefined);
  const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (!isBigEndian && !isLittleEndian) return null;
  return new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le', { fatal: true, ignoreBOM: true });
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** How many of the bytes come before an unfinished UTF-8 character. */
function wholeCharactersIn(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && bytes[bytes.length - back] >= 0x80; back++) {
    const byte = bytes[bytes.length - back];
    if (byte >= 0xc0) return (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function decodeUtf8(bytes: Uint8Array): string {
  const text = utf8().decode(bytes);
  if (!text.includes(REPLACEMENT)) return text;
  // Keeps each U+FFFD that the bytes really encode, and replaces those that the decoder inserted with `BAD_BYTES`.
  const pieces: string[] = [];
  let start = 0;
  for (let index = 0; index <= bytes.length; index++) {
    if (index < bytes.length && !(bytes[index] === 0xef && bytes[index + 1] === 0xbf && bytes[index + 2] === 0xbd)) {
      continue;
    }
    pieces.push(
      utf8()
        .decode(bytes.subarray(start, index))
        .replace(/\uFFFD+/g, BAD_BYTES),
    );
    start = index + 3;
  }
  return pieces.join(REPLACEMENT);
}
