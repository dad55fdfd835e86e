import { ForeignCode, quietly } from '../errors';
import type { FieldFilter, FieldModel } from '../model/field-model';
import type { Resolver } from '../model/resolver';
import type { Settings } from '../model/settings';
import { ANY, type Type } from '../model/type';
import { type Bag, isObject } from '../values';
import { type Direction, goes, isActive, isExposed, type PropertyRecords, READING, WRITING } from './conditions';
import type { Host } from './host';
import { dependsOnData, itemOf, typeOf } from './types';

/** `@Transform`, and a `@Type` function that looks at the data, as a field's filter. */
export function filterOf(
  { property, label, isDeclared }: FieldModel,
  records: PropertyRecords,
  settings: Settings,
  types: Resolver,
  host?: Host,
): FieldFilter | undefined {
  const { typed, transforms } = records;
  const typeFor = (item: unknown): Type => host?.typeOf(typed, item, types) ?? typeOf(typed!, item, types);
  const typeAt =
    typed && !isDeclared && dependsOnData(typed)
      ? (object: Bag, newObject: Bag): Type => typeFor(typed.typeFunction!({ newObject, object, property }))
      : undefined;
  if (transforms.length === 0 && !typeAt) return undefined;

  const chain = (type: Direction): ((value: unknown, obj: Bag, onLook?: () => void) => unknown) | undefined => {
    const active = transforms.filter((record) => goes(type, record.options) && isActive(record.options, settings));
    if (active.length === 0) return undefined;
    return (given, obj, onLook) =>
      active.reduce((value, { transformFn }, index) => {
        const options = host?.options ?? { groups: settings.groups, version: settings.version };
        const params = { value, key: property, obj, type, options };
        if (onLook && index === 0) Object.defineProperty(params, 'value', { get: onLook });
        return transformFn(params);
      }, given);
  };
  const [read, write] = [chain(READING), chain(WRITING)];
  /**
   * Runs the transforms for an absent key. If the first transform reads `value`, the result is discarded so that the
   * field keeps its default. A transform that derives its result from other keys still applies.
   */
  const readAbsent: FieldFilter['readAbsent'] = (json, target) => {
    if (quietly(() => target[property]) === undefined) return read!(undefined, json);
    let looksAtValue = false;
    try {
      const value = read!(undefined, json, () => void (looksAtValue = true));
      return looksAtValue ? undefined : value;
    } catch (error) {
      if (looksAtValue) return undefined;
      throw error;
    }
  };
  const toWrite: FieldFilter['write'] = (held, instance, json) => {
    const isThere = held !== undefined || isExposed(WRITING, records) || Object.hasOwn(instance, property);
    const value = isThere && write ? write(held, instance) : held;
    // A value that a transform has replaced is written as it is, even if it does not match the field's type.
    const isAlike = !isDeclared && isObject(value) && isObject(held) && value.constructor === held.constructor;
    if (value === held || isAlike || (host?.delegates && !isDeclared)) return { value, type: typeAt?.(instance, json) };
    return { value, type: host?.typeOf(typed, typed && itemOf(typed), types) ?? ANY };
  };
  return {
    name: new ForeignCode(`the ${transforms.length > 0 ? '@Transform' : '@Type function'} of ${label}`),
    typeToRead: typeAt,
    read,
    rescue: read,
    // As under Nest, where each pipe runs the transforms on whatever it is given.
    mayRepeat: host?.delegates,
    takesBlank: host?.delegates && read !== undefined,
    readAbsent: read && isExposed(READING, records) ? readAbsent : undefined,
    write: write || typeAt ? toWrite : undefined,
  };
}
