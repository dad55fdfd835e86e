import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class } from '../values';

/** Anything that JSON can hold. */
export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

/** The value that names a subtype in JSON. */
export type Tag = string | number | boolean;

/** A class that can be instantiated. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any constructor signature
export type ConcreteClass = new (...args: any[]) => unknown;

/** An opaque type built with `t`. */
export interface TypeDef<T = unknown> {
  readonly '~polymapper': { readonly value?: T };
}

/**
 * `String`, `Number`, `Boolean`, `BigInt`, `Date`, `URL`, `Uint8Array`, a class, `[T]` for an array,
 * `() => T` for a class that is not defined yet (its own class too), anything built with `t`,
 * or a Standard Schema, such as one of Zod's.
 */
export type TypeRef = TypeDef | StandardSchemaV1 | Class | readonly [TypeRef] | (() => TypeRef);

/** The TypeScript type of the values that a {@link TypeRef} stands for. */
// prettier-ignore
export type Infer<R> =
  TypeRef extends R ? unknown
  : R extends TypeDef<infer T> ? T
  : R extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<R>
  : R extends StringConstructor ? string
  : R extends NumberConstructor ? number
  : R extends BooleanConstructor ? boolean
  : R extends BigIntConstructor ? bigint
  : R extends DateConstructor ? Date
  : R extends readonly (infer Item)[] ? Infer<Item>[]
  : R extends () => infer Result ? (
      // A library's constructor that can also be called, such as big.js's, is not a function that delays a type.
      R extends abstract new (...args: never) => infer Instance ? Instance
      // Nor is a function that makes a value type, such as `dayjs`.
      : [Result] extends [TypeRef] ? Infer<Result>
      : Result extends { toJSON(): unknown } ? Result
      : Infer<Result>
    )
  : R extends { prototype: infer Instance } ? Instance
  : never;

/** Converts between a value and its form in JSON. What it throws becomes a `custom` issue. */
export interface Adapter<T, Wire = JsonValue, Context = AdapterContext> {
  /** Makes the value from its form in JSON. */
  read(wire: Wire, context: Context): T;
  /** Gives the value's form in JSON. It must not change the value. */
  write(value: T, context: Context): Wire;
}

/** Lets an adapter hand parts of its work back to the mapper. */
export interface AdapterContext {
  /** Reads as `fromPlain` does, within the current call. Bad data throws a `MappingError`. */
  read<R extends TypeRef>(json: unknown, type: R): Infer<R>;
  /** Writes as `toPlain` does, within the current call. */
  write(value: unknown, type?: TypeRef): JsonValue;
  /** The arguments that `t.generic` gave the class. */
  readonly typeArguments: readonly TypeRef[];
  /** The `data` given to this call. */
  readonly data: unknown;
}

/** The context of a class's adapter. */
export interface ClassAdapterContext<T> extends AdapterContext {
  /** The class that was selected, which may be a subclass of the adapter's own. */
  readonly type: Class<T>;
  /** Reads as the mapper would for `type` with no class adapter at all. */
  readDefault(json: unknown): T;
  /** Writes as the mapper would for `type` with no class adapter at all, without the tag. */
  writeDefault(value: T): JsonValue;
}
