// Records and maps: collections whose keys are data.
import { type Bag, isKeyed, isMap, isPlainObject, setOwn } from '../../values';
import { forBoth, quote } from '../../wording';
import type { Call } from '../core/call';
import type { Codec } from '../core/codec';
import { FAILED, SKIPPED } from '../core/outcome';

export function recordCodec(item: Codec): Codec {
  return {
    read(json, call) {
      if (!isKeyed(json)) return call.mismatch(forBoth('an object'), json);
      call.checkDepth();
      return mapValues(json, call, (key, value) => call.read(key, item, value));
    },
    write(value, call) {
      // An instance would give away its hidden fields.
      if (!isPlainObject(value)) return call.mismatch('a plain object', value);
      call.enter(value);
      return mapValues(value, call, (key, held) => call.write(key, item, held));
    },
  };
}

function mapValues(source: Bag, call: Call, convert: (key: string, value: unknown) => unknown): unknown {
  const before = call.issues.length;
  const target: Bag = {};
  for (const key of Object.keys(source)) {
    let value: unknown;
    try {
      value = source[key];
    } catch (error) {
      call.threw(error, `getting ${quote(key)}`, key);
    }
    const result = value === undefined ? undefined : convert(key, value);
    if (result !== undefined && result !== SKIPPED) setOwn(target, key, result);
  }
  return call.issues.length > before ? FAILED : target;
}

const REPEATED = forBoth('this key is equal to an earlier one, whose value would be lost; make the keys distinct');

/** `asObject` says whether a map is written as an object, or else as pairs. */
export function mapCodec(key: Codec, item: Codec, asObject: (map: Map<unknown, unknown>) => boolean): Codec {
  const pair = pairCodec(key, item);
  const keyFromText: Codec = {
    ...key,
    read: (json, call) => call.within({ coerce: true }, () => key.read(json, call)),
  };
  return {
    read(json, call) {
      const pairs = Array.isArray(json) ? json : isMap(json) ? [...json] : undefined;
      if (!pairs && !isKeyed(json)) return call.mismatch(forBoth('an object or an array of [key, value] pairs'), json);
      call.checkDepth();
      const before = call.issues.length;
      const map = new Map<unknown, unknown>();
      const add = (at: string | number, entry: unknown): void => {
        if (!Array.isArray(entry) || entry.some((half) => half === FAILED || half === SKIPPED)) return;
        if (map.has(entry[0])) call.report('type', REPEATED, at);
        map.set(entry[0], entry[1]);
      };
      if (pairs) for (const [index, entry] of pairs.entries()) add(index, call.read(index, pair, entry));
      else {
        for (const [name, value] of Object.entries(json as Bag)) {
          if (value !== undefined) add(name, [call.read(name, keyFromText, name), call.read(name, item, value)]);
        }
      }
      return call.issues.length > before ? FAILED : map;
    },
    write(value, call) {
      if (!isMap(value)) return call.mismatch('a Map', value);
      call.enter(value);
      const before = call.issues.length;
      const entries = [...value].filter(([, held]) => held !== undefined);
      const json =
        (asObject(value) && writeObject(entries, key, item, call)) ||
        entries.map((entry, index) => call.write(index, pair, entry));
      return call.issues.length > before ? FAILED : json;
    },
  };
}

/** Undefined if a key turns out to be no scalar. */
function writeObject(entries: [unknown, unknown][], key: Codec, item: Codec, call: Call): Bag | undefined {
  const json: Bag = {};
  for (const [index, [name, held]] of entries.entries()) {
    const written = call.write(typeof name === 'string' ? name : index, key, name);
    if (written === FAILED) continue;
    if (isPlainObject(written)) return undefined;
    const text = String(written);
    if (Object.hasOwn(json, text)) call.report('type', REPEATED, text);
    else setOwn(json, text, held);
  }
  // An object puts whole-number keys first. Writing in its order keeps each object before the references to it.
  for (const text of Object.keys(json)) setOwn(json, text, call.write(text, item, json[text]));
  return json;
}

function pairCodec(key: Codec, item: Codec): Codec {
  return {
    read(json, call) {
      if (!Array.isArray(json) || json.length !== 2) return call.mismatch(forBoth('a [key, value] pair'), json, '');
      call.checkDepth();
      return [call.read(0, key, json[0]), call.read(1, item, json[1])];
    },
    write(value, call) {
      const [name, held] = value as unknown[];
      call.enter(value);
      return [call.write(0, key, name), call.write(1, item, held)];
    },
  };
}
