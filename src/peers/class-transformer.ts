// Each peer is loaded on first use. This folder stays CommonJS in every build, so that each bundler follows `require`.
import type * as ClassTransformer from 'class-transformer';

export const loadTransformer = (): typeof ClassTransformer => require('class-transformer');

/** One for each of its builds. Outside a bundle, package.json makes them all the CommonJS one. */
export const loadStorages = (): { defaultMetadataStorage?: unknown }[] => [
  require('class-transformer/cjs/storage.js'),
  require('#class-transformer-storage'),
  require('#class-transformer-storage-es2015'),
];

export const loadExecutor = (): object => ({
  ...require('class-transformer/cjs/TransformOperationExecutor.js'),
  ...require('class-transformer/cjs/constants/default-options.constant.js'),
});
