// What a class declares on the way to a tag that stands in a nested object.
import type { Undeclared } from '../declare/options';
import { type Bag, isObject } from '../values';
import type { ClassModel } from './class-model';
import { mustBeSent } from './deduction-profile';
import type { FieldModel } from './field-model';
import { claimsOf } from './inline';
import { kindsOf, mayRead } from './kinds';
import { layoutOf, layoutOfObject } from './layout';
import type { Model } from './model';
import { type Type, withoutNull } from './type';

/** One key on the way. Several tags may share their first keys, so the steps form a tree. */
export interface PathStep<Place> {
  readonly key: string;
  /** The tag that stands under this key. */
  readonly place?: Place;
  readonly below: readonly PathStep<Place>[];
  readonly field?: FieldModel;
  /** Whether the instance has a place for what stands under the key. */
  readonly isKept: boolean;
  /** Whether the object under the key needs more than its tags to be read. */
  readonly needsMore: boolean;
  /** Whether further keys are an issue, in an object that the class does not declare. */
  readonly refusesOthers: boolean;
  /** Whether a class's adapter reads the object that has this key. */
  readonly isAdapted: boolean;
}

/** What reads an object on the way: a class, a type that keeps any key, or nothing. */
type Reader = { owner: ClassModel; policy: Undeclared } | 'free' | 'none' | 'strict';

export function pathStepsOf<Place extends { path?: readonly string[] }>(
  reader: Reader,
  places: readonly Place[],
  model: Model,
  level = 0,
): PathStep<Place>[] {
  return [...new Set(places.map(({ path }) => path![level]))].map((key) => {
    const within = places.filter(({ path }) => path![level] === key);
    const place = within.find(({ path }) => path!.length === level + 1);
    const { field, next } = lookAt(key, reader, place !== undefined, model);
    const below = place ? [] : pathStepsOf(next, within, model, level + 1);
    const isOnTheWay = (other: FieldModel): boolean => below.some((step) => step.key === other.key && !step.needsMore);
    return {
      key,
      place,
      below,
      field,
      isKept: field !== undefined || next === 'free',
      needsMore:
        typeof next === 'object' &&
        next.owner.fields.some((other) => !isOnTheWay(other) && mustBeSent(other, next.owner, model)),
      isAdapted: typeof reader === 'object' && reader.owner.adapter?.read !== undefined,
      refusesOthers: next === 'strict',
    };
  });
}

function lookAt(key: string, reader: Reader, isTagKey: boolean, model: Model): { field?: FieldModel; next: Reader } {
  if (typeof reader === 'string') return { next: reader };
  const { owner, policy } = reader;
  const layout = layoutOf(owner);
  const field = layout.fieldAt(key);
  if (field?.reads) return { field, next: isTagKey ? 'free' : readerOf(withoutNull(field.type), model) };
  if (claimsOf(owner, model).some(({ keys }) => keys.has(key))) return { next: 'free' };
  if (policy === 'copy' && layout.defaultKeys().includes(key)) return { next: 'free' };
  return { next: policy === 'error' && !field?.writes && !owner.adapter?.read ? 'strict' : 'none' };
}

function readerOf(type: Type, model: Model): Reader {
  if (type.kind === 'record' || type.kind === 'map') {
    return mayRead(kindsOf(type.item, model), 'string') ? 'free' : 'none';
  }
  const owner = type.kind === 'class' && !model.positionOf(type) ? model.classesOf(type)[0] : undefined;
  return owner && !owner.value ? { owner, policy: owner.undeclared } : 'free';
}

/** The steps to one tag, from the first key to the tag's own. */
export function stepsAlong(path: readonly string[], owner: ClassModel, model: Model): PathStep<unknown>[] {
  const along = ([step]: readonly PathStep<unknown>[]): PathStep<unknown>[] =>
    step ? [step, ...along(step.below)] : [];
  return along(pathStepsOf({ owner, policy: owner.undeclared }, [{ path }], model));
}

/** What an instance, or a plain row, holds at the end of a path of JSON keys. A hidden field holds nothing. */
export function heldAlong(path: readonly string[], instance: Bag, model: Model): unknown {
  return path.reduce<unknown>((holder, key) => {
    if (!isObject(holder)) return undefined;
    const layout = layoutOfObject(holder, model);
    const property = layout.fieldAt(key)?.property ?? key;
    return layout.hides(property) ? undefined : layout.valueOf(holder, property);
  }, instance);
}
