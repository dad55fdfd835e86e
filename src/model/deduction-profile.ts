import { memberOf } from '../values';
import { isLazy } from './accessors';
import type { ClassModel } from './class-model';
import { isRequired, sampleOf } from './defaults';
import { type FieldModel, keyed } from './field-model';
import { classesWithin, type Hierarchy, type Subtype, subtypesWithin } from './hierarchy';
import { claimsOf } from './inline';
import { isNullWhenAbsent, type Kinds, kindsOf, kindsOfBody, kindsOfStyle } from './kinds';
import { isVisible, layoutOf } from './layout';
import type { Model, Position } from './model';
import { eitherOf, isReshaped, ofKinds, type Readable, readableAs } from './readable-values';
import { acceptsAbsence } from './standard-schema';
import { isDeduced, tagKeyAmongFields, tagPathWithin } from './tag-placement';

/** The spellings of one key: its name, then its aliases. */
type Spellings = readonly string[];

export interface ValueCheck extends Readable {
  readonly key: string;
}

/** What the JSON of a subtype looks like, for deduction. */
export interface Profile {
  readonly subtype: Subtype;
  readonly kinds: Kinds;
  /** Absent for what is matched by its kind alone, as a value class is. */
  readonly keys?: { readonly required: readonly Spellings[]; readonly known: readonly Spellings[] };
  /** What its fields may read. */
  readonly checks: readonly ValueCheck[];
  /** For a value class: what its one field may read. */
  readonly whole?: Readable;
}

/**
 * One profile for a class; for an inner hierarchy, one for each class in it.
 * `tagKeys` hold the tags of the hierarchies around, so a field under such a key is not read from the JSON.
 */
export function profilesOf(subtype: Subtype, position: Position, tagKeys: readonly string[], model: Model): Profile[] {
  const { inner } = subtype;
  if (!inner) return [classProfile(subtype, position, tagKeys, model)];
  if (!inner.style.isFlat) return [{ subtype, kinds: kindsOfStyle(inner), checks: [] }];
  const tagKey = tagPathWithin(inner)?.[0];
  const tag = tagKey === undefined ? [] : [[tagKey]];
  const within = [...tagKeys, ...[inner.property ?? tagKey ?? []].flat()];
  const tagChecks = tagChecksOf(inner, model);
  return subtypesWithin(inner, position.expected).flatMap((member) =>
    profilesOf(member, position, within, model).map(({ kinds, keys, checks }) => {
      const known = keys?.known.filter(([key]) => key !== (inner.property ?? tagKey)) ?? [];

      return {
        subtype,
        kinds,
        keys: keys && { required: [...tag, ...keys.required], known: [...tag, ...known] },
        checks: isDeduced(inner) && inner.onUnknown === 'error' && !inner.defaultSubtype ? checks : tagChecks,
      };
    }),
  );
}

/** An inner hierarchy chooses its class by tag, so only an unknown tag can rule it out during deduction. */
function tagChecksOf(inner: Hierarchy, model: Model): ValueCheck[] {
  const key = tagKeyAmongFields(inner);
  const mayRetag = classesWithin(inner, undefined).some((type) => isReshaped(model.classModel(type), model));
  if (key === undefined || inner.onUnknown !== 'error' || mayRetag) return [];
  const values = new Set(inner.subtypes.flatMap(({ tags, aliases }) => [...tags, ...aliases]));
  return [{ ...ofKinds('null'), key, values, isLoose: true }];
}

function checksOf(body: ClassModel, tagKeys: readonly string[], model: Model): ValueCheck[] {
  const holdsTag = ({ key, property }: FieldModel): boolean =>
    [...tagKeys, ...model.tagsOf(body.type).keys()].some((tagKey) => tagKey === key || tagKey === property);
  return keyed(isReshaped(body, model) ? [] : layoutOf(body).fields)
    .filter((field) => field.reads && !field.filter && field.tagFrom === undefined && !holdsTag(field))
    .map(({ key, type, optional }) => ({
      key,
      ...eitherOf(readableAs(type, model), optional ? ofKinds('null') : ofKinds()),
    }));
}

function classProfile(subtype: Subtype, { args }: Position, tagKeys: readonly string[], model: Model): Profile {
  const body = model.classModel(subtype.type, args);
  const kinds = kindsOfBody(body, (part) => kindsOf(part, model));
  const whole = body.value && !isReshaped(body, model) ? readableAs(body.value.type, model) : undefined;
  if (body.value || subtype.when) return { subtype, kinds, checks: [], whole };
  const layout = layoutOf(body);
  const claims = claimsOf(body, model).filter(({ field }) => isVisible(field));
  const slots = layout.slots.filter(({ role }) => role === 'field' || role === 'tag');
  const required = slots.filter(({ role, field }) => role === 'field' && mustBeSent(field!, body, model));
  const others = [...new Set([...layout.defaultKeys(), ...claims.flatMap(({ keys }) => [...keys])])].filter((key) =>
    slots.every(({ keys }) => keys[0] !== key),
  );
  // A required inline wrapper object needs exactly one of its tags as a key, so its tags count as aliases of one key.
  const choices = claims
    .filter(({ shape, field }) => shape === 'choice' && mustBeSent(field, body, model))
    .map(({ keys }) => [...keys]);
  const known = [...slots.map(({ keys }) => keys), ...others.map((key) => [key])];
  const keys = { required: [...required.map((slot) => slot.keys), ...choices], known };
  return { subtype, kinds, keys, checks: checksOf(body, tagKeys, model) };
}

/** Whether reading fails without the field's key. */
export function mustBeSent(field: FieldModel, owner: ClassModel, model: Model): boolean {
  if (!field.reads || isNullWhenAbsent(field, model)) return false;
  const sample = isLazy(memberOf(owner.type, field.property)) ? {} : sampleOf(owner);
  return isRequired(field, sample) && !acceptsAbsence(field.type);
}
