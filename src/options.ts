// The options of a mapper and of its calls, and their checks.
import type { Host } from './class-transformer/host';
import { installedStorages } from './class-transformer/installed';
import { transformerSupplement } from './class-transformer/supplement';
import { TAG_STYLES } from './codecs/tags';
import type { Mapping, MappingRecord } from './declare/mapping';
import type { Naming, Undeclared } from './declare/options';
import { claimPrototype } from './declare/registry';
import { isTransformerStorage, type TransformerStorage } from './declare/transformer-storage';
import type { Tag, TypeDef } from './declare/types';
import { type MappingError, throwMistakes } from './errors';
import type { ModelSettings } from './model/model';
import { NO_SUPPLEMENT } from './model/supplement';
import { isObject } from './values';
import * as is from './model/option-rules';

/** The options of a mapper. They apply to every class, unless the class's own options override them. */
export interface MapperOptions {
  /** How property names become JSON keys. By default they stay as they are. */
  naming?: Naming;
  /**
   * What happens to JSON keys and properties that have no `@Field`. The default is `'copy'`, which reads and writes
   * them too. Use `'error'` for request bodies, so that unknown keys are refused.
   */
  undeclared?: Undeclared;
  /**
   * Accepts `"12"` for a number, `"true"` for a boolean and `12` for a string. Use it for query strings, CSV rows and
   * servers that are loose about types. The default is false.
   */
  coerce?: boolean;
  /**
   * Leaves out null fields on writing, and reads an absent nullable field as null, as Gson does. The default is false.
   */
  omitNull?: boolean;
  /** The format of every field that is declared as `Date`. The default is `t.date()`, which is ISO 8601. */
  dates?: TypeDef<Date>;
  /**
   * The results of `mapping()` that this mapper uses. They add to a class's decorators, and override them where both
   * set the same thing.
   */
  mappings?: readonly Mapping[];
  /**
   * Whether class-transformer's decorators apply. The default is true. If a bundler keeps the mapper from finding
   * class-transformer, pass its `defaultMetadataStorage` here.
   */
  classTransformer?: boolean | object;
  /**
   * Whether the mapper generates code for speed. By default it does so where the runtime allows it. With `false`, it
   * never uses the `Function` constructor.
   */
  generateCode?: boolean;
  /**
   * Limits on the data. `maxDepth` is the deepest nesting (500 levels by default), `maxLength` is the size of one
   * document or stream item (256 MiB), and `maxIssues` is the number of issues in one error (100).
   */
  limits?: { maxDepth?: number; maxLength?: number; maxIssues?: number };
}

/** The options of one call. */
export interface CallOptions {
  /** The groups that this call includes. A field that has `groups` is mapped only if one of them is named here. */
  groups?: readonly string[];
  /** The version that is compared with class-transformer's `since` and `until` options. */
  version?: number;
  /**
   * The outermost tag, when it is kept outside the JSON, such as in a header or a column. On reading, it selects the
   * subtype. On writing, the mapper checks that the value has this tag and leaves it out of the JSON.
   */
  tag?: Tag;
  /** Any value that your adapters need. They receive it as `context.data`. */
  data?: unknown;
}

/** The options of `toJson`. */
export interface WriteOptions extends CallOptions {
  /** The number of spaces, or the white space, to indent with, as in the third argument of `JSON.stringify`. */
  indent?: number | string;
}

/** The options of `writeStream`, which `readStream` shares. */
export interface StreamOptions extends CallOptions {
  /** `'lines'` (the default) is JSON Lines, with one item on each line. `'array'` is one JSON array. */
  format?: 'lines' | 'array';
}

/** The options of `readStream`. */
export interface ReadStreamOptions extends StreamOptions {
  /** The keys that lead to an array inside the document, such as `['features']`. This implies `format: 'array'`. */
  path?: readonly string[];
  /** Receives the error of each invalid item. The stream then skips the item and continues. */
  onError?: (error: MappingError) => void;
}

/** The options of `schema`. */
export interface SchemaOptions extends CallOptions {
  /** Whether the schema describes what the mapper reads (`'fromJson'`, the default) or what it writes (`'toJson'`). */
  direction?: 'fromJson' | 'toJson';
}

/** The options of `jsonSchema`. */
export interface JsonSchemaOptions extends SchemaOptions {
  /** The dialect of JSON Schema to produce. The default is `'draft-2020-12'`. */
  target?: 'draft-2020-12' | 'draft-07' | 'openapi-3.0' | 'openapi-3.1';
}

const isMapping = (value: unknown): boolean =>
  isObject(value) && typeof value.type === 'function' && 'options' in value;
const POSITIVE = is.rule(
  'a whole number above 0',
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
);
const LIMIT_RULES: is.Rules = { maxDepth: POSITIVE, maxLength: POSITIVE, maxIssues: POSITIVE };

const MAPPER_RULES: is.Rules = {
  naming: is.NAMING,
  undeclared: is.UNDECLARED,
  coerce: is.BOOLEAN,
  omitNull: is.BOOLEAN,
  dates: is.TYPE_DEF,
  mappings: is.arrayOf(
    'mapping(SomeClass, options), each with a class that is defined',
    is.rule('a mapping', isMapping),
  ),
  classTransformer: is.either(is.BOOLEAN, is.rule("class-transformer's defaultMetadataStorage", isTransformerStorage)),
  generateCode: is.BOOLEAN,
  limits: is.OPTIONS,
};

export const CALL_RULES: is.Rules = { groups: is.STRINGS, version: is.NUMBER, tag: is.TAG, data: is.ANYTHING };
export const WRITE_RULES: is.Rules = {
  ...CALL_RULES,
  indent: is.either(
    is.NUMBER,
    is.rule('white space', (value) => typeof value === 'string' && /^[ \t\r\n]*$/.test(value)),
  ),
};
export const STREAM_RULES: is.Rules = { ...CALL_RULES, format: is.among('lines', 'array') };
export const READ_STREAM_RULES: is.Rules = { ...STREAM_RULES, path: is.STRINGS, onError: is.FUNCTION };
export const SCHEMA_RULES: is.Rules = { ...CALL_RULES, direction: is.DIRECTION };
export const JSON_SCHEMA_RULES: is.Rules = {
  ...SCHEMA_RULES,
  target: is.among('draft-2020-12', 'draft-07', 'openapi-3.0', 'openapi-3.1'),
};

export function checked<T extends object>(options: T | undefined, rules: is.Rules, where: string): T {
  const mistakes: string[] = [];
  const valid = is.checkedOptions<T>(options, rules, where, mistakes);
  throwMistakes(mistakes);
  return valid;
}

/** A checked copy, which later changes to the caller's object do not reach. */
export function checkedMapperOptions(given: MapperOptions | undefined): MapperOptions {
  const options = checked(given, MAPPER_RULES, 'new Mapper()');
  return {
    ...options,
    mappings: [...(options.mappings ?? [])],
    limits: checked(options.limits, LIMIT_RULES, 'limits'),
  };
}

export interface Limits {
  readonly maxDepth: number;
  readonly maxLength: number;
  readonly maxIssues: number;
}

export function limitsOf({ limits }: MapperOptions): Limits {
  return { maxDepth: 500, maxLength: 256 * 2 ** 20, maxIssues: 100, ...limits };
}

export function settingsOf(options: MapperOptions, host?: Host): ModelSettings {
  const {
    naming,
    dates,
    undeclared = 'copy',
    omitNull = false,
    generateCode = true,
    classTransformer = true,
  } = options;
  const mappings = ((options.mappings ?? []) as readonly MappingRecord[]).map((mapping) => ({
    ...mapping,
    type: claimPrototype(mapping.type),
  }));
  const storages = (): TransformerStorage[] =>
    isTransformerStorage(classTransformer) ? [classTransformer] : installedStorages();
  const supplementOf: ModelSettings['supplementOf'] = (type, model) =>
    classTransformer || host ? transformerSupplement(type, storages(), model, host) : NO_SUPPLEMENT;
  return { naming, dates, undeclared, omitNull, generateCode, mappings, supplementOf, tagStyles: TAG_STYLES };
}
