// class-transformer's @Type, which says what the items are and leaves the containers to the data.
import { arrayCodec, setCodec } from '../codecs/collections/lists';
import { mapCodec } from '../codecs/collections/maps';
import type { Call } from '../codecs/core/call';
import type { Codec, CodecSource } from '../codecs/core/codec';
import { FAILED } from '../codecs/core/outcome';
import { isIterable, unwrap } from '../codecs/foreign/wrappers';
import { nullableCodec } from '../codecs/unions/union';
import { VIEW } from '../codecs/views/view';
import { ANY, type Type } from '../model/type';
import { isKeyed, isMap, isObject, isPlainObject, isSet } from '../values';
import { standInFor } from './stand-in';

/** The collection that holds the items according to `design:type`, or undefined if that is not known. */
export type Collection = 'none' | 'array' | 'set' | 'map' | undefined;

export function itemsCodec(type: Type, collection: Collection, codecs: CodecSource): Codec {
  const runtime = codecs.of(ANY);
  const leaf = leafCodec(type, codecs);
  const item: Codec = nullableCodec({
    read: (json, call) => (Array.isArray(json) || isSet(json) ? array.read([...json], call) : leaf.read(json, call)),
    write(value, call) {
      if (value === undefined) return null;
      const isList =
        Array.isArray(value) ||
        (type.kind === 'class' && isKeyed(value) && isIterable(value) && !(value instanceof type.class));
      const container = isList ? array : isSet(value) ? set : isMap(value) ? map : leaf;
      return container.write(value, call);
    },
  });
  const [array, set] = [arrayCodec(item), setCodec(item)];
  const map = mapCodec(runtime, item, (entries) => ![...entries.keys()].some(isObject));
  return nullableCodec({
    read(json, call) {
      if (collection === 'map') return map.read(json, call);
      return (collection === 'set' && Array.isArray(json) ? set : item).read(json, call);
    },
    write: item.write,
  });
}

/** Scalars are coerced in both directions. An instance of another class is written by the rules of both. */
function leafCodec(type: Type, codecs: CodecSource): Codec {
  const [codec, runtime] = [codecs.of(type), codecs.of(ANY)];
  if (type.kind === 'oneOf') return codec;
  if (type.kind === 'class') {
    const { model } = codecs;
    const isAsItIs = (value: unknown): boolean =>
      value instanceof type.class || isPlainObject(value) || codecs.variation === VIEW;
    return {
      read: (json, call) => codec.read(json, call),
      write(given, call) {
        if (isAsItIs(given)) return codec.write(given, call);
        const value = unwrap(given, model);
        const hasRules = isKeyed(value) && !isIterable(value) && model.classModel(type.class).isDeclared;
        const standIn = hasRules ? standInFor(value, type.class, model, model) : undefined;
        return standIn ? codec.write(standIn, call) : runtime.write(given, call);
      },
    };
  }
  if (!codec.asIs) return { read: (json, call) => codec.read(json, call), write: runtime.write };
  const coerce = (json: unknown, call: Call): unknown =>
    call.within({ coerce: true }, () => codec.read(bridge(json, codec), call));
  return {
    read: coerce,
    write(value, call) {
      const { value: result } = call.attempt(() => coerce(value, call));
      return result === FAILED ? runtime.write(value, call) : result;
    },
  };
}

/** The conversions between numbers and booleans that class-transformer makes, and that lose nothing. */
function bridge(json: unknown, { asIs }: Codec): unknown {
  if (asIs === 'number' && typeof json === 'boolean') return Number(json);
  if (asIs !== 'boolean') return json;
  return json === 1 || json === '1' ? true : json === 0 || json === '0' ? false : json;
}
