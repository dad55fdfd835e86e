// One JSON document, from text to value and back.
import type { TextWriter } from '../codecs/compile/text-writer';
import type { Call } from '../codecs/core/call';
import type { Codec } from '../codecs/core/codec';
import { SKIPPED } from '../codecs/core/outcome';
import { refuseSkipped } from '../codecs/core/skipping';
import { bareNumberCount, withBareDigits } from '../codecs/scalars/bare-number';
import { clientWordingOf, documentError, isStackOverflow, MappingError, ModelError } from '../errors';
import { builtInName, isBytes } from '../values';
import { describe } from '../wording';
import { Decoder, withoutByteOrderMark } from './decoder';
import { parse } from './syntax';

/** Every engine holds a string of this length. */
const LONGEST_SAFE_STRING = 2 ** 28 - 16;

export function tooLong(maxLength: number): MappingError {
  return documentError('limit', {
    message: `the JSON is longer than limits.maxLength (${maxLength}); raise it, or stream smaller items`,
    forClient: `the JSON is too long; a length of at most ${maxLength} is accepted`,
  });
}

/** For a `maxLength` that is raised above what the engine allows. */
export function beyondStrings(): MappingError {
  return documentError('limit', {
    message: 'the JSON is longer than the longest string of this runtime; stream smaller items',
    forClient: 'the JSON is too long',
  });
}

export function textOf(input: unknown, maxLength: number): string {
  if (typeof input !== 'string' && !isBytes(input)) {
    if (builtInName(input) === 'ArrayBuffer') return textOf(new Uint8Array(input as ArrayBuffer), maxLength);
    const remedy = input instanceof Promise ? 'await it first' : 'for a value that is already parsed, use fromPlain';
    throw new ModelError(`fromJson takes a string or bytes, but was given ${describe(input)}; ${remedy}`);
  }
  if (input.length > maxLength) throw tooLong(maxLength);
  if (typeof input === 'string') return withoutByteOrderMark(input);
  try {
    return withoutByteOrderMark(new Decoder().decode(input, true));
  } catch (error) {
    throw error instanceof MappingError || input.length <= LONGEST_SAFE_STRING ? error : beyondStrings();
  }
}

/** May return `SKIPPED`. */
export function readDocument(text: string, codec: Codec, call: Call, firstLine?: number): unknown {
  const json = parse(text, firstLine);
  call.mayReuseInput = true;
  call.text = text;
  return readPlain(json, codec, call, 'it was encoded twice: parse it once first');
}

/** May return `SKIPPED`. `textRemedy` is for a string that holds JSON, where something else is expected. */
export function readPlain(json: unknown, codec: Codec, call: Call, textRemedy = 'read it with fromJson'): unknown {
  try {
    return call.run('read', codec, json);
  } catch (error) {
    throw explained(error, json, textRemedy);
  }
}

function explained(error: unknown, json: unknown, textRemedy: string): unknown {
  if (!(error instanceof MappingError) || error.issues[0].code !== 'type' || !holdsJson(json)) return error;
  return documentError('type', {
    message: `${error.issues[0].message}; the string itself holds JSON, so ${textRemedy}`,
    forClient: `${clientWordingOf(error.issues[0])}; the string itself holds JSON, so it may have been encoded twice`,
  });
}

function holdsJson(json: unknown): boolean {
  try {
    return typeof json === 'string' && typeof JSON.parse(json) === 'object';
  } catch {
    return false;
  }
}

const REFUSING_SKIPPED: Codec = { read: (_, call) => refuseSkipped(call), write: () => undefined };

/** The root has nothing around it that could leave it out. */
export function requireKept(value: unknown, call: Call): unknown {
  return value === SKIPPED ? call.run('read', REFUSING_SKIPPED, value) : value;
}

export function writePlain(value: unknown, codec: Codec, call: Call): unknown {
  const json = call.run('write', codec, value);
  if (json === undefined) throw documentError('type', `expected a value that JSON can hold, found ${describe(value)}`);
  return json;
}

export function writeDocument(
  value: unknown,
  codec: Codec,
  call: Call,
  maxLength: number,
  indent: number | string | undefined,
  textWriter: TextWriter | null | undefined,
): string {
  call.mayReuseInput = true;
  call.isForText = true;
  let text = textWriter
    ? (call.run('write', { write: textWriter } as Codec, value) as string)
    : stringify(writePlain(value, codec, call), indent, maxLength);
  if (bareNumberCount.of(call) > 0) text = withBareDigits(text);
  if (text.length > maxLength) throw tooLong(maxLength);
  return text;
}

function stringify(json: unknown, indent: number | string | undefined, maxLength: number): string {
  try {
    return JSON.stringify(json, undefined, indent);
  } catch (error) {
    if (isStackOverflow(error)) {
      throw documentError('limit', 'the value is nested too deeply to write; lower limits.maxDepth');
    }
    throw error instanceof RangeError ? tooLong(maxLength) : error;
  }
}
