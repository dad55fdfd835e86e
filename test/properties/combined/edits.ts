// Makes a patch that names one slot of a value: the difference between its JSON before and after an edit of that slot.
import { Bare, Vault } from './classes';
import { fieldsOf, isCarried, isId, memberOf, type Model } from './drafts';
import { altered, heldAt, isList, isObject, isPlain, objectsIn, put, type Slot, slotsOf, whileHolding } from './graph';
import { withDigitsHeld } from './inputs';
import { hasIdentities } from './stored';
import type { Subject } from './subject';
import { tagPlaceOf } from './values';

export interface Edit extends Slot {
  /** What the slot is to hold. */
  next: unknown;
  /** Whether the patch has `next` itself, so that the slot must hold exactly that afterwards. */
  isExact?: boolean;
}

/** Each gives an edit at or beside a slot, where it applies. To cover a new kind of patch, add an entry. */
export const EDITS: Record<string, (slot: Slot, held: any, model: Model) => Edit | false> = {
  change: (slot, held) => altered(held) !== undefined && { ...slot, next: altered(held), isExact: true },
  remove: (slot, held, model) => !hasIdentities(model, held) && { ...slot, next: undefined },
  setNull: (slot, held, model) => !hasIdentities(model, held) && { ...slot, next: null },
  emptyList: (slot, held, model) => isList(held) && !hasIdentities(model, held) && { ...slot, next: [] },
  addEntry: ({ holder }, held) =>
    (holder instanceof Map || isPlain(holder)) && altered(held) !== undefined && { holder, key: 7, next: held },
  anotherId(slot, held, model) {
    const member = isObject(held) && !isPlain(held) ? memberOf(model, held) : undefined;
    const id = member && fieldsOf(member).find((field) => isId(field, member))?.property;
    if (!id || altered(held[id]) === undefined) return false;
    const other = Object.assign(Object.create(Object.getPrototypeOf(held)), held);
    return { ...slot, next: Object.assign(other, { [id]: altered(held[id]) }) };
  },
};

/** The merge patch from one JSON value to another, or undefined where they are equal. */
function difference(from: unknown, to: unknown): unknown {
  if (JSON.stringify(from) === JSON.stringify(to)) return undefined;
  if (!isPlain(from) || !isPlain(to)) return to ?? null;
  const [before, after, patch] = [new Map(Object.entries(from)), new Map(Object.entries(to)), {}];
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    put({ holder: patch, key }, difference(before.get(key), after.get(key)));
  }
  return Object.keys(patch).length > 0 ? patch : undefined;
}

/** Null sets a nullable field of an instance. It deletes any other key, and any key in the JSON of an adapter. */
function isNullable(model: Model, { holder, key }: Slot): boolean {
  if (model.adapted.length > 0 || model.members.some(({ options }) => options.adapter)) return false;
  const member = isPlain(holder) ? undefined : memberOf(model, holder);
  const field = member && fieldsOf(member).find(({ property }) => property === key);
  return field?.declaredAs === 'field' && field.part.isNullable === true;
}

/** Under `omitEmpty`, an object that loses its last field loses its content key. Null there names all of the content. */
function deletesContent(model: Model, { holder }: Slot, patch: string): boolean {
  const member = memberOf(model, holder);
  const { omitEmpty, content = 'value' } = member?.family.options ?? {};
  return omitEmpty === true && patch.includes(`${typeof content === 'string' ? content : member!.tag}":null`);
}

/** The slots that a patch can name alone. An array is replaced whole, and a tag or an id stands for its whole object. */
function namableSlots(model: Model, root: unknown): Slot[] {
  const isArrayInJson = (object: object) => {
    const member = memberOf(model, object);
    return isList(object) || (member?.parent && member.family.options.style === 'wrapper-array');
  };
  const listed = new Set(objectsIn(objectsIn(root).filter(isArrayInJson), (slot) => heldAt(slot) !== root));
  const isNamable = ({ holder, key }: Slot) => {
    if (listed.has(holder) || (holder instanceof Vault && key === 'pin')) return false;
    const member = memberOf(model, holder);
    const field = member && fieldsOf(member).find(({ property }) => property === key);
    return !field || (isCarried(field, member) && !tagPlaceOf(field, member) && !isId(field, member));
  };
  // A value class has no key for its field, so a patch for that field names the whole instance.
  const holders = objectsIn(root, isNamable).filter((holder) => !(holder instanceof Bare));
  return holders.flatMap(slotsOf).filter(isNamable);
}

/** An edit of the first kind that applies, with its patch. It leaves the value as it is. */
export function patchFor({ model, write }: Subject, value: unknown, kinds: string[]) {
  const slots = namableSlots(model, value);
  const { value: before } = write(value);
  if (before === undefined) return undefined;
  for (const kind of kinds) {
    const edits = slots.flatMap((slot) => EDITS[kind](slot, heldAt(slot), model) || []);
    if (edits.length === 0) continue;
    // The later slots are the deeper ones.
    const edit = edits[edits.length - 1 - Math.min(model.roll(edits.length), model.roll(edits.length))];
    const { value: after } = whileHolding(edit, edit.next, () => write(value));
    if (after === undefined) continue;
    const patch = difference(...([before, after].map((text) => JSON.parse(withDigitsHeld(text))) as [any, any]));
    if (!isPlain(patch)) continue;
    const text = JSON.stringify(patch);
    // A parsed patch has no long digits. An array or a null that the edit did not put there names more than the slot.
    const namesMore = (text.includes('[') && !isList(edit.next)) || (text.includes('null') && edit.next != null);
    if (text.includes('digits:') || namesMore || deletesContent(model, edit, text)) continue;
    const writesNull = edit.next === null && after.split('null').length > before.split('null').length;
    return { patch, edit: { ...edit, isExact: edit.isExact || (writesNull && isNullable(model, edit)) } };
  }
  return undefined;
}
