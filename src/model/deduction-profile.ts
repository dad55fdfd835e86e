import { memberOf } from '../values';
import { isLazy } from './accessors';
import type { ClassModel } from './class-model';
import { isRequired, sampleOf } from './defaults';
import type { FieldModel } from './field-model';
import { type Subtype, subtypesWithin } from './hierarchy';
import { claimsOf } from './inline';
import { isNullWhenAbsent, type Kinds, kindsOf, kindsOfBody, kindsOfStyle } from './kinds';
import { isVisible, layoutOf } from './layout';
import type { Model, Position } from './model';
import { acceptsAbsence } from './rules';

/** The spellings of one key: its name, then its aliases. */
type Spellings = readonly string[];

/** What the JSON of a subtype looks like, for deduction. */
export interface Profile {
  readonly subtype: Subtype;
  readonly kinds: Kinds;
  /** Absent for what is matched by its kind alone, as a value class is. */
  readonly keys?: { readonly required: readonly Spellings[]; readonly known: readonly Spellings[] };
}

/** One profile for a class; for an inner hierarchy, one for each class in it. */
export function profilesOf(subtype: Subtype, position: Position, model: Model): Profile[] {
  const { inner } = subtype;
  if (!inner) return [classProfile(subtype, position, model)];
  if (!inner.style.isFlat) return [{ subtype, kinds: kindsOfStyle(inner) }];
  const tag = inner.style.hasTagKey ? [[inner.property!]] : [];
  return subtypesWithin(inner, position.expected)
    .flatMap((member) => profilesOf(member, position, model))
    .map(({ kinds, keys }) => {
      const known = keys?.known.filter(([key]) => key !== inner.property) ?? [];
      return { subtype, kinds, keys: keys && { required: [...tag, ...keys.required], known: [...tag, ...known] } };
    });
}

function classProfile(subtype: Subtype, { args }: Position, model: Model): Profile {
  const body = model.classModel(subtype.type, args);
  const kinds = kindsOfBody(body, (part) => kindsOf(part, model));
  if (body.value || subtype.when) return { subtype, kinds };
  const layout = layoutOf(body);
  const claims = claimsOf(body, model).filter(({ field }) => isVisible(field));
  const slots = layout.slots.filter(({ role }) => role === 'field' || role === 'tag');
  const required = slots.filter(({ role, field }) => role === 'field' && mustBeSent(field!, body, model));
  const others = [...new Set([...layout.defaultKeys(), ...claims.flatMap(({ keys }) => [...keys])])].filter((key) =>
    slots.every(({ keys }) => keys[0] !== key),
  );
  // A choice that must be sent is one key with many spellings.
  const choices = claims
    .filter(({ shape, field }) => shape === 'choice' && mustBeSent(field, body, model))
    .map(({ keys }) => [...keys]);
  const known = [...slots.map(({ keys }) => keys), ...others.map((key) => [key])];
  return { subtype, kinds, keys: { required: [...required.map(({ keys }) => keys), ...choices], known } };
}

/** Whether reading fails without the field's key. */
export function mustBeSent(field: FieldModel, owner: ClassModel, model: Model): boolean {
  if (!field.reads || isNullWhenAbsent(field, model)) return false;
  const sample = isLazy(memberOf(owner.type, field.property)) ? {} : sampleOf(owner);
  return isRequired(field, sample) && !acceptsAbsence(field.type);
}
