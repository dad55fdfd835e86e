// Whether a part of what a `toJSON` gave is an unchanged copy of the value that it stands for.
import { quietly } from '../../errors';
import { dataPropertiesOf, valueAt } from '../../model/accessors';
import type { FieldModel } from '../../model/field-model';
import { type Layout, layoutOfObject } from '../../model/layout';
import type { Model } from '../../model/model';
import { type Bag, cached, isBytes, isKeyed, isMap, isObject, isPlainObject, isSameJson, ownValue } from '../../values';
import { callToJson, usesToJson } from './to-json';
import { isIterable, isLazyReference, unwrap } from './wrappers';

export const isFlat = (json: unknown): json is Bag | unknown[] => Array.isArray(json) || isPlainObject(json);

/** The layout of an instance whose class has declarations. */
export function declaredLayoutOf(value: Bag, model: Model): Layout | undefined {
  const layout = layoutOfObject(value, model);
  // A mapped type may have no declaration of its own, and still keep properties out.
  return (layout.owner.isDeclared || layout.properties.size > 0) && !isPlainObject(value) ? layout : undefined;
}

/** The items of a list or a collection. Undefined for anything else, and for a collection that is not loaded. */
export function listed(value: Bag): unknown[] | undefined {
  return isIterable(value) && !isMap(value) && !isBytes(value) ? quietly(() => [...value]) : undefined;
}

export function partOf(whole: Bag, key: string): unknown {
  return quietly(() => (isMap(whole) ? whole.get(key) : valueAt(whole, key)));
}

/** Compares the parts of one result, each once. */
export class Copies {
  private readonly verdicts = new Map<unknown, Map<unknown, boolean>>();

  constructor(private readonly model: Model) {}

  isUnchanged(given: unknown, copy: unknown): boolean {
    const value = isLazyReference(Object(given) as Bag) || isFlat(copy) ? unwrap(given, this.model) : given;
    if (Object.is(given, copy) || Object.is(value, copy)) return true;
    if (!isObject(value)) return false;
    const known = cached(this.verdicts, copy, () => new Map<unknown, boolean>());
    // A pair that is met again within itself counts as equal, which ends a cycle.
    if (!known.has(value)) known.set(value, true).set(value, this.compare(value, copy));
    return known.get(value)!;
  }

  private compare(value: Bag, copy: unknown): boolean {
    const layout = declaredLayoutOf(value, this.model);
    if (layout) return isPlainObject(copy) && this.hasAllOf(value, copy, layout);
    const items = listed(value);
    if (items) {
      return (
        Array.isArray(copy) &&
        copy.length === items.length &&
        items.every((item, index) => this.isUnchanged(item, copy[index]))
      );
    }
    const [own, other] = [value, copy].map(jsonFormOf);
    if (!isObject(own) || !isObject(other) || Array.isArray(own)) return isSameJson(own, other);
    // Keys of a Map that have the same text have lost all their entries but one.
    if (isMap(value) && Object.keys(own).length < value.size) return false;
    const keys = new Set([...Object.keys(own), ...Object.keys(other)]);
    // The value's own `toJSON` has flattened its parts too, so the part itself is asked first.
    return [...keys].every((key) => {
      const [part, copied] = [ownValue(own, key), ownValue(other, key)];
      const original = part === undefined || isMap(value) ? undefined : partOf(value, key);
      return (original !== undefined && this.isUnchanged(original, copied)) || this.isUnchanged(part, copied);
    });
  }

  /** Whether the copy has all that the declarations would write, and nothing of its own. */
  private hasAllOf(instance: Bag, copy: Bag, layout: Layout): boolean {
    const { owner } = layout;
    const isCopied = (property: string): boolean => {
      const [held, field] = [quietly(() => layout.valueOf(instance, property)), layout.fieldOf(property)];
      const isHidden = layout.hides(property) && (held !== undefined || layout.properties.has(property));
      if (isHidden || typeof held === 'function' || this.isUnchanged(held, ownValue(copy, property))) return true;
      if (field) return !Object.hasOwn(copy, property) && followsFrom(copy, instance, field, layout);
      // An adapter may write any property, so the copy's choice could not be kept.
      if (owner.adapter?.write) return false;
      return isRelation(held) || (owner.undeclared !== 'copy' && !Object.hasOwn(copy, property));
    };
    return [...new Set([...layout.properties, ...dataPropertiesOf(instance), ...Object.keys(copy)])].every(isCopied);
  }
}

/** A copy lacks getters. A getter does not count as left out where the copied properties give its value. */
function followsFrom(copy: Bag, instance: Bag, { property, hasGetter }: FieldModel, layout: Layout): boolean {
  if (!hasGetter) return false;
  const rebuilt = Object.create(Object.getPrototypeOf(instance) as object) as Bag;
  for (const key of Object.keys(copy)) Object.defineProperty(rebuilt, key, { value: partOf(instance, key) });
  const [held, again] = [instance, rebuilt].map((object) => quietly(() => layout.valueOf(object, property)));
  return isSameJson(held, again);
}

function jsonFormOf(value: unknown): unknown {
  if (isMap(value)) return Object.fromEntries(value);
  return isObject(value) && usesToJson(value) ? quietly(() => callToJson(value)) : value;
}

/** An entity, or a reference to one, or a list of them. */
function isRelation(held: unknown): boolean {
  if (Array.isArray(held)) return held.length > 0 && held.every(isRelation);
  return isKeyed(held) && !isPlainObject(held) && (isIterable(held) || typeof jsonFormOf(held) !== 'string');
}
