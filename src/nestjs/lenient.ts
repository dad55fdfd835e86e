// When a request cannot be read, the errors of its validators must still come first. So the request is read a second
// time, leniently: a value that its field rejects is kept as class-transformer would have made it. Only validators see
// the result.
import { READING } from '../class-transformer/conditions';
import type { Host } from '../class-transformer/host';
import { executorFor } from '../class-transformer/hosted/executor';
import { bodyCodec } from '../codecs/classes/class';
import { type Codec, type CodecSource, lazy, type TagBinding, type Variation } from '../codecs/core/codec';
import { FAILED } from '../codecs/core/outcome';
import { partOf } from '../codecs/foreign/copies';
import { begin } from '../codecs/objects/creation';
import { ObjectCodec } from '../codecs/objects/object';
import { type Issue, type Key, quietly } from '../errors';
import type { ClassModel } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import { layoutOfObject } from '../model/layout';
import type { Model } from '../model/model';
import type { ClassType } from '../model/type';
import { type Bag, cached, isKeyed, isObject, isPlainObject, ownValue } from '../values';
import type { ValidationError } from './class-validator';

const variations = new WeakMap<Host, Variation>();

export function lenientReading(host: Host): Variation {
  return cached(variations, host, () => ({
    codec: (type, usual, codecs) => (type.kind === 'class' ? orAsDeclared(usual(), type, host, codecs) : usual()),
    body(model, bindings, isFallback, codecs) {
      const isByFields = !model.value && !model.adapter?.read && !model.mayBeText;
      return isByFields ? lenientBody(model, bindings, host, codecs) : bodyCodec(model, bindings, isFallback, codecs);
    },
  }));
}

/**
 * Reads an object whose tag selects no class as the declared class, as Nest does, since that class may validate the
 * tag.
 */
function orAsDeclared(codec: Codec, type: ClassType, host: Host, codecs: CodecSource): Codec {
  const { model } = codecs;
  const isFlat = model.positionOf(type)?.hierarchy.style.isFlat;
  const declared = lazy(() =>
    lenientBody({ ...model.classModel(type.class, type.args), undeclared: 'ignore' }, [], host, codecs),
  );
  return {
    write: (value, call) => codec.write(value, call),
    read(json, call) {
      // An array in place of an object fails its field, whose `@Type` then makes an instance of each item.
      if (Array.isArray(json)) return codec.read(json, call);
      const { value, failure } = call.attempt(() => codec.read(json, call));
      if (!failure) return value;
      return isFlat && isPlainObject(json) ? declared.read(json, call) : json;
    },
  };
}

/** No hook or `create` function runs, since they rely on valid fields. */
function lenientBody(declared: ClassModel, bindings: readonly TagBinding[], host: Host, codecs: CodecSource): Codec {
  const model: ClassModel = { ...declared, create: declared.create === 'new' ? 'new' : 'bypass' };
  // An undeclared key stays, so that `forbidNonWhitelisted` can name it.
  const object = new ObjectCodec(model, bindings, model.undeclared === 'ignore' ? 'ignore' : 'copy', codecs);
  const fields = object.readable.filter(
    ({ field }) => model.create === 'new' || !(field.needsConstructor ?? field.computed),
  );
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
      for (const reader of fields) {
        if (!fails(() => reader.readInto(json, target, call))) continue;
        const value = asNestReads(reader.field, json, model, host);
        if (value !== undefined) fails(() => reader.assign(value, target, call));
      }
      fails(() => object.undeclared.readInto(json, target, call));
      return target;
    },
  };
}

/** What class-transformer alone makes of a field's value, or else that value as it was sent. */
function asNestReads({ key, property, prefix }: FieldModel, json: Bag, owner: ClassModel, host: Host): unknown {
  const sent = prefix === undefined ? ownValue(json, key) : undefined;
  if (sent === undefined) return undefined;
  // class-transformer deletes a discriminator from its input, so it is given a copy.
  const copy = (part: unknown): Bag => executorFor(READING, {}).transform(undefined, part, undefined) as Bag;
  const read = (): unknown =>
    (executorFor(READING, host.options).transform(undefined, copy({ ...json, [property]: sent }), owner.type) as Bag)[
      property
    ];
  return quietly(read) ?? sent;
}

/**
 * Keeps the issues about values that no validator has already rejected. `value` is the result of the lenient reading.
 */
export function issuesBeside(
  errors: readonly ValidationError[],
  issues: readonly Issue[],
  value: unknown,
  model: Model,
): Issue[] {
  const isReported = (path: readonly Key[]): boolean => {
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
  return issues.filter(({ path }) => !isReported(path));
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
