import type { Tag } from '../declare/types';
import type { ClassModel } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import type { Model, Position } from '../model/model';
import type { Type } from '../model/type';
import type { Bag, Class } from '../values';
import type { Dialect } from './dialect';

/** Whether the place of a value lets `onUnknown` and `onMissing` read it as null, or skip it. */
export interface AllowedFallbacks {
  readonly null?: boolean;
  readonly skip?: boolean;
}

/** A tag among an object's own keys. */
export interface TagKey {
  readonly key: string;
  readonly schema: Bag;
  readonly required: boolean;
  /** For a tag in a nested object: the same tag, as that object has it. */
  readonly inner?: TagKey;
}

export function tagKeyAt([key, ...rest]: readonly string[], schema: Bag, required: boolean): TagKey {
  if (rest.length === 0) return { key, schema, required };
  const inner = tagKeyAt(rest, schema, required);
  return { key, schema: taggedObject([inner]), required, inner };
}

/** One choice that a polymorphic position offers. */
export interface Branch {
  /** Where the subtype is a hierarchy of its own. */
  readonly inner?: { readonly position: Position; readonly allowed: AllowedFallbacks };
  /** Undefined where the value is skipped or read as null. */
  readonly type?: Class;
  /** Undefined for what an unknown or missing tag leads to. */
  readonly tag?: Tag;
  /** The tag with its other spellings. */
  readonly tags: readonly Tag[];
  readonly tagSchema: Bag;
  /** The same, for a tag that stands as a key. */
  readonly keySchema: Bag;
  readonly tagIsOptional: boolean;
  readonly isUntagged?: boolean;
  readonly isUnit?: boolean;
  /** The key of the tag, as a list of at most one. A field with that key is never required. */
  readonly held: readonly string[];
  /** The schema of what stands inside the tag. */
  content(amongKeys: readonly TagKey[], held: readonly string[]): Bag;
}

/** Gives the field as a schema should describe it, or undefined to leave it out. */
export type Amend = (field: FieldModel, owner: ClassModel) => FieldModel | undefined;

/** What the parts of a schema share while it is built. */
export interface SchemaContext {
  readonly model: Model;
  readonly reading: boolean;
  readonly dialect: Dialect;
  readonly amend: Amend;
  of(type: Type, allowed?: AllowedFallbacks): Bag;
  branchesOf(position: Position, allowed: AllowedFallbacks): Branch[];
  /** A reference to a named definition, which is built on first use. See `Names.nameOf`. */
  define(identity: readonly unknown[], name: string, variant: string, build: () => Bag): Bag;
}

export interface SuppliedSchema {
  schema(context: SchemaContext): Bag;
}

export function objectSchema(properties: Iterable<readonly [string, Bag]>, required: readonly string[]): Bag {
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required: [...new Set(required)] }),
  };
}

export function taggedObject(tags: readonly TagKey[]): Bag {
  return objectSchema(
    tags.map(({ key, schema }) => [key, schema]),
    tags.filter(({ required }) => required).map(({ key }) => key),
  );
}
