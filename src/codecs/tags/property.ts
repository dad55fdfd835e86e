import { isKeyed, isObject, ownValue } from '../../values';
import { objectFor } from '../../wording';
import { FAILED } from '../core/outcome';
import { isVariant } from './selector';
import type { TagStyle } from './style';

/** `{"type":"dog","name":"Rex"}`. The object's own codec writes the tag, so that the object is built once. */
export const property: TagStyle = {
  container: 'object',
  isFlat: true,
  hasTagKey: true,
  locate: (json, { property: key }) => (isKeyed(json) ? { tag: ownValue(json, key!), tagPath: [key!] } : {}),
  codec(selector) {
    const key = selector.hierarchy.property!;
    const isInherited = key in Object.prototype;
    return {
      read(json, call) {
        const tag =
          isObject(json) && !Array.isArray(json) ? (isInherited ? ownValue(json, key) : json[key]) : undefined;
        if (tag === undefined && !isKeyed(json)) return call.mismatch(objectFor(selector.name), json);
        const variant = selector.byTag(tag, key, call);
        return isVariant(variant) ? variant.codec.read(json, call) : variant;
      },
      write(value, call) {
        const variant = selector.byValue(value, call);
        return variant === FAILED ? FAILED : variant.codec.write(value, call);
      },
    };
  },
};
