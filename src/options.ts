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

/** How a mapper treats every class, unless a class's own options say otherwise. */
export interface MapperOptions {
  /** How property names become JSON keys. By default they stay as they are. */
  naming?: Naming;
  /** Default `'copy'`. Use `'error'` for request bodies. */
  undeclared?: Undeclared;
  /** Accept `"12"` for a number, `"true"` for a boolean, `12` for a string: query strings, CSV rows, lax servers. */
  coerce?: boolean;
  /** Leave out null fields on writing, and read an absent nullable field as null, as Gson does. */
  omitNull?: boolean;
  /** What `Date` means. Default `t.date()`. */
  dates?: TypeDef<Date>;
  /** For this mapper only. They add to a class's decorators, and win over them. */
  mappings?: readonly Mapping[];
  /** Honour class-transformer's decorators. Default true; or its metadata storage, where a bundler hides it. */
  classTransformer?: boolean | object;
  /** Default: true where the runtime allows it. With `false`, `Function` is never touched. */
  generateCode?: boolean;
  /** Defaults: 500 levels, 256 MiB for one document or stream item, and 100 issues. */
  limits?: { maxDepth?: number; maxLength?: number; maxIssues?: number };
}

/** The options of one call. */
export interface CallOptions {
  /** Fields with `groups` are mapped only if one of theirs is named here. */
  groups?: readonly string[];
  /** For class-transformer's `since` and `until`. */
  version?: number;
  /** The outermost tag, where it stands outside the JSON, as in a header or a column. Writing leaves it out, and checks it. */
  tag?: Tag;
  /** Handed to adapters. */
  data?: unknown;
}

/** The options of `toJson`. */
export interface WriteOptions extends CallOptions {
  /** As the third argument of `JSON.stringify`. */
  indent?: number | string;
}

/** The options of `writeStream`, which `readStream` shares. */
export interface StreamOptions extends CallOptions {
  /** `'lines'` (default) is JSON Lines; `'array'` is one JSON array. */
  format?: 'lines' | 'array';
}

/** The options of `readStream`. */
export interface ReadStreamOptions extends StreamOptions {
  /** Leads to an array inside the document, such as `['features']`. It implies `format: 'array'`. */
  path?: readonly string[];
  /** Gets the error of each bad item, and lets the stream go on. */
  onError?: (error: MappingError) => void;
}

/** The options of `schema`. */
export interface SchemaOptions extends CallOptions {
  /** Whether the schema is for what is read (default) or for what is written. */
  direction?: 'fromJson' | 'toJson';
}

/** The options of `jsonSchema`. */
export interface JsonSchemaOptions extends SchemaOptions {
  /** Default `'draft-2020-12'`. */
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
