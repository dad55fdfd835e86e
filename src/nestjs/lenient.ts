// When a request cannot be read, its validators must still speak first. So it is read a second time, leniently: a value
// that its field refuses is kept as class-transformer would have made it. Only validators ever see the result.
import { bodyCodec } from '../codecs/classes/class';
import type { Codec, CodecSource, TagBinding, Variation } from '../codecs/core/codec';
import { FAILED } from '../codecs/core/outcome';
import { FieldCodec } from '../codecs/fields/field';
import { partOf } from '../codecs/foreign/copies';
import { begin } from '../codecs/objects/creation';
import { ObjectCodec } from '../codecs/objects/object';
import type { Issue, Key } from '../errors';
import type { ClassModel } from '../model/class-model';
import { layoutOfObject } from '../model/layout';
import type { Model } from '../model/model';
import { isKeyed, isObject, isPlainObject, once } from '../values';
import type { ValidationError } from './class-validator';

export const LENIENT: Variation = {
  codec(type, usual) {
    const codec = usual();
    if (type.kind !== 'class' && type.kind !== 'oneOf') return codec;
    return {
      write: (value, call) => codec.write(value, call),
      read(json, call) {
        // An array in place of an object fails its field, whose `@Type` then makes an instance of each item.
        if (Array.isArray(json)) return codec.read(json, call);
        const { value, failure } = call.attempt(() => codec.read(json, call));
        return failure ? json : value;
      },
    };
  },
  body(model, bindings, isFallback, codecs) {
    const isByFields = !model.value && !model.adapter?.read && !model.mayBeText;
    return isByFields ? lenientBody(model, bindings, codecs) : bodyCodec(model, bindings, isFallback, codecs);
  },
};

/** No hook or `create` function runs, since they rely on valid fields. */
function lenientBody(declared: ClassModel, bindings: readonly TagBinding[], codecs: CodecSource): Codec {
  const model: ClassModel = { ...declared, create: declared.create === 'new' ? 'new' : 'bypass' };
  // An undeclared key stays, so that `forbidNonWhitelisted` can name it.
  const object = new ObjectCodec(model, bindings, model.undeclared === 'ignore' ? 'ignore' : 'copy', codecs);
  const fields = object.readable
    .filter(({ field }) => model.create === 'new' || !(field.needsConstructor ?? field.computed))
    .map((reader) => ({ reader, undeclared: once(() => withoutDeclaration(reader, model, codecs)) }));
  return {
    write: object.write,
    read(json, call, unknownTag) {
      if (!isPlainObject(json)) return object.read(json, call, unknownTag);
      call.checkDepth();
      const target = begin(model, call);
      if (target === FAILED) return FAILED;
      const fails = (step: () => unknown): boolean => call.attempt(step).failure !== undefined;
      fails(() => object.identity?.register(json, target, call));
      for (const binding of object.bindings) fails(() => object.fillTag(binding, target, call, unknownTag));
      for (const { reader, undeclared } of fields) {
        if (fails(() => reader.readInto(json, target, call))) fails(() => undeclared()?.readInto(json, target, call));
      }
      fails(() => object.undeclared.readInto(json, target, call));
      return target;
    },
  };
}

/** The field as it would be read if it had no `@Field`. An inline field then has no key. */
function withoutDeclaration({ field }: FieldCodec, owner: ClassModel, codecs: CodecSource): FieldCodec | undefined {
  if (field.prefix !== undefined) return undefined;
  const plain = owner.supplement.amend({ ...field, isDeclared: false, optional: true, tagFrom: undefined }, false);
  return new FieldCodec(plain, owner, codecs);
}

/** The issues that are about no value of which a validator has spoken. `value` is the result of the lenient reading. */
export function issuesBeside(
  errors: readonly ValidationError[],
  issues: readonly Issue[],
  value: unknown,
  model: Model,
): Issue[] {
  const isSpokenOf = (path: readonly Key[]): boolean => {
    let [level, holder] = [errors, value];
    for (const key of path) {
      const layout = isKeyed(holder) ? layoutOfObject(holder, model) : undefined;
      const property = layout?.slots.find(({ keys }) => keys.includes(String(key)))?.property ?? String(key);
      const error = level.find((candidate) => candidate.property === property);
      if (!error) return false;
      if (Object.keys(error.constraints ?? {}).length > 0) return true;
      [level, holder] = [error.children ?? [], isObject(holder) ? partOf(holder, property) : undefined];
    }
    return level.length > 0;
  };
  return issues.filter(({ path }) => !isSpokenOf(path));
}

/** One tree of errors, in which `more` follow the others at each level. */
export function joinedErrors(errors: readonly ValidationError[], more: readonly ValidationError[]): ValidationError[] {
  const all = [...errors];
  for (const error of more) {
    const known = all.find(({ property }) => property === error.property);
    if (!known) all.push(error);
    else {
      known.children = joinedErrors(known.children ?? [], error.children ?? []);
      if (error.constraints) known.constraints = { ...known.constraints, ...error.constraints };
    }
  }
  return all;
}
