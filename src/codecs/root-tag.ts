// The `tag` option of a call, and mapper.tagOf.
import type { Tag } from '../declare/types';
import type { Purpose } from '../model/checker';
import type { Hierarchy } from '../model/hierarchy';
import { memberTypeOf } from '../model/member-types';
import { isDeduced } from '../model/tag-placement';
import type { Type } from '../model/type';
import { cached } from '../values';
import { quote } from '../wording';
import type { CodecBuilder } from './builder';
import type { Call } from './core/call';
import type { Codec, CodecSource } from './core/codec';
import { membersIn, OutsideTag, tagText } from './tags/outside';
import { Selector, type Variant } from './tags/selector';

const outsideTags = new WeakMap<CodecSource, WeakMap<Type, OutsideTag>>();

function outsideTagOf(type: Type, codecs: CodecSource): OutsideTag {
  const known = cached(outsideTags, codecs, () => new WeakMap());
  return cached(known, type, () => new OutsideTag(type, codecs));
}

/** The codec of a root whose tag the call gives. Writing leaves the tag out, and checks it against the value. */
export function codecWithTag(type: Type, tag: Tag, purpose: Purpose, codecs: CodecBuilder): Codec {
  codecs.checkWithOutsideTag(type, purpose);
  const outside = outsideTagOf(type, codecs);
  const codec = outside.codecOf();
  return {
    read: (json, call) => outside.whileReading(tag, undefined, call, () => codec.read(json, call)),
    write(value, call) {
      const { json, variant } = outside.whileWriting(
        () => tag,
        () => codec.write(value, call),
      );
      if (!variant || (variant.tag !== undefined && outside.selector.matches(tag, variant.tag))) return json;
      return call.report(
        'tag_conflict',
        `the call gives the tag ${quote(tag)}, but the value has ${tagText(variant.tag)}; pass mapper.tagOf(value)`,
      );
    },
  };
}

const selectors = new WeakMap<Hierarchy, WeakMap<Type, Selector>>();

/** The outermost tag that would be written. For a collection, it is the tag that all its members have. */
export function outermostTagOf(value: unknown, type: Type, codecs: CodecBuilder, call: Call): Tag | undefined {
  if (type.kind === 'view') return outermostTagOf(value, type.item, codecs, call);
  const member = memberTypeOf(type);
  const position = codecs.model.positionOf(member);
  if (!position || isDeduced(position.hierarchy)) return undefined;
  codecs.checkWithOutsideTag(type, 'writing');
  const selector = cached(
    cached(selectors, position.hierarchy, () => new WeakMap()),
    member,
    () => new Selector(position, { bindings: [], amongKeys: false, orNull: false }, codecs),
  );
  const tags = (type === member ? [value] : membersIn(type, value)).map((item) => {
    const { value: variant, failure } = call.attempt(() => selector.byValue(item, call));
    return failure ? undefined : (variant as Variant).tag;
  });
  return tags.every((tag) => tag === tags[0]) ? tags[0] : undefined;
}
