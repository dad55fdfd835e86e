import { isSameTag, isTag } from '../../model/hierarchy';
import type { Located } from '../../model/tag-placement';
import { type Bag, isKeyed, setOwn } from '../../values';
import { FAILED } from '../core/outcome';
import { isVariant } from './selector';
import type { TagStyle } from './style';

const ONE_KEY = 'an object whose one key is a tag';

/** `{"dog":{"name":"Rex"}}`. An object that has not exactly one key has no tag, and stands bare. */
export const wrapperObject: TagStyle = {
  container: 'object',
  isKeyedByTag: true,
  hasBareUnits: true,
  locate(json, hierarchy, meantFor) {
    if (!isKeyed(json)) return isTag(json) ? { tag: json, tagPath: [] } : {};
    const at = (key: string): Located => ({ tag: key, tagPath: [key], contentKey: key });
    const keys = Object.keys(json).filter((key) => !meantFor?.outerKeys.includes(key));
    if (!meantFor) return keys.length === 1 ? at(keys[0]) : {};
    if (meantFor.tag === undefined) return {};
    // A patch that changes the subtype may also set the old tag's key to null.
    const isOwn = (key: string): boolean => isSameTag(key, meantFor.tag, hierarchy);
    const key = keys.find((other) => !isOwn(other) && json[other] !== null) ?? keys.find(isOwn);
    return key === undefined ? { contentKey: String(meantFor.tag) } : at(key);
  },
  codec: (selector) => ({
    read(json, call) {
      const expected = `an object whose one key is the tag of ${selector.name}`;
      if (!isKeyed(json)) return call.mismatch({ message: expected, forClient: ONE_KEY }, json);
      const keys = Object.keys(json);
      if (keys.length > 1 && !selector.toleratesMissingTag) {
        return call.report('type', {
          message: `expected ${expected}, found ${keys.length} keys`,
          forClient: `expected ${ONE_KEY}, found ${keys.length} keys`,
        });
      }
      const tag = keys.length === 1 ? keys[0] : undefined;
      const variant = selector.byTag(tag, tag, call);
      if (!isVariant(variant)) return variant;
      if (tag === undefined) return variant.codec.read(json, call);
      call.checkDepth();
      return call.read(tag, variant.codec, json[tag]);
    },
    write(value, call) {
      const variant = selector.byValue(value, call);
      if (variant === FAILED) return FAILED;
      if (variant.tag === undefined) return variant.codec.write(value, call);
      const [json, key]: [Bag, string] = [{}, String(variant.tag)];
      call.enter(json);
      const content = call.write(key, variant.codec, value);
      setOwn(json, key, content);
      return content === FAILED ? FAILED : json;
    },
  }),
  schema({ keySchema, isUntagged, content }) {
    if (isUntagged) return { type: 'object', allOf: [content], not: { minProperties: 1, maxProperties: 1 } };
    const keys = keySchema.enum as string[] | undefined;
    const wrapper = { type: 'object', minProperties: 1, maxProperties: 1 };
    if (!keys) return { ...wrapper, propertyNames: keySchema, additionalProperties: content };
    return {
      ...wrapper,
      properties: Object.fromEntries(keys.map((key) => [key, content])),
      additionalProperties: false,
    };
  },
};
