/** One for each of its builds. Outside a bundle, package.json makes them all the CommonJS one. */
export const loadStorages = (): { defaultMetadataStorage?: unknown }[] => [
  require('class-transformer/cjs/storage.js'),
  require('#class-transformer-storage'),
  require('#class-transformer-storage-es2015'),
];
