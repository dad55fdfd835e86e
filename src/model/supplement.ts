// How the decorators of another library reach the model: as ordinary fields and types.
import type { FieldModel } from './field-model';
import type { Type } from './type';

/** What another library's decorators say about one class. */
export interface Supplement {
  /** Whether properties with no declaration must stay out. */
  readonly isClosed: boolean;
  /** The properties that are fields, with or without a declaration of ours. */
  readonly properties: readonly string[];
  /**
   * The type of undeclared keys and properties, in place of plain JSON. With it, the checks for misspelled keys and for
   * replaced defaults are skipped.
   */
  readonly looseType?: Type;
  /** Whether an instance of an unrelated class may stand where this class is declared. It is then written as a view. */
  readonly viewsUnrelated?: boolean;
  /** Whether a key or property with no field stays out. */
  hides?(name: string): boolean;
  /** Whether a property is written even from an object that does not have it as its own. */
  asksFor?(property: string): boolean;
  /** Applies the other library's decorators to the field. `standsForClass` is true for the field of a value class. */
  amend(field: FieldModel, standsForClass: boolean): FieldModel;
}

export const NO_SUPPLEMENT: Supplement = { isClosed: false, properties: [], amend: (field) => field };
