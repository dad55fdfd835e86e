// An `upgrade` function converts older JSON to the current format. Each runs once for an object, the base class's
// first.
import type { Declaration } from '../../model/declaration';
import { assumedSubtype, type Subtype, subtypesWithin } from '../../model/hierarchy';
import type { Model, Position } from '../../model/model';
import { isDeduced } from '../../model/tag-placement';
import { type Class, isKeyed, isOrExtends, isPlainObject, nameOf } from '../../values';
import type { Codec, CodecSource } from '../core/codec';

/** The declarations in the class's lineage that have an `upgrade`. Those of `below` and its ancestors are left out. */
export function upgradesOf(type: Class, model: Model, below?: Class): Declaration[] {
  return model.lineage(type).filter(({ type: own, options }) => options.upgrade && !(below && isOrExtends(below, own)));
}

/** `next` gives the upgrade to run on the JSON as it then is, until there is none. */
function upgrading(
  codec: Codec,
  next: (json: unknown, done: readonly Declaration[]) => Declaration | undefined,
): Codec {
  return {
    read(given, call, unknownTag) {
      if (given === null || given === undefined || (isKeyed(given) && !isPlainObject(given))) {
        return codec.read(given, call, unknownTag);
      }
      const done: Declaration[] = [];
      let json: unknown = given;
      for (let step = next(json, done); step; step = next(json, done)) {
        const source = `the upgrade of ${nameOf(step.type)}`;
        try {
          json = step.options.upgrade!(json);
        } catch (error) {
          return call.threw(error, source);
        }
        if (json === undefined) return call.report('custom', `${source} returned undefined; it must return JSON`);
        done.push(step);
      }
      if (json === given) return codec.read(json, call, unknownTag);
      // The new JSON stands where the old did, and may hold constants of the user's, which no instance may share.
      const remap = { outer: call.remap, depth: call.depth, steps: () => [], isTraced: () => true };
      return call.within({ mayReuseInput: false, remap }, () => codec.read(json, call, unknownTag));
    },
    write: (value, call, unknownTag) => codec.write(value, call, unknownTag),
  };
}

export function withUpgrades(codec: Codec, upgrades: readonly Declaration[], { variation }: CodecSource): Codec {
  return upgrades.length === 0 || variation.skipsUpgrades
    ? codec
    : upgrading(codec, (_, done) => upgrades[done.length]);
}

/**
 * The base class's `upgrade` runs before the tag is read, so it can change the tag. A subtype's `upgrade` runs
 * afterwards, and receives the JSON with any wrapper still around it.
 */
export function withHierarchyUpgrades(
  codec: Codec,
  { hierarchy, expected }: Position,
  isInner: boolean,
  codecs: CodecSource,
): Codec {
  const { model, variation } = codecs;
  if (variation.skipsUpgrades) return codec;
  const { origin, base = origin, style } = hierarchy;
  const first = base ? upgradesOf(base, model).filter(({ type }) => !isInner || type === base) : [];
  // Deduction has no tag to look at, so each subtype's codec runs its own.
  if (isDeduced(hierarchy)) return withUpgrades(codec, first, codecs);
  const subtypes = subtypesWithin(hierarchy, expected);
  const own = new Map(subtypes.map((subtype) => [subtype, ownUpgrades(subtype, base, model)]));
  const declared =
    expected && subtypes.every(({ type }) => isOrExtends(type, expected)) ? upgradesOf(expected, model, base) : [];
  if (first.length === 0 && [...own.values()].flat().length === 0) return codec;
  return upgrading(codec, (json, done) => {
    const isNew = (step: Declaration): boolean => !done.includes(step);
    const ofBase = first.find(isNew);
    if (ofBase) return ofBase;
    const { tag } = style.locate(json, hierarchy);
    const subtype = tag === undefined || tag === null ? assumedSubtype(hierarchy, expected) : hierarchy.find(tag);
    const fallback = tag === undefined || tag === null ? hierarchy.onMissing : hierarchy.onUnknown;
    const ofFallback = typeof fallback === 'function' ? upgradesOf(fallback, model, base) : [];
    return (subtype ? (own.get(subtype) ?? []) : [...declared, ...ofFallback]).find(isNew);
  });
}

/**
 * The upgrades of a subtype below `base`. If the subtype is itself a base, its own upgrade is left to the inner
 * hierarchy.
 */
export function ownUpgrades(
  { type, inner }: Pick<Subtype, 'type' | 'inner'>,
  base: Class | undefined,
  model: Model,
): Declaration[] {
  return upgradesOf(type, model, base).filter((step) => !inner?.base || step.type !== type);
}
