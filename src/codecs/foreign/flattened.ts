// The `toJSON` of a collection, a reference or an entity flattens the instances within it, hidden fields and all.
// What it copied unchanged is written by the instance's declarations. Anything else is its own choice, and stands.
import { quietly } from '../../errors';
import { valueAt } from '../../model/accessors';
import type { Layout } from '../../model/layout';
import type { Model } from '../../model/model';
import { standIn } from '../../model/stand-in';
import { type Bag, cached, isMap, isObject, isPlainObject } from '../../values';
import { carryOverKeys } from '../core/original-keys';
import { carryOverTag } from '../core/original-tags';
import { Copies, declaredLayoutOf, isFlat, listed, partOf } from './copies';
import { isIterable, unwrap, unwrapFor } from './wrappers';

/** What to write for `source`, whose `toJSON` gave `result`. */
export function withInstances(source: Bag, result: unknown, model: Model): unknown {
  const copies = new Copies(model);
  const entered = new Set<unknown>();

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
    const parts = byKey(held);
    const inside = (key: string): unknown => (isObject(json[key]) ? restore(partOf(parts, key), json[key]) : json[key]);
    if (layout && copies.isUnchanged(held, json)) return withRelationsAsCopied(held, layout, inside);
    const shown = Object.keys(json).filter((key) => !layout || !keepsOut(layout, held, key));
    return Object.fromEntries(shown.map((key) => [key, inside(key)]));
  }

  return restore(source, result);
}

/** The instance, but with its undeclared objects as the copy has them: an ORM leaves some out, and gives others as ids. */
function withRelationsAsCopied(instance: Bag, layout: Layout, inside: (key: string) => unknown): Bag {
  const { owner } = layout;
  const undeclared = layout.undeclaredOf(instance);
  const copied = new Set(undeclared.filter((property) => isObject(valueAt(instance, property))));
  if (owner.undeclared !== 'copy' || owner.adapter?.write || owner.value || copied.size === 0) return instance;
  const written = owner.fields.flatMap(({ writes, property }) => (writes ? property : []));
  const valueOf = (property: string): unknown =>
    copied.has(property) ? inside(property) : layout.valueOf(instance, property);
  const copy = standIn(
    owner,
    [...written, ...undeclared].map((property) => [property, valueOf(property)]),
  );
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
  /** Those of the maps among the values, which may have been copied to lists. */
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
