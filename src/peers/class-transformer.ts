// Each peer is loaded on first use. This folder stays CommonJS in every build, so that each bundler follows `require`.
// A bundler keeps all that a file here requires, so each file serves one need.
import type * as ClassTransformer from 'class-transformer';

export const loadTransformer = (): typeof ClassTransformer => require('class-transformer');

export const loadExecutor = (): object => ({
  ...require('class-transformer/cjs/TransformOperationExecutor.js'),
  ...require('class-transformer/cjs/constants/default-options.constant.js'),
});
