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

/**
 * Builds the types that a class or `[T]` cannot express. Use them in `@Field`, or pass them to a mapper's methods.
 *
 * @example
 * ```ts
 * const scores = t.record(t.nullable(t.int));
 * console.log(mapper.fromJson('{"ada":3,"bob":null}', scores).ada); // 3
 * ```
 */
export const t = {
  /**
   * A whole number that JavaScript can hold exactly (a safe integer). Any other number is an error.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('42', t.int)); // 42
   * ```
   */
  int: scalar<number>('int', ['number']),

  /**
   * Any JSON value. It is read as plain objects, arrays and primitives, and never as a class.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('{"a":[1,true]}', t.json)); // { a: [ 1, true ] }
   * ```
   */
  json: define<JsonValue>({ kind: 'json' }),

  /**
   * A decimal number, held as a string of its exact digits, like Java's `BigDecimal`. It is read from a JSON number or
   * string. It is written as a string, unless you set `as: 'number'`.
   *
   * @example
   * ```ts
   * const price = mapper.fromJson('"19.90"', t.decimal());
   * console.log(mapper.toJson(price, t.decimal({ as: 'number' }))); // 19.90
   * ```
   */
  decimal(options?: { as?: 'string' | 'number' }): TypeDef<string> {
    return scalar('decimal', ['string', 'number'], options);
  },

  /**
   * A `bigint`. It is read from a JSON number or string, and no digit of the JSON text is lost. It is written as a
   * string, unless you set `as: 'number'`.
   *
   * @example
   * ```ts
   * console.log(mapper.toJson(9007199254740993n, t.bigint({ as: 'number' }))); // 9007199254740993
   * ```
   */
  bigint(options?: { as?: 'string' | 'number' }): TypeDef<bigint> {
    return scalar('bigint', ['string', 'number'], options);
  },

  /**
   * A `Date` in the format that you choose.
   *
   * - `'iso'` (the default) is ISO 8601. A time needs an offset, unless `zone: 'utc'` says to take it as UTC.
   * - `'date'` is a day with no time, and `'local'` is a date and time with no offset. Both are taken as UTC.
   * - `'epoch-ms'` and `'epoch-s'` are the number of milliseconds or seconds since 1970.
   *
   * With `keepText`, a date is written as the text that it was read from, as long as its time has not changed.
   *
   * @example
   * ```ts
   * const day = mapper.fromJson('"1970-01-02"', t.date({ format: 'date' }));
   * console.log(mapper.toJson(day, t.date({ format: 'epoch-s' }))); // 86400
   * ```
   */
  date(options?: {
    format?: 'iso' | 'date' | 'local' | 'epoch-ms' | 'epoch-s';
    zone?: 'utc';
    keepText?: boolean;
  }): TypeDef<Date> {
    return scalar('date', [/^epoch/.test(options?.format ?? '') ? 'number' : 'string'], options);
  },

  /**
   * Exactly one of the values that you list. They may be strings, numbers, booleans or null.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('"draft"', t.literal('draft', 'sent'))); // draft
   * ```
   */
  literal<const V extends readonly (Tag | null)[]>(...values: V): TypeDef<V[number]> {
    const choice = scalar<V[number]>('literal', values.filter((value) => value !== null).map(kindOf), {}, values);
    return values.includes(null) ? define({ kind: 'nullable', item: choice }) : choice;
  },

  /**
   * A member of an enum. The JSON holds the member's value, or its name if you set `by: 'name'`. With `ignoreCase`, any
   * letter case is accepted. An unknown member is an error, unless `fallback` gives a member to use instead.
   *
   * @example
   * ```ts
   * enum Level { Low, High }
   * console.log(mapper.toJson(Level.High, t.enum(Level, { by: 'name' }))); // "High"
   * ```
   */
  enum<E extends Record<string, string | number>>(
    values: E,
    options?: { by?: 'value' | 'name'; ignoreCase?: boolean; fallback?: E[keyof E] },
  ): TypeDef<E[keyof E]> {
    const entries = isObject(values) ? enumEntries(values) : [];
    const kinds = entries.map(([name, value]) => kindOf(options?.by === 'name' ? name : value));
    return scalar('enum', kinds, options, values);
  },

  /**
   * A value of the given type, or null. To let a field's key be absent, use the field option `optional`.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('null', t.nullable(String))); // null
   * ```
   */
  nullable<R extends TypeRef>(type: R): TypeDef<Infer<R> | null> {
    return define({ kind: 'nullable', item: type });
  },

  /**
   * An array that can also be read from a single item with no brackets around it. It is always written as an array.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('"red"', t.oneOrMany(String))); // [ 'red' ]
   * ```
   */
  oneOrMany<R extends TypeRef>(item: R): TypeDef<Infer<R>[]> {
    return define({ kind: 'oneOrMany', item });
  },

  /**
   * A `Set`, which is an array in JSON. Repeated strings, numbers and booleans are merged.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('[1,2,2]', t.set(Number)).size); // 2
   * ```
   */
  set<R extends TypeRef>(item: R): TypeDef<Set<Infer<R>>> {
    return define({ kind: 'set', item });
  },

  /**
   * A plain object that may have any keys, and whose values all have the given type.
   *
   * @example
   * ```ts
   * const pets = mapper.fromJson('{"ada":{"type":"dog","name":"Rex"}}', t.record(Animal));
   * console.log(pets.ada instanceof Dog); // true
   * ```
   */
  record<R extends TypeRef>(value: R): TypeDef<Record<string, Infer<R>>> {
    return define({ kind: 'record', item: value });
  },

  /**
   * A `Map`. It is written as an object if its keys are scalars, such as strings or numbers, and otherwise as an array
   * of `[key, value]` pairs. Both forms can be read. A repeated key is an error.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('{"1":"one"}', t.map(t.int, String)).get(1)); // one
   * ```
   */
  map<K extends TypeRef, V extends TypeRef>(key: K, value: V): TypeDef<Map<Infer<K>, Infer<V>>> {
    return define({ kind: 'map', key, item: value });
  },

  /**
   * An array with one type for each position. If you give `rest`, any number of items of that type may follow.
   *
   * @example
   * ```ts
   * const [label, ...values] = mapper.fromJson('["sizes",1,2]', t.tuple([String], Number));
   * console.log(label, values); // sizes [ 1, 2 ]
   * ```
   */
  tuple<const Items extends readonly TypeRef[], Rest extends [] | [rest: TypeRef] = []>(
    items: Items,
    ...rest: Rest
  ): TypeDef<InferEach<Items, Rest extends [infer Item] ? Infer<Item>[] : []>> {
    return define({ kind: 'tuple', items, rest });
  },

  /**
   * A value of one of several types. The kind of JSON value (string, number, boolean, array or object) selects the
   * member. To choose between classes by a tag, use `t.oneOf` or `@Polymorphic`.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('[7,"seven"]', [t.union(Number, String)])); // [ 7, 'seven' ]
   * ```
   */
  union<const Members extends readonly TypeRef[]>(...members: Members): TypeDef<Infer<Members[number]>> {
    return define({ kind: 'union', members });
  },

  /**
   * A tagged union (a discriminated union) of types that need no common base class. Each key of `subtypes` is a tag,
   * unless the entry has the form `{ type, tag }`. The options are the same as for `@Polymorphic`. Pass this type when
   * you write too, because the classes do not know these tags.
   *
   * @example
   * ```ts
   * class Card {}
   * class Cash {}
   *
   * const payment = t.oneOf({ card: Card, cash: Cash }, { property: 'method' });
   * console.log(mapper.toJson(new Cash(), payment)); // {"method":"cash"}
   * ```
   */
  oneOf<S extends Record<string, OneOfEntry>, Options extends PolymorphicOptions = PolymorphicOptions>(
    subtypes: S,
    options?: Options & PolymorphicOptions & Record<Exclude<keyof Options, keyof PolymorphicOptions>, never>,
  ): TypeDef<InferEntry<S[keyof S]> | InferFallback<Options[keyof Options & ('onUnknown' | 'onMissing')]>> {
    return define({ kind: 'oneOf', entries: subtypes, options });
  },

  /**
   * A reference to an object, which is always written as the object's id. The class needs the `identity` option, and
   * the object must appear in full elsewhere in the same document.
   *
   * @example
   * ```ts
   * const mapper = new Mapper({ mappings: [mapping(User, { identity: true })] });
   * const team = t.tuple([[User], t.ref(User)]);
   *
   * const [members, leader] = mapper.fromJson('[[{"@id":1,"name":"Ada"}],1]', team);
   * console.log(leader === members[0]); // true
   * ```
   */
  ref<R extends TypeRef>(type: R): TypeDef<Infer<R>> {
    return define({ kind: 'ref', item: type });
  },

  /**
   * Writes any object with only the fields that `type` declares. Use it to choose what a response shows of a database
   * row. On reading, it is the same as `type`.
   *
   * @example
   * ```ts
   * const row = { name: 'Ada', passwordHash: 'secret' };
   * console.log(mapper.toJson(row, t.view(User))); // {"name":"Ada"}
   * ```
   */
  view<T>(type: Class<T>): TypeDef<T> {
    return define({ kind: 'view', item: type });
  },

  /**
   * A plain object that holds only those fields of `type` that the JSON has, under their property names. No field is
   * required, and no default value is added. Use it for the body of a PATCH request.
   *
   * @example
   * ```ts
   * console.log(mapper.fromJson('{"age":37}', t.partial(User))); // { age: 37 }
   * ```
   */
  partial<T>(type: Class<T>): TypeDef<Partial<T>> {
    return define({ kind: 'partial', item: type });
  },

  /**
   * Stands for a type parameter in a field of a generic class. `index` is the parameter's position, counted from 0.
   * Supply the type argument with `t.generic`.
   *
   * @example
   * ```ts
   * // In your own code, leave out the semicolon before each decorator.
   * class Box<T> {
   *   ;@Field(t.param()) content!: T;
   * }
   *
   * console.log(mapper.fromJson('{"content":7}', t.generic<Box<number>>(Box, Number)).content); // 7
   * ```
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it must suit a field of any type parameter
  param(index = 0): TypeDef<any> {
    return define({ kind: 'param', index });
  },

  /**
   * A generic class with its type arguments, which the class's fields refer to with `t.param`. Give the full TypeScript
   * type in angle brackets, because the compiler cannot infer it.
   *
   * @example
   * ```ts
   * // In your own code, leave out the semicolon before each decorator.
   * class Page<T> {
   *   ;@Field([t.param()]) items!: T[];
   * }
   *
   * const page = mapper.fromJson('{"items":[{"type":"dog","name":"Rex"}]}', t.generic<Page<Animal>>(Page, Animal));
   * console.log(page.items[0] instanceof Dog); // true
   * ```
   */
  generic<T>(type: Class<T>, ...typeArguments: TypeRef[]): TypeDef<T> {
    return define({ kind: 'generic', type, args: typeArguments });
  },

  /**
   * A type that you convert yourself. The mapper reads the JSON as `wire` and passes the result to the adapter's
   * `read`. It writes the result of the adapter's `write` as `wire`. An error that the adapter throws becomes a
   * `custom` issue.
   *
   * @example
   * ```ts
   * const commaSeparated = t.custom(String, {
   *   read: (text) => text.split(','),
   *   write: (items: string[]) => items.join(','),
   * });
   * console.log(mapper.fromJson('"a,b"', commaSeparated)); // [ 'a', 'b' ]
   * ```
   */
  custom<W extends TypeRef, T>(wire: W, adapter: Adapter<T, Infer<W>>): TypeDef<T> {
    return define({ kind: 'custom', wire, adapter });
  },
};
