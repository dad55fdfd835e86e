import type { Access } from '../declare/registry';
import type { ForeignCode } from '../errors';
import type { Bag } from '../values';
import type { Type } from './type';

/** One field of a class, as a call sees it. */
export interface FieldModel {
  /** `Class.property`, for messages. */
  readonly label: string;
  /** The property's name, without the `#` of a private one. */
  readonly property: string;
  readonly key: string;
  /** The key was given, not derived from the property. */
  readonly named: boolean;
  readonly aliases: readonly string[];
  /** The key under which format version 1 has the field. It is read where the JSON has no other key of the field. */
  readonly formerKey?: string;
  readonly type: Type;
  readonly optional: boolean;
  readonly tagFrom?: string;
  /** Present for an inline field, which has no key of its own. */
  readonly prefix?: string;
  /** Whether this call reads and writes it. A hidden field does neither. */
  readonly reads: boolean;
  readonly writes: boolean;
  /** Whether its own `only` or `groups` hides it in some direction of this call. */
  readonly isRestricted: boolean;
  /** False for the field of a value class, or of a supplement, that has no `@Field`. */
  readonly isDeclared: boolean;
  readonly filter?: FieldFilter;
  readonly access?: Access;
  readonly needsConstructor?: boolean;
  /** A getter with no setter, which the JSON never has to supply. */
  readonly computed: boolean;
  /** Its value comes from the user's code, which may return one array again and again. */
  readonly hasGetter: boolean;
}

/** The user's functions between a field's property and its codec. They may throw. */
export interface FieldFilter {
  /** What to call them in a message. */
  readonly name: ForeignCode;
  /** Where the type depends on the data. */
  typeToRead?(json: Bag, target: Bag): Type;
  read?(value: unknown, json: Bag): unknown;
  /** Runs before the field's type does, in place of `read` and `rescue`. */
  prepare?(given: unknown, json: Bag): unknown;
  /** Whether `read` may get its own result, when an instance is read again. */
  readonly mayRepeat?: boolean;
  /** Whether an empty form input is passed to `rescue`, instead of counting as an absent key. */
  readonly takesBlank?: boolean;
  /** Whether the field is read with coercion. */
  readonly coerces?: boolean;
  /** Runs in place of `read` if the field's type rejects a scalar. The type then gets to read the result. */
  rescue?(given: unknown, json: Bag): unknown;
  /** A value for an absent key, or undefined to leave the field as it is. */
  readAbsent?(json: Bag, target: Bag): unknown;
  /** What to write, and its type if that is not the field's. */
  write?(held: unknown, instance: Bag, json: Bag): { value: unknown; type?: Type };
}

/** The fields that have a key. */
export function keyed(fields: readonly FieldModel[]): FieldModel[] {
  return fields.filter(({ prefix }) => prefix === undefined);
}
