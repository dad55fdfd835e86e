import type { Tag } from '../../declare/types';
import { isSameTag, keptTag, placesOf } from '../../model/hierarchy';
import type { Model } from '../../model/model';
import { tagKeyAmongFields } from '../../model/tag-placement';
import type { Class } from '../../values';
import type { TagBinding } from '../core/codec';

export interface OwnTag extends TagBinding {
  readonly tags: readonly Tag[];
  /** The class's own spelling of a tag that matches. */
  readonly keep: (given: unknown) => Tag;
}

/** The tags that stand among a class's keys, for where no selector has chosen the class. */
export function ownTagsOf(
  type: Class,
  model: Model,
  root = model.positionOf(model.types.classType(type))?.hierarchy,
): OwnTag[] {
  return placesOf(type, root)
    .filter(({ hierarchy }) => tagKeyAmongFields(hierarchy) !== undefined)
    .map(({ hierarchy, subtype }) => ({
      key: hierarchy.property!,
      inline: true,
      tag: subtype.tag,
      tags: subtype.tags,
      matches: (value, tag) => isSameTag(value, tag, hierarchy),
      keep: (given) => keptTag(given, subtype, hierarchy),
    }));
}
