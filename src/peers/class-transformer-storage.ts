// Apart from the rest of class-transformer, since a bundle of decorators needs nothing more.
export const loadCommonStorage = (): Record<string, unknown> =>
  require('class-transformer/cjs/storage.js').defaultMetadataStorage;
