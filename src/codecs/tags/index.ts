import { bareTagsOf } from '../../model/kinds';
import type { Position } from '../../model/model';
import { type StyleName, tagKeyAmongFields } from '../../model/tag-placement';
import type { Codec, CodecSource, TagBinding } from '../core/codec';
import { adjacent } from './adjacent';
import { deduce } from './deduce';
import { generateDispatch } from './dispatch';
import { withInstancesRead } from './instances';
import { nested } from './nested';
import { property } from './property';
import { Selector } from './selector';
import { styleOf, type TagStyle } from './style';
import { withTagsAmongKeys } from './tags-among-keys';
import { withUnits } from './units';
import { withHierarchyUpgrades } from './upgrade';
import { wrapperArray } from './wrapper-array';
import { wrapperObject } from './wrapper-object';

export const TAG_STYLES: Record<StyleName, TagStyle> = {
  property,
  adjacent,
  'wrapper-object': wrapperObject,
  'wrapper-array': wrapperArray,
  deduce,
  nested,
};

/** `outer` are the tags of the hierarchies around this one. */
export function hierarchyCodec(
  position: Position,
  outer: readonly TagBinding[],
  orNull: boolean,
  isInner: boolean,
  codecs: CodecSource,
): Codec {
  const style = styleOf(position.hierarchy);
  const isAmongFields = tagKeyAmongFields(position.hierarchy) !== undefined;
  const build = (bindings: readonly TagBinding[]): Codec => {
    const selector = new Selector(position, { bindings, amongKeys: isAmongFields, orNull }, codecs);
    const styled = style.codec(selector, codecs);
    // Beside the tags of outer hierarchies, a unit needs its long form.
    const hasUnits = bareTagsOf(position.hierarchy).length > 0 && outer.every(({ amongKeys }) => !amongKeys);
    const codec = withInstancesRead(hasUnits ? withUnits(styled, selector) : styled, position, codecs);
    const fast = isAmongFields && codecs.generatesCode ? generateDispatch(selector, codec) : codec;
    return withHierarchyUpgrades(fast, position, isInner, codecs);
  };
  return style.isFlat ? build(outer) : withTagsAmongKeys(outer, position.hierarchy.name, build);
}
