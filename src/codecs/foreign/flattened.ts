// The `toJSON` of a collection, a reference or an entity flattens the entities within it, hidden fields and all.
import { quietly } from '../../errors';
import { valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { Model } from '../../model/model';
import { type Bag, classOf, isMap, isObject, isPlainObject } from '../../values';
import { isJsonScalar } from '../untyped/plain-json';
import { callToJson, usesToJson } from './to-json';
import { isIterable, unwrap } from './wrappers';

/** Puts the instances with declarations back where a `toJSON` has copied them whole, so that their own rules apply. */
export function withInstances(source: Bag, result: unknown, model: Model): unknown {
  const entered = new Set<unknown>();

  function restore(given: unknown, json: unknown, isRoot = false): unknown {
    const held = unwrap(given);
    const isFlat = Array.isArray(json) || isPlainObject(json);
    if (!isObject(held) || !isFlat || held === json || entered.has(json)) return json;
    entered.add(json);
    const restored = Array.isArray(json)
      ? restoreItems(held, json)
      : restoreObject(held, json as Bag, isRoot && held === given);
    entered.delete(json);
    return restored;
  }

  function restoreItems(held: Bag, json: unknown[]): unknown[] {
    const items = isIterable(held) ? quietly(() => [...held]) : undefined;
    return items?.length === json.length ? json.map((item, index) => restore(items[index], item)) : json;
  }

  function restoreObject(held: Bag, json: Bag, isSource: boolean): unknown {
    const body = isSource || isPlainObject(held) ? undefined : model.classModel(classOf(held));
    const inside = (key: string): unknown =>
      isObject(json[key])
        ? restore(
            quietly(() => (isMap(held) ? held.get(key) : valueAt(held, key))),
            json[key],
          )
        : json[key];
    if (body?.isDeclared && isWholeCopy(held, json)) return standIn(held, json, body, inside);
    return Object.fromEntries(Object.keys(json).map((key) => [key, inside(key)]));
  }

  return restore(source, result, true);
}

/** A copy that lacks a property, which the instance itself would give, is a choice of the user's and stays. */
function isWholeCopy(instance: Bag, copy: Bag): boolean {
  const own = usesToJson(instance) ? quietly(() => callToJson(instance)) : undefined;
  const whole = isPlainObject(own) ? own : instance;
  const keys = Object.keys(whole).filter((key) => isJsonScalar(whole[key]) && !isObject(instance[key]));
  return Object.keys(copy).length > 0 && keys.every((key) => Object.hasOwn(copy, key));
}

/** The instance, but with its undeclared properties as the copy has them: some left out, and ways back as bare ids. */
function standIn(instance: Bag, copy: Bag, body: ClassModel, inside: (key: string) => unknown): Bag {
  const declared = new Set([...body.fields.map(({ property }) => property), ...body.transient]);
  const undeclared = Object.keys(instance).filter(
    (property) => !declared.has(property) && instance[property] !== undefined,
  );
  const isInCopy = (property: string): boolean => Object.hasOwn(copy, property);
  const isAsCopied = (property: string): boolean =>
    isInCopy(property) ? !isObject(instance[property]) : Object.hasOwn(copy, body.namer?.keyOf(property) ?? property);
  if (body.undeclared !== 'copy' || body.adapter || body.value || undeclared.every(isAsCopied)) return instance;
  const facade = Object.create(Object.getPrototypeOf(instance) as object) as Bag;
  const put = (property: string, descriptor: PropertyDescriptor): unknown =>
    Object.defineProperty(facade, property, { enumerable: true, ...descriptor });
  for (const { property } of body.fields) put(property, { get: () => valueAt(instance, property) });
  for (const property of undeclared) {
    if (isInCopy(property)) put(property, { value: inside(property) });
    else if (isAsCopied(property)) put(property, { value: instance[property] });
  }
  return facade;
}
