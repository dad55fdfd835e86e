import type { Bag } from '../values';
import type { ClassModel } from './class-model';
import { layoutOf } from './layout';

/**
 * An object that the mapper takes for an instance of the class, with these values and no others.
 * No setter runs, except that of a `#private` field, whose storage only the constructor can make.
 */
export function standIn(owner: ClassModel, values: Iterable<readonly [property: string, value: unknown]>): Bag {
  const layout = layoutOf(owner);
  const needsConstructor = owner.fields.some((field) => field.needsConstructor);
  const object = (
    needsConstructor ? new (owner.type as new () => object)() : Object.create(owner.type.prototype as object)
  ) as Bag;
  for (const property of needsConstructor ? layout.undeclaredOf(object) : []) Reflect.deleteProperty(object, property);
  for (const [property, value] of values) {
    const field = layout.fieldOf(property);
    if (field?.access?.set) field.access.set(object, value);
    else Object.defineProperty(object, property, { value, enumerable: true, configurable: true });
  }
  return object;
}
