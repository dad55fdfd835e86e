// The accessors that a library, such as an ORM, installs on a class or on its instances.
import { quietly } from '../errors';
import { type Bag, type Class, classOf, isPlainObject, lineageOf, memberOf, ownValue } from '../values';

/** Whether a library installed the accessor. An accessor from class syntax is named `get x` or `set x`. */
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
  const own = Object.getOwnPropertyDescriptor(instance, property);
  return own && !isLazy(own) ? instance[property] : ownValue(instance, `__${property}__`);
}

/** Whether a setter with no getter gives each instance an accessor of its own, as an ORM's does for a column. */
export function makesOwnProperty(type: Class, property: string): boolean {
  const blank = Object.create(type.prototype as object) as Bag;
  quietly(() => (blank[property] = undefined));
  return Object.hasOwn(blank, property);
}

/** The property's value, without starting a load. */
export function valueAt(instance: Bag, property: string): unknown {
  if (isPlainObject(instance)) return property in Object.prototype ? ownValue(instance, property) : instance[property];
  const member = Object.getOwnPropertyDescriptor(instance, property) ?? memberOf(classOf(instance), property);
  return isLazy(member) ? loadedValue(instance, property) : instance[property];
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

/** Whether instances may keep their values in one inner object (a bag) behind accessors, as an ORM's entities do. */
export function mayHaveBag(type: Class): boolean {
  const membersOf = ({ prototype }: Class): PropertyDescriptor[] =>
    Object.values(Object.getOwnPropertyDescriptors(prototype));
  return memberOf(type, 'toJSON') !== undefined && lineageOf(type).some((own) => membersOf(own).some(isColumn));
}

/** The properties whose values are in such a bag. All that the instance has besides are the library's internals. */
export function propertiesInBag(instance: Bag, type: Class): string[] | undefined {
  const isAccessor = (key: string): boolean => !Object.hasOwn(instance, key) && isColumn(memberOf(type, key));
  const bag = Object.values(instance)
    .filter(isPlainObject)
    .find((candidate) => Object.keys(candidate).some(isAccessor));
  return bag && Object.keys(bag).filter((key) => isAccessor(key) || ownValue(instance, key) === bag[key]);
}

/** The properties that hold an instance's data: those in its bag if it has one, and otherwise its own. */
export function dataPropertiesOf(instance: Bag): string[] {
  const type = isPlainObject(instance) ? undefined : classOf(instance);
  return (type && mayHaveBag(type) && propertiesInBag(instance, type)) || Object.keys(instance);
}

/** Whether the member is a getter and setter that a library installed for a stored value, such as a database column. */
export function isColumn(member: PropertyDescriptor | undefined): boolean {
  return member?.get !== undefined && member.set !== undefined && isInstalled(member) && !isLazy(member);
}
