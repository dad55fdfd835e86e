import { isTag } from '../../model/hierarchy';
import { isKeyed } from '../../values';
import { FAILED } from '../core/outcome';
import { isVariant } from './selector';
import type { TagStyle } from './style';

/** `["dog",{"name":"Rex"}]`. An object in its place has no tag, and stands bare. */
export const wrapperArray: TagStyle = {
  container: 'array',
  hasBareUnits: true,
  locate(json) {
    if (!Array.isArray(json)) return isTag(json) ? { tag: json, tagPath: [] } : {};
    return { tag: json[0], tagPath: [0], contentKey: 1 };
  },
  codec: (selector) => ({
    read(json, call) {
      const expected = `a [tag, value] pair for ${selector.name}`;
      if (isKeyed(json) && selector.toleratesMissingTag) {
        const assumed = selector.byTag(undefined, undefined, call);
        return isVariant(assumed) ? assumed.codec.read(json, call) : assumed;
      }
      if (!Array.isArray(json)) return call.mismatch({ message: expected, forClient: 'a [tag, value] pair' }, json);
      if (json.length !== 2) {
        return call.report('type', {
          message: `expected ${expected}, found an array of length ${json.length}`,
          forClient: `expected a [tag, value] pair, found an array of length ${json.length}`,
        });
      }
      call.checkDepth();
      const variant = selector.byTag(json[0], 0, call);
      return isVariant(variant) ? call.read(1, variant.codec, json[1]) : variant;
    },
    write(value, call) {
      const variant = selector.byValue(value, call);
      if (variant === FAILED) return FAILED;
      if (variant.tag === undefined) return variant.codec.write(value, call);
      const json: unknown[] = [variant.tag];
      call.enter(json);
      json.push(call.write(1, variant.codec, value));
      return json[1] === FAILED ? FAILED : json;
    },
  }),
  schema: ({ tagSchema, isUntagged, content, tuple }) =>
    isUntagged ? { type: 'object', allOf: [content] } : tuple([tagSchema, content]),
};
