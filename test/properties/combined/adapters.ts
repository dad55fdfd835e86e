// Adapters that give back what they were given, and note anything they are handed that is not plain JSON.
import { type ClassOptions, t } from 'polymapper';
import type { Model, Part } from './drafts';

/** In the message of everything that the generated code throws on purpose. */
export const DELIBERATE = 'thrown on purpose';

function isPlainJson(value: any): boolean {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  if (Array.isArray(value)) return Array.from(value).every(isPlainJson);
  // Under Jest there is more than one Object.prototype.
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return false;
  return Object.getOwnPropertySymbols(value).length === 0 && Object.values(value).every(isPlainJson);
}

function noted<T>(model: Model, json: T): T {
  if (!isPlainJson(json)) model.impurities.push(json);
  return json;
}

/** A change to the JSON on its way out, and its reverse. */
export interface Detour {
  out(json: any): any;
  back(json: any): any;
}

const isRecord = (json: unknown) => typeof json === 'object' && json !== null && !Array.isArray(json);
const bothWays = (change: (json: any) => any): Detour => ({ out: change, back: change });

export const UNCHANGED = bothWays((json) => json);
export const SPREAD = bothWays((json) => (isRecord(json) ? { ...json } : json));
export const CLONED = bothWays((json) => structuredClone(json));
export const wrappedIn = (key: string): Detour => ({
  out: (json) => ({ [key]: json }),
  back(json) {
    if (!isRecord(json) || !Object.hasOwn(json, key)) throw new Error(DELIBERATE);
    return json[key];
  },
});

export const classAdapter = (model: Model, { out, back }: Detour): Required<ClassOptions>['adapter'] => ({
  read: (json, context) => context.readDefault(back(noted(model, json))),
  write: (value, context) => out(noted(model, context.writeDefault(value))),
});

export const custom = (model: Model, { type, make }: Part, { out, back }: Detour): Part => ({
  type: t.custom(t.json, {
    read: (json, context) => context.read(back(noted(model, json)), type),
    write(value, context) {
      model.adapted.push(value);
      return out(noted(model, context.write(value, type)));
    },
  }),
  make,
});
