import { type Bag, cached, type Class } from '../values';
import type { ClassModel } from './class-model';
import type { FieldModel } from './field-model';

const samples = new WeakMap<Class, Bag>();

/**
 * A new instance, to learn a class's defaults from where no real one is at hand. It is made once for each class.
 * Where the constructor cannot be called, it is empty.
 */
export function sampleOf({ type, create }: ClassModel): Bag {
  return create === 'new' ? blankOf(type) : {};
}

/** Like `sampleOf`, for a class that is known to be created with `new`. */
export function blankOf(type: Class): Bag {
  return cached(samples, type, () => {
    try {
      return new (type as new () => Bag)();
    } catch {
      return {}; // Reading the class reports it.
    }
  });
}

/** Whether the field's key must be in the JSON, given the instance before the field is set. */
export function isRequired(field: FieldModel, instance: Bag): boolean {
  if (field.optional || field.computed) return false;
  try {
    const held = field.access ? field.access.get?.(instance) : instance[field.property];
    return held === undefined || typeof held === 'function';
  } catch {
    return true; // A getter that fails on a new instance has no default to offer.
  }
}
