// The `toJSON` of a collection, a reference or an entity copies the instances within it to plain objects, including
// their hidden fields. An unchanged copy is replaced by its instance, so that the instance's declarations apply.
// Whatever `toJSON` changed is written as `toJSON` gave it, without the hidden fields.
import { quietly } from '../../errors';
import type { Layout } from '../../model/layout';
import type { Model } from '../../model/model';
import { standIn } from '../../model/stand-in';
import { type Bag, cached, isMap, isObject, isPlainObject, isSet, ownValue } from '../../values';
import { carryOverKeys } from '../core/original-keys';
import { carryOverTag } from '../core/original-tags';
import { Copies, declaredLayoutOf, isFlat, listed, partOf } from './copies';
import { usesToJson } from './to-json';
import { isIterable, unwrap, unwrapFor } from './wrappers';

/** Marks a copy that cannot be replaced by its instance, because an adapter would write what the copy left out. */
const UNFIT = Symbol('unfit');

/** What to write for `source`, whose `toJSON` gave `result`. */
export function withInstances(source: Bag, result: unknown, model: Model): unknown {
  const copies = new Copies(model);
  const [entered, compared] = [new Set<unknown>(), new Set<unknown>()];

  function restore(given: unknown, json: unknown): unknown {
    if (!isFlat(json) || entered.has(json)) return json;
    const held = unwrapFor(Array.isArray(json) ? [] : Object.keys(json), given, model);
    if (!isObject(held) || held === json) return json;
    entered.add(json);
    const restored = Array.isArray(json) ? restoreItems(held, json) : restoreObject(held, json);
    entered.delete(json);
    return restored;
  }

  /** Once a list is sorted, filtered or changed, nothing says which item a copy was made from. */
  function restoreItems(held: Bag, json: unknown[]): unknown {
    const isRecord = isPlainObject(held) && !isIterable(held) && held !== source;
    const items = isMap(held) ? [...held] : isRecord ? Object.entries(held) : listed(held);
    // A collection that is not loaded cannot be listed. Its toJSON may still say that it is empty, which is not so.
    if (!items) return json.length === 0 && isIterable(held) && !quietly(() => [...held]) ? undefined : json;
    return copies.isUnchanged(items, json)
      ? json.map((item, index) => restore(items[index], item))
      : new Originals([held, items], model).withoutHidden(json);
  }

  function restoreObject(held: Bag, json: Bag): unknown {
    const layout = held === source ? undefined : declaredLayoutOf(held, model);
    const instance = layout && copies.isUnchanged(held, json) ? withRelationsAsCopied(held, json) : UNFIT;
    if (instance !== UNFIT) return instance;
    const parts = byKey(held);
    const shown = Object.keys(json).filter((key) => !layout || !keepsOut(layout, held, key));
    return Object.fromEntries(shown.map((key) => [key, inside(parts, json, key)]));
  }

  function inside(held: Bag, json: Bag, key: string): unknown {
    const copy = ownValue(json, key);
    return isObject(copy) ? restore(partOf(held, key), copy) : copy;
  }

  /**
   * Returns a value that was copied unchanged, but takes its undeclared relations from the copy, because an ORM omits
   * some relations and replaces others with ids. If no relation differs, it returns the value itself.
   */
  function withRelationsAsCopied(given: unknown, json: unknown): unknown {
    const value = isFlat(json) ? unwrap(given, model) : undefined;
    if (!isObject(value) || value === json || compared.has(json)) return given;
    compared.add(json);
    const layout = declaredLayoutOf(value, model);
    const items = layout ? undefined : listed(value);
    const entries = layout
      ? writtenBy(layout, value)
      : [...(items?.entries() ?? (isMap(value) ? value : isPlainObject(value) ? Object.entries(value) : []))];
    const parts = entries.map(([key, part]): [unknown, unknown] => {
      const [name, copy] = [String(key), json as Bag];
      const isRelation = layout && !layout.fieldOf(name) && isObject(part);
      if (isRelation && !copies.isUnchanged(part, ownValue(copy, name))) return [key, inside(value, copy, name)];
      const kept = withRelationsAsCopied(part, ownValue(copy, name));
      // A relation's own toJSON may say more than the copy does, since it does not know what stands around it.
      return [key, isRelation && (kept === UNFIT || usesToJson(part)) ? inside(value, copy, name) : kept];
    });
    compared.delete(json);
    if (parts.every(([, part], index) => Object.is(part, entries[index][1]))) return given;
    if (layout?.owner.adapter?.write || parts.some(([, part]) => part === UNFIT)) return UNFIT;
    if (layout) return standInFor(value, layout, parts as [string, unknown][]);
    if (!items) return isMap(value) ? new Map(parts) : Object.fromEntries(parts as [string, unknown][]);
    return isSet(value) ? new Set(parts.map(([, part]) => part)) : parts.map(([, part]) => part);
  }

  return restore(source, result);
}

/** The properties that writing would take from an instance, with their values. */
function writtenBy(layout: Layout, instance: Bag): [string, unknown][] {
  const { fields, undeclared, value } = layout.owner;
  const declared = fields.flatMap(({ writes, property }) => (writes ? property : []));
  const others = undeclared === 'copy' && !value ? layout.undeclaredOf(instance) : [];
  return [...declared, ...others].map((property) => [property, layout.valueOf(instance, property)]);
}

function standInFor(instance: Bag, { owner }: Layout, parts: [string, unknown][]): Bag {
  const copy = standIn(owner, parts);
  carryOverTag(instance, copy);
  carryOverKeys(instance, copy);
  return copy;
}

/** A map that is copied to an object has its keys as text. */
function byKey(held: Bag): Bag {
  if (!isMap(held)) return held;
  return Object.fromEntries([...held].map(([key, value]) => [quietly(() => String(key)), value])) as Bag;
}

/** Whether a key of a copy is one that the instance hides, or leaves out by its allow-list. A key that was added is neither. */
function keepsOut(layout: Layout, instance: Bag, key: string): boolean {
  if (layout.properties.has(key)) return layout.hides(key);
  return (layout.owner.undeclared !== 'copy' || layout.hides(key)) && layout.undeclaredOf(instance).includes(key);
}

/** The values that a part of the result may have been copied from. */
class Originals {
  private readonly objects = new Set<Bag>();
  /** The entries of the maps among the values, since `toJSON` may have copied a map to a list of pairs. */
  private readonly entries: unknown[] = [];
  private asItems: Originals | undefined;
  private readonly hidden = new Map<string, boolean>();
  private readonly below = new Map<string, Originals>();

  constructor(
    values: readonly unknown[],
    private readonly model: Model,
  ) {
    const all = new Set(values);
    for (const value of all) {
      all.add(unwrap(value, model));
      const items = isObject(value) ? listed(value) : undefined;
      if (items) for (const item of items) all.add(item);
      else if (isObject(value)) this.objects.add(value).add(byKey(value));
      if (isMap(value)) this.entries.push([...value]);
    }
  }

  /** The JSON less each key that one of the originals hides. */
  withoutHidden(json: unknown): unknown {
    if (this.objects.size === 0 || !isFlat(json)) return json;
    if (Array.isArray(json)) {
      this.asItems ??= this.entries.length === 0 ? this : new Originals([...this.objects, ...this.entries], this.model);
      return json.map((item) => this.asItems!.withoutHidden(item));
    }
    const shown = Object.keys(json).filter((key) => !this.hides(key));
    return Object.fromEntries(
      shown.map((key) => [key, isFlat(json[key]) ? this.under(key).withoutHidden(json[key]) : json[key]]),
    );
  }

  private hides(key: string): boolean {
    return cached(this.hidden, key, () =>
      [...this.objects].some((object) => {
        const layout = declaredLayoutOf(object, this.model);
        return layout !== undefined && keepsOut(layout, object, key);
      }),
    );
  }

  private under(key: string): Originals {
    const parts = (): unknown[] => [...this.objects].map((object) => partOf(object, key));
    return cached(this.below, key, () => new Originals(parts(), this.model));
  }
}
