// Objects with no declarations, whose `toJSON` copies what they hold and masks or leaves out a part of it.
import { type Model, pick } from './drafts';
import { isAtom, isList, objectsIn, partsOf, put, type Slot, slotsOf } from './graph';

const CENSORS = { mask: () => '****', blank: () => null, omit: () => undefined };

/** The owner is a class's instance or a plain object, and its `toJSON` copies everything or only the way to the slot. */
export function ownerOf(model: Model, held: unknown): object {
  const slots = objectsIn(held, ({ holder }) => !model.owners.includes(holder)).flatMap(slotsOf);
  const censored: Slot | undefined = slots.length > 0 ? pick(model, slots) : undefined;
  const censor = pick(model, Object.values(CENSORS));
  const copiesAll = model.roll(2) === 0;
  const onTheWay = objectsIn(held).filter((object) => objectsIn(object).includes(censored?.holder));

  function copyOf(value: any, ancestors: unknown[]): unknown {
    if (isAtom(value)) return value;
    if (model.owners.includes(value)) return value.toJSON();
    if (ancestors.includes(value)) return undefined;
    if (!copiesAll && !onTheWay.includes(value)) return value;
    const copy = {};
    for (const [key, part] of partsOf(value)) {
      const isCensored = value === censored?.holder && key === censored!.key;
      put({ holder: copy, key }, isCensored ? censor() : copyOf(part, [...ancestors, value]));
    }
    return isList(value) ? Object.values(copy) : copy;
  }

  // With no declared type around it, what was made for a t.partial is a plain object like any other.
  for (const object of objectsIn(held)) model.partials.delete(object);
  const toJSON = () => ({ held: copyOf(held, []) });
  class Owner {
    held = held;
    toJSON() {
      return toJSON();
    }
  }
  const owner = model.roll(3) < 2 ? new Owner() : { held, toJSON };
  model.owners.push(owner);
  return owner;
}
