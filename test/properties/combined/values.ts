// Makes instances of a model's classes, with sharing and cycles where a class has an identity.
import { t, type Tag } from 'polymapper';
import { type Family, type Field, fieldsOf, isCarried, keyOf, type Member, type Model } from './drafts';
import { builtAs, optionsOf, type Part, pick } from './drafts';
import { ownerOf } from './to-json';

const MAX_DEPTH = 2;

/** The state of the one value that is being made. */
let depth = 0;
let sharable: object[] | undefined;

export function valueOf(root: Part): unknown {
  [depth, sharable] = [0, []];
  return root.make();
}

/** With `only`, every new instance is of that subtype. */
export function partOf(family: Family, only?: Member): Part {
  const { model, hasListEntry, subtypes } = family;
  const isList = () => hasListEntry && subtypes.length > 0 && !only && model.roll(4) === 3;
  let type: any;
  return { type: () => (type ??= typeOf(family)), make: () => (isList() ? [1, 2] : instanceOf(family, only)) };
}

function typeOf({ base, subtypes, options, isOneOf, hasListEntry, argument }: Family) {
  if (isOneOf && subtypes.length > 0) {
    const entries = subtypes.map(({ type, tag, subType }) => [type.name, { type, tag, ...subType }]);
    return t.oneOf({ ...Object.fromEntries(entries), ...(hasListEntry && { sizes: [t.int] }) }, options);
  }
  return argument ? t.generic(base.type, argument.type) : base.type;
}

/** Where the field stands for a tag: in the same object as the tag, or in one that the tag stands outside. */
export function tagPlaceOf(field: Field, member: Member): 'inside' | 'outside' | undefined {
  // Naming does not touch a tag's key.
  const keys = [keyOf(field, member), field.options.name ?? field.property];
  return keys.map((key) => placeOfKey(key, member)).find(Boolean);
}

function placeOfKey(key: string, member: Member): 'inside' | 'outside' | undefined {
  const { style, path, property = path?.[0] ?? 'type' } = member.family.options;
  if (fieldsOf(member).some(({ options }) => options.tagFrom === key)) return 'inside';
  if (member.parent && key === property) return style === 'property' ? 'inside' : 'outside';
  const tagFroms = member.family.model.members.flatMap(({ fields }) => fields.map(({ options }) => options.tagFrom));
  return member.parent && tagFroms.includes(key) ? 'outside' : undefined;
}

/** The last key of every `path`. */
export const NESTED_TAG_KEY = 'sort';

export const TAGS: Tag[] = ['dog', 'cat', 1];

const hasFactory = (model: Model) => model.members.some(({ options }) => typeof options.create === 'function');

function instanceOf({ model, base, subtypes }: Family, only?: Member): object {
  const earlier = sharable?.filter((other) => other instanceof base.type) ?? [];
  if (earlier.length > 0 && model.roll(2) === 0) return pick(model, earlier);
  const member = only ?? (subtypes.length > 0 ? pick(model, subtypes) : base);
  const instance = new (builtAs(member))();
  const share = () => optionsOf(member).identity && sharable?.push(instance);
  // A cycle cannot pass through a create function.
  if (!hasFactory(model)) share();
  depth++;
  for (const field of fieldsOf(member)) fill(instance, field, member);
  depth--;
  if (hasFactory(model)) share();
  return instance;
}

/** A plain object with some of the class's fields, as `t.partial` gives. */
export function partialOf(member: Member): object {
  const { model } = member.family;
  const fields = {};
  model.partials.set(fields, member);
  depth++;
  for (const field of fieldsOf(member)) if (model.roll(4) < 3) fill(fields, field, member);
  depth--;
  return fields;
}

/** Makes a value that shares no object with the value around it. */
function apart({ make }: Part): unknown {
  const outer = sharable;
  sharable = [];
  const value = make();
  sharable = outer;
  return value;
}

function fill(instance: any, field: Field, member: Member) {
  const { model } = member.family;
  if (field.isLeftOut || (field.isRecursive && depth > MAX_DEPTH)) return;
  if (field.options.optional && model.roll(4) === 3) return;
  if (field.declaredAs === 'nothing') {
    instance[field.property] = field.isBehindToJson ? ownerOf(model, apart(field.part)) : 'loose';
    return;
  }
  // Most values in a tag's field are refused.
  if (tagPlaceOf(field, member) === 'inside' && model.roll(4) > 0) return;
  // A reference cannot be read if its object was in a hidden field.
  const outer = sharable;
  if (!isCarried(field, member)) sharable = undefined;
  instance[field.property] = field.part.make();
  sharable = outer;
}
