// Fields that hold what a database gave, as a JSON column with no transformer does, in place of their declared type.
import type { Mapper } from 'polymapper';
import { CALL, memberOf, type Model, optionsOf, pick } from './drafts';
import { heldAt, isAtom, objectsIn, type Slot } from './graph';

export interface Stored extends Slot {
  type: any;
  /** Gives a new copy of what the database holds for the slot. */
  load(): any;
}

export const hasIdentities = (model: Model, value: unknown) =>
  objectsIn(value).some((object) => {
    const member = memberOf(model, object);
    return member && optionsOf(member).identity;
  });

/** The outermost columns in the value that can be stored. It leaves the value as it is. */
export function storedIn(model: Model, mapper: Mapper, value: unknown): Stored[] {
  const found: Stored[] = [];
  const isStored = ({ holder, key }: Slot) => {
    const column = model.columns.find(({ owner, property }) => holder instanceof owner && property === key);
    const held = heldAt({ holder, key });
    // Storing a shared object would end its sharing.
    if (!column || isAtom(held) || hasIdentities(model, held)) return false;
    let text: string;
    try {
      text = JSON.stringify(mapper.toPlain(held, column.part().type, CALL));
    } catch {
      return false;
    }
    // A document may hold a Map where its plain row holds an object.
    const isMap = column.part().isRecord && pick(model, [false, true]);
    const load = () => (isMap ? new Map(Object.entries(JSON.parse(text))) : JSON.parse(text));
    return found.push({ holder, key, type: column.part().type, load }) > 0;
  };
  objectsIn(value, (slot) => !isStored(slot));
  return found;
}
