// Questions about JavaScript values that every layer asks. They hold across realms, such as jest's sandbox.

/** An object whose keys are data. */
export type Bag = Record<string, unknown>;

/** Any class, including an abstract one or one with a private constructor. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- no narrower type admits a private constructor
export type Class<T = unknown> = Function & { readonly prototype: T };

/** `'Date'`, `'Map'`, `'Object'` and so on. */
export function builtInName(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isObject(value: unknown): value is Bag {
  return typeof value === 'object' && value !== null;
}

/** An object literal, a parsed JSON object, or an object with no prototype. */
export function isPlainObject(value: unknown): value is Bag {
  if (!isObject(value)) return false;
  if (value.constructor === Object) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** What may be read as a JSON object: a plain object or an ordinary instance, but no array, Map or Date. */
export function isKeyed(value: unknown): value is Bag {
  return isObject(value) && (value.constructor === Object || builtInName(value) === 'Object');
}

export const isDate = (value: unknown): value is Date => value instanceof Date || builtInName(value) === 'Date';
export const isMap = (value: unknown): value is Map<unknown, unknown> => builtInName(value) === 'Map';
export const isSet = (value: unknown): value is Set<unknown> => builtInName(value) === 'Set';
export const isBytes = (value: unknown): value is Uint8Array => builtInName(value) === 'Uint8Array';

export function isJsonScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

/** Whether the value is JSON through and through, within `levels` levels of nesting. */
export function isPlainJson(value: unknown, levels: number): boolean {
  if (!isObject(value)) return isJsonScalar(value);
  if (levels <= 0) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (!isPlainJson(value[index], levels - 1)) return false;
    return value.constructor === Array;
  }
  if (!isPlainObject(value)) return false;
  for (const key in value) if (!isPlainJson((value as Bag)[key], levels - 1)) return false;
  return true;
}

/** Whether `JSON.stringify` gives the same text for both. */
export function isSameJson(first: unknown, second: unknown): boolean {
  try {
    return first === second || JSON.stringify(first) === JSON.stringify(second);
  } catch {
    return false;
  }
}

export function ownValue(object: Bag, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Assigns, treating `__proto__` as a key like any other. */
export function setOwn(object: Bag, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Some libraries share one prototype among classes, and give each instance its own `constructor`. */
export function classOf(instance: object): Class {
  const prototype = (Object.getPrototypeOf(instance) ?? Object.prototype) as object;
  return (instance.constructor as Class | undefined)?.prototype === prototype
    ? instance.constructor
    : prototype.constructor;
}

/** A class decorator may return a function that wraps the class and shares its prototype. This gives the class. */
export function unwrapped(type: Class): Class {
  const { constructor } = type.prototype as object;
  return typeof constructor === 'function' && constructor.prototype === type.prototype ? constructor : type;
}

export function nameOf(type: Class): string {
  return type.name || 'an unnamed class';
}

export function isOrExtends(type: Class, base: Class): boolean {
  return type === base || Object.prototype.isPrototypeOf.call(base.prototype, type.prototype as object);
}

/** The class and its ancestors, base first, without `Object`. */
export function lineageOf(type: Class): Class[] {
  const parent = Object.getPrototypeOf(type.prototype) as object | null;
  const isRoot = parent === null || Object.getPrototypeOf(parent) === null || parent.constructor === type;
  return isRoot ? [type] : [...lineageOf(parent.constructor), type];
}

/** The nearest descriptor on the class's prototype chain. */
export function memberOf(type: Class, property: string): PropertyDescriptor | undefined {
  for (let holder: unknown = type.prototype; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, property);
    if (descriptor) return descriptor;
  }
  return undefined;
}

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function cached<K, V>(cache: Cache<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
