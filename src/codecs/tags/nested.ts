import { type Bag, isKeyed, ownValue } from '../../values';
import { objectFor } from '../../wording';
import type { Call } from '../core/call';
import { FAILED } from '../core/outcome';
import { type Choice, isVariant } from './selector';
import type { TagStyle } from './style';

/** `{"meta":{"kind":"dog"},"name":"Rex"}`: the property style, with the tag at the end of a `path`. */
export const nested: TagStyle = {
  container: 'object',
  isFlat: true,
  locate: (json, { path }) => ({
    tag: path!.reduce<unknown>((holder, key) => (isKeyed(holder) ? ownValue(holder, key) : undefined), json),
    tagPath: path,
  }),
  codec(selector) {
    const path = selector.hierarchy.path!;
    const choose = (json: unknown, level: number, call: Call): Choice => {
      const isAbsent = level > 0 && (json === undefined || json === null);
      if (!isAbsent && !isKeyed(json)) return call.mismatch(objectFor(selector.name), json);
      const held = isAbsent ? undefined : ownValue(json as Bag, path[level]);
      if (level === path.length - 1) return selector.byTag(held, path[level], call);
      call.path[call.depth++] = path[level];
      const choice = choose(held, level + 1, call);
      call.depth--;
      return choice;
    };
    return {
      read(json, call) {
        const variant = choose(json, 0, call);
        return isVariant(variant) ? variant.codec.read(json, call) : variant;
      },
      write(value, call) {
        const variant = selector.byValue(value, call);
        return variant === FAILED ? FAILED : variant.codec.write(value, call);
      },
    };
  },
};
