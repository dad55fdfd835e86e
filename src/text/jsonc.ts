import type * as Jsonc from 'jsonc-parser';
import { once } from '../values';

/**
 * Loaded only for a syntax error or a long number.
 * The `#jsonc-parser` entry of package.json gives bundlers its ES build, since they cannot follow its UMD one.
 */
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const jsonc = once(() => require('#jsonc-parser') as typeof Jsonc);
