import type { ScalarType } from '../../model/type';
import type { Bag } from '../../values';
import type { Codec } from '../core/codec';

export interface Scalar extends Codec {
  /** Whether a runtime value is of this type. */
  readonly holds: (value: unknown) => boolean;
  /** Its JSON Schema, for what is read or for what is written. */
  readonly schema: (reading: boolean, isOpenApi: boolean) => Bag;
}

export type ScalarFactory = (type: ScalarType) => Scalar;
