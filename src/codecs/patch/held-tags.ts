// An inline field's content key may be named after an unknown tag. If a patch has no tag, only the instance knows that key.
import type { Tag } from '../../declare/types';
import { isTag } from '../../model/hierarchy';
import { type Claim, claimsOf } from '../../model/inline';
import { layoutOfObject } from '../../model/layout';
import type { Model } from '../../model/model';
import { type Bag, isKeyed, ownValue } from '../../values';
import type { Call } from '../core/call';
import { originalTags } from '../core/original-tags';
import type { InlineField } from '../fields/inline-field';

/** Adds to the patch each tag of the instance that is needed to recognize one of the patch's keys. */
export function withHeldTags(patch: Bag, instance: Bag, fields: readonly InlineField[], model: Model, call: Call): Bag {
  let whole = patch;
  for (const field of fields.filter(({ claim }) => claim.alsoTakes)) {
    for (const [key, tag] of unknownTagsIn(field.heldBy(instance, call), field.claim, model)) {
      const tagged = { ...whole, [key]: ownValue(whole, key) ?? tag };
      if (Object.keys(patch).some((name) => field.takes(name, tagged) && !field.takes(name, whole))) whole = tagged;
    }
  }
  return whole;
}

/** Each tag comes with its key among the owner's keys. */
function unknownTagsIn(held: unknown, { field, shape, keys }: Claim, model: Model): [string, Tag][] {
  if (!isKeyed(held)) return [];
  if (shape === 'envelope') {
    const [[tagKey], tag] = [keys, originalTags.get(held)];
    return isTag(tag) ? [[tagKey, tag]] : [];
  }
  const layout = layoutOfObject(held, model);
  return (shape === 'keys' ? claimsOf(layout.owner, model) : [])
    .flatMap((inner) => unknownTagsIn(layout.valueOf(held, inner.field.property), inner, model))
    .map(([key, tag]) => [field.prefix + key, tag]);
}
