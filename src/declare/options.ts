/* eslint-disable @typescript-eslint/no-explicit-any -- callbacks take data whose shape only their author knows */
import type { Class } from '../values';
import type { Adapter, ClassAdapterContext, ConcreteClass, Tag, TypeRef } from './types';

/** How a hierarchy's JSON says which subtype it is. */
export interface PolymorphicOptions {
  /** Where the tag stands. Default `'property'`. */
  style?: 'property' | 'adjacent' | 'wrapper-object' | 'wrapper-array' | 'deduce';
  /** The key that holds the tag. Default `'type'`. */
  property?: string;
  /** In place of `property`: the keys that lead to a tag in a nested object, such as `['meta', 'kind']`. */
  path?: readonly string[];
  /** Adjacent style: the key that holds the value. Default `'value'`. */
  content?: string | ((tag: Tag) => string);
  /** Adjacent style: leave the content key out when the value writes as `{}`. */
  omitEmpty?: boolean;
  /** Match tags whatever their letter case. */
  ignoreCase?: boolean;
  /** With no tag, assume this one. */
  defaultTag?: Tag;
  /** With no tag and no `defaultTag`. Default `'error'`. */
  onMissing?: 'error' | 'null' | 'skip' | (() => ConcreteClass);
  /** With a tag that no subtype has. Default `'error'`. */
  onUnknown?: 'error' | 'null' | 'skip' | (() => ConcreteClass);
  /** For a `t.oneOf` in the deduce style: `'first'` gives a tie to the entry that is listed first. Default `'error'`. */
  onAmbiguous?: 'error' | 'first';
}

/** Further ways to recognise a subtype. */
export interface SubTypeOptions {
  /** Further tags accepted on reading. They are written back as the main tag; to keep each, give a list of tags. */
  aliases?: readonly Tag[];
  /** For a subtype with no fields: the wrapper styles write its bare tag, and the adjacent style no content. */
  unit?: boolean;
  /** Deduce style: this subtype is chosen when the test holds. */
  when?: (json: any) => boolean;
}

/** How one field appears in JSON. */
export interface FieldOptions {
  /** The JSON key. */
  name?: string;
  /** Further keys accepted on reading. */
  aliases?: readonly string[];
  /** The key may be absent. A field with a default may be absent anyway. */
  optional?: boolean;
  /** The value's tag is under this key of the owning object. */
  tagFrom?: string;
  /** The field's keys stand among its owner's. A string is a prefix for them. */
  inline?: boolean | string;
  /** One direction only: a password is `'fromJson'`, a server-made id is `'toJson'`. */
  only?: 'fromJson' | 'toJson';
  /** Mapped only in a call that names one of these groups. */
  groups?: readonly string[];
}

/** How property names become JSON keys. */
export type Naming =
  'snake_case' | 'kebab-case' | 'PascalCase' | 'SCREAMING_SNAKE_CASE' | ((property: string) => string);

/** What happens to keys and properties that have no `@Field`. `'ignore'` and `'error'` make the fields an allow-list. */
export type Undeclared = 'copy' | 'ignore' | 'error';

/** How one class is mapped. Subclasses inherit these options, except `as` and a `create` function. */
export interface ClassOptions<T = any> {
  /** Fields that cannot take a decorator, such as constructor parameter properties and redeclared fields. */
  fields?: Record<string, TypeRef | (FieldOptions & { type: TypeRef })>;
  /** Properties that are never read or written. */
  transient?: readonly string[];
  /** Beats the mapper's `naming`. */
  naming?: Naming;
  /** Beats the mapper's `undeclared`. */
  undeclared?: Undeclared;
  /** The class is written as this one field, with no object around it. */
  value?: string;
  /**
   * `'new'` (default) calls the constructor with no arguments; `'bypass'` does not call it.
   * A function gets the converted fields by property name, and its result is final.
   */
  create?: 'new' | 'bypass' | ((fields: any) => T);
  /** A subclass to build wherever this class would be built. It is written with this class's tag. */
  as?: () => Class;
  /** Maps the value inside the tag. A half that is left out works as it does by default. */
  adapter?: Partial<Adapter<T, any, ClassAdapterContext<T>>>;
  /** Turns older JSON into today's, before anything else looks at it. It must not change its argument. */
  upgrade?: (json: any) => unknown;
  /**
   * Write each instance once, under this id key (`true` is `'@id'`), then refer to it.
   * With `ref`, ids are strings and a reference is an object under that key, as in .NET.
   */
  identity?: boolean | string | { key: string; ref: string };
}

/** All that the decorators can say about one class. */
export interface MappingOptions<T = any> extends ClassOptions<T> {
  /** As `@Polymorphic`. */
  polymorphic?: string | PolymorphicOptions;
  /** As `@SubType`. */
  subType?: Tag | readonly Tag[] | (SubTypeOptions & { tag?: Tag | readonly Tag[] });
  /** As a `@PostConstruct()` method. */
  postConstruct?: (instance: T) => void;
}
