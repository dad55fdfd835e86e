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

/** Reads JSON into real classes, and writes them back with their tags. Make one and share it: it caches its work. */
export class Mapper {
  private readonly options: MapperOptions;
  private readonly settings: Limits & CallSettings;
  private readonly codecsByGroups: CodecsByGroups;
  /** Shared by this mapper's Standard Schemas, whose definitions may end up in one OpenAPI document. */
  private readonly schemaNames = new Names();

  constructor(options?: MapperOptions) {
    this.options = checkedMapperOptions(options);
    optionsOfMappers.set(this, this.options);
    this.settings = { ...limitsOf(this.options), coerce: this.options.coerce ?? false };
    this.codecsByGroups = new CodecsByGroups(settingsOf(this.options));
  }

  /** A new mapper with these options laid over this one's; `mappings` add up. */
  with(options: MapperOptions): Mapper {
    const added = checkedMapperOptions(options);
    const mappings = [...this.options.mappings!, ...added.mappings!];
    // Any other option goes back to its default when it is undefined. These two protect, so they stay.
    const undeclared = added.undeclared ?? this.options.undeclared;
    const limits = { ...this.options.limits, ...added.limits };
    return new Mapper({ ...this.options, ...options, mappings, undeclared, limits });
  }

  /**
   * Reads JSON text, or its bytes in UTF-8 or UTF-16, as `type`.
   * @throws {@link MappingError} with every issue in the data.
   */
  fromJson<R extends TypeRef>(json: string | Uint8Array, type: R, options?: CallOptions): Infer<R> {
    requireDataThenType(json, type, 'fromJson');
    const given = optionsOf(options, CALL_RULES, 'fromJson');
    const codec = this.reader(type, given);
    const call = this.call(given);
    return requireKept(readDocument(textOf(json, this.settings.maxLength), codec, call), call) as Infer<R>;
  }

  /** Writes a value as JSON text. Tags come from runtime classes, so `type` is needed only for `t.oneOf` or a check. */
  toJson(value: unknown, type?: TypeRef, options?: WriteOptions): string;
  /** Writes a value as JSON text, by its runtime type. */
  toJson(value: unknown, options: WriteOptions): string;
  toJson(value: unknown, type?: TypeRef | WriteOptions, options?: WriteOptions): string {
    if (isOptions(type) && options === undefined) return this.toJson(value, undefined, type as WriteOptions);
    const given = optionsOf(options, WRITE_RULES, 'toJson');
    return this.writeText(value, type, given, given.indent);
  }

  /** As `fromJson`, for a value that is already parsed, such as a request body. The value is neither changed nor kept. */
  fromPlain<R extends TypeRef>(plain: unknown, type: R, options?: CallOptions): Infer<R> {
    requireDataThenType(plain, type, 'fromPlain');
    const given = optionsOf(options, CALL_RULES, 'fromPlain');
    const call = this.call(given);
    return requireKept(readPlain(plain, this.reader(type, given), call), call) as Infer<R>;
  }

  /**
   * As `toJson`, but gives plain JSON values instead of text. `Target` is inferred from where the result goes. If that
   * place takes no null, as with Prisma's `InputJsonValue`, the result for an object is typed without null.
   */
  toPlain<Target = null>(
    value: object,
    type?: TypeRef,
    options?: CallOptions,
  ): NonNullable<JsonValue> | (Target & null);
  /** As `toJson`, but gives plain JSON values instead of text. */
  toPlain<Target = null>(value: object, options: CallOptions): NonNullable<JsonValue> | (Target & null);
  /** As `toJson`, but gives plain JSON values instead of text. */
  toPlain(value: unknown, type?: TypeRef, options?: CallOptions): JsonValue;
  /** As `toJson`, but gives plain JSON values instead of text. */
  toPlain(value: unknown, options: CallOptions): JsonValue;
  toPlain(value: unknown, type?: TypeRef | CallOptions, options?: CallOptions): JsonValue {
    if (isOptions(type) && options === undefined) return this.toPlain(value, undefined, type as CallOptions);
    const given = optionsOf(options, CALL_RULES, 'toPlain');
    return writePlain(value, this.writer(value, type, given), this.call(given)) as JsonValue;
  }

  /**
   * Applies a parsed JSON Merge Patch (RFC 7396) to the instance, by its class's fields, and returns the instance.
   * @throws {@link MappingError} with every issue in the patch. Nothing has changed then.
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
   * Makes an instance in code, from values by property name. The values are taken as they are, hidden ones too.
   * Defaults, a `create` function and hooks apply as they do on reading.
   * @throws {@link MappingError} if a required field is left out.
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

  /** Reads JSON Lines, or one large array, item by item. `type` is the type of one item. */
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

  /** Writes values as chunks of JSON Lines, or of one array. `type` is the type of one item. */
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

  /** The outermost tag that the value would be written with, a fallback's too, or undefined if there is none. */
  tagOf(value: unknown, type?: TypeRef): Tag | undefined {
    const codecs = this.codecsByGroups.get(undefined, undefined);
    return outermostTagOf(value, typeOrClassOf(value, type, codecs), codecs, this.call(NO_OPTIONS));
  }

  /** Throws one {@link ModelError} that lists every mistake in these types and all they reach. For start-up and tests. */
  check(...types: TypeRef[]): void {
    const { model } = this.codecsByGroups.get(undefined, undefined);
    new Checker(model, 'all').check(...types.map((type) => model.types.resolve(type)));
  }

  /** A Standard Schema whose `validate` writes an instance as plain JSON. */
  schema<R extends TypeRef>(type: R, options: SchemaOptions & { direction: 'toJson' }): Schema<Infer<R>, JsonValue>;
  /** A Standard Schema and Standard JSON Schema whose `validate` reads a plain value as `type`. */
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

  /** The JSON Schema of what this mapper reads, or writes, as `type`. */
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
