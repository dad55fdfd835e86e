// The fast path. The code handles only what is usual, and calls the reference codec's steps for all else.
import { once } from '../../values';
import { type Codec, lazyHalves } from '../codec';
import type { ObjectCodec } from '../objects/object';
import { generateReader } from './reader';
import { generateWriter } from './writer';

export function generatedCodec(object: ObjectCodec): Codec {
  return lazyHalves(
    once(() => ({ read: generateReader(object) })),
    once(() => ({ write: generateWriter(object) })),
  );
}
