// The fast path. Generated code handles the common cases, and calls the steps of `ObjectCodec` for everything else.
import { once } from '../../values';
import { type Codec, lazyHalves } from '../core/codec';
import type { ObjectCodec } from '../objects/object';
import { generateReader } from './reader';
import { generateWriter } from './writer';

/** The engine does not optimize a longer function, so `ObjectCodec` is as fast for a class with more fields. */
const MAX_FIELDS = 128;

export function generatedCodec(object: ObjectCodec): Codec {
  if (object.model.fields.length > MAX_FIELDS) return object;
  return lazyHalves(
    once(() => ({ read: generateReader(object) })),
    once(() => ({ write: generateWriter(object) })),
  );
}
