// Whether a part of what a `toJSON` gave is an unchanged copy of the value that it stands for.
import { quietly } from '../../errors';
import { dataPropertiesOf, valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import type { Model } from '../../model/model';
import {
  type Bag,
  cached,
  classOf,
  isBytes,
  isKeyed,
  isMap,
  isObject,
  isPlainObject,
  isSameJson,
  ownValue,
} from '../../values';
import { callToJson, usesToJson } from './to-json';
import { isIterable, unwrap } from './wrappers';

export const isFlat = (json: unknown): json is Bag | unknown[] => Array.isArray(json) || isPlainObject(json);

/** The model of an instance whose class has declarations. */
export function declaredModelOf(value: Bag, model: Model): ClassModel | undefined {
  const owner = isPlainObject(value) ? undefined : model.classModel(classOf(value));
  return owner?.isDeclared ? owner : undefined;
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
    const value = unwrap(given);
    if (Object.is(given, copy) || Object.is(value, copy)) return true;
    if (!isObject(value)) return false;
    const known = cached(this.verdicts, copy, () => new Map<unknown, boolean>());
    // A pair that is met again within itself counts as equal, which ends a cycle.
    if (!known.has(value)) known.set(value, true).set(value, this.compare(value, copy));
    return known.get(value)!;
  }

  private compare(value: Bag, copy: unknown): boolean {
    const owner = declaredModelOf(value, this.model);
    if (owner) return isPlainObject(copy) && this.hasAllOf(value, copy, owner);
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
    const keys = new Set([...Object.keys(own), ...Object.keys(other)]);
    // The value's own `toJSON` has flattened its parts too, so the part itself is asked first.
    return [...keys].every(
      (key) =>
        (own[key] !== undefined && this.isUnchanged(partOf(value, key), other[key])) ||
        this.isUnchanged(own[key], other[key]),
    );
  }

  /** Whether the copy has all that the declarations would write, and nothing of its own. */
  private hasAllOf(instance: Bag, copy: Bag, owner: ClassModel): boolean {
    const properties = dataPropertiesOf(instance);
    const fields = new Map(owner.fields.map((field) => [field.property, field]));
    const isCopied = (property: string): boolean => {
      const [held, field] = [partOf(instance, property), fields.get(property)];
      if (field ? !field.writes : owner.transient.includes(property) || typeof held === 'function') return true;
      if (this.isUnchanged(held, ownValue(copy, property))) return true;
      if (field) return !Object.hasOwn(copy, property) && this.followsFrom(copy, instance, field);
      // An adapter may write any property, so the copy's choice could not be kept.
      if (owner.adapter?.write) return false;
      return isRelation(held) || (owner.undeclared !== 'copy' && !Object.hasOwn(copy, property));
    };
    return (
      [...new Set([...properties, ...Object.keys(copy)])].every(isCopied) &&
      owner.fields.every((field) =>
        field.access && field.writes ? this.followsFrom(copy, instance, field) : isCopied(field.property),
      )
    );
  }

  /** A copy lacks getters and private fields. They are not left out where the copied properties give their value. */
  private followsFrom(copy: Bag, instance: Bag, { property, access, hasGetter }: FieldModel): boolean {
    if (!hasGetter) return false;
    const rebuilt = Object.create(Object.getPrototypeOf(instance) as object) as Bag;
    for (const key of Object.keys(copy)) Object.defineProperty(rebuilt, key, { value: partOf(instance, key) });
    const valueIn = (object: Bag): unknown => quietly(() => (access ? access.get!(object) : valueAt(object, property)));
    const held = valueIn(instance);
    return isSameJson(held, valueIn(rebuilt)) || this.isUnchanged(held, ownValue(copy, property));
  }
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
