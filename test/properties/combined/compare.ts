// Compares a value with what was read back: classes, values and sharing.
import { inspect } from 'node:util';
import { type Field, fieldsOf, isCarried, isHidden, keyOf, type Member, memberOf, type Model } from './drafts';
import { optionsOf } from './drafts';
import { tagPlaceOf, TAGS } from './values';

export const shown = (value: unknown) => inspect(value, { depth: null, sorted: true, breakLength: Infinity });

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** A Map's entries are compared by key, since JSON objects have no order. */
function partsOf(value: object): Map<unknown, unknown> {
  if (value instanceof Map) return value;
  if (value instanceof Date) return new Map([['time', value.getTime()]]);
  return new Map(Object.entries(value instanceof Set ? [...value] : value));
}

/** Every instance of the model's classes in the value. */
export function instancesIn(model: Model, value: unknown): [any, Member][] {
  const objects = new Set([value].filter(isObject));
  for (const object of objects) for (const part of partsOf(object).values()) if (isObject(part)) objects.add(part);
  return [...objects].flatMap((object) => {
    const member = memberOf(model, object);
    return member ? [[object, member] as [any, Member]] : [];
  });
}

const unboxed = (value: any): unknown => (isObject(value) && 'value' in value ? unboxed(value.value) : value);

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
  if (member.family.model.options.omitNull && before === undefined && after === null) return true;
  // An inline value that writes no key reads back as absent.
  if (field.options.inline && after === undefined && isObject(before)) return writesNoKey(before, member.family.model);
  const place = tagPlaceOf(field, member);
  const isBlank = before === undefined || (place === 'inside' && (before === null || before === ''));
  return (
    place !== undefined &&
    isBlank &&
    (after === undefined || [...TAGS, 'hound'].some((tag) => String(tag) === String(unboxed(after))))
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

/** An object whose id field is unset or hidden is written in full each time. */
function lacksId(instance: any, member: Member): boolean {
  const form = optionsOf(member).identity;
  const identity = typeof form === 'object' ? form.key : form;
  const fields = fieldsOf(member).filter(
    (field) => field.declaredAs === 'field' && !field.options.inline && keyOf(field, member) === identity,
  );
  return (
    fields.length > 0 && fields.every((field) => isHidden(field, 'toJson') || unboxed(instance[field.property]) == null)
  );
}

const classOf = (value: object) => Object.getPrototypeOf(value)?.constructor.name;

export function differences(model: Model, written: unknown, read: unknown): string[] {
  const found: string[] = [];
  const [copies, originals] = [new Map<object, object>(), new Map<object, object>()];

  /** `mayRepeat` holds inside an object that lacks its id, whose parts are written again with it. */
  function compare(before: unknown, after: unknown, path: string, mayRepeat = false): unknown {
    if (Object.is(before, after)) return;
    if (!isObject(before) || !isObject(after) || classOf(before) !== classOf(after)) {
      return found.push(`${path}: ${shown(before)} came back as ${shown(after)}`);
    }
    const member = memberOf(model, before);
    const repeats = member ? lacksId(before, member) || (mayRepeat && !optionsOf(member).identity) : mayRepeat;
    if (member && !repeats) {
      if (copies.get(before) === after) return;
      if (copies.has(before) || originals.has(after)) return found.push(`${path}: the sharing differs`);
      copies.set(before, after);
      originals.set(after, before);
    }
    const [old, fresh] = [partsOf(before), partsOf(after)];
    for (const key of new Set([...old.keys(), ...fresh.keys()])) {
      const field = member && fieldsOf(member).find(({ property }) => property === key);
      if (field && mayChange(field, member, old.get(key), fresh.get(key))) continue;
      // omitNull leaves out a null that was copied, and no field is there to restore it.
      if (member && !field && model.options.omitNull && old.get(key) === null && !fresh.has(key)) continue;
      compare(old.get(key), fresh.get(key), `${path}.${key}`, repeats);
    }
  }

  compare(written, read, '$');
  return found;
}
