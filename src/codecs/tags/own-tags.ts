import type { Tag } from '../../declare/types';
import { type Hierarchy, isSameTag, isTag, keptTag, placesOf } from '../../model/hierarchy';
import type { Model, Position } from '../../model/model';
import { heldAlong } from '../../model/tag-path';
import { tagKeyAmongFields } from '../../model/tag-placement';
import { type Bag, cached, type Class, classOf } from '../../values';
import type { Call } from '../core/call';
import type { CodecSource, TagBinding } from '../core/codec';
import { TagHolder } from '../fields/tag-holder';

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
      amongKeys: true,
      tag: subtype.tag,
      tags: subtype.tags,
      matches: (value, tag) => isSameTag(value, tag, hierarchy),
      keep: (given) => keptTag(given, subtype, hierarchy),
    }));
}

/** `t.oneOf` writes none of the tags that a class has of its own, but the properties that hold them are still filled. */
export function displacedBindings(
  type: Class,
  { base }: Hierarchy,
  bindings: readonly TagBinding[],
  model: Model,
): TagBinding[] {
  return (base ? [] : [...model.tagsOf(type)])
    .filter(([key]) => bindings.every((binding) => binding.key !== key))
    .map(([key, tag]) => ({ key, tag, amongKeys: false, matches: (value) => value === tag }));
}

/** Makes a function that gives the tag which an instance holds for this hierarchy, if it holds one. */
export function heldTagReader(
  { hierarchy, args }: Position,
  codecs: CodecSource,
): (value: Bag, call: Call) => Tag | undefined {
  const [{ property, path }, { model }] = [hierarchy, codecs];
  const holders = new Map<Class, TagHolder>();
  const holderOf = (type: Class): TagHolder =>
    cached(holders, type, () => new TagHolder(property!, model.classModel(type, args), codecs));
  return (value, call) => {
    const held =
      property === undefined ? path && heldAlong(path, value, model) : holderOf(classOf(value)).heldBy(value, call);
    return isTag(held) && held !== '' ? held : undefined;
  };
}
