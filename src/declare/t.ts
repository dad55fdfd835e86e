import { type Class, isObject } from '../values';
import type { PolymorphicOptions, SubTypeOptions } from './options';
import { define, enumEntries, kindOf, scalar } from './type-spec';
import type { Adapter, ConcreteClass, Infer, JsonValue, Tag, TypeDef, TypeRef } from './types';

type InferEach<Items, Tail extends unknown[] = []> = Items extends readonly [...infer Front, infer Last]
  ? InferEach<Front, [Infer<Last>, ...Tail]>
  : Tail;
type OneOfEntry = TypeRef | (SubTypeOptions & { type: TypeRef; tag?: Tag | readonly Tag[] });
type InferEntry<Entry> = Entry extends TypeRef ? Infer<Entry> : Entry extends { type: infer R } ? Infer<R> : never;
/** The class that `onUnknown` or `onMissing` names. Options of the general type name none. */
type InferFallback<Choice> = Choice extends () => infer C ? (ConcreteClass extends C ? never : Infer<C>) : never;

/** Builds the types that a class or `[T]` cannot name. */
export const t = {
  /** A safe integer. */
  int: scalar<number>('int', ['number']),

  /** Any JSON, left as it is. */
  json: define<JsonValue>({ kind: 'json' }),

  /** A decimal number as a string of its exact digits (Java's BigDecimal). Written as a string by default. */
  decimal(options?: { as?: 'string' | 'number' }): TypeDef<string> {
    return scalar('decimal', ['string', 'number'], options);
  },

  /** `BigInt` with a choice of output. Both forms are always read, exactly. */
  bigint(options?: { as?: 'string' | 'number' }): TypeDef<bigint> {
    return scalar('bigint', ['string', 'number'], options);
  },

  /**
   * `Date` with a choice of format. `'date'` is a day alone, and `'local'` is a date and time with no offset; both are
   * taken as UTC. `zone: 'utc'` lets `'iso'` accept a time that has no offset. `keepText` writes a date as the text
   * that it was read from, for as long as its time is unchanged.
   */
  date(options?: {
    format?: 'iso' | 'date' | 'local' | 'epoch-ms' | 'epoch-s';
    zone?: 'utc';
    keepText?: boolean;
  }): TypeDef<Date> {
    return scalar('date', [/^epoch/.test(options?.format ?? '') ? 'number' : 'string'], options);
  },

  /** Exactly one of these values. */
  literal<const V extends readonly (Tag | null)[]>(...values: V): TypeDef<V[number]> {
    const choice = scalar<V[number]>('literal', values.filter((value) => value !== null).map(kindOf), {}, values);
    return values.includes(null) ? define({ kind: 'nullable', item: choice }) : choice;
  },

  /** A member of an enum, in JSON as its value (default) or its name. `fallback` stands in for unknown ones. */
  enum<E extends Record<string, string | number>>(
    values: E,
    options?: { by?: 'value' | 'name'; ignoreCase?: boolean; fallback?: E[keyof E] },
  ): TypeDef<E[keyof E]> {
    const entries = isObject(values) ? enumEntries(values) : [];
    const kinds = entries.map(([name, value]) => kindOf(options?.by === 'name' ? name : value));
    return scalar('enum', kinds, options, values);
  },

  /** The type, or null. */
  nullable<R extends TypeRef>(type: R): TypeDef<Infer<R> | null> {
    return define({ kind: 'nullable', item: type });
  },

  /** An array. Reading also accepts one item with no array around it. */
  oneOrMany<R extends TypeRef>(item: R): TypeDef<Infer<R>[]> {
    return define({ kind: 'oneOrMany', item });
  },

  /** A `Set`, in JSON as an array. */
  set<R extends TypeRef>(item: R): TypeDef<Set<Infer<R>>> {
    return define({ kind: 'set', item });
  },

  /** A plain object whose keys are data. */
  record<R extends TypeRef>(value: R): TypeDef<Record<string, Infer<R>>> {
    return define({ kind: 'record', item: value });
  },

  /** A `Map`: an object for scalar keys, `[key, value]` pairs otherwise. Both forms are read. */
  map<K extends TypeRef, V extends TypeRef>(key: K, value: V): TypeDef<Map<Infer<K>, Infer<V>>> {
    return define({ kind: 'map', key, item: value });
  },

  /** An array with one type for each position, then any number of `rest` items if `rest` is given. */
  tuple<const Items extends readonly TypeRef[], Rest extends [] | [rest: TypeRef] = []>(
    items: Items,
    ...rest: Rest
  ): TypeDef<InferEach<Items, Rest extends [infer Item] ? Infer<Item>[] : []>> {
    return define({ kind: 'tuple', items, rest });
  },

  /** Members told apart by the kind of JSON value: string, number, boolean, array, object. */
  union<const Members extends readonly TypeRef[]>(...members: Members): TypeDef<Infer<Members[number]>> {
    return define({ kind: 'union', members });
  },

  /** A hierarchy with no base class: unrelated classes, or any other types. A key is the tag, unless its entry gives one. */
  oneOf<S extends Record<string, OneOfEntry>, Options extends PolymorphicOptions = PolymorphicOptions>(
    subtypes: S,
    options?: Options & PolymorphicOptions & Record<Exclude<keyof Options, keyof PolymorphicOptions>, never>,
  ): TypeDef<InferEntry<S[keyof S]> | InferFallback<Options[keyof Options & ('onUnknown' | 'onMissing')]>> {
    return define({ kind: 'oneOf', entries: subtypes, options });
  },

  /** Always written as the object's id. The object itself must stand elsewhere in the same document. */
  ref<R extends TypeRef>(type: R): TypeDef<Infer<R>> {
    return define({ kind: 'ref', item: type });
  },

  /** Writes any object through the fields that `type` declares, and nothing else. It is read as `type`. */
  view<T>(type: Class<T>): TypeDef<T> {
    return define({ kind: 'view', item: type });
  },

  /** A plain object with only the fields of `type` that were sent, by property name. For PATCH bodies. */
  partial<T>(type: Class<T>): TypeDef<Partial<T>> {
    return define({ kind: 'partial', item: type });
  },

  /** In a generic class, its type argument number `index`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it must suit a field of any type parameter
  param(index = 0): TypeDef<any> {
    return define({ kind: 'param', index });
  },

  /** A generic class with its arguments: `t.generic<Page<Animal>>(Page, Animal)`. */
  generic<T>(type: Class<T>, ...typeArguments: TypeRef[]): TypeDef<T> {
    return define({ kind: 'generic', type, args: typeArguments });
  },

  /** The JSON is first read as `wire`, then handed to the adapter. */
  custom<W extends TypeRef, T>(wire: W, adapter: Adapter<T, Infer<W>>): TypeDef<T> {
    return define({ kind: 'custom', wire, adapter });
  },
};
