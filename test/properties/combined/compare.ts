// Compares a value with what was read back: classes, values and sharing.
import type { Issue } from 'polymapper';
import { Bare, isValueType } from './classes';
import { type Field, fieldsOf, isCarried, isHidden, keyOf, type Member, memberOf, type Model } from './drafts';
import { isId, optionsOf } from './drafts';
import { classOf, isObject, objectsIn, partsOf, shown } from './graph';
import { NESTED_TAG_KEY, tagPlaceOf, TAGS } from './values';

/** Every instance of the model's classes in the value. */
export function instancesIn(model: Model, value: unknown): [any, Member][] {
  return objectsIn(value).flatMap((object) => {
    const member = memberOf(model, object);
    return member ? [[object, member] as [any, Member]] : [];
  });
}

const unboxed = (value: any): unknown => (isObject(value) && 'value' in value ? unboxed(value.value) : value);

const isKnownTag = (value: unknown) => [...TAGS, 'hound', 'sizes'].some((tag) => String(tag) === String(value));

/** A value class that holds null is written as null, which a nullable type reads as itself. */
const isBareNull = (value: any): boolean =>
  value instanceof Bare && ((value as any).value === null || isBareNull((value as any).value));

/** Nothing is copied under a key of a hidden field, or under the key of a `tagFrom` tag. */
function isReserved(copied: Field, member: Member): boolean {
  const keysOf = (field: Field) => [
    field.options.tagFrom,
    ...(isCarried(field, member) ? [] : [field.property, keyOf(field, member), ...(field.options.aliases ?? [])]),
  ];
  const names = [copied.property, keyOf(copied, member)];
  return fieldsOf(member).some((field) => keysOf(field).some((key) => names.includes(key!)));
}

function writesNoKey(value: any, model: Model): boolean {
  const member = memberOf(model, value);
  const isKeyless = (field: Field) =>
    value[field.property] == null ||
    !isCarried(field, member!) ||
    (field.options.inline && writesNoKey(value[field.property], model));
  return member !== undefined && !member.parent && fieldsOf(member).every(isKeyless);
}

/** The changes to a field that the manual documents. */
function mayChange(field: Field, member: Member, before: unknown, after: unknown): boolean {
  if (!isCarried(field, member) || (field.declaredAs === 'nothing' && isReserved(field, member))) return true;
  // What a toJSON gave comes back as plain JSON.
  if (member.family.model.owners.includes(before)) return true;
  if (member.family.model.options.omitNull && before === undefined && after === null) return true;
  // An inline value that writes no key reads back as absent.
  if (field.options.inline && after === undefined && isObject(before)) return writesNoKey(before, member.family.model);
  const place = tagPlaceOf(field, member);
  const isBlank = before === undefined || (place === 'inside' && (before === null || before === ''));
  return (
    place !== undefined &&
    isBlank &&
    (after === undefined ||
      (member.family.options.path !== undefined && isObject(after)) ||
      isValueType(unboxed(after)) ||
      isKnownTag(unboxed(after)))
  );
}

/** Whether a field that is only written has a key that another field reads. Hidden fields need not round-trip. */
export function crossesKeys(member: Member): boolean {
  const fields = fieldsOf(member);
  const read = fields.filter((field) => !isHidden(field, 'fromJson'));
  const keys = read.flatMap((field) => [keyOf(field, member), ...(field.options.aliases ?? [])]);
  return fields.some(
    (field) => !read.includes(field) && !isHidden(field, 'toJson') && keys.includes(keyOf(field, member)),
  );
}

/** Whether the issue refuses an undeclared property that was written, as a near miss of a field's key. */
export function isOwnNearMiss(model: Model, { message, path }: Issue): boolean {
  const keys = model.members.flatMap((member) =>
    fieldsOf(member).flatMap((field) => (field.declaredAs === 'nothing' ? keyOf(field, member) : [])),
  );
  return message.includes(' looks like ') && keys.some((key) => String(path.at(-1)).endsWith(key));
}

/** An object whose id field is unset or hidden is written in full each time. */
function lacksId(instance: any, member: Member): boolean {
  const fields = fieldsOf(member).filter((field) => isId(field, member));
  return (
    fields.length > 0 && fields.every((field) => isHidden(field, 'toJson') || unboxed(instance[field.property]) == null)
  );
}

export function differences(model: Model, written: unknown, read: unknown): string[] {
  const found: string[] = [];
  const [copies, originals] = [new Map<object, object>(), new Map<object, object>()];
  // A view shows a copy of each object, with its declared fields alone.
  const viewed = new Map(objectsIn(model.viewed).map((object) => [object, new Set<object>()]));

  /** `mayRepeat` holds inside an object that lacks its id, whose parts are written again with it. */
  function compare(before: unknown, after: unknown, path: string, mayRepeat = false): unknown {
    if (Object.is(before, after) || (after === null && isBareNull(before))) return;
    if (!isObject(before) || !isObject(after) || classOf(before) !== classOf(after)) {
      return found.push(`${path}: ${shown(before)} came back as ${shown(after)}`);
    }
    const member = memberOf(model, before);
    const repeats = member ? lacksId(before, member) || (mayRepeat && !optionsOf(member).identity) : mayRepeat;
    const views = viewed.get(before);
    if (views?.has(after)) return;
    views?.add(after);
    if (member && !repeats && !views) {
      if (copies.get(before) === after) return;
      if (copies.has(before) || originals.has(after)) return found.push(`${path}: the sharing differs`);
      copies.set(before, after);
      originals.set(after, before);
    }
    const [old, fresh] = [partsOf(before), partsOf(after)];
    for (const key of new Set([...old.keys(), ...fresh.keys()])) {
      const field = member && fieldsOf(member).find(({ property }) => property === key);
      if (field && mayChange(field, member, old.get(key), fresh.get(key))) continue;
      // The object at the end of a path gains the tag.
      if (key === NESTED_TAG_KEY && !old.has(key) && isKnownTag(fresh.get(key))) continue;
      if (views && member && (field?.declaredAs ?? 'nothing') === 'nothing') continue;
      // A partial body keeps its tag in a declared field alone.
      if (model.partials.has(before) && field?.declaredAs === 'nothing' && tagPlaceOf(field, member!)) continue;
      // omitNull leaves out a null that was copied, and no field is there to restore it.
      if (member && !field && model.options.omitNull && old.get(key) === null && !fresh.has(key)) continue;
      compare(old.get(key), fresh.get(key), `${path}.${key}`, repeats);
    }
  }

  compare(written, read, '$');
  return found;
}
