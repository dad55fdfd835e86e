import { withoutNull } from '../../model/type';
import type { Bag } from '../../values';
import type { Call } from '../core/call';
import { type Code, js, Scope } from '../core/code';
import { type Codec, IS_AS_IS } from '../core/codec';
import { FAILED } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import type { HeldTag, ObjectCodec } from '../objects/object';
import type { UndeclaredCodec } from '../objects/undeclared';
import { type AtPath, HERE, inlined, inlinedObjectOf, mapNested } from './nested';
import { AS_IS_TEST, IS_JSON_SCALAR, MAX_LEARNED_KEYS, skipping } from './snippets';

export function generateWriter(object: ObjectCodec): Codec['write'] {
  const scope = new Scope();
  return scope.compile(js`function write(instance, call, unknownTag) {
    if (instance?.constructor !== ${scope.ref(object.model.type)}) return ${scope.ref(object)}.write(instance, call, unknownTag);
    ${enter(object)}
    const before = call.issues.length, depth = call.depth, owner = instance;
    let value;
    ${writeObject(object, scope, HERE)}
    return call.issues.length > before ? ${scope.ref(FAILED)} : json;
  }`);
}

/** Declares `json`, and writes `instance` into it. */
function writeObject(object: ObjectCodec, scope: Scope, atPath: AtPath): Code {
  const { bindings, writable } = object;
  const tagOf = ({ tag }: HeldTag): Code => (tag === undefined ? js`unknownTag` : js`${tag}`);
  const amongKeys = bindings.filter((binding) => binding.amongKeys);
  // One literal for the leading fields that are always there gives the object its final shape at once.
  const firstUnsure = writable.findIndex((field) => !field.isDirect || !field.isAlwaysWritten);
  const leading = firstUnsure < 0 ? writable : writable.slice(0, firstUnsure);
  const entries: Entry[] = [
    ...amongKeys.map((binding): Entry => [binding.key, tagOf(binding)]),
    ...leading.map(({ field }, index): Entry => [field.key, js`field${index}`]),
  ];
  const trim = (binding: HeldTag): Code => js`${scope.ref(binding.holder)}.trim(${tagOf(binding)}, json);`;
  const writeInlined = (inner: ObjectCodec, at: AtPath): Code =>
    js`const instance = value; ${writeObject(inner, scope, at)} value = json;`;
  const toValue = (field: FieldCodec): Code =>
    fieldToValue(
      field,
      object,
      scope,
      atPath,
      field.codec.asIs ? undefined : inlined('write', field, object, scope, writeInlined),
    );
  const writeField = (writer: FieldCodec): Code =>
    writer.isDirect
      ? js`${toValue(writer)} if (value !== undefined) json[${writer.field.key}] = value;`
      : js`${scope.ref(writer)}.writeInto(instance, json, call);`;
  return js`${amongKeys.map((binding) => checkTag(binding, tagOf(binding), scope))}
    ${leading.map((field, index) => js`${toValue(field)} const field${index} = value;`)}
    ${createJson(entries, leading.length === 0, scope)}
    ${writable.slice(leading.length).map(writeField)}
    ${writeUndeclared(object, scope, atPath)}
    ${object.trimmed.map(trim)}`;
}

/**
 * Entering an object checks its depth, and notes it in case of a cycle. An object whose usual values lead nowhere further
 * is entered only where something unusual turns up.
 */
export function enter(object: ObjectCodec): Code {
  return js`${isEnteredLate(object) ? js`if (call.depth >= call.maxDepth)` : []} call.enter(instance);`;
}

function isEnteredLate(object: ObjectCodec): boolean {
  const { writable, bindings, model } = object;
  const isScalar = ({ field }: FieldCodec): boolean => withoutNull(field.type).kind === 'scalar';
  const endsHere = (writer: FieldCodec): boolean =>
    writer.isDirect && (isScalar(writer) || inlinedObjectOf(writer.field, object) !== undefined);
  return (
    model.fields.length > 0 &&
    writable.every(endsHere) &&
    bindings.every(({ holder: { declared } }) => !declared || isScalar(declared))
  );
}

type Entry = [key: string, value: Code];

/**
 * The engine sizes an object literal for its initial keys only, but leaves room in a constructed object for later keys.
 */
function createJson(entries: readonly Entry[], mostKeysFollow: boolean, scope: Scope): Code {
  if (!mostKeysFollow || entries.some(([key]) => key === '__proto__')) {
    const keyOf = (key: string): Code => (key === '__proto__' ? js`[${key}]` : js`${key}`);
    return js`const json = { ${entries.map(([key, value]) => js`${keyOf(key)}: ${value},`)} };`;
  }
  function PlainObject(): void {}
  PlainObject.prototype = Object.prototype;
  return js`const json = new ${scope.ref(PlainObject)}(); ${entries.map(([key, value]) => js`json[${key}] = ${value};`)}`;
}

export function checkTag({ holder, matches, tag: known }: HeldTag, tag: Code, scope: Scope): Code {
  const { declared, slot } = holder;
  const property = slot.field?.property ?? slot.property;
  if (property === undefined) return js``;
  const check = js`${scope.ref(holder)}.checkReadable(${tag}, ${scope.ref(matches)}, instance, call);`;
  const asIs =
    declared?.isDirect && declared.field.writes && !declared.field.hasGetter ? declared.codec.asIs : undefined;
  if (declared && !(asIs && IS_AS_IS[asIs](known))) return check;
  return js`value = instance[${property}]; if (value !== undefined && value !== ${tag}) ${check}`;
}

/** Leaves the field's JSON in `value`. `shortcut` is an `if` statement that may take the value before its codec does. */
export function fieldToValue(
  writer: FieldCodec,
  { codecs }: ObjectCodec,
  scope: Scope,
  atPath: AtPath,
  shortcut?: Code,
): Code {
  const [field, { key, property, optional, type }, { asIs }] = [scope.ref(writer), writer.field, writer.codec];
  const unusual = js`${optional ? js`if (value !== undefined)` : []} ${atPath(js`value = ${field}.write(value, call);`)}`;
  const conversion = asIs
    ? js`if (!(${AS_IS_TEST[asIs]})) { ${unusual} }`
    : js`if (value === undefined || value === null || typeof value === 'symbol') { ${unusual} }
      else ${shortcut ? js`${shortcut} else` : []} {
        ${shortcut ? js`call.enter(instance);` : []}
        call.path[call.depth++] = ${key};
        value = ${mapNested('write', type, writer.codec, codecs, scope)};
        call.depth--;
      }`;
  return js`try { value = instance[${property}]; } catch (error) { ${atPath(js`value = ${field}.gettingThrew(error, call);`)} }
    ${conversion}`;
}

function writeUndeclared(object: ObjectCodec, scope: Scope, atPath: AtPath): Code {
  const { undeclared, model } = object;
  if (undeclared.policy !== 'copy') return js``;
  const declared = undeclared.skipped;
  const rest = model.namer || undeclared.mayHaveBag ? undeclared : learningCopier(declared, undeclared);
  if (model.fields.length === 0) return js`${scope.ref(rest)}.writeInto(instance, json, call);`;
  return js`for (const property in instance) {
    ${skipping(js`property`, declared, scope)}
    ${atPath(js`call.enter(instance); ${scope.ref(rest)}.writeInto(instance, json, call);`)}
break;
  }`;
}

/**
 * Generates a separate assignment for each undeclared property of the first instance, which the engine can specialize.
 */
function learningCopier(
  declared: ReadonlySet<string>,
  undeclared: UndeclaredCodec,
): Pick<UndeclaredCodec, 'writeInto'> {
  const copier = {
    writeInto(instance: Bag, json: Bag, call: Call): void {
      const learned = Object.keys(instance).filter((property) => undeclared.isPlainProperty(property));
      copier.writeInto = generateCopier(declared, learned.slice(0, MAX_LEARNED_KEYS), undeclared);
      copier.writeInto(instance, json, call);
    },
  };
  return copier;
}

/** The learned names may have come from the data, so they stay values and never enter the source. */
function generateCopier(
  declared: ReadonlySet<string>,
  learned: readonly string[],
  undeclared: UndeclaredCodec,
): UndeclaredCodec['writeInto'] {
  const scope = new Scope();
  const reference = scope.ref(undeclared);
  const copy = (name: Code): Code => js`if (property === ${name}) {
    if (typeof value === 'object' && value !== null) {
      value = call.write(property, ${scope.ref(undeclared.codec)}, value);
      if (value !== undefined) json[${name}] = value;
      continue;
    }
    if (${IS_JSON_SCALAR}) { json[${name}] = value; continue; }
  }`;
  return scope.compile(js`function copy(instance, json, call) {
    for (const property in instance) {
      ${skipping(js`property`, declared, scope)}
      if (!Object.prototype.hasOwnProperty.call(instance, property)) continue;
      let value;
      try { value = instance[property]; } catch (error) { ${reference}.gettingThrew(error, property, instance, call); }
      ${learned.map((property) => copy(scope.ref(property)))}
      ${reference}.writeProperty(property, value, instance, json, call);
    }
  }`);
}
