import type { ClassModel } from '../../model/class-model';
import type { Bag } from '../../values';
import { FAILED, SKIPPED } from '../call';
import type { Codec, CodecSource } from '../codec';
import { begin, finish } from './creation';
import { FieldCodec } from './field';

/** A class that is written as one of its fields, with no object around it. */
export function valueClassCodec(model: ClassModel, codecs: CodecSource): Codec {
  const field = new FieldCodec(model.value!, model, codecs);
  const { label, reads, writes } = field.field;
  const hidden = `${label} stands for the whole ${model.name}, but this call hides it; hide the field that holds the ${model.name} instead`;
  return {
    read(json, call) {
      if (!reads) return call.report('type', hidden);
      const before = call.issues.length;
      const value = field.codec.read(json, call);
      if (value === FAILED || value === SKIPPED) return value;
      const target = begin(model, call);
      if (target === FAILED) return FAILED;
      field.assign(value, target, call);
      return call.issues.length > before ? FAILED : finish(model, target, call);
    },
    write(value, call) {
      if (!writes) return call.report('type', hidden);
      const held = field.heldBy(value as Bag, call);
      if (held === undefined) return call.report('missing', `${label} is undefined; set it`);
      return held === FAILED ? FAILED : field.codec.write(held, call);
    },
  };
}
