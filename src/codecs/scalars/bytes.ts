import { isBufferClass } from '../../model/built-ins';
import type { ScalarType } from '../../model/type';
import { type Bag, isBytes, isPlainObject } from '../../values';
import { forBoth } from '../../wording';
import { FAILED } from '../core/outcome';
import type { Scalar } from './scalar';

const BASE64 = /^[\w+/-]*={0,2}$/;
const DIGIT = '[\\w+/-]';
/** With a capture or a `{4}` inside the loop, V8 uses stack for each round, and megabytes overflow it. */
const BASE64_WITH_LENGTH = `^(?:${DIGIT.repeat(4)})*(?:${DIGIT}{2}(?:==)?|${DIGIT}{3}=?)?$`;
/** Keeps the arguments of `String.fromCharCode` within what the stack holds. */
const SLICE = 8192;

const isByte = (item: unknown): boolean =>
  Number.isInteger(item) && (item as number) >= -128 && (item as number) <= 255;

export function bytes({ ref }: ScalarType): Scalar {
  if (!isBufferClass(ref)) return BYTES;
  return {
    ...BYTES,
    read(json, call) {
      const value = BYTES.read(isByIndex(json) ? Object.values(json) : json, call);
      return value === FAILED ? FAILED : ref.from(value as Uint8Array);
    },
  };
}

/** `{"0":104,"1":105}`, as format version 1 has a Buffer. */
function isByIndex(json: unknown): json is Bag {
  return isPlainObject(json) && Object.keys(json).every((key, index) => key === String(index));
}

const BYTES: Scalar = {
  read(json, call) {
    if (isBytes(json)) return new Uint8Array(json);
    if (Array.isArray(json)) {
      const wrong = json.findIndex((item) => !isByte(item));
      return wrong < 0
        ? Uint8Array.from(json)
        : call.report('type', forBoth('expected a byte, from -128 to 255'), wrong);
    }
    if (typeof json !== 'string') return call.mismatch(forBoth('base64 or an array of bytes'), json);
    return fromBase64(json) ?? call.report('type', forBoth('expected base64, found a string that is not'));
  },
  write: (value, call) => (isBytes(value) ? toBase64(value) : call.mismatch('a Uint8Array', value)),
  holds: isBytes,
  schema(reading) {
    const text = { type: 'string', pattern: BASE64_WITH_LENGTH };
    return reading
      ? { anyOf: [text, { type: 'array', items: { type: 'integer', minimum: -128, maximum: 255 } }] }
      : text;
  },
};

function fromBase64(text: string): Uint8Array | undefined {
  const hasWholeBytes = text.endsWith('=') ? text.length % 4 === 0 : text.length % 4 !== 1;
  if (!hasWholeBytes || !BASE64.test(text)) return undefined;
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const result = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) result[index] = binary.charCodeAt(index);
  return result;
}

function toBase64(value: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < value.length; start += SLICE) {
    binary += String.fromCharCode(...value.subarray(start, start + SLICE));
  }
  return btoa(binary);
}
