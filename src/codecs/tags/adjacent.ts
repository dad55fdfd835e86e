import type { Tag } from '../../declare/types';
import { type Hierarchy, isTag } from '../../model/hierarchy';
import { absentContentOf } from '../../model/kinds';
import { type Bag, isKeyed, ownValue, setOwn } from '../../values';
import { objectFor, quote } from '../../wording';
import type { Call } from '../core/call';
import { FAILED, type Failed } from '../core/outcome';
import { isVariant, type Variant } from './selector';
import type { TagStyle } from './style';
import { isEmpty } from './units';

/** `{"type":"dog","value":{"name":"Rex"}}` */
export const adjacent: TagStyle = {
  container: 'object',
  hasTagKey: true,
  hasContentKey: true,
  locate(json, hierarchy, meantFor) {
    if (!isKeyed(json)) return {};
    const { property, content } = hierarchy;
    const found = { tag: ownValue(json, property!), tagPath: [property!] };
    if (typeof content === 'string') return { ...found, contentKey: content };
    const named = isTag(found.tag) && hierarchy.find(found.tag)?.tags.includes(found.tag) ? found.tag : meantFor?.tag;
    return meantFor && named !== undefined ? { ...found, contentKey: String(content(named)) } : found;
  },
  codec(selector, codecs) {
    const { hierarchy, name } = selector;
    const tagKey = hierarchy.property!;
    const { onDropped } = codecs.variation;
    const refusesOtherKeys = codecs.model.undeclaredAround(selector.position) === 'error';
    const absentContent = ({ tag }: Variant): unknown => {
      const subtype = hierarchy.find(tag);
      if (!subtype || subtype.inner) return {};
      return absentContentOf(codecs.model.classModel(subtype.type, selector.position.args), codecs.model);
    };
    return {
      read(json, call) {
        if (!isKeyed(json)) return call.mismatch(objectFor(name), json);
        call.checkDepth();
        const before = call.issues.length;
        const given = ownValue(json, tagKey);
        const variant = selector.byTag(given, tagKey, call);
        if (!isVariant(variant)) return variant;
        let key = contentKey(hierarchy, variant.tag, call);
        // The key may be named after an alias of the tag.
        if (typeof key === 'string' && !Object.hasOwn(json, key) && given != null) {
          key = contentKey(hierarchy, given as Tag, call);
        }
        if (key === FAILED) return FAILED;
        if (key === undefined) return variant.codec.read(json, call);
        const content = ownValue(json, key);
        const value = call.read(
          key,
          variant.codec,
          content === undefined || (content === null && variant.isUnit) ? absentContent(variant) : content,
        );
        for (const other of refusesOtherKeys || onDropped ? Object.keys(json) : []) {
          if (other === tagKey || other === key) continue;
          onDropped?.(`the key ${quote(other)}`, call);
          if (!refusesOtherKeys) continue;
          call.report(
            'undeclared',
            {
              message: `expected only ${quote(tagKey)} and ${quote(key)} around ${name}, found ${quote(other)}; remove it`,
              forClient: `expected only ${quote(tagKey)} and ${quote(key)}, found ${quote(other)}; remove it`,
            },
            other,
          );
        }
        return call.issues.length > before ? FAILED : value;
      },
      write(value, call) {
        const variant = selector.byValue(value, call);
        if (variant === FAILED) return FAILED;
        const key = contentKey(hierarchy, variant.tag, call);
        if (key === FAILED) return FAILED;
        if (key === undefined) return variant.codec.write(value, call);
        if (key === tagKey) {
          return call.report(
            'tag_conflict',
            'the content function gives the key of the tag; give the content another',
            key,
          );
        }
        const json: Bag = variant.tag === undefined ? {} : { [tagKey]: variant.tag };
        call.enter(json);
        const content = call.write(key, variant.codec, value);
        if (!(hierarchy.omitEmpty || variant.isUnit) || !isEmpty(content)) {
          setOwn(json, key, content);
        }
        return content === FAILED ? FAILED : json;
      },
    };
  },
  schema({ tag, tagSchema, tagIsOptional, content, contentMayBeEmpty, refusesOtherKeys }, hierarchy) {
    const tagKey = hierarchy.property!;
    const key =
      typeof hierarchy.content === 'string'
        ? hierarchy.content
        : tag === undefined
          ? undefined
          : hierarchy.content(tag);
    return {
      type: 'object',
      properties: { [tagKey]: tagSchema, ...(key !== undefined && { [key]: content }) },
      required: [...(tagIsOptional ? [] : [tagKey]), ...(key === undefined || contentMayBeEmpty ? [] : [key])],
      ...(refusesOtherKeys && key !== undefined && { additionalProperties: false }),
    };
  },
};

/** Returns undefined if the content key depends on the tag and there is no tag. The value then has no wrapper. */
function contentKey({ content }: Hierarchy, tag: Tag | undefined, call: Call): string | undefined | Failed {
  if (typeof content === 'string') return content;
  try {
    return tag === undefined ? undefined : String(content(tag));
  } catch (error) {
    return call.threw(error, 'the content function');
  }
}
