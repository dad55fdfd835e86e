// The accessors that a library, such as an ORM, installs on a class or on its instances.
import { type Bag, type Class, classOf, isPlainObject, memberOf, ownValue } from '../values';

/** Class syntax names an accessor `get x` or `set x`. */
export function isInstalled(member: PropertyDescriptor | undefined): boolean {
  const accessor = member?.get ?? member?.set;
  return accessor !== undefined && !/^[gs]et /.test(accessor.name);
}

/** A getter that makes a promise starts to load something, so it is never called. */
export function isLazy(member: PropertyDescriptor | undefined): boolean {
  return member?.get !== undefined && isInstalled(member) && /\bPromise\b|^async\b/.test(String(member.get));
}

/** Where a lazy property keeps its value, once that has arrived. */
export function loadedValue(instance: Bag, property: string): unknown {
  return ownValue(instance, Object.hasOwn(instance, property) ? property : `__${property}__`);
}

/** The property's value, without starting a load. */
export function valueAt(instance: Bag, property: string): unknown {
  if (isPlainObject(instance)) return property in Object.prototype ? ownValue(instance, property) : instance[property];
  const isOwn = Object.hasOwn(instance, property);
  return !isOwn && isLazy(memberOf(classOf(instance), property)) ? loadedValue(instance, property) : instance[property];
}

/** Whether an accessor only stands for a stored value, as those of observable objects and of entities do. */
export function holdsData(member: PropertyDescriptor): boolean {
  return (
    member.set !== undefined && isInstalled(member) && !isLazy(member) && (member.enumerable === true || !member.get)
  );
}

/** Whether `__x__` or `__has_x__` is the storage of a property `x` that is declared, or an accessor. */
export function isStorage(name: string, type: Class, declared: ReadonlySet<string>): boolean {
  if (!name.startsWith('__') || !name.endsWith('__')) return false;
  const inner = name.slice(2, -2);
  return [inner, inner.slice(inner.indexOf('_') + 1)].some(
    (property) => declared.has(property) || isInstalled(memberOf(type, property)),
  );
}

/** Whether instances may keep their values in a bag behind the accessors of their class. */
export function mayHaveBag(type: Class, declared: Iterable<string>): boolean {
  return [...declared].some((property) => {
    const member = memberOf(type, property);
    return member?.get !== undefined && isInstalled(member) && !isLazy(member);
  });
}

/** The properties whose values are in such a bag. All that the instance has besides are the library's internals. */
export function propertiesInBag(instance: Bag, type: Class): string[] | undefined {
  const isAccessor = (key: string): boolean => !Object.hasOwn(instance, key) && isInstalled(memberOf(type, key));
  const bags = Object.values(instance).filter(isPlainObject);
  const lists = bags.map((bag) => Object.keys(bag).filter(isAccessor)).filter((keys) => keys.length > 0);
  return lists.length > 0 ? [...new Set(lists.flat())] : undefined;
}
