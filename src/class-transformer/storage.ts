// The only file that knows how class-transformer stores its metadata.
import { isCarrier } from '../declare/carriers';
import { ModelError } from '../errors';
import { loadStorages } from '../peers/class-transformer-storages';
import { loadExpose } from '../peers/expose';
import { type Class, isObject, once } from '../values';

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
    transforms: new Map(
      [...gather((storage) => storage._transformMetadatas)]
        .map(([property, records]) => [property, records.filter((record) => !isCarrier(record))] as const)
        .filter(([, records]) => records.length > 0),
    ),
    exposed: gather((storage) => storage._exposeMetadatas),
    excluded: gather((storage) => storage._excludeMetadatas),
  };
}

export function isTransformerStorage(value: unknown): value is TransformerStorage {
  const tables = ['_typeMetadatas', '_transformMetadatas', '_exposeMetadatas', '_excludeMetadatas'];
  return isObject(value) && tables.every((table) => isObject(value[table]));
}

const REMEDY =
  "pass its storage, as in new Mapper({ classTransformer: defaultMetadataStorage }) from 'class-transformer/esm2015/storage.js' " +
  '(the build that your bundler uses), or pass classTransformer: false if no class uses its decorators';

/**
 * Each of class-transformer's builds has a storage of its own. A probe proves that its public decorators write to one
 * that is known here, since otherwise `@Exclude` would be ignored with no sign.
 */
export const installedStorages = once((): TransformerStorage[] => {
  class Probe {}
  let builds: { defaultMetadataStorage?: unknown }[];
  try {
    builds = loadStorages();
    loadExpose()()(Probe.prototype, 'probe');
  } catch (cause) {
    throw new ModelError(`class-transformer cannot be loaded; install it, ${REMEDY}`, { cause });
  }
  const storages = [...new Set(builds.map((build) => build.defaultMetadataStorage))].filter(isTransformerStorage);
  if (!storages.some((storage) => storage._exposeMetadatas.delete(Probe))) {
    throw new ModelError(`class-transformer's metadata cannot be reached, so @Exclude would be ignored; ${REMEDY}`);
  }
  return storages;
});
