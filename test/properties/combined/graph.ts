// Walks and changes a value, whatever its type.
import { inspect } from 'node:util';
import { isValueType, Vault } from './classes';

export const shown = (value: unknown) => inspect(value, { depth: null, sorted: true, breakLength: Infinity });

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const classOf = (value: object): string => Object.getPrototypeOf(value)?.constructor.name ?? 'Object';
export const isPlain = (value: unknown): value is Record<string, any> => isObject(value) && classOf(value) === 'Object';
export const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || value instanceof Set;

/** Whether the value is only ever replaced as a whole. */
export const isAtom = (value: unknown) => !isObject(value) || value instanceof Date || isValueType(value);

/** A Map's entries are compared by key, since JSON objects have no order. */
export function partsOf(value: object): Map<unknown, unknown> {
  if (value instanceof Map) return value;
  if (value instanceof Date) return new Map([['time', value.getTime()]]);
  const parts = new Map(Object.entries(value instanceof Set ? [...value] : value));
  return value instanceof Vault ? parts.set('pin', value.pin) : parts;
}

/** A place that holds a value: a property, an entry or an item. */
export interface Slot {
  holder: any;
  key: any;
}

export const heldAt = ({ holder, key }: Slot) => partsOf(holder).get(key);

/** The objects that can be reached from the root through the slots that `follows` allows, less the atoms. */
export function objectsIn(root: unknown, follows = (_: Slot) => true): any[] {
  const objects = new Set(isAtom(root) ? [] : [root as object]);
  for (const holder of objects) {
    for (const [key, part] of partsOf(holder)) if (!isAtom(part) && follows({ holder, key })) objects.add(part!);
  }
  return [...objects];
}

export const slotsOf = (holder: object): Slot[] => [...partsOf(holder).keys()].map((key) => ({ holder, key }));

/** Puts a value in the slot, where undefined removes what is there. */
export function put({ holder, key }: Slot, value: unknown) {
  if (holder instanceof Set) {
    const items = Object.assign([...holder], { [key]: value });
    holder.clear();
    for (const item of items) holder.add(item);
  } else if (holder instanceof Map) {
    if (value === undefined) holder.delete(key);
    else holder.set(key, value);
  } else if (value === undefined) delete holder[key];
  else if (key === '__proto__') Object.defineProperty(holder, key, OWN(value));
  else holder[key] = value;
}

const OWN = (value: unknown) => ({ value, enumerable: true, writable: true, configurable: true });

/** Runs the action while the slot holds another value. */
export function whileHolding<T>(slot: Slot, value: unknown, action: () => T): T {
  const held = heldAt(slot);
  put(slot, value);
  try {
    return action();
  } finally {
    put(slot, held);
  }
}

/** Another scalar or date of the same kind, or undefined for any other value. */
export function altered(value: unknown): unknown {
  if (value instanceof Date) return new Date(value.getTime() + 86_400_000);
  if (typeof value === 'string') return `${value}7`;
  if (typeof value === 'number') return value + 70;
  if (typeof value === 'bigint') return value + 70n;
  return typeof value === 'boolean' ? !value : undefined;
}
