// Finds out whether class-transformer, while reading a class, would reach a class with a polymapper declaration.
import type { TypeRecord } from '../../declare/transformer-storage';
import { quietly } from '../../errors';
import type { Model } from '../../model/model';
import { cached, type Class, isObject } from '../../values';
import { levelsOf, mentionedIn, propertyRecordsOf } from '../conditions';
import { type Host, implicitRecord } from '../host';
import { installedStorages } from '../installed';
import { dependsOnData, itemOf } from '../types';
import { isOwnClass } from './executor';

/** `'depends'` is for a `@Type` function that looks at the data. */
export type Reach = 'yes' | 'no' | 'depends';

const known = new WeakMap<Model, WeakMap<Class, Reach>>();

export function reachOf(root: Class, model: Model, host: Host): Reach {
  return cached(
    cached(known, model, () => new WeakMap()),
    root,
    () => {
      const classes = new Set([root].filter(isOwnClass));
      let reach: Reach = 'no';
      for (const type of classes) {
        if (model.declares(type)) return 'yes';
        for (const record of typedProperties(type, host).values()) {
          if (dependsOnData(record)) reach = 'depends';
          for (const item of [itemOf(record), ...subTypesOf(record)]) if (isOwnClass(item)) classes.add(item);
        }
      }
      return reach;
    },
  );
}

/** Finds the nearest classes with a polymapper declaration. `isOpen` means that the data may lead to other classes. */
export function declaredClassesReached(root: Class, model: Model, host: Host): { found: Class[]; isOpen: boolean } {
  const classes = new Set([root].filter(isOwnClass));
  let isOpen = false;
  // Many write `@Type((type) => Item)`, so only a function that looks into its argument depends on the data.
  const about = new Proxy({}, { get: () => void (isOpen = true) }) as never;
  for (const type of classes) {
    for (const record of model.declares(type) ? [] : typedProperties(type, host).values()) {
      const named = dependsOnData(record) ? quietly(() => record.typeFunction!(about)) : itemOf(record);
      for (const item of [named, ...subTypesOf(record)]) if (isOwnClass(item)) classes.add(item);
    }
  }
  return { found: [...classes].filter((type) => model.declares(type)), isOpen };
}

/** Answers the question of `reachOf` for one input. The only user code that it calls is `@Type` functions. */
export function reaches(type: unknown, json: unknown, model: Model, host: Host): boolean {
  if (typeof type !== 'function') return false;
  const reach = reachOf(type, model, host);
  if (reach !== 'depends' || !isObject(json)) return reach === 'yes';
  if (Array.isArray(json)) return json.some((item) => reaches(type, item, model, host));
  return [...typedProperties(type, host)].some(([property, record]) => {
    const name = propertyRecordsOf(property, levelsOf(type, installedStorages())).expose?.options?.name;
    const value = json[name ?? property] ?? json[property];
    if (!isObject(value)) return false;
    const about = { newObject: {}, object: json, property };
    const item = dependsOnData(record) ? quietly(() => record.typeFunction!(about)) : itemOf(record);
    const parts = record.reflectedType === Map ? Object.values(value) : value;
    return [item, ...subTypesOf(record)].some((candidate) => reaches(candidate, parts, model, host));
  });
}

function subTypesOf({ options }: TypeRecord): Class[] {
  return options?.discriminator?.subTypes.map(({ value }) => value) ?? [];
}

function typedProperties(type: Class, host: Host): Map<string, TypeRecord> {
  const levels = levelsOf(type, installedStorages());
  const properties = new Set([...mentionedIn(levels), ...host.validated(type).keys()]);
  return new Map(
    [...properties].flatMap((property) => {
      const record = propertyRecordsOf(property, levels).typed ?? implicitRecord(type, property, host);
      return record ? [[property, record] as const] : [];
    }),
  );
}
