import type { Tag } from '../../declare/types';
import type { Hierarchy } from '../../model/hierarchy';
import type { TagPlacement } from '../../model/tag-placement';
import type { Bag } from '../../values';
import type { Codec, CodecSource } from '../core/codec';
import type { Selector } from './selector';

/** One way to join a tag and a value in JSON. */
export interface TagStyle extends TagPlacement {
  codec(selector: Selector, codecs: CodecSource): Codec;
  /** The JSON Schema of one variant. A flat style needs none: the object's own schema has the tags. */
  schema?(variant: VariantSchema, hierarchy: Hierarchy): Bag;
}

/**
 * Recovers the full style from a hierarchy. The model stores the same object, but types it only as a `TagPlacement`.
 */
export function styleOf({ style }: Hierarchy): TagStyle {
  return style as TagStyle;
}

export interface VariantSchema {
  /** Undefined for a fallback class. */
  readonly tag?: Tag;
  readonly tagSchema: Bag;
  /** The same, for a tag that stands as a key. */
  readonly keySchema: Bag;
  readonly tagIsOptional: boolean;
  /** Whether this variant is the one for a missing tag. */
  readonly isUntagged?: boolean;
  readonly content: Bag;
  readonly contentMayBeEmpty: boolean;
  readonly refusesOtherKeys: boolean;
  readonly tuple: (items: Bag[]) => Bag;
}
