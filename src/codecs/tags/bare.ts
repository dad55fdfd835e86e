import { ModelError } from '../../errors';
import type { Hierarchy, Subtype } from '../../model/hierarchy';
import type { Model } from '../../model/model';
import { cached } from '../../values';
import { describe, quote } from '../../wording';
import type { Codec } from '../core/codec';
import { type Holds, holdsTest } from '../unions/holds';

const known = new WeakMap<Hierarchy, { subtype: Subtype; holds?: Holds }[]>();

/**
 * The member of a `t.oneOf` that is no class, and that the value is written as.
 * A member with an adapter or a validator takes what no other member holds.
 */
export function bareSubtypeOf(value: unknown, hierarchy: Hierarchy, model: Model): Subtype | undefined {
  const members = cached(known, hierarchy, () =>
    hierarchy.subtypes.flatMap((subtype) => (subtype.bare ? { subtype, holds: holdsTest(subtype.bare, model) } : [])),
  );
  const holder = members.find(({ holds }) => holds?.(value));
  if (holder || value === undefined) return holder?.subtype;
  const adapted = members.find(({ holds }) => !holds)?.subtype;
  return adapted && !hierarchy.subtypes.some(({ type }) => value instanceof type) ? adapted : undefined;
}

/** Checks that the value which an entry's adapter returns would be written back with that entry's tag. */
export function keepingItsTag(codec: Codec, subtype: Subtype, hierarchy: Hierarchy, model: Model): Codec {
  if (!subtype.bare || holdsTest(subtype.bare, model)) return codec;
  return {
    write: (value, call) => codec.write(value, call),
    read(json, call) {
      const value = codec.read(json, call);
      if (value === undefined || typeof value === 'symbol' || bareSubtypeOf(value, hierarchy, model) === subtype) {
        return value;
      }
      throw new ModelError(
        `t.oneOf, entry ${quote(subtype.tag)}: it gives ${describe(value)}, which would be written with another entry's tag; make it give an instance of a class of its own`,
      );
    },
  };
}
