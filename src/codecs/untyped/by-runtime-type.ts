// Writes a value whose type is not declared, by what it is at run time.
import {
  type Bag,
  builtInName,
  type Class,
  classOf,
  isBytes,
  isDate,
  isJsonScalar,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  lineageOf,
} from '../../values';
import { usualRemedy } from '../../wording';
import { arrayCodec, setCodec } from '../collections/lists';
import { mapCodec, recordCodec } from '../collections/maps';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { withInstances } from '../foreign/flattened';
import { callToJson, usesToJson } from '../foreign/to-json';
import { isLazyReference } from '../foreign/wrappers';
import { BareNumber } from '../scalars/bare-number';
import { canShare, undeclaredReader } from './plain-json';
import { walkOnce } from './walk-once';

const COLLECTIONS = ['Array', 'Map', 'Set'];

/** What JSON has no form for is left out of an object, and is null in an array, as with `JSON.stringify`. */
export function isUnwritable(value: unknown): boolean {
  return value === undefined || typeof value === 'function' || typeof value === 'symbol';
}

export function runtimeCodec(codecs: CodecSource): Codec {
  const { model } = codecs;
  const readUndeclared = undeclaredReader(model);
  const codec: Codec = { read: readUndeclared, write };
  const inArray: Codec = { read: readUndeclared, write: (value, call) => write(value, call) ?? null };
  const [array, set, record] = [arrayCodec(inArray), setCodec(inArray), recordCodec(codec)];
  const map = mapCodec(inArray, inArray, (entries) =>
    [...entries.keys()].every((key) => key !== null && !isObject(key)),
  );
  const byToJson: Codec = { read: readUndeclared, write: writeByToJson };
  const byClass = new WeakMap<Class, Codec>();
  let [lastClass, lastCodec]: [unknown, Codec] = [Symbol('no class yet'), codec];

  function write(value: unknown, call: Call): unknown {
    if (isObject(value)) return writeObject(value, call);
    if (isJsonScalar(value)) return value;
    if (isUnwritable(value)) return undefined;
    return codecs.forRuntimeClass(typeof value === 'bigint' ? BigInt : Number).write(value, call);
  }

  function writeObject(value: Bag, call: Call): unknown {
    const type = value.constructor;
    if (type === lastClass) return lastCodec.write(value, call);
    const known = byClass.get(type);
    if (known) {
      lastClass = type;
      lastCodec = known;
      return known.write(value, call);
    }
    if (canShare(value, call) || value instanceof BareNumber) return value;
    if (value.constructor === Array) return walkOnce(value, call, array.write);
    if (isPlainObject(value)) {
      return usesToJson(value) ? writeByToJson(value, call) : walkOnce(value, call, record.write);
    }
    const chosen = codecOfInstance(value);
    if (classOf(value).prototype === Object.getPrototypeOf(value)) byClass.set(classOf(value), chosen);
    return chosen.write(value, call);
  }

  function codecOfInstance(value: Bag): Codec {
    const type = classOf(value);
    if (model.classModel(type).isDeclared) return codecs.forRuntimeClass(type);
    if (isDate(value)) return codecs.forRuntimeClass(Date);
    if (isBytes(value)) return codecs.forRuntimeClass(Uint8Array);
    if (value instanceof URL) return codecs.forRuntimeClass(URL);
    // By name, since the class may be another realm's.
    if (COLLECTIONS.includes(type.name) && type.name === builtInName(value) && lineageOf(type).length === 1) {
      return isMap(value) ? map : isSet(value) ? set : array;
    }
    if (typeof (value as Bag).toJSON === 'function') return byToJson;
    if (isLazyReference(value)) return { read: readUndeclared, write: writeReferent };
    if (['Object', ...COLLECTIONS].includes(builtInName(value))) return codecs.forRuntimeClass(type);
    return {
      read: readUndeclared,
      write: (opaque, call) =>
        call.mismatch(
          'a value that JSON can hold',
          opaque,
          usualRemedy(opaque) ?? 'give its class an adapter, or mark it @Transient()',
        ),
    };
  }

  /** A reference that is not loaded holds undefined, and so is left out. */
  function writeReferent(reference: unknown, call: Call): unknown {
    const held = (reference as { unwrap(): unknown }).unwrap();
    return call.within({ mayReuseInput: false }, () => write(held, call));
  }

  function writeByToJson(value: unknown, call: Call): unknown {
    let replacement = value;
    try {
      if (usesToJson(value as Bag)) replacement = withInstances(value as Bag, callToJson(value as Bag), model);
    } catch (error) {
      return call.threw(error, 'toJSON()');
    }
    if (replacement !== value) return call.within({ mayReuseInput: false }, () => write(replacement, call));
    return (isPlainObject(value) ? record : codecs.forRuntimeClass(classOf(value as object))).write(value, call);
  }

  return codec;
}
