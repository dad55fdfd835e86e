// Puts together the codec of a class from its tags, its adapter and its fields.
import { type ClassModel, policyOf } from '../../model/class-model';
import type { ClassType, OneOfType } from '../../model/type';
import { type Bag, classOf, isKeyed, isObject, isPlainObject } from '../../values';
import { extendRemedy, viewRemedy } from '../../wording';
import { adaptedCodec } from '../adapters/class-adapter';
import { generatedCodec } from '../compile';
import { type Codec, type CodecSource, lazy, type TagBinding } from '../core/codec';
import { FAILED } from '../core/outcome';
import { TagHolder } from '../fields/tag-holder';
import { unwrap } from '../foreign/wrappers';
import { withReferences } from '../identity/references';
import { ObjectCodec } from '../objects/object';
import { valueClassCodec } from '../objects/value-class';
import { instanceReader } from '../tags/instances';
import { withTagsAmongKeys } from '../tags/tags-among-keys';
import { upgradesOf, withUpgrades } from '../tags/upgrade';
import { valueTypeCodec, withoutBlanks } from './value-type';

export function classCodec(type: ClassType | OneOfType, orNull: boolean, codecs: CodecSource): Codec {
  const position = codecs.model.positionOf(type);
  const codec = position ? codecs.hierarchy(position, [], orNull) : untaggedCodec(type as ClassType, codecs);
  const referring = withReferences(codec, type, codecs.model);
  const viewsUnrelated = type.kind === 'class' && codecs.model.classModel(type.class).supplement.viewsUnrelated;
  return viewsUnrelated ? viewingUnrelated(referring, type, codecs) : referring;
}

/** Writes an instance of an unrelated class as `t.view` does, if it has any of the declared class's fields. */
function viewingUnrelated(codec: Codec, type: ClassType, codecs: CodecSource): Codec {
  const { model } = codecs;
  const view = lazy(() => codecs.of({ kind: 'view', item: type }));
  const isUnrelated = (value: unknown): boolean => {
    if (value instanceof type.class || !isKeyed(value) || isPlainObject(value)) return false;
    const inner = unwrap(value, model);
    if (!isKeyed(inner) || inner instanceof type.class || inner instanceof Promise) return false;
    return model.classesOf(type).some(({ fields }) => fields.some(({ property }) => property in inner));
  };
  return {
    ...codec,
    write: (value, call, unknownTag) => (isUnrelated(value) ? view : codec).write(value, call, unknownTag),
  };
}

function untaggedCodec({ class: type, args }: ClassType, codecs: CodecSource): Codec {
  const [body, built] = [codecs.untaggedBody(type, args), codecs.model.builtAs(type)];
  const reader = withUpgrades(codecs.untaggedBody(built, args), upgradesOf(built, codecs.model), codecs);
  const model = codecs.model.classModel(type, args);
  const { mayBeText } = model;
  const codec: Codec = {
    read(json, call) {
      const isSubclass =
        !mayBeText &&
        isObject(json) &&
        json.constructor !== Object &&
        json.constructor !== type &&
        json instanceof type;
      return (isSubclass ? instanceReader(classOf(json), args, codecs) : reader).read(json, call);
    },
    write(value, call) {
      if (isObject(value) && value.constructor === type) return body.write(value, call);
      // A row has no class of its own, so it is written as the class that would be built from it.
      if (isPlainObject(value)) return reader.write(value, call);
      if (!(value instanceof type)) {
        const inner = unwrap(value, codecs.model);
        if (inner !== value && inner instanceof type) return codec.write(inner, call);
        return call.mismatch(
          `an instance of ${type.name}`,
          value,
          isKeyed(value) ? unrelatedRemedy(value, model) : undefined,
        );
      }
      const runtimeClass = classOf(value as object);
      const isSame = runtimeClass === type || (mayBeText && !codecs.model.classModel(runtimeClass).isDeclared);
      return (isSame ? body : codecs.forRuntimeClass(runtimeClass, args)).write(value, call);
    },
  };
  return codec;
}

/** A view of an object that has none of the class's fields would be empty. */
function unrelatedRemedy(value: Bag, { type, fields }: ClassModel): string {
  const remedy = extendRemedy(classOf(value), type);
  return fields.some(({ property }) => property in value) ? `${remedy}, or ${viewRemedy(type)}` : remedy;
}

/** Builds the codec for a class's body, which is its JSON without any wrapper that a tag style adds. */
export function bodyCodec(
  model: ClassModel,
  bindings: readonly TagBinding[],
  isFallback: boolean,
  codecs: CodecSource,
): Codec {
  const policy = policyOf(model, isFallback);
  const byFields = (own: readonly TagBinding[]): Codec => {
    if (model.value) return valueClassCodec(model, codecs);
    const object = new ObjectCodec(model, own, policy, codecs);
    return codecs.generatesCode && !object.identity && object.inline.length === 0 ? generatedCodec(object) : object;
  };
  if (!model.isDeclared && bindings.every(({ amongKeys }) => !amongKeys)) {
    const byProperties = bindings.length === 0 ? withoutBlanks(model, byFields(bindings)) : byFields(bindings);
    return model.mayBeText ? valueTypeCodec(model, byProperties) : byProperties;
  }
  if (!model.adapter && !model.value) return byFields(bindings);
  const tagged = withTagsAmongKeys(
    bindings,
    model.name,
    (inner) => {
      const unadapted = lazy(() => byFields(inner));
      return model.adapter ? adaptedCodec(model, unadapted, codecs) : unadapted;
    },
    keysReadAsTags(model),
  );
  return model.value ? tagged : withTagsHeld(tagged, model, bindings, codecs);
}

function keysReadAsTags({ fields }: ClassModel): string[] {
  return fields.flatMap(({ tagFrom, reads }) => (reads ? (tagFrom ?? []) : []));
}

/**
 * Sets the tag on the instance that an adapter reads, and checks it on writing, since an adapter may skip the fields.
 */
function withTagsHeld(codec: Codec, model: ClassModel, bindings: readonly TagBinding[], codecs: CodecSource): Codec {
  const held = bindings
    .filter(({ amongKeys }) => amongKeys)
    .map((binding) => ({ ...binding, holder: new TagHolder(binding.key, model, codecs, binding.filling) }));
  if (held.length === 0) return codec;
  // A tag that a field shares stays in the adapter's JSON, so reading must be able to put it into its slot.
  const shared = keysReadAsTags(model);
  return {
    read(json, call, unknownTag) {
      const instance = codec.read(json, call, unknownTag);
      if (!isObject(instance)) return instance;
      for (const { tag = unknownTag, holder } of held) call.attempt(() => holder.fill(tag, instance, call));
      return instance;
    },
    write(value, call, unknownTag) {
      const before = call.issues.length;
      for (const { key, tag = unknownTag!, holder, matches } of held) {
        holder[shared.includes(key) ? 'checkReadable' : 'check'](tag, matches, value as Bag, call);
      }
      return call.issues.length > before ? FAILED : codec.write(value, call, unknownTag);
    },
  };
}
