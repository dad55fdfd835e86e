import { partialOf } from '../../model/partial';
import type { ClassType } from '../../model/type';
import { type Bag, isPlainObject, ownValue, setOwn } from '../../values';
import { quote } from '../../wording';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED } from '../core/outcome';
import { partialClasses } from '../core/partial-classes';
import { isUnsetTag } from '../fields/tag-holder';
import { ObjectCodec } from '../objects/object';
import { ownTagsOf } from '../tags/own-tags';
import { ruleFor } from './field-rules';
import { copiedKeys, UNSENT } from './sent-fields';

/** `t.partial`: a plain object that has only the fields which were sent, by property name. */
export function partialCodec({ class: declared, args }: ClassType, codecs: CodecSource): Codec {
  const type = codecs.model.builtAs(declared);
  const owner = codecs.model.classModel(type, args);
  const bindings = ownTagsOf(type, codecs.model);
  // Only the class says which fields null may clear, so they keep their own `optional` here.
  const object = new ObjectCodec(
    { ...partialOf(owner), name: owner.name, fields: owner.fields },
    bindings,
    owner.undeclared,
    codecs,
  );
  return {
    read(json, call) {
      if (!isPlainObject(json)) {
        return call.mismatch({ message: `an object with fields of ${owner.name}`, forClient: 'an object' }, json);
      }
      call.checkDepth();
      const before = call.issues.length;
      const fields: Bag = {};
      partialClasses.set(fields, type);
      for (const [index, { key, tag, matches, holder }] of object.bindings.entries()) {
        const { keep } = bindings[index];
        const given = ownValue(json, key) ?? undefined;
        if (given === undefined) continue;
        if (matches(given, tag!)) holder.fill(keep(given), fields, call);
        else {
          call.report(
            'tag_conflict',
            {
              message: `expected the tag ${quote(tag)} of ${owner.name}, or none`,
              forClient: `expected the tag ${quote(tag)}, or none`,
            },
            key,
          );
        }
      }
      for (const field of object.readable) {
        const value = ruleFor(field).readSent(field, json, fields, call);
        if (value !== UNSENT && value !== FAILED) setOwn(fields, field.field.property, value);
      }
      object.undeclared.noteDropped(json, fields, call);
      for (const [key, property] of copiedKeys(object, json, fields, call)) {
        fields[property] = call.read(key, object.undeclared.codec, json[key]);
      }
      return call.issues.length > before ? FAILED : fields;
    },
    write(value, call) {
      if (!isPlainObject(value)) return call.mismatch(`a plain object with fields of ${owner.name}`, value);
      call.enter(value);
      const before = call.issues.length;
      const json: Bag = {};
      // A partial body needs no tag, so one is written only where a declared field holds it.
      for (const [index, { key, tag, matches, holder }] of object.bindings.entries()) {
        const held = holder.declared && holder.heldBy(value, call);
        if (isUnsetTag(held)) continue;
        if (matches(held, tag!)) setOwn(json, key, bindings[index].keep(held));
        else holder.check(tag!, matches, value, call);
      }
      for (const field of object.writable) {
        const { property, key, writes, optional } = field.field;
        if (!writes || !Object.hasOwn(value, property)) continue;
        const [held, isKeyed] = [value[property], field.field.prefix === undefined];
        const clears = held === undefined ? optional : held === null && optional && !field.allowsNull(call);
        if (held !== undefined && !(clears && isKeyed)) field.writeInto(value, json, call);
        // Here an absent key means "unchanged", so `omitNull` must not leave a null out.
        if (isKeyed && (clears || held === null) && !Object.hasOwn(json, key)) setOwn(json, key, null);
      }
      object.undeclared.copyOut(value, json, call);
      return call.issues.length > before ? FAILED : json;
    },
  };
}
