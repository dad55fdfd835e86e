// A database driver or an ORM puts its own objects where a class declares a scalar.
import type { Model } from '../../model/model';
import type { ScalarType } from '../../model/type';
import { type Bag, isObject } from '../../values';
import type { Codec } from '../core/codec';
import type { Scalar } from '../scalars/scalar';
import { valueTextOf } from './value-text';
import { isLazyReference, unwrap } from './wrappers';

/** Lets a lazy reference stand for the scalar that it holds, and a value type for its text where text is declared. */
export function withStoredForms(scalar: Scalar, { name }: ScalarType, model: Model): Codec {
  const { read, write, holds, asIs } = scalar;
  const takesText = name === 'string' || name === 'decimal';
  const plainFormOf = (given: Bag): unknown => {
    const value = isLazyReference(given) ? unwrap(given, model) : given;
    return (takesText ? valueTextOf(value, model) : undefined) ?? value;
  };
  return {
    read: takesText ? (json, call) => read(isObject(json) ? plainFormOf(json) : json, call) : read,
    write: (value, call) => write(isObject(value) && !holds(value) ? plainFormOf(value) : value, call),
    asIs,
  };
}
