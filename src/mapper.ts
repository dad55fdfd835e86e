import { CodecsByGroups } from './codecs/codecs-by-groups';
import { Call, type CallSettings } from './codecs/core/call';
import type { Codec, CodecSource } from './codecs/core/codec';
import { fromValuesCodec } from './codecs/objects/from-values';
import { updateCodec } from './codecs/patch/update';
import { codecWithTag, outermostTagOf } from './codecs/root-tag';
import { isOptions, isStandardSchema, specOf } from './declare/type-spec';
import type { Infer, JsonValue, Tag, TypeRef } from './declare/types';
import { ModelError } from './errors';
import { Checker } from './model/checker';
import type { Rules } from './model/option-rules';
import { ANY, type Type } from './model/type';
import {
  CALL_RULES,
  type CallOptions,
  checked,
  checkedMapperOptions,
  JSON_SCHEMA_RULES,
  type JsonSchemaOptions,
  type Limits,
  limitsOf,
  type MapperOptions,
  READ_STREAM_RULES,
  type ReadStreamOptions,
  SCHEMA_RULES,
  type SchemaOptions,
  settingsOf,
  STREAM_RULES,
  type StreamOptions,
  WRITE_RULES,
  type WriteOptions,
} from './options';
import { buildJsonSchema } from './schema/json-schema';
import { Names } from './schema/names';
import { type Schema, standardSchema } from './schema/standard-schema';
import { ArraySplitter } from './text/array-splitter';
import { readDocument, readPlain, requireKept, textOf, writeDocument, writePlain } from './text/document';
import { LineSplitter } from './text/line-splitter';
import { readItems, requireSource, writeItems } from './text/streams';
import { type Class, classOf, isKeyed, isPlainObject } from './values';
import { describe } from './wording';

const NO_OPTIONS = {};

const optionsOfMappers = new WeakMap<Mapper, MapperOptions>();

/** For the entry points that build on a user's mapper. */
export function optionsOfMapper(mapper: Mapper): MapperOptions | undefined {
  return optionsOfMappers.get(mapper);
}

/**
 * Reads JSON into instances of your classes, and writes instances as JSON with their tags (discriminators). Create one
 * mapper and share it, because it caches what it learns about each class.
 *
 * @example
 * ```ts
 * const mapper = new Mapper();
 *
 * // Animal has `@Polymorphic()`, and its subclass Dog has `@SubType('dog')`.
 * const pet = mapper.fromJson('{"type":"dog","name":"Rex"}', Animal);
 * console.log(pet instanceof Dog); // true
 * console.log(mapper.toJson(pet)); // {"type":"dog","name":"Rex"}
 * ```
 */
export class Mapper {
  private readonly options: MapperOptions;
  private readonly settings: Limits & CallSettings;
  private readonly codecsByGroups: CodecsByGroups;
  /** Shared by this mapper's Standard Schemas, whose definitions may end up in one OpenAPI document. */
  private readonly schemaNames = new Names();

  /**
   * Creates a mapper. The options apply to every class that does not set its own.
   *
   * @throws A `ModelError` if an option is unknown or has a wrong value.
   *
   * @example
   * ```ts
   * const mapper = new Mapper({ naming: 'snake_case', undeclared: 'error' });
   * ```
   */
  constructor(options?: MapperOptions) {
    this.options = checkedMapperOptions(options);
    optionsOfMappers.set(this, this.options);
    this.settings = { ...limitsOf(this.options), coerce: this.options.coerce ?? false };
    this.codecsByGroups = new CodecsByGroups(settingsOf(this.options));
  }

  /**
   * Returns a new mapper that has this mapper's options, overridden by the given ones. The `mappings` of both are
   * combined, and so are the `limits`. This mapper does not change.
   *
   * @example
   * ```ts
   * const lenient = mapper.with({ coerce: true });
   * console.log(lenient.fromJson('"12"', Number)); // 12
   * ```
   */
  with(options: MapperOptions): Mapper {
    const added = checkedMapperOptions(options);
    const mappings = [...this.options.mappings!, ...added.mappings!];
    // Any other option goes back to its default when it is undefined. These two protect, so they stay.
    const undeclared = added.undeclared ?? this.options.undeclared;
    const limits = { ...this.options.limits, ...added.limits };
    return new Mapper({ ...this.options, ...options, mappings, undeclared, limits });
  }

  /**
   * Parses JSON text, validates it, and returns a value of `type`. The text may be a string, or bytes in UTF-8 or
   * UTF-16. To read an array, put the item's type in brackets.
   *
   * @throws A `MappingError` if the data is not valid. The error lists the issues, each with its path.
   *
   * @example
   * ```ts
   * const pets = mapper.fromJson('[{"type":"dog","name":"Rex"}]', [Animal]);
   * console.log(pets[0] instanceof Dog); // true
   * ```
   */
  fromJson<R extends TypeRef>(json: string | Uint8Array, type: R, options?: CallOptions): Infer<R> {
    requireDataThenType(json, type, 'fromJson');
    const given = optionsOf(options, CALL_RULES, 'fromJson');
    const codec = this.reader(type, given);
    const call = this.call(given);
    return requireKept(readDocument(textOf(json, this.settings.maxLength), codec, call), call) as Infer<R>;
  }

  /**
   * Serializes a value as JSON text. Each instance gets the tag of its own class, so you can usually leave `type` out.
   * Pass `type` to validate the value against it, or to use a type built with `t`, such as `t.oneOf`.
   *
   * @throws A `MappingError` if the value does not match its declared types.
   *
   * @example
   * ```ts
   * const dog = mapper.create(Dog, { name: 'Rex' });
   * console.log(mapper.toJson(dog)); // {"type":"dog","name":"Rex"}
   * ```
   */
  toJson(value: unknown, type?: TypeRef, options?: WriteOptions): string;
  /**
   * Serializes a value as JSON text, with options such as `indent` or `groups`. Each instance is written with the
   * fields and the tag of its own class.
   *
   * @throws A `MappingError` if the value does not match its declared types.
   *
   * @example
   * ```ts
   * const text = mapper.toJson(mapper.create(Dog, { name: 'Rex' }), { indent: 2 });
   * ```
   */
  toJson(value: unknown, options: WriteOptions): string;
  toJson(value: unknown, type?: TypeRef | WriteOptions, options?: WriteOptions): string {
    if (isOptions(type) && options === undefined) return this.toJson(value, undefined, type as WriteOptions);
    const given = optionsOf(options, WRITE_RULES, 'toJson');
    return this.writeText(value, type, given, given.indent);
  }

  /**
   * Validates JSON that is already parsed, such as a request body, and returns a value of `type`. The mapper does not
   * change the input, and keeps no reference to it.
   *
   * @throws A `MappingError` if the data is not valid. The error lists the issues, each with its path.
   *
   * @example
   * ```ts
   * console.log(mapper.fromPlain({ type: 'dog', name: 'Rex' }, Animal) instanceof Dog); // true
   * ```
   */
  fromPlain<R extends TypeRef>(plain: unknown, type: R, options?: CallOptions): Infer<R> {
    requireDataThenType(plain, type, 'fromPlain');
    const given = optionsOf(options, CALL_RULES, 'fromPlain');
    const call = this.call(given);
    return requireKept(readPlain(plain, this.reader(type, given), call), call) as Infer<R>;
  }

  /**
   * Serializes an object as plain JSON values instead of text, for example to store it in a JSON column. As with
   * `toJson`, `type` is optional.
   *
   * The compiler infers `Target` from where the result goes. If that place does not accept null, as with Prisma's
   * `InputJsonValue`, the result's type does not include null.
   *
   * @throws A `MappingError` if the value does not match its declared types.
   *
   * @example
   * ```ts
   * console.log(mapper.toPlain(mapper.create(Dog, { name: 'Rex' }))); // { type: 'dog', name: 'Rex' }
   * ```
   */
  toPlain<Target = null>(
    value: object,
    type?: TypeRef,
    options?: CallOptions,
  ): NonNullable<JsonValue> | (Target & null);
  /**
   * Serializes an object as plain JSON values instead of text, for example to store it in a JSON column. The options
   * apply to this call only.
   *
   * The compiler infers `Target` from where the result goes. If that place does not accept null, as with Prisma's
   * `InputJsonValue`, the result's type does not include null.
   *
   * @throws A `MappingError` if the value does not match its declared types.
   *
   * @example
   * ```ts
   * const dog = mapper.create(Dog, { name: 'Rex' });
   * // The tag is stored elsewhere, so it is checked and left out.
   * console.log(mapper.toPlain(dog, { tag: 'dog' })); // { name: 'Rex' }
   * ```
   */
  toPlain<Target = null>(value: object, options: CallOptions): NonNullable<JsonValue> | (Target & null);
  /**
   * Serializes any value, including a primitive or null, as plain JSON values instead of text. If you pass `type`, the
   * value is validated and written as that type.
   *
   * @throws A `MappingError` if the value does not match its declared types.
   *
   * @example
   * ```ts
   * console.log(mapper.toPlain(12n, t.bigint())); // 12
   * ```
   */
  toPlain(value: unknown, type?: TypeRef, options?: CallOptions): JsonValue;
  /**
   * Serializes any value as plain JSON values instead of text, with options for this call. Each instance is written
   * with the fields and the tag of its own class.
   *
   * @throws A `MappingError` if the value does not match its declared types.
   *
   * @example
   * ```ts
   * const result: unknown = mapper.create(User, { name: 'Ada' });
   * const body = mapper.toPlain(result, { groups: ['admin'] });
   * ```
   */
  toPlain(value: unknown, options: CallOptions): JsonValue;
  toPlain(value: unknown, type?: TypeRef | CallOptions, options?: CallOptions): JsonValue {
    if (isOptions(type) && options === undefined) return this.toPlain(value, undefined, type as CallOptions);
    const given = optionsOf(options, CALL_RULES, 'toPlain');
    return writePlain(value, this.writer(value, type, given), this.call(given)) as JsonValue;
  }

  /**
   * Applies a parsed JSON Merge Patch (RFC 7396) to an instance, and returns the same instance. The patch is converted
   * and validated by the fields of the instance's class. A field that the patch leaves out keeps its value.
   *
   * @throws A `MappingError` if the patch is not valid. The instance is then left unchanged.
   *
   * @example
   * ```ts
   * const user = mapper.create(User, { name: 'Ada', age: 36 });
   * mapper.update(user, { age: 37 });
   * console.log(user.name, user.age); // Ada 37
   * ```
   */
  update<T extends object>(instance: T, patch: unknown, options?: CallOptions): T {
    if (!isKeyed(instance)) {
      throw new ModelError(
        `update takes an instance, then its patch, but was given ${describe(instance)} as the instance`,
      );
    }
    const given = optionsOf(options, CALL_RULES, 'update');
    const codec = updateCodec(instance, this.codecsByGroups.get(given.groups, given.version), given.tag);
    readPlain(patch, codec, this.call(given), 'parse it first');
    return instance;
  }

  /**
   * Creates an instance from values in your code, given by property name. The values are not converted, and hidden
   * fields can be set too. Default values, the class's `create` function and `@PostConstruct` methods apply as they do
   * on reading.
   *
   * @throws A `MappingError` if a required field is left out.
   *
   * @example
   * ```ts
   * console.log(mapper.create(Dog, { name: 'Rex' }) instanceof Dog); // true
   * ```
   */
  create<T>(
    type: Class<T>,
    // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- it must match any method
    fields: Partial<{ [K in keyof T as T[K] extends Function ? never : K]: T[K] }>,
  ): T {
    const codecs = this.codecsByGroups.get(undefined, undefined);
    const resolved = codecs.model.types.resolve(type);
    if (resolved.kind !== 'class') {
      throw new ModelError('create takes a class, then its fields; write create(MyClass, { … })');
    }
    return readPlain(fields, fromValuesCodec(resolved.class, codecs) as Codec, this.call(NO_OPTIONS)) as T;
  }

  /**
   * Reads JSON Lines, or one large JSON array, one item at a time. An invalid item ends the iteration with a
   * `MappingError`, unless you pass `onError`.
   *
   * @param source - Chunks of text or bytes, such as a file stream. A chunk may end in the middle of an item.
   * @param type - The type of one item.
   *
   * @example
   * ```ts
   * const chunks = ['[{"type":"dog",', '"name":"Rex"}]'];
   * for await (const pet of mapper.readStream(chunks, Animal, { format: 'array' })) {
   *   console.log(pet.name); // Rex
   * }
   * ```
   */
  readStream<R extends TypeRef>(
    source: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
    type: R,
    options?: ReadStreamOptions,
  ): AsyncIterableIterator<Infer<R>> {
    requireDataThenType(source, type, 'readStream');
    const given = optionsOf(options, READ_STREAM_RULES, 'readStream');
    const { path, format = path ? 'array' : 'lines', onError } = given;
    const { maxLength } = this.settings;
    if (path && format === 'lines') throw new ModelError("readStream: path leads to an array; use format: 'array'");
    requireSource(source, 'readStream');
    this.reader(type, given);
    return readItems(source, {
      splitter: format === 'array' ? new ArraySplitter(path ?? [], maxLength) : new LineSplitter(maxLength),
      maxLength,
      onError,
      read: (text, line) => readDocument(text, this.reader(type, given), this.call(given), line),
    }) as AsyncIterableIterator<Infer<R>>;
  }

  /**
   * Serializes values one at a time, and yields chunks of text. The chunks form JSON Lines, or one JSON array if you
   * set `format: 'array'`.
   *
   * @param type - The type of one item. To give options without a type, pass `undefined`.
   *
   * @example
   * ```ts
   * const pets = [mapper.create(Dog, { name: 'Rex' })];
   * for await (const chunk of mapper.writeStream(pets, Animal)) {
   *   console.log(chunk.trim()); // {"type":"dog","name":"Rex"}
   * }
   * ```
   */
  writeStream(
    values: AsyncIterable<unknown> | Iterable<unknown>,
    type?: TypeRef,
    options?: StreamOptions,
  ): AsyncIterableIterator<string> {
    const given = optionsOf(options, STREAM_RULES, 'writeStream');
    if (isOptions(type)) {
      throw new ModelError('writeStream takes its options third; write writeStream(values, undefined, options)');
    }
    requireSource(values, 'writeStream');
    if (type !== undefined) this.writer(undefined, type, given);
    return writeItems(values, given.format === 'array', (value) => this.writeText(value, type, given));
  }

  /**
   * Returns the tag that the value would be written with, or undefined if it has none. In nested hierarchies, this is
   * the outermost tag. For an instance of a fallback class, it is the tag that was read. Pass `type` if the tags come
   * from `t.oneOf`.
   *
   * @example
   * ```ts
   * console.log(mapper.tagOf(mapper.create(Dog, { name: 'Rex' }))); // dog
   * ```
   */
  tagOf(value: unknown, type?: TypeRef): Tag | undefined {
    const codecs = this.codecsByGroups.get(undefined, undefined);
    return outermostTagOf(value, typeOrClassOf(value, type, codecs), codecs, this.call(NO_OPTIONS));
  }

  /**
   * Checks the declarations of these types and of every type that they refer to. Call it at start-up or in a test, to
   * find mistakes before any data arrives.
   *
   * @throws A `ModelError` if a declaration is wrong. The message lists every mistake.
   *
   * @example
   * ```ts
   * mapper.check(Animal, User);
   * ```
   */
  check(...types: TypeRef[]): void {
    const { model } = this.codecsByGroups.get(undefined, undefined);
    new Checker(model, 'all').check(...types.map((type) => model.types.resolve(type)));
  }

  /**
   * Returns a Standard Schema for output. Its `validate` function serializes an instance as plain JSON values, as
   * `toPlain` does. Pass it to a framework that applies a schema to responses.
   *
   * @example
   * ```ts
   * const schema = mapper.schema(User, { direction: 'toJson' });
   * const result = await schema['~standard'].validate(mapper.create(User, { name: 'Ada' }));
   * if (!result.issues) console.log(JSON.stringify(result.value)); // {"name":"Ada"}
   * ```
   */
  schema<R extends TypeRef>(type: R, options: SchemaOptions & { direction: 'toJson' }): Schema<Infer<R>, JsonValue>;
  /**
   * Returns a Standard Schema for input, which is also a Standard JSON Schema. Its `validate` function reads a parsed
   * value as `type`, as `fromPlain` does, but returns the issues instead of throwing them. Pass it to a framework that
   * accepts such a schema.
   *
   * @example
   * ```ts
   * const result = await mapper.schema(Animal)['~standard'].validate({ type: 'dog', name: 'Rex' });
   * if (!result.issues) console.log(result.value instanceof Dog); // true
   * ```
   */
  schema<R extends TypeRef>(type: R, options?: SchemaOptions): Schema<unknown, Infer<R>>;
  schema(type: TypeRef, options?: SchemaOptions): Schema<unknown, unknown> {
    const { direction = 'fromJson', ...given } = optionsOf(options, SCHEMA_RULES, 'schema');
    return standardSchema(
      (value) => (direction === 'toJson' ? this.toPlain(value, type, given) : this.fromPlain(value, type, given)),
      (side, target) =>
        this.describe(
          type,
          { ...given, target, direction: side === 'output' ? 'toJson' : direction },
          this.schemaNames,
        ),
    );
  }

  /**
   * Returns a JSON Schema that describes the JSON that this mapper reads as `type`. Set `direction: 'toJson'` to
   * describe what it writes, and `target` to choose another draft or OpenAPI.
   *
   * @example
   * ```ts
   * const responseSchema = mapper.jsonSchema(Animal, { direction: 'toJson', target: 'openapi-3.1' });
   * ```
   */
  jsonSchema(type: TypeRef, options?: JsonSchemaOptions): Record<string, unknown> {
    return this.describe(type, options);
  }

  private describe(
    type: TypeRef,
    options: JsonSchemaOptions | undefined,
    sharedNames?: Names,
  ): Record<string, unknown> {
    const {
      groups,
      version,
      direction,
      tag,
      target = 'draft-2020-12',
    } = optionsOf(options, JSON_SCHEMA_RULES, 'jsonSchema');
    const { model } = this.codecsByGroups.get(groups, version);
    return buildJsonSchema(model.types.resolve(type), model, {
      reading: direction !== 'toJson',
      target,
      tag,
      sharedNames,
    });
  }

  private reader(ref: TypeRef, { groups, version, tag }: CallOptions): Codec {
    const codecs = this.codecsByGroups.get(groups, version);
    const root = codecs.roots.of(ref);
    return tag === undefined ? root.reader : codecWithTag(root.type, tag, 'reading', codecs);
  }

  private writer(value: unknown, ref: unknown, { groups, version, tag }: CallOptions): Codec {
    const codecs = this.codecsByGroups.get(groups, version);
    if (tag !== undefined) return codecWithTag(typeOrClassOf(value, ref, codecs), tag, 'writing', codecs);
    return codecs.roots.of(ref).writer;
  }

  private writeText(value: unknown, ref: unknown, given: CallOptions, indent?: number | string): string {
    const codec = this.writer(value, ref, given);
    const isUsual = indent === undefined && given.tag === undefined;
    const textWriters = isUsual
      ? this.codecsByGroups.get(given.groups, given.version).roots.of(ref).textWriters
      : undefined;
    return writeDocument(value, codec, this.call(given), this.settings.maxLength, indent, textWriters?.for(value));
  }

  private call({ data }: CallOptions): Call {
    return new Call(this.settings, data);
  }
}

function typeOrClassOf(value: unknown, ref: unknown, { model }: CodecSource): Type {
  if (ref !== undefined) return model.types.resolve(ref);
  return isKeyed(value) && !isPlainObject(value) ? model.types.classType(classOf(value)) : ANY;
}

/** class-transformer takes its arguments the other way round. */
function requireDataThenType(data: unknown, type: unknown, method: string): void {
  if (typeof type === 'function') return;
  const isSwapped = namesClass(data) && !namesClass(type) && !specOf(type) && !isStandardSchema(type);
  if (type !== undefined && !isSwapped) return;
  const cause = type === undefined ? '. If you gave a type, a circular import left it undefined' : '';
  throw new ModelError(`${method} takes the data, then its type; write ${method}(data, MyClass)${cause}`);
}

function namesClass(value: unknown): boolean {
  return typeof (Array.isArray(value) ? value[0] : value) === 'function';
}

function optionsOf<T extends object>(options: T | undefined, rules: Rules, method: string): T {
  return options === undefined ? (NO_OPTIONS as T) : checked(options, rules, method);
}
