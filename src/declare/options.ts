/* eslint-disable @typescript-eslint/no-explicit-any -- callbacks take data whose shape only their author knows */
import type { Class } from '../values';
import type { Adapter, ClassAdapterContext, ConcreteClass, Tag, TypeRef } from './types';

/** The options of `@Polymorphic` and `t.oneOf`. They say how the JSON names a value's subtype. */
export interface PolymorphicOptions {
  /**
   * Where the tag (the discriminator) is in the JSON.
   *
   * - `'property'` (the default): `{"type":"dog","name":"Rex"}`
   * - `'adjacent'`: `{"type":"dog","value":{"name":"Rex"}}`
   * - `'wrapper-object'`: `{"dog":{"name":"Rex"}}`
   * - `'wrapper-array'`: `["dog",{"name":"Rex"}]`
   * - `'deduce'`: `{"name":"Rex"}`. There is no tag, and the mapper works out the subtype from the data.
   */
  style?: 'property' | 'adjacent' | 'wrapper-object' | 'wrapper-array' | 'deduce';
  /** The JSON key that holds the tag. The default is `'type'`. */
  property?: string;
  /** The keys that lead to a tag in a nested object, such as `['meta', 'kind']`. Use it instead of `property`. */
  path?: readonly string[];
  /**
   * In the adjacent style, the key that holds the value, or a function that returns that key for a tag. The default is
   * `'value'`.
   */
  content?: string | ((tag: Tag) => string);
  /** In the adjacent style, leaves out the content key when the value would be written as `{}`. */
  omitEmpty?: boolean;
  /** Accepts a tag in any letter case. */
  ignoreCase?: boolean;
  /** The tag to assume when the JSON has none, or when the deduce style finds no subtype. */
  defaultTag?: Tag;
  /**
   * What to do when the JSON has no tag and there is no `defaultTag`. The choices are the same as for `onUnknown`, and
   * the default is `'error'`.
   */
  onMissing?: 'error' | 'null' | 'skip' | (() => ConcreteClass);
  /**
   * What to do when no subtype has the tag that was read.
   *
   * - `'error'` (the default) reports an issue.
   * - `'null'` reads the value as null if its type is `t.nullable`, and otherwise reports an issue.
   * - `'skip'` drops the value from its collection or stream, or treats its field as absent.
   * - `() => Other` reads the value as that fallback class, and writes it back with the tag that it had.
   */
  onUnknown?: 'error' | 'null' | 'skip' | (() => ConcreteClass);
  /**
   * What a `t.oneOf` in the deduce style does when several entries fit equally well. `'error'` (the default) reports an
   * issue, and `'first'` takes the entry that is listed first.
   */
  onAmbiguous?: 'error' | 'first';
}

/** The options of `@SubType`, and of an entry in `t.oneOf`. */
export interface SubTypeOptions {
  /**
   * Other tags that are accepted on reading. The main tag is written in their place. To keep the tag that was read,
   * give `@SubType` a list of tags instead.
   */
  aliases?: readonly Tag[];
  /**
   * Marks a subtype that has no fields. The wrapper styles then write only its tag, and the adjacent style leaves out
   * the content key.
   */
  unit?: boolean;
  /** In the deduce style, the mapper chooses this subtype when this function returns true for the JSON. */
  when?: (json: any) => boolean;
}

/** The options of `@Field`. They say how one field appears in JSON. */
export interface FieldOptions {
  /** The field's key in JSON. The default is the property's name, converted by the `naming` option. */
  name?: string;
  /** Other keys that are accepted on reading. */
  aliases?: readonly string[];
  /** Allows the key to be absent. A property that has a default value does not need this option. */
  optional?: boolean;
  /**
   * The sibling key that holds the tag of this field's value. With `tagFrom: 'kind'` on a field `pet`, the JSON is
   * `{"kind":"dog","pet":{"name":"Rex"}}`.
   */
  tagFrom?: string;
  /**
   * Flattens the field, so that the keys of its value appear directly in the object that has the field. A string is
   * used as a prefix for those keys.
   */
  inline?: boolean | string;
  /**
   * Maps the field in one direction only. Use `'fromJson'` for a password, which is never written, and `'toJson'` for
   * an id that the server assigns, which is never read.
   */
  only?: 'fromJson' | 'toJson';
  /** The field is read and written only in a call whose `groups` option names one of these groups. */
  groups?: readonly string[];
}

/** How property names become JSON keys. */
export type Naming =
  'snake_case' | 'kebab-case' | 'PascalCase' | 'SCREAMING_SNAKE_CASE' | ((property: string) => string);

/**
 * What happens to JSON keys and properties that have no `@Field`. `'copy'` reads and writes them too. `'ignore'` drops
 * them in both directions. `'error'` refuses such keys on reading, and leaves such properties out on writing.
 */
export type Undeclared = 'copy' | 'ignore' | 'error';

/** The options of `@Mapped`. Subclasses inherit them, except for `as` and a `create` function. */
export interface ClassOptions<T = any> {
  /**
   * Declares fields by property name. Use it where a decorator cannot go, such as on a constructor's parameter property
   * or on a redeclared field.
   */
  fields?: Record<string, TypeRef | (FieldOptions & { type: TypeRef })>;
  /** The names of properties that are never read or written, as with `@Transient`. */
  transient?: readonly string[];
  /** How this class's property names become JSON keys. It overrides the mapper's `naming`. */
  naming?: Naming;
  /** What happens to this class's keys and properties that have no `@Field`. It overrides the mapper's `undeclared`. */
  undeclared?: Undeclared;
  /**
   * The name of the one field that stands for the whole class. The JSON is that field's value, with no object around
   * it.
   */
  value?: string;
  /**
   * How instances are created. `'new'` (the default) calls the constructor with no arguments, and then assigns the
   * fields. `'bypass'` assigns the fields without calling the constructor. A function receives the converted fields by
   * property name and returns the finished instance.
   */
  create?: 'new' | 'bypass' | ((fields: any) => T);
  /** Returns a subclass to build wherever this class would be built. The subclass is written with this class's tag. */
  as?: () => Class;
  /**
   * Your own functions to read and write the class. The mapper still handles the tag. If you leave out `read` or
   * `write`, that direction works as usual.
   */
  adapter?: Partial<Adapter<T, any, ClassAdapterContext<T>>>;
  /**
   * Converts JSON of an older version into the current form, before the mapper reads it. The function must return the
   * new JSON without changing its argument.
   */
  upgrade?: (json: any) => unknown;
  /**
   * Preserves shared objects and cycles. Each instance is written in full once, with an id, and as that id afterwards.
   * A string names the id's key, and `true` means `'@id'`. With `{ key, ref }`, ids are strings and a reference is an
   * object such as `{"$ref":"1"}`, as in .NET.
   */
  identity?: boolean | string | { key: string; ref: string };
}

/** The options of `mapping()`. They cover everything that the decorators can say about one class. */
export interface MappingOptions<T = any> extends ClassOptions<T> {
  /** Makes the class the base of a hierarchy, as `@Polymorphic` does. A string is the key that holds the tag. */
  polymorphic?: string | PolymorphicOptions;
  /** Registers the class as a subtype with this tag, as `@SubType` does. */
  subType?: Tag | readonly Tag[] | (SubTypeOptions & { tag?: Tag | readonly Tag[] });
  /** Runs after an instance has been read, as a `@PostConstruct()` method does. */
  postConstruct?: (instance: T) => void;
}
