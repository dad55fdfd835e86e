// How the decorators of another library reach the model: as ordinary fields and types.
import type { Bag } from '../values';
import type { FieldModel } from './fields';
import type { Type } from './type';

/** What they say about one class. */
export interface Supplement {
  /** Whether properties with no declaration must stay out. */
  readonly isClosed: boolean;
  /** The properties that are fields, with or without a declaration of ours. */
  readonly properties: readonly string[];
  /** For keys and properties with no field, in place of plain JSON and runtime types. They then pass with no guards. */
  readonly looseType?: Type;
  /** Whether a key or property with no field stays out. */
  hides?(name: string): boolean;
  /** Whether a property is written even from an object that does not have it as its own. */
  asksFor?(property: string): boolean;
  /** The field with their say added. `standsForClass` marks the field of a value class. */
  amend(field: FieldModel, standsForClass: boolean): FieldModel;
}

export const NO_SUPPLEMENT: Supplement = { isClosed: false, properties: [], amend: (field) => field };

/** The user's functions between a field's property and its codec. They may throw. */
export interface FieldFilter {
  /** What to call them in a message. */
  readonly name: string;
  /** Where the type depends on the data. */
  typeToRead?(json: Bag, target: Bag): Type;
  read?(value: unknown, json: Bag): unknown;
  /** Whether `read` may get its own result, when an instance is read again. */
  readonly mayRepeat?: boolean;
  /** Whether a form's blank is a value for `rescue`, rather than an absent key. */
  readonly takesBlank?: boolean;
  /** Whether the field is read with coercion. */
  readonly coerces?: boolean;
  /** For a scalar that the field's type refuses: makes of it something that the type may take, in place of `read`. */
  rescue?(given: unknown, json: Bag): unknown;
  /** A value for an absent key, or undefined to leave the field as it is. */
  readAbsent?(json: Bag, target: Bag): unknown;
  /** What to write, and its type if that is not the field's. */
  write?(held: unknown, instance: Bag, json: Bag): { value: unknown; type?: Type };
}
