import type { StandardSchemaV1 } from '@standard-schema/spec';
import { type Bag, type Class, isObject } from '../values';
import type { Adapter, TypeDef } from './types';

export type JsonKind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

export type ScalarName =
  | 'string'
  | 'number'
  | 'boolean'
  | 'int'
  | 'bigint'
  | 'decimal'
  | 'date'
  | 'dateObject'
  | 'url'
  | 'bytes'
  | 'literal'
  | 'enum';

export interface ScalarSpec {
  readonly kind: 'scalar';
  readonly name: ScalarName;
  /** The kinds of JSON value that it reads without coercion. */
  readonly json: readonly JsonKind[];
  readonly options: Bag;
  /** What a literal or an enum lists. */
  readonly values?: unknown;
}

/** Which instances get their tag as a property, if not just those that have a place for it. */
export type TagFilling = 'all' | 'declared';

/** What a call of `t` recorded, unchecked. It is plain data, so that another copy of the library can read it. */
export type TypeSpec =
  | ScalarSpec
  | { readonly kind: 'json' }
  | { readonly kind: 'nullable' | 'set' | 'record' | 'oneOrMany'; readonly item: unknown }
  | { readonly kind: 'map'; readonly key: unknown; readonly item: unknown }
  | { readonly kind: 'tuple'; readonly items: readonly unknown[]; readonly rest: readonly unknown[] }
  | { readonly kind: 'union'; readonly members: readonly unknown[] }
  | { readonly kind: 'oneOf'; readonly entries: Bag; readonly options: unknown; readonly tagFilling?: TagFilling }
  | { readonly kind: 'view' | 'partial' | 'ref'; readonly item: unknown }
  | { readonly kind: 'param'; readonly index: number }
  | { readonly kind: 'generic'; readonly type: Class; readonly args: readonly unknown[] }
  | { readonly kind: 'custom'; readonly wire: unknown; readonly adapter: Adapter<unknown, unknown> };

export function define<T>(spec: TypeSpec): TypeDef<T> {
  return { '~polymapper': spec as object };
}

export function specOf(ref: unknown): TypeSpec | undefined {
  return isObject(ref) ? (ref['~polymapper'] as TypeSpec | undefined) : undefined;
}

export function scalar<T>(name: ScalarName, json: JsonKind[], options: object = {}, values?: unknown): TypeDef<T> {
  return define({ kind: 'scalar', name, json, options: options as Bag, values });
}

/** Tells an options argument from a type argument. */
export function isOptions(argument: unknown): argument is object {
  return (
    isObject(argument) && !Array.isArray(argument) && specOf(argument) === undefined && !isStandardSchema(argument)
  );
}

/** Some validators make their schemas functions. A class is a class, whatever else it offers. */
export function isStandardSchema(ref: unknown): ref is StandardSchemaV1 {
  if (typeof ref !== 'function') return isObject(ref) && '~standard' in ref;
  return '~standard' in ref && !Function.prototype.toString.call(ref).startsWith('class');
}

export function kindOf(json: unknown): JsonKind {
  return json === null ? 'null' : Array.isArray(json) ? 'array' : (typeof json as JsonKind);
}

/** The names and values of an enum, without the reverse entries that TypeScript adds for numbers. */
export function enumEntries(values: Bag): [name: string, value: unknown][] {
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof values[value] === 'number' && String(values[value]) === key;
  return Object.entries(values).filter(([key, value]) => !isReverse(key, value));
}
