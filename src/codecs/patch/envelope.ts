import type { Tag } from '../../declare/types';
import type { Key } from '../../errors';
import { type Hierarchy, isSameTag, isTag, keptTag, subtypeOf } from '../../model/hierarchy';
import { type Located, tagKeyAmongFields, tagPathWithin } from '../../model/tag-placement';
import { type Bag, classOf } from '../../values';
import type { TagBinding } from '../core/codec';
import { originalTags } from '../core/original-tags';

interface KeptTag {
  readonly tag: Tag;
  /** Whether the tag would replace data of the object's own, although the object is already written with this tag. */
  wouldReplace(held: unknown): boolean;
}

/** The part of a patch that holds an instance's fields, once any wrappers of its tag style are removed. */
export interface Opened {
  readonly content: unknown;
  /** The keys from the patch to its content. */
  readonly steps: readonly Key[];
  /** The tags that stand within the content. */
  readonly bindings: readonly TagBinding[];
  /** For a class with several tags: the one that the patch has, by its key. */
  readonly kept: ReadonlyMap<string, KeptTag>;
}

/**
 * Unwraps a patch. If one of its tags names a class other than the instance's, the result is the path of that tag.
 * `outsideTag` replaces the outermost tag.
 */
export function openPatch(
  patch: unknown,
  instance: object,
  root: Hierarchy | undefined,
  outsideTag?: Tag,
): Opened | { conflict: Key[] } {
  const kept = new Map<string, KeptTag>();
  let opened: Opened = { content: patch, steps: [], bindings: [], kept };
  for (let hierarchy = root; hierarchy;) {
    const { content, steps, bindings } = opened;
    const subtype = subtypeOf(classOf(instance), hierarchy);
    const own = originalTags.get(instance) ?? subtype?.tag;
    const meantFor = { tag: own, outerKeys: bindings.map(({ key }) => key) };
    const isOutside = hierarchy === root && outsideTag !== undefined;
    const located: Located = isOutside ? { tag: outsideTag } : hierarchy.style.locate(content, hierarchy, meantFor);
    const { tag, tagPath = [], contentKey: key } = located;
    if (tag !== undefined && tag !== null && !isSameTag(tag, own, hierarchy)) {
      return { conflict: [...steps, ...tagPath] };
    }
    if (subtype && subtype.tags.length > 1 && isTag(tag) && !hierarchy.path) {
      const [sent, current] = [keptTag(tag, subtype, hierarchy), hierarchy];
      const isData = (held: unknown): boolean =>
        tagKeyAmongFields(current) === undefined && held !== undefined && !isSameTag(held, own, current);
      kept.set(hierarchy.property!, { tag: sent, wouldReplace: (held) => sent === subtype.tag && isData(held) });
    }
    if (key !== undefined) {
      opened = { content: (content as Bag)[key] ?? {}, steps: [...steps, key], bindings: [], kept };
    }
    if (key !== undefined && (content as Bag)[key] === null) opened = { ...opened, content: null };
    const [{ path }, within] = [hierarchy, isOutside ? undefined : tagPathWithin(hierarchy)];
    if (within) {
      // A nested tag is an ordinary field's value, which the patch sets only if it has the tag.
      const sent = subtype && isTag(tag) ? keptTag(tag, subtype, hierarchy) : undefined;
      const binding = { key: within[0], path, amongKeys: !path, tag: path ? sent : own, matches: () => true };
      opened = { ...opened, bindings: [...bindings, binding] };
    }
    hierarchy = subtype?.inner;
  }
  return opened;
}
