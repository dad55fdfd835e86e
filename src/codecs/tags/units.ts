import { isTag, keptTag } from '../../model/hierarchy';
import { type Bag, isPlainObject } from '../../values';
import { quote } from '../../wording';
import type { Codec } from '../core/codec';
import { isVariant, type Selector } from './selector';

/** In the wrapper styles, a subtype with no fields is its bare tag. The long form is read too. */
export function withUnits(codec: Codec, selector: Selector): Codec {
  return {
    read(json, call, unknownTag) {
      if (!isTag(json)) return codec.read(json, call, unknownTag);
      const variant = selector.byTag(json, undefined, call);
      if (!isVariant(variant)) return variant;
      if (variant.isUnit || !selector.hierarchy.find(json)) return variant.codec.read({}, call);
      return call.report('type', {
        message: `the tag ${quote(json)} stands alone, but its class is no unit; send its value with it`,
        forClient: `the tag ${quote(json)} cannot stand alone; send its value with it`,
      });
    },
    write(value, call, unknownTag) {
      const json = codec.write(value, call, unknownTag);
      const { tag, contentKey } = selector.hierarchy.style.locate(json, selector.hierarchy);
      if (contentKey === undefined) return json;
      const content = (json as Bag)[contentKey];
      const subtype = selector.hierarchy.find(tag);
      // An instance may have gained a property, which the long form keeps.
      return subtype?.unit && isEmpty(content) ? keptTag(tag, subtype, selector.hierarchy) : json;
    },
  };
}

export function isEmpty(content: unknown): boolean {
  return isPlainObject(content) && Object.keys(content).length === 0;
}
