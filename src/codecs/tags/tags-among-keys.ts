import { ModelError } from '../../errors';
import { type Bag, isKeyed, isPlainObject, setOwn } from '../../values';
import { describe, objectFor, quote } from '../../wording';
import type { Codec, TagBinding } from '../core/codec';
import { FAILED } from '../core/outcome';

/**
 * Adds the tags among an object's keys to JSON that lacks them, such as an adapter's, and takes them out on reading.
 * `build` gets the bindings as they look from inside: none has `amongKeys`. The keys in `shared` stay on reading.
 */
export function withTagsAmongKeys(
  bindings: readonly TagBinding[],
  name: string,
  build: (bindings: readonly TagBinding[]) => Codec,
  shared: readonly string[] = [],
): Codec {
  const amongKeys = bindings.filter((binding) => binding.amongKeys);
  const codec = build(
    bindings.map((binding) => ({
      ...binding,
      amongKeys: false,
      isAddedLater: binding.isAddedLater ?? binding.amongKeys,
    })),
  );
  if (amongKeys.length === 0) return codec;
  return {
    read(json, call, unknownTag) {
      if (!isKeyed(json)) return call.mismatch(objectFor(name), json);
      const content = Object.entries(json).filter(
        ([key]) => shared.includes(key) || amongKeys.every((binding) => binding.key !== key),
      );
      return codec.read(Object.fromEntries(content), call, unknownTag);
    },
    write(value, call, unknownTag) {
      const content = codec.write(value, call, unknownTag);
      if (content === FAILED) return FAILED;
      if (!isPlainObject(content)) {
        throw new ModelError(
          `${name} is written as ${describe(content)}, which has no room for the tag key ${quote(amongKeys[0].key)}; ` +
            "use the style 'adjacent', a wrapper style or 'deduce'",
        );
      }
      const tags: Bag = {};
      for (const { key, tag = unknownTag!, matches } of amongKeys) {
        if (Object.hasOwn(content, key) && !matches(content[key], tag)) {
          return call.report(
            'tag_conflict',
            `the tag is ${quote(tag)}, but ${name} writes other data under its key; move one of them`,
            key,
          );
        }
        setOwn(tags, key, tag);
      }
      return { ...tags, ...content, ...tags };
    },
  };
}
