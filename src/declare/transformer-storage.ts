// The only file that knows how class-transformer stores its metadata.
import { quietly } from '../errors';
import { loadCommonStorage } from '../peers/class-transformer-storage';
import { type Class, isObject } from '../values';

export interface TransformerOptions {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

export interface TypeRecord {
  readonly reflectedType?: unknown;
  readonly typeFunction?: (about?: { newObject: unknown; object: unknown; property: string }) => unknown;
  readonly options?: {
    readonly discriminator?: { property: string; subTypes: readonly { name: string; value: Class }[] };
    readonly keepDiscriminatorProperty?: boolean;
  };
}

export interface TransformRecord {
  readonly transformFn: (params: {
    value: unknown;
    key: string;
    obj: unknown;
    type: number;
    options: object;
  }) => unknown;
  readonly options?: TransformerOptions;
}

/** By property; a decorator on the class itself is under `undefined`. */
type ByProperty<T> = ReadonlyMap<string | undefined, T>;
type ByClass<T> = Map<Class, ByProperty<T>>;

export interface TransformerStorage {
  readonly _typeMetadatas: ByClass<TypeRecord>;
  readonly _transformMetadatas: ByClass<readonly TransformRecord[]>;
  readonly _exposeMetadatas: ByClass<{ options?: TransformerOptions }>;
  readonly _excludeMetadatas: ByClass<{ options?: TransformerOptions }>;
}

export interface TransformerRecords {
  readonly types: ByProperty<TypeRecord>;
  /** Each property's transforms, from the bottom decorator to the top one. */
  readonly transforms: ByProperty<readonly TransformRecord[]>;
  readonly exposed: ByProperty<{ options?: TransformerOptions }>;
  readonly excluded: ByProperty<{ options?: TransformerOptions }>;
}

/** What class-transformer's decorators on this very class recorded. */
export function transformerRecordsOf(type: Class, storages: readonly TransformerStorage[]): TransformerRecords {
  const gather = <T>(table: (storage: TransformerStorage) => ByClass<T>): ByProperty<T> =>
    new Map(storages.flatMap((storage) => [...(table(storage).get(type) ?? [])]));
  return {
    types: gather((storage) => storage._typeMetadatas),
    transforms: gather((storage) => storage._transformMetadatas),
    exposed: gather((storage) => storage._exposeMetadatas),
    excluded: gather((storage) => storage._excludeMetadatas),
  };
}

/** One `@Transform`, with the keys that Nest's mapped types copy. */
export interface TransformEntry extends TransformRecord {
  readonly target: Class;
  readonly propertyName: string;
}

/** The table of every `@Transform` in the CommonJS build, which is the one that mapped types use. */
export function commonTransforms<Entry extends TransformEntry>(): Map<Class, Map<string, Entry[]>> {
  return (quietly(loadCommonStorage)?._transformMetadatas ?? new Map()) as Map<Class, Map<string, Entry[]>>;
}

/** Removes the class's `@Expose` records, and says whether this storage had any. */
export function forgetExposed(type: Class, storage: TransformerStorage): boolean {
  return storage._exposeMetadatas.delete(type);
}

export function isTransformerStorage(value: unknown): value is TransformerStorage {
  const tables = ['_typeMetadatas', '_transformMetadatas', '_exposeMetadatas', '_excludeMetadatas'];
  return isObject(value) && tables.every((table) => isObject(value[table]));
}
