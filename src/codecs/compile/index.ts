// The fast path. The code handles only what is usual, and calls the reference codec's steps for all else.
import { once } from '../../values';
import { type Codec, lazyHalves } from '../core/codec';
import type { ObjectCodec } from '../objects/object';
import { generateReader } from './reader';
import { generateWriter } from './writer';

/** The engine does not optimise a function that is much longer, so the reference is then as fast. */
const MOST_FIELDS = 128;

export function generatedCodec(object: ObjectCodec): Codec {
  if (object.model.fields.length > MOST_FIELDS) return object;
  return lazyHalves(
    once(() => ({ read: generateReader(object) })),
    once(() => ({ write: generateWriter(object) })),
  );
}
