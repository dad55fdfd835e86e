// The generated writer once more, with text as its result. For one small object, joining strings takes less time than
// building JSON values and calling JSON.stringify. Whatever is unusual or large still goes through JSON.stringify.
import { isStackOverflow, newIssue } from '../../errors';
import type { FieldModel } from '../../model/field-model';
import { placesOf } from '../../model/hierarchy';
import { memberTypeOf } from '../../model/member-types';
import { tagKeyAmongFields } from '../../model/tag-placement';
import { type Type, withoutNull } from '../../model/type';
import { type Bag, type Class, classOf, isKeyed, isObject, isOrExtends } from '../../values';
import type { Call } from '../core/call';
import { type Code, js, Scope } from '../core/code';
import type { Codec, CodecSource } from '../core/codec';
import { FailureError } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import { ObjectCodec } from '../objects/object';
import { ownTagsOf } from '../tags/own-tags';
import { HERE } from './nested';
import { skipping } from './snippets';
import { checkTag, enter, fieldToValue } from './writer';

/** Gives exactly the text of what the type's codec would write. */
export type TextWriter = (instance: unknown, call: Call) => string;

/** Beyond these sizes, `JSON.stringify` is faster. */
const [MAX_FIELDS, MAX_LEVELS, MAX_ITEMS, LONGEST_STRING] = [32, 6, 16, 64];

/** Finds the text writer for each class that stands at one declared type. */
export class TextWriters {
  private readonly byClass = new WeakMap<object, TextWriter | null>();
  private lastClass: unknown = undefined;
  private last: TextWriter | null = null;

  /** `others` returns the text writers of a nested type. */
  constructor(
    private readonly type: Type,
    private readonly codecs: CodecSource,
    private readonly others: (type: Type) => TextWriters,
  ) {}

  /** Returns null if the value has no text writer and must go through its codec. */
  for(value: unknown): TextWriter | null {
    const type = isObject(value) ? value.constructor : undefined;
    if (type === this.lastClass) return this.last;
    if (typeof type !== 'function') return null;
    if (!this.byClass.has(type)) this.byClass.set(type, this.generate(value as Bag));
    const writer = this.byClass.get(type) as TextWriter | null;
    [this.lastClass, this.last] = [type, writer];
    return writer;
  }

  private generate(instance: Bag): TextWriter | null {
    const { codecs } = this;
    const { model } = codecs;
    const own = instance.constructor as Class;
    if (this.type.kind === 'any') {
      if (!isKeyed(instance) || classOf(instance) !== own || !model.classModel(own).isDeclared) return null;
      codecs.forRuntimeClass(own);
      return this.others(model.types.classType(own)).for(instance);
    }
    const object = plainObjectCodecOf(own, this.type, codecs);
    return object ? generateTextWriter(object, codecs.of(this.type), this.others) : null;
  }
}

/** The codec of a class whose JSON, at this type, is nothing but fixed tags and fields that stand as they are. */
function plainObjectCodecOf(own: Class, type: Type, codecs: CodecSource): ObjectCodec | undefined {
  if (type.kind !== 'class' && type.kind !== 'oneOf') return undefined;
  const { model } = codecs;
  const [classes, root] = [model.classesOf(type), model.positionOf(type)?.hierarchy];
  const body = classes.find((candidate) => candidate.type === own);
  if (
    !body ||
    body.adapter ||
    body.value ||
    body.fields.length > MAX_FIELDS ||
    classes.some(({ identity }) => identity)
  ) {
    return undefined;
  }
  // A tree is seldom small, and joining its large parts would copy them once more.
  const holdsItsKind = (member: Type): boolean => member.kind === 'class' && isOrExtends(own, member.class);
  if (body.fields.some((field) => holdsItsKind(memberTypeOf(field.type)))) return undefined;
  const places = placesOf(own, root);
  const hasFixedTags = places.every(
    ({ hierarchy, subtype }) =>
      tagKeyAmongFields(hierarchy) !== undefined &&
      subtype.tags.length === 1 &&
      own !== hierarchy.onUnknown &&
      own !== hierarchy.onMissing,
  );
  const isMember =
    places.length > 0 && !places.at(-1)!.subtype.inner && (root!.base !== undefined || model.tagsOf(own).size === 0);
  if (root && !(hasFixedTags && isMember)) return undefined;
  const object = new ObjectCodec(body, root ? ownTagsOf(own, model, root) : [], body.undeclared, codecs);
  const { writable, bindings, undeclared } = object;
  // An object puts whole-number keys first, and a getter may give the instance more properties.
  const keys = [...bindings, ...writable.map(({ field }) => field)].map(({ key }) => key);
  const isPlain =
    writable.every(({ isDirect, field }) => isDirect && !field.hasGetter) && !keys.some((key) => /^\d+$/.test(key));
  return isPlain && body.isDeclared && writable.length > 0 && !undeclared.mayHaveBag && object.inline.length === 0
    ? object
    : undefined;
}

function generateTextWriter(object: ObjectCodec, general: Codec, writersOf: (type: Type) => TextWriters): TextWriter {
  const scope = new Scope();
  const { bindings, writable, undeclared } = object;
  const textOfJson = scope.ref(textOf);
  // Constant text is collected here until a value follows, because each concatenation costs time at run time.
  let pending = `{${bindings.map(({ key, tag }) => `${JSON.stringify(key)}:${JSON.stringify(tag)}`).join()}`;
  const take = (next = ''): string => {
    const text = pending;
    pending = next;
    return text;
  };
  let hasMember = bindings.length > 0;

  const writeField = (writer: FieldCodec, index: number): Code => {
    const { key, type } = writer.field;
    const name = `${JSON.stringify(key)}:`;
    // Such a field gives a value of its one kind, or else the call fails.
    if (writer.isAlwaysWritten && writer.codec.asIs && type.kind === 'scalar' && (hasMember || index === 0)) {
      const quote = writer.codec.asIs === 'string' ? '"' : '';
      const label = `${take(quote)}${hasMember ? ',' : ''}${name}${quote}`;
      hasMember = true;
      const text = quote ? js`${scope.ref(escaped)}(value)` : js`value`;
      return js`${fieldToValue(writer, object, scope, HERE)} if (typeof value !== 'symbol') text += ${label} + ${text};`;
    }
    const label = (start = ''): Code =>
      hasMember ? js`${`,${name}${start}`}` : js`(text.length > 1 ? ${`,${name}${start}`} : ${name + start})`;
    const nested = nestedText(writer.field, label, object.codecs, writersOf, scope);
    return js`${pending ? js`text += ${take()};` : []}
      ${fieldToValue(writer, object, scope, HERE, nested)}
      if (value !== undefined) text += ${label()} + ${textOfJson}(value);`;
  };
  const leaveUndeclared = js`for (const property in instance) {
    ${skipping(js`property`, undeclared.skipped, scope)}
    return ${textOfJson}(${scope.ref(general)}.write(instance, call));
  }`;
  return scope.compile(js`function writeText(instance, call) {
    ${undeclared.policy === 'copy' ? leaveUndeclared : []}
    ${enter(object)}
    let text = '', value, write;
    ${bindings.map((binding) => checkTag(binding, js`${binding.tag!}`, scope))}
    ${writable.map(writeField)}
    return text + ${`${pending}}`};
  }`);
}

/** An `if` statement that adds the text of a nested object or of a short list, and leaves nothing in `value`. */
function nestedText(
  { key, type: declared }: FieldModel,
  label: (start?: string) => Code,
  codecs: CodecSource,
  writersOf: (type: Type) => TextWriters,
  scope: Scope,
): Code | undefined {
  const type = withoutNull(declared);
  const hasWriter = (part: Type): Code =>
    js`call.depth + 1 < ${MAX_LEVELS} && (write = ${scope.ref(writersOf(withoutNull(part)))}.for(value)) !== null`;
  const isOfObjects = (part: Type): boolean => ['class', 'oneOf'].includes(withoutNull(part).kind);
  const atKey = (statements: Code): Code =>
    js`{ call.enter(instance); call.path[call.depth++] = ${key}; ${statements} call.depth--; value = undefined; }`;
  if (isOfObjects(type)) return js`if (${hasWriter(type)}) ${atKey(js`text += ${label()} + write(value, call);`)}`;
  if (type.kind !== 'array' || !(isOfObjects(type.item) || withoutNull(type.item).kind === 'scalar')) return undefined;
  const byCodec = js`${scope.ref(textOf)}(${scope.ref(codecs.of(type.item))}.write(value, call))`;
  return js`if (Array.isArray(value) && value.constructor === Array && value.length <= ${MAX_ITEMS} && call.depth + 3 < ${MAX_LEVELS}) ${atKey(js`
    const items = value, length = items.length;
    call.enter(items);
    const level = call.depth++;
    text += ${label('[')};
    for (let index = 0; index < length; index++) {
      call.path[level] = index;
      value = items[index];
      if (index > 0) text += ',';
      text += ${isOfObjects(type.item) ? js`${hasWriter(type.item)} ? write(value, call) : ${byCodec}` : byCodec};
    }
    call.depth = level;
    text += ']';`)}`;
}

function needsNoEscape(text: string): boolean {
  if (text.length > LONGEST_STRING) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    // Control characters, the quote, the backslash and surrogates.
    if (code < 0x20 || code === 0x22 || code === 0x5c || (code >= 0xd800 && code <= 0xdfff)) return false;
  }
  return true;
}

/** A string's text, without the quotes around it. */
function escaped(text: string): string {
  return needsNoEscape(text) ? text : textOf(text).slice(1, -1);
}

/** The text of what a codec gave. If that is `FAILED`, the call fails and the text is never used. */
function textOf(json: unknown): string {
  if (typeof json === 'string' && needsNoEscape(json)) return `"${json}"`;
  if (typeof json === 'number' || typeof json === 'boolean' || json === null) return String(json);
  try {
    return JSON.stringify(json) ?? 'null';
  } catch (error) {
    if (!(error instanceof RangeError) || isStackOverflow(error)) throw error;
    throw new FailureError({
      issues: [
        newIssue('limit', [], 'the JSON is longer than the longest string of this runtime; stream smaller items'),
      ],
    });
  }
}
