// How the decorators of another library reach the model: as ordinary fields and types.
import type { FieldModel } from './field-model';
import type { Type } from './type';

/** What they say about one class. */
export interface Supplement {
  /** Whether properties with no declaration must stay out. */
  readonly isClosed: boolean;
  /** The properties that are fields, with or without a declaration of ours. */
  readonly properties: readonly string[];
  /** For keys and properties with no field, in place of plain JSON and runtime types. They then pass with no guards. */
  readonly looseType?: Type;
  /** Whether an instance of an unrelated class may stand where this class is declared. It is then written as a view. */
  readonly viewsStrangers?: boolean;
  /** Whether a key or property with no field stays out. */
  hides?(name: string): boolean;
  /** Whether a property is written even from an object that does not have it as its own. */
  asksFor?(property: string): boolean;
  /** The field with their say added. `standsForClass` marks the field of a value class. */
  amend(field: FieldModel, standsForClass: boolean): FieldModel;
}

export const NO_SUPPLEMENT: Supplement = { isClosed: false, properties: [], amend: (field) => field };
