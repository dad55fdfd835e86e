import type { ClassModel } from '../../model/class-model';
import { type Bag, isObject } from '../../values';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED, SKIPPED } from '../core/outcome';
import { FieldCodec } from '../fields/field';
import { refuseInstance } from '../fields/rows';
import { begin, finish } from './creation';

const NO_KEYS: Bag = Object.freeze({});

/** A class that is written as one of its fields, with no object around it. */
export function valueClassCodec(model: ClassModel, codecs: CodecSource): Codec {
  const field = new FieldCodec(model.value!, model, codecs);
  const { key, label, reads, writes, filter, hasGetter } = field.field;
  const hidden = `${label} stands for the whole ${model.name}, but this call hides it; hide the field that holds the ${model.name} instead`;
  return {
    read(json, call) {
      if (!reads) return call.report('type', { message: hidden, forClient: 'no value is accepted here' });
      if (json instanceof model.type) return refuseInstance('it is read from one value', model, call);
      const [before, { waiting }] = [call.issues.length, call];
      const source = filter ? { [key]: json } : NO_KEYS;
      const codec = field.codecToRead(source, NO_KEYS, call);
      const value = codec === FAILED ? FAILED : field.filtered(codec.read(json, call), source, call, waiting);
      if (value === FAILED || value === SKIPPED) return value;
      const target = begin(model, call);
      if (target === FAILED) return FAILED;
      field.store(value, source, target, call);
      return call.issues.length > before ? FAILED : finish(model, target, call, waiting);
    },
    write(instance, call) {
      if (!writes) return call.report('type', hidden);
      const { value, codec } = field.toWrite(field.heldBy(instance as Bag, call), instance as Bag, NO_KEYS, call);
      if (value === undefined) return call.report('missing', `${label} is undefined; set it`);
      if (value === FAILED) return FAILED;
      const mustCopy = (filter ?? hasGetter) && isObject(value);
      return mustCopy
        ? call.within({ mayReuseInput: false }, () => codec.write(value, call))
        : codec.write(value, call);
    },
  };
}
