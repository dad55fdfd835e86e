import type { Tag } from '../../declare/types';
import type { Key } from '../../errors';
import { type Hierarchy, isSameTag, isTag, keptTag, subtypeOf } from '../../model/hierarchy';
import { type Bag, classOf, isPlainObject, ownValue } from '../../values';
import type { TagBinding } from '../core/codec';
import { originalTags } from '../tags/original-tags';

/** Where a patch has the fields of an instance. */
export interface Opened {
  readonly content: unknown;
  /** The keys from the patch to its content. */
  readonly steps: readonly Key[];
  /** The tags that stand among the content's keys. */
  readonly bindings: readonly TagBinding[];
  /** For a class with several tags: the one that the patch has, by its key. */
  readonly kept: ReadonlyMap<string, Tag>;
}

/** Looks through the tags of a patch. If one names another class than the instance has, it gives that tag's path. */
export function openPatch(patch: unknown, instance: object, root: Hierarchy | undefined): Opened | { conflict: Key[] } {
  const kept = new Map<string, Tag>();
  let opened: Opened = { content: patch, steps: [], bindings: [], kept };
  for (let hierarchy = root; hierarchy;) {
    const { content, steps, bindings } = opened;
    const subtype = subtypeOf(classOf(instance), hierarchy);
    const own = originalTags.get(instance) ?? subtype?.tag;
    const { tag, at, key } = tagIn(content, own, hierarchy, bindings);
    if (tag !== undefined && tag !== null && !isSameTag(tag, own, hierarchy)) return { conflict: [...steps, at!] };
    if (subtype && subtype.tags.length > 1 && isTag(tag)) {
      kept.set(hierarchy.property!, keptTag(tag, subtype, hierarchy));
    }
    if (key !== undefined)
      opened = { content: (content as Bag)[key] ?? {}, steps: [...steps, key], bindings: [], kept };
    if (key !== undefined && (content as Bag)[key] === null) opened = { ...opened, content: null };
    if (hierarchy.style === 'property') {
      opened = {
        ...opened,
        bindings: [...bindings, { key: hierarchy.property!, inline: true, tag: own, matches: () => true }],
      };
    }
    hierarchy = subtype?.inner;
  }
  return opened;
}

/** The patch's tag, where it stands, and the key of the content if that is not the patch itself. */
function tagIn(
  patch: unknown,
  own: Tag | undefined,
  hierarchy: Hierarchy,
  outer: readonly TagBinding[],
): { tag?: unknown; at?: Key; key?: Key } {
  const { style, property, content } = hierarchy;
  if (style === 'wrapper-array' && Array.isArray(patch) && patch.length === 2) return { tag: patch[0], at: 0, key: 1 };
  if (!isPlainObject(patch)) return {};
  if (style === 'property') return { tag: ownValue(patch, property!), at: property };
  if (style === 'adjacent') {
    const tag = ownValue(patch, property!);
    const named = isTag(tag) && hierarchy.find(tag)?.tags.includes(tag) ? tag : own;
    const key = typeof content === 'string' ? content : named === undefined ? undefined : String(content(named));
    return { tag, at: property, key };
  }
  if (style !== 'wrapper-object' || own === undefined) return {};
  const keys = Object.keys(patch).filter((key) => outer.every((binding) => binding.key !== key));
  const key =
    keys.find((candidate) => !isSameTag(candidate, own, hierarchy) && patch[candidate] !== null) ??
    keys.find((candidate) => isSameTag(candidate, own, hierarchy));
  return { tag: key, at: key, key: key ?? String(own) };
}
