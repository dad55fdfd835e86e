// How generated code calls the codec of a nested value.
import type { FieldModel } from '../../model/field-model';
import { listIdsOf } from '../../model/kinds';
import { type ClassType, type Type, withoutNull } from '../../model/type';
import type { Class } from '../../values';
import type { Call } from '../core/call';
import { type Code, js, type Scope } from '../core/code';
import { type Codec, type CodecSource, ORDINARY } from '../core/codec';
import { FAILED } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import { ObjectCodec } from '../objects/object';
import { upgradesOf } from '../tags/upgrade';

/**
 * The codec of a class's fields, where the class's own codec would pass a plain object or an instance straight to it.
 * Calling it directly gives each place in the code one target, which the engine can then inline.
 */
function directCodecOf(declared: Type, codecs: CodecSource): { type: Class; body: Codec } | undefined {
  const [type, { model, variation }] = [withoutNull(declared), codecs];
  if (type.kind !== 'class' || variation !== ORDINARY || model.positionOf(type)) return undefined;
  const [body] = model.classesOf(type);
  if (body.type !== type.class || body.identity || upgradesOf(type.class, model).length > 0) return undefined;
  return { type: type.class, body: codecs.untaggedBody(type.class, type.args) };
}

/** An expression that maps `value`, which is of the type. `codec` is that type's codec. */
export function mapNested(
  direction: 'read' | 'write',
  type: Type,
  codec: Codec,
  codecs: CodecSource,
  scope: Scope,
): Code {
  const through = (chosen: Codec): Code =>
    direction === 'read' ? js`${scope.ref(chosen)}.read(value, call)` : js`${scope.ref(chosen)}.write(value, call)`;
  const direct = directCodecOf(type, codecs);
  if (!direct) return through(codec);
  const usualClass = direction === 'read' ? js`Object` : scope.ref(direct.type);
  return js`(value?.constructor === ${usualClass} ? ${through(direct.body)} : ${through(codec)})`;
}

/** These keep a generated function small enough for the engine to optimise. */
const [MAX_INLINED_FIELDS, MAX_OWNER_FIELDS] = [8, 16];

/** Wraps a statement so that `call.path` is up to date while the statement runs. */
export type AtPath = (statement: Code) => Code;
export const HERE: AtPath = (statement) => statement;

/**
 * An `if` statement that maps a field's small object, or its list of them, within the owner's own function. It does not
 * keep the call's path unless something is unusual. `body` gives the code for one object, which is in `value`.
 */
export function inlined(
  direction: 'read' | 'write',
  { field }: FieldCodec,
  owner: ObjectCodec,
  scope: Scope,
  body: (object: ObjectCodec, atPath: AtPath) => Code,
): Code | undefined {
  const { codecs } = owner;
  const [item, object] = [itemTypeOf(field, codecs), inlinedObjectOf(field, owner)];
  if (!object) return undefined;
  const isReading = direction === 'read';
  const isUsual = js`value?.constructor === ${isReading ? js`Object` : scope.ref(object.model.type)}`;
  const place = js`${isReading ? js`undefined` : js`owner`}, ${field.key}${item ? js`, index, items` : []}`;
  const atPath: AtPath = (statement) =>
    js`{ ${scope.ref(moveTo)}(call, depth, ${place}); ${statement} call.depth = depth; }`;
  // `before` is the number of issues from before the first unusual step.
  const one = js`{ let before = -1;
    try { ${body(object, (statement) => atPath(js`if (before < 0) before = call.issues.length; ${statement}`))} }
    catch (error) { if (call.depth === depth) ${scope.ref(moveTo)}(call, depth, ${place}); throw error; }
    if (before >= 0 && call.issues.length > before) value = ${scope.ref(FAILED)}; }`;
  if (!item) return js`if (${isUsual} && depth + 1 < call.maxDepth) ${one}`;
  const itemCodec = scope.ref(codecs.of(item));
  return js`if (Array.isArray(value) && value.constructor === Array && depth + 2 < call.maxDepth) {
    const items = value, length = items.length, results = items.slice();
    let hasFailed = false;
    for (let index = 0; index < length; index++) {
      value = items[index];
      if (${isUsual}) ${one}
      else ${atPath(isReading ? js`value = ${itemCodec}.read(value, call);` : js`value = ${itemCodec}.write(value, call);`)}
      if (value === ${scope.ref(FAILED)}) hasFailed = true;
      results[index] = value;
    }
    value = hasFailed ? ${scope.ref(FAILED)} : results;
  }`;
}

function itemTypeOf(field: FieldModel, { model }: CodecSource): Type | undefined {
  const type = withoutNull(field.type);
  return type.kind === 'array' && !type.orOne && !listIdsOf(type, model) ? type.item : undefined;
}

/** The codec of the small object that a field holds or lists, if its owner's function maps that. */
export function inlinedObjectOf(field: FieldModel, { model, codecs }: ObjectCodec): ObjectCodec | undefined {
  return model.fields.length <= MAX_OWNER_FIELDS
    ? smallObjectOf(itemTypeOf(field, codecs) ?? field.type, codecs)
    : undefined;
}

/** The codec of a class that has a few fields, all of which need no conversion, and none of the user's hooks. */
function smallObjectOf(type: Type, codecs: CodecSource): ObjectCodec | undefined {
  const model = directCodecOf(type, codecs) && codecs.model.classesOf(withoutNull(type) as ClassType)[0];
  if (!model?.isDeclared || model.adapter || model.value || model.create !== 'new' || model.hooks.length > 0) {
    return undefined;
  }
  if (model.fields.length === 0 || model.fields.length > MAX_INLINED_FIELDS) return undefined;
  const object = new ObjectCodec(model, [], model.undeclared, codecs);
  const isPlain = [...object.readable, ...object.writable].every(({ isDirect, codec }) => isDirect && codec.asIs);
  return isPlain && object.inline.length === 0 ? object : undefined;
}

/** Brings the call's path up to date, for the value under `key` or for one of its items. Only writing gives the owner. */
function moveTo(call: Call, depth: number, owner: unknown, key: string, index?: number, items?: unknown[]): void {
  if (owner) call.enter(owner);
  call.path[depth] = key;
  call.depth = depth + 1;
  if (owner && items) call.enter(items);
  if (index !== undefined) call.path[call.depth++] = index;
}
