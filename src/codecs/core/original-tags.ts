import type { Tag } from '../../declare/types';

/** The tag that each instance of a fallback class came with; null for none. */
export const originalTags = new WeakMap<object, Tag | null>();

export function carryOverTag(from: object, to: object): void {
  if (originalTags.has(from)) originalTags.set(to, originalTags.get(from)!);
}
