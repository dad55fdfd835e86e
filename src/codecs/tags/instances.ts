// An instance in the input of `fromPlain` needs no tag, since its class says what a tag would.
import { classesWithin, isTag } from '../../model/hierarchy';
import type { Position } from '../../model/model';
import type { Type } from '../../model/type';
import { type Class, isObject, isOrExtends } from '../../values';
import type { Codec, CodecSource } from '../core/codec';
import { carryOverTag } from '../core/original-tags';
import { onceMade } from '../core/waiting';

/** Reads an instance of a subclass as that subclass. */
export function instanceReader(given: Class, args: readonly Type[], codecs: CodecSource): Codec {
  const { model } = codecs;
  const type = model.builtAs(given);
  codecs.forReading(model.types.classType(type, args));
  return codecs.untaggedBody(type, args);
}

/** Before a hierarchy's tag style looks at it, an instance of one of its classes is read as that class. */
export function withInstancesRead(codec: Codec, position: Position, codecs: CodecSource): Codec {
  const { hierarchy, expected, args } = position;
  const classes = new Set(classesWithin(hierarchy, expected));
  for (const [old, { type }] of hierarchy.superseded) {
    if (classes.has(type) && isOrExtends(type, old.type)) classes.add(old.type);
  }
  return {
    read(json, call, unknownTag) {
      if (!isObject(json) || json.constructor === Object || !classes.has(json.constructor)) {
        return codec.read(json, call, unknownTag);
      }
      // Another library may have copied raw JSON, tag and all, to an instance of the declared class.
      const tag = hierarchy.style.isFlat ? hierarchy.style.locate(json, hierarchy).tag : undefined;
      const isRaw = isTag(tag) && tag !== '';
      if (isRaw) return codec.read(json, call, unknownTag);
      const copy = instanceReader(json.constructor, args, codecs).read(json, call, unknownTag);
      onceMade(copy, (made) => carryOverTag(json, made), call);
      return copy;
    },
    write: codec.write,
  };
}
