// The `toJSON` of a collection, a reference or an entity flattens the instances within it, hidden fields and all.
// What it copied unchanged is written by the instance's declarations. Anything else is its own choice, and stands.
import { dataPropertiesOf, valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { Model } from '../../model/model';
import { type Bag, cached, isObject } from '../../values';
import { Copies, declaredModelOf, isFlat, listed, partOf } from './copies';
import { unwrap } from './wrappers';

/** What to write for `source`, whose `toJSON` gave `result`. */
export function withInstances(source: Bag, result: unknown, model: Model): unknown {
  const copies = new Copies(model);
  const entered = new Set<unknown>();

  function restore(given: unknown, json: unknown): unknown {
    const held = unwrap(given);
    if (!isObject(held) || !isFlat(json) || held === json || entered.has(json)) return json;
    entered.add(json);
    const restored = Array.isArray(json) ? restoreItems(held, json) : restoreObject(held, json);
    entered.delete(json);
    return restored;
  }

  /** Once a list is sorted, filtered or changed, nothing says which item a copy was made from. */
  function restoreItems(held: Bag, json: unknown[]): unknown {
    const items = listed(held);
    if (!items) return json;
    return copies.isUnchanged(held, json)
      ? json.map((item, index) => restore(items[index], item))
      : new Originals([held], model).withoutHidden(json);
  }

  function restoreObject(held: Bag, json: Bag): unknown {
    const owner = held === source ? undefined : declaredModelOf(held, model);
    const inside = (key: string): unknown => (isObject(json[key]) ? restore(partOf(held, key), json[key]) : json[key]);
    if (owner && copies.isUnchanged(held, json)) return withRelationsAsCopied(held, json, owner, inside);
    const shown = Object.keys(json).filter((key) => !owner || !keepsOut(owner, held, key));
    return Object.fromEntries(shown.map((key) => [key, inside(key)]));
  }

  return restore(source, result);
}

/** The instance, but with its undeclared objects as the copy has them: an ORM leaves some out, and gives others as ids. */
function withRelationsAsCopied(instance: Bag, copy: Bag, owner: ClassModel, inside: (key: string) => unknown): Bag {
  const declared = new Set([...owner.fields.map(({ property }) => property), ...owner.transient]);
  const undeclared = dataPropertiesOf(instance).filter((property) => !declared.has(property));
  const isAsItIs = (property: string): boolean => !isObject(valueAt(instance, property));
  if (owner.undeclared !== 'copy' || owner.adapter?.write || owner.value || undeclared.every(isAsItIs)) return instance;
  const facade = Object.create(Object.getPrototypeOf(instance) as object) as Bag;
  const put = (property: string, value: unknown): unknown =>
    Object.defineProperty(facade, property, { enumerable: true, value });
  for (const { property } of owner.fields) put(property, valueAt(instance, property));
  for (const property of undeclared) put(property, isAsItIs(property) ? valueAt(instance, property) : inside(property));
  return facade;
}

function keepsOut(owner: ClassModel, instance: Bag, key: string): boolean {
  const field = owner.fields.find(({ property }) => property === key);
  if (field) return !field.writes;
  return owner.transient.includes(key) || (owner.undeclared !== 'copy' && dataPropertiesOf(instance).includes(key));
}

/** The values that a part of the result may have been copied from. */
class Originals {
  private readonly objects = new Set<Bag>();
  private readonly hidden = new Map<string, boolean>();
  private readonly below = new Map<string, Originals>();

  constructor(
    values: readonly unknown[],
    private readonly model: Model,
  ) {
    const all = new Set(values.map((value) => unwrap(value)));
    for (const value of all) {
      const items = isObject(value) ? listed(value) : undefined;
      if (items) for (const item of items) all.add(unwrap(item));
      else if (isObject(value)) this.objects.add(value);
    }
  }

  /** The JSON less each key that one of the originals hides. */
  withoutHidden(json: unknown): unknown {
    if (this.objects.size === 0 || !isFlat(json)) return json;
    if (Array.isArray(json)) return json.map((item) => this.withoutHidden(item));
    const shown = Object.keys(json).filter((key) => !this.hides(key));
    return Object.fromEntries(
      shown.map((key) => [key, isFlat(json[key]) ? this.under(key).withoutHidden(json[key]) : json[key]]),
    );
  }

  private hides(key: string): boolean {
    return cached(this.hidden, key, () =>
      [...this.objects].some((object) => {
        const owner = declaredModelOf(object, this.model);
        return owner !== undefined && keepsOut(owner, object, key);
      }),
    );
  }

  private under(key: string): Originals {
    const parts = (): unknown[] => [...this.objects].map((object) => partOf(object, key));
    return cached(this.below, key, () => new Originals(parts(), this.model));
  }
}
