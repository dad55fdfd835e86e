import { memberOf } from '../values';
import { isLazy } from './accessors';
import type { ClassModel } from './class-model';
import { isRequired, sampleOf } from './defaults';
import type { FieldModel } from './fields';
import { type Subtype, subtypesWithin } from './hierarchy';
import { isNullWhenAbsent, type Kinds, kindsOf, kindsOfBody, kindsOfStyle } from './kinds';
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
  if (inner.style !== 'property' && inner.style !== 'deduce') return [{ subtype, kinds: kindsOfStyle(inner) }];
  const tag = inner.style === 'property' ? [[inner.property!]] : [];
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
  const visible = body.fields.filter(({ reads, writes }) => reads || writes);
  const tagKeys = visible.flatMap(({ tagFrom }) => tagFrom ?? []);
  const required = visible.filter((field) => mustBeSent(field, body, model) && !tagKeys.includes(field.key));
  const others = [...new Set([...undeclaredKeysOf(body), ...tagKeys])].filter((key) =>
    visible.every((field) => field.key !== key),
  );
  const spellings = ({ key, aliases }: FieldModel): Spellings => [key, ...aliases];
  const known = [...visible.map(spellings), ...others.map((key) => [key])];
  return { subtype, kinds, keys: { required: required.map(spellings), known } };
}

/** Whether reading fails without the field's key. */
export function mustBeSent(field: FieldModel, owner: ClassModel, model: Model): boolean {
  if (!field.reads || isNullWhenAbsent(field, model)) return false;
  const sample = isLazy(memberOf(owner.type, field.property)) ? {} : sampleOf(owner);
  return isRequired(field, sample) && !acceptsAbsence(field.type);
}

/** The keys of a new instance's own properties that have no declaration. */
export function undeclaredKeysOf(model: ClassModel): string[] {
  const sample = sampleOf(model);
  const declared = new Set([...model.fields.map(({ property }) => property), ...model.transient]);
  return Object.keys(sample)
    .filter((property) => !declared.has(property) && typeof sample[property] !== 'function')
    .map((property) => model.namer?.keyOf(property) ?? property);
}
