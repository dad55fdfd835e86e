import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ScalarSpec, TagFilling } from '../declare/type-spec';
import type { Adapter } from '../declare/types';
import type { Class } from '../values';

/** A type reference with its thunks called and its parameters bound. Equal types are mostly the same object. */
export type Type =
  | ScalarType
  | ClassType
  | OneOfType
  | SuppliedType
  | CustomType
  | StandardSchemaType
  | { readonly kind: 'view' | 'partial' | 'ref'; readonly item: ClassType | OneOfType }
  | { readonly kind: 'json' }
  /** What has no declared type: read as plain JSON, written by its runtime type. */
  | { readonly kind: 'any' }
  | { readonly kind: 'nullable' | 'set' | 'record'; readonly item: Type; readonly ids?: IdForm }
  /** With `orOne`, one item on its own is read as a list of one. */
  | { readonly kind: 'array'; readonly item: Type; readonly ids?: IdForm; readonly orOne?: boolean }
  | { readonly kind: 'map'; readonly key: Type; readonly item: Type; readonly ids?: IdForm }
  | { readonly kind: 'tuple'; readonly items: readonly Type[]; readonly rest?: Type }
  | { readonly kind: 'union'; readonly members: readonly Type[] }
  | { readonly kind: 'unbound'; readonly index: number; readonly owner: string }
  /** Closes the loop in a type that contains itself without passing through a class. */
  | { readonly kind: 'recursive'; readonly item: Type }
  | { readonly kind: 'invalid'; readonly mistakes: readonly string[] };

/** The key of an id, and that of a reference if it is an object rather than the bare id. */
export interface IdForm {
  readonly key: string;
  readonly ref?: string;
}

export interface ScalarType extends ScalarSpec {
  /** The reference that stands for it, such as `String`. */
  readonly ref: unknown;
}

export interface ClassType {
  readonly kind: 'class';
  readonly class: Class;
  readonly args: readonly Type[];
}

export interface OneOfType {
  readonly kind: 'oneOf';
  readonly entries: Record<string, unknown>;
  readonly options: unknown;
  readonly tagFilling?: TagFilling;
  /** The type arguments of the class in which it is used. */
  readonly args?: readonly Type[];
  /** In place of the entries: members of one hierarchy, which a union lists. */
  readonly among?: readonly ClassType[];
}

/** A type from a supplement, which stands for `item` in any JSON. It brings its own codec and schema. */
export interface SuppliedType {
  readonly kind: 'supplied';
  readonly item: Type;
}

/** A Standard Schema, such as a Zod schema. The name of its kind appears in the names of JSON Schema definitions. */
export interface StandardSchemaType {
  readonly kind: 'rule';
  readonly standard: StandardSchemaV1.Props;
}

export interface CustomType {
  readonly kind: 'custom';
  readonly wire: Type;
  readonly adapter: Adapter<unknown, unknown>;
  /** The type arguments of the class in which it is used. */
  readonly args: readonly Type[];
}

export const ANY: Type = { kind: 'any' };

export function invalid(...mistakes: string[]): Type {
  return { kind: 'invalid', mistakes };
}

/** The types that this one is built from, short of entering a class. */
export function partsOf(type: Type): readonly Type[] {
  if (type.kind === 'map') return [type.key, type.item];
  if (type.kind === 'tuple') return type.rest ? [...type.items, type.rest] : type.items;
  if (type.kind === 'union') return type.members;
  if (type.kind === 'custom') return [type.wire];
  if (type.kind === 'class') return type.args;
  return 'item' in type ? [type.item] : [];
}

export function withoutNull(type: Type): Type {
  return type.kind === 'nullable' ? withoutNull(type.item) : type;
}

/** Where references are objects, collections have ids too. */
export function withListIds(type: Type, ids: IdForm): Type {
  const isCollection = type.kind === 'array' || type.kind === 'set' || type.kind === 'record' || type.kind === 'map';
  if (isCollection) return { ...type, item: withListIds(type.item, ids), ids };
  return type.kind === 'nullable' ? { ...type, item: withListIds(type.item, ids) } : type;
}
