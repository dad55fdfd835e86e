import type { ScalarName } from '../../declare/type-spec';
import type { ScalarType } from '../../model/type';
import { bytes } from './bytes';
import { enumeration, literal } from './choices';
import { date, dateObject } from './date';
import { bigint, decimal } from './long-numbers';
import { boolean, int, number, string } from './primitives';
import type { Scalar, ScalarFactory } from './scalar';
import { url } from './url';

const SCALARS: Record<ScalarName, ScalarFactory> = {
  string,
  number,
  int,
  boolean,
  bigint,
  decimal,
  date,
  dateObject,
  url,
  bytes,
  literal,
  enum: enumeration,
};

export function scalarOf(type: ScalarType): Scalar {
  return SCALARS[type.name](type);
}
