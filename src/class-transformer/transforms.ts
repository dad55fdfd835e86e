import type { FieldModel } from '../model/fields';
import type { Resolver } from '../model/resolver';
import type { Settings } from '../model/settings';
import type { FieldFilter } from '../model/supplement';
import { ANY, type Type } from '../model/type';
import { type Bag, isObject } from '../values';
import { type Direction, goes, isActive, isExposed, type PropertyRecords, READING, WRITING } from './conditions';
import { dependsOnData, typeOf } from './types';

/** `@Transform`, and a `@Type` function that looks at the data, as a field's filter. */
export function filterOf(
  { property, label, isDeclared }: FieldModel,
  records: PropertyRecords,
  settings: Settings,
  types: Resolver,
): FieldFilter | undefined {
  const { typed, transforms } = records;
  const typeAt =
    typed && !isDeclared && dependsOnData(typed)
      ? (object: Bag, newObject: Bag): Type =>
          typeOf(typed, typed.typeFunction!({ newObject, object, property }), types)
      : undefined;
  if (transforms.length === 0 && !typeAt) return undefined;

  const options = { groups: settings.groups, version: settings.version };
  const chain = (type: Direction): ((value: unknown, obj: Bag) => unknown) | undefined => {
    const active = transforms.filter((record) => goes(type, record.options) && isActive(record.options, settings));
    if (active.length === 0) return undefined;
    return (given, obj) =>
      active.reduce((value, { transformFn }) => transformFn({ value, key: property, obj, type, options }), given);
  };
  const [read, write] = [chain(READING), chain(WRITING)];
  const toWrite: FieldFilter['write'] = (held, instance, json) => {
    const isThere = held !== undefined || isExposed(WRITING, records) || Object.hasOwn(instance, property);
    const value = isThere && write ? write(held, instance) : held;
    // What a transform has replaced stands, whatever the field's type says.
    const isAlike = !isDeclared && isObject(value) && isObject(held) && value.constructor === held.constructor;
    return { value, type: value === held || isAlike ? typeAt?.(instance, json) : ANY };
  };
  return {
    name: `the ${transforms.length > 0 ? '@Transform' : '@Type function'} of ${label}`,
    typeToRead: typeAt,
    read,
    readAbsent: read && isExposed(READING, records) ? (json) => read(undefined, json) : undefined,
    write: write || typeAt ? toWrite : undefined,
  };
}
