import type { Bag } from '../../values';
import type { Call } from '../core/call';
import { type Code, js, Scope } from '../core/code';
import { type Codec, IS_AS_IS } from '../core/codec';
import { FAILED } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import { begin, constructorThrew, finish } from '../objects/creation';
import type { HeldTag, ObjectCodec } from '../objects/object';
import type { UndeclaredCodec } from '../objects/undeclared';
import { type AtPath, HERE, inlined, mapNested } from './nested';
import { AS_IS_TEST, IS_JSON_SCALAR, MAX_LEARNED_KEYS, skipping } from './snippets';

export function generateReader(object: ObjectCodec): Codec['read'] {
  const scope = new Scope();
  const [model, failed] = [scope.ref(object.model), scope.ref(FAILED)];
  const { create, hooks, type } = object.model;
  const creation =
    create === 'new'
      ? js`try { target = new ${scope.ref(type)}(); } catch (error) { return ${scope.ref(constructorThrew)}(error, ${model}, call); }`
      : js`target = ${scope.ref(begin)}(${model}, call);`;
  const result =
    typeof create === 'function' || hooks.length > 0
      ? js`${scope.ref(finish)}(${model}, target, call, waiting)`
      : js`target`;
  return scope.compile(js`function read(json, call, unknownTag) {
    if (json?.constructor !== Object || call.depth >= call.maxDepth) return ${scope.ref(object)}.read(json, call, unknownTag);
    const before = call.issues.length;
    const { waiting, depth } = call;
    let target, value, known = 0;
    ${creation}
    ${object.bindings.map((binding) => fillTag(binding, object, scope))}
    ${object.readable.map((field) => readField(field, object, scope, HERE))}
${readUndeclared(object, scope, HERE)}
    return call.issues.length > before ? ${failed} : ${result};
  }`);
}

/** Reads a small object within its owner's function. */
function readInlined(object: ObjectCodec, atPath: AtPath, scope: Scope): Code {
  const threw = js`${scope.ref(constructorThrew)}(error, ${scope.ref(object.model)}, call);`;
  return js`const json = value;
    let target, known = 0;
    try { target = new ${scope.ref(object.model.type)}(); } catch (error) { ${atPath(threw)} }
    if (target !== undefined) {
      ${object.readable.map((field) => readField(field, object, scope, atPath))}
      ${readUndeclared(object, scope, atPath)}
    }
    value = target;`;
}

function fillTag(binding: HeldTag, object: ObjectCodec, scope: Scope): Code {
  const { holder, tag } = binding;
  const { declared, slot } = holder;
  const fill = js`${scope.ref(object)}.fillTag(${scope.ref(binding)}, target, call, unknownTag);`;
  if (slot.fills === 'none') return js``;
  if (slot.fills === 'those with the property') {
    return js`if (${slot.property!} in target && target[${slot.property!}] !== ${scope.ref(tag)}) ${fill}`;
  }
  const asIs = binding.amongKeys && declared?.isDirect ? declared.codec.asIs : undefined;
  return asIs && IS_AS_IS[asIs](tag) ? js`value = ${tag!}; ${assign(declared!, scope, HERE)}` : fill;
}

function readField(reader: FieldCodec, owner: ObjectCodec, scope: Scope, atPath: AtPath): Code {
  const [field, { key }, { asIs }] = [scope.ref(reader), reader.field, reader.codec];
  const readInto = atPath(js`${field}.readInto(json, target, call);`);
  if (!reader.isDirect) return readInto;
  const within = asIs
    ? undefined
    : inlined('read', reader, owner, scope, (object, at) => readInlined(object, at, scope));
  const usual = asIs
    ? js`if (${AS_IS_TEST[asIs]}) { ${assign(reader, scope, atPath)} }`
    : js`if (value !== null && value !== '') {
        ${within ? js`${within} else` : []} {
          call.path[call.depth++] = ${key};
          value = ${mapNested('read', reader.field.type, reader.codec, owner.codecs, scope)};
          call.depth--;
        }
        if (value === undefined || typeof value === 'symbol' || call.waiting !== waiting) ${field}.store(value, json, target, call);
        else { ${assign(reader, scope, atPath)} }
      }`;
  return js`value = json[${key}];
    if (value === undefined) { ${reader.ignoresAbsence ? [] : readInto} }
    else { known++; ${usual} else ${readInto} }`;
}

function assign(reader: FieldCodec, scope: Scope, atPath: AtPath): Code {
  const threw = atPath(js`${scope.ref(reader)}.assignmentThrew(error, target, call);`);
  return js`try { target[${reader.field.property}] = value; } catch (error) { ${threw} }`;
}

/** Looks for undeclared keys only where the object has more keys than were read. */
function readUndeclared({ undeclared, readable, model }: ObjectCodec, scope: Scope, atPath: AtPath): Code {
  if (undeclared.policy === 'ignore') return js``;
  const counted = new Set(readable.filter(({ isDirect }) => isDirect).map(({ field }) => field.key));
  const others = [...undeclared.layout.readKeys].filter((key) => !counted.has(key) && !(key in Object.prototype));
  const rest = undeclared.policy === 'copy' && !model.namer ? learningCopier(undeclared) : undeclared;
  const readRest = atPath(js`${scope.ref(rest)}.readInto(json, target, call);`);
  if (counted.size === 0 && rest !== undeclared) return readRest;
  return js`${others.map((key) => js`if (json[${key}] !== undefined) known++;`)}
    for (const key in json) known--;
    if (known !== 0) ${readRest}`;
}

/**
 * Generates a separate assignment for each undeclared key of the first object, which the engine can then specialize.
 */
function learningCopier(undeclared: UndeclaredCodec): Pick<UndeclaredCodec, 'readInto'> {
  const copier = {
    readInto(json: Bag, target: Bag, call: Call): void {
      const keys = Object.keys(json).filter((key) => undeclared.isPlainKey(key, target));
      copier.readInto = generateCopier(keys.slice(0, MAX_LEARNED_KEYS), undeclared);
      copier.readInto(json, target, call);
    },
  };
  return copier;
}

/** The learned keys come from the data, so they stay values and never enter the source. */
function generateCopier(keys: readonly string[], undeclared: UndeclaredCodec): UndeclaredCodec['readInto'] {
  const scope = new Scope();
  const reference = scope.ref(undeclared);
  const copy = (key: Code): Code => js`if (key === ${key}) {
    const current = target[${key}];
    if (value !== undefined && (current === undefined || typeof current === 'string' || typeof current === 'number' ||
        typeof current === 'boolean' || current === null || (current.constructor === Array && current.length === 0))) {
      if (!${IS_JSON_SCALAR}) value = call.read(key, ${scope.ref(undeclared.codec)}, value);
      try { if (value !== ${scope.ref(FAILED)}) target[${key}] = value; } catch (error) { ${reference}.assignmentThrew(error, key, call); }
      continue;
    }
  }`;
  return scope.compile(js`function copy(json, target, call) {
    for (const key in json) {
      ${skipping(js`key`, undeclared.layout.readKeys, scope)}
      if (!Object.prototype.hasOwnProperty.call(json, key)) continue;
      let value = json[key];
      ${keys.map((key) => copy(scope.ref(key)))}
      ${reference}.readKey(key, json, target, call);
    }
  }`);
}
