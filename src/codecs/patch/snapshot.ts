// What objects held before an update, so that a setter or a hook that throws leaves no trace.
import type { Access } from '../../declare/registry';
import { quietly } from '../../errors';
import { isLazy } from '../../model/accessors';
import type { Model } from '../../model/model';
import { type Bag, classOf, isDate, isKeyed, isMap, isObject, isPlainObject, isSet, memberOf } from '../../values';

/** Gives the function that puts back all that can be reached from `root` through data. It touches only what has changed. */
export function snapshotOf(root: object, model: Model): () => void {
  const restorers: (() => void)[] = [];
  const objects = new Set<Bag>([root as Bag]);
  for (const object of objects) {
    const { held, restore } = stateOf(object, model);
    restorers.push(restore);
    // Any other instance may be a service, such as an ORM's manager, whose state is not ours to put back.
    const isData = (value: Bag): boolean =>
      isPlainObject(value) || !isKeyed(value) || model.classModel(classOf(value)).isDeclared;
    for (const value of held) if (isObject(value) && isData(value)) objects.add(value);
  }
  return () => restorers.forEach((restore) => quietly(restore));
}

/** Takes a snapshot of one object, without the objects that it holds. */
export function stateOf(object: Bag, model: Model): { held: unknown[]; restore: () => void } {
  if (Array.isArray(object) || isSet(object) || isMap(object)) return itemsState(object);
  if (isDate(object)) {
    const time = object.getTime();
    return { held: [], restore: () => Object.is(object.getTime(), time) || object.setTime(time) };
  }
  if (ArrayBuffer.isView(object)) return { held: [], restore: () => undefined };
  const descriptors = Object.getOwnPropertyDescriptors(object);
  const accessors = accessorsOf(object, model).map((access) => ({ access, value: quietly(() => access.get!(object)) }));
  const restoreOwn = (): void => {
    for (const key of Object.getOwnPropertyNames(object)) {
      if (!Object.hasOwn(descriptors, key)) Reflect.deleteProperty(object, key);
    }
    for (const [key, before] of Object.entries(descriptors)) {
      const now = Object.getOwnPropertyDescriptor(object, key);
      if (!now || !Object.is(now.value, before.value) || now.get !== before.get) {
        Reflect.defineProperty(object, key, before);
      }
    }
  };
  return {
    held: [
      ...Object.values(descriptors).map(({ value, enumerable }) => enumerable && (value as unknown)),
      ...accessors.map(({ value }) => value),
    ],
    restore() {
      restoreOwn();
      // What is kept out of reach, as in a #private field, can only go back through its setter.
      for (const { access, value } of accessors) {
        quietly(() => Object.is(access.get!(object), value) || access.set!(object, value));
      }
      restoreOwn();
    },
  };
}

function accessorsOf(object: Bag, model: Model): Access[] {
  if (isPlainObject(object as unknown)) return [];
  const { fields, type } = model.classModel(classOf(object));
  const isAccessor = (property: string): boolean => {
    const member = Object.getOwnPropertyDescriptor(object, property) ?? memberOf(type, property);
    return Boolean(member?.get && member.set) && !isLazy(member);
  };
  const properties = new Set([...fields.map(({ property }) => property), ...Object.keys(object)]);
  return [
    ...fields.flatMap(({ access }) => (access?.get && access.set ? access : [])),
    ...[...properties]
      .filter(isAccessor)
      .map((property): Access => ({ get: () => object[property], set: (_, value) => void (object[property] = value) })),
  ];
}

function itemsState(collection: unknown[] | Set<unknown> | Map<unknown, unknown>): ReturnType<typeof stateOf> {
  const flat = (): unknown[] => (isMap(collection) ? [...collection].flat() : [...collection]);
  const [held, items] = [flat(), [...collection]];
  const restore = (): void => {
    const now = flat();
    if (now.length === held.length && now.every((item, index) => Object.is(item, held[index]))) return;
    if (Array.isArray(collection)) collection.length = 0;
    else collection.clear();
    for (const item of items) {
      if (Array.isArray(collection)) collection.push(item);
      else if (isMap(collection)) collection.set(...(item as [unknown, unknown]));
      else collection.add(item);
    }
  };
  return { held, restore };
}
