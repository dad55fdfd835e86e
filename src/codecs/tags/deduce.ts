import { kindOf } from '../../declare/type-spec';
import { type Profile, profilesOf } from '../../model/deduction-profile';
import type { Subtype } from '../../model/hierarchy';
import { mayRead } from '../../model/kinds';
import { type Bag, isObject, nameOf, ownValue } from '../../values';
import { describe, listOf, quote } from '../../wording';
import type { Call } from '../core/call';
import { FAILED } from '../core/outcome';
import { type Choice, isVariant, type Selector } from './selector';
import type { TagStyle } from './style';

/** `{"name":"Rex","ferocity":3}`: no tag, so the keys decide. */
export const deduce: TagStyle = {
  isFlat: true,
  locate: () => ({}),
  codec(selector, { model }) {
    let profiles: Profile[] | undefined;
    return {
      read(json, call) {
        profiles ??= [...selector.variants.keys()].flatMap((subtype) => profilesOf(subtype, selector.position, model));
        const variant = choose(json, profiles, selector, call);
        return isVariant(variant) ? variant.codec.read(json, call) : variant;
      },
      write(value, call) {
        const variant = selector.byValue(value, call);
        return variant === FAILED ? FAILED : variant.codec.write(value, call);
      },
    };
  },
};

function choose(json: unknown, profiles: readonly Profile[], selector: Selector, call: Call): Choice {
  const kind = kindOf(json);
  const possible = profiles.filter(({ kinds }) => mayRead(kinds, kind));
  let chosen: Subtype[];
  try {
    chosen = subtypesOf(possible).filter(({ when }) => when?.(json));
  } catch (error) {
    return call.threw(error, 'a when test');
  }
  const untested = possible.filter(({ subtype }) => !subtype.when);
  if (chosen.length === 0 && kind === 'object') chosen = subtypesOf(bestByKeys(json as Bag, untested));
  if (chosen.length === 0) chosen = subtypesOf(untested.filter(({ keys, kinds }) => !keys && kinds.own.has(kind)));
  if (chosen.length === 0 && kind !== 'object') chosen = subtypesOf(untested);
  if (chosen.length === 1) return selector.variants.get(chosen[0])!;
  if (chosen.length > 1) {
    const names = chosen.map(({ type }) => nameOf(type)).sort();
    return call.report(
      'ambiguous',
      `${listOf(names, 'and')} fit equally well; tell them apart with a required field or a when test`,
    );
  }
  if (json === null || json === undefined) return call.mismatch(selector.name, json);
  return selector.unmatched(
    () => `no subtype of ${selector.name} fits ${describe(json)}${needs(profiles, json)}`,
    call,
  );
}

function subtypesOf(profiles: readonly Profile[]): Subtype[] {
  return profiles.length === 1 ? [profiles[0].subtype] : [...new Set(profiles.map(({ subtype }) => subtype))];
}

/** Of those whose required keys are present, the ones that know most of the object's keys, then fewest in all. */
function bestByKeys(json: Bag, profiles: readonly Profile[]): Profile[] {
  const isPresent = (spellings: readonly string[]): boolean =>
    spellings.some((key) => ownValue(json, key) !== undefined);
  let best: Profile[] = [];
  let [mostPresent, fewestKnown] = [-1, Infinity];
  for (const profile of profiles) {
    if (!profile.keys?.required.every(isPresent)) continue;
    const { known } = profile.keys;
    const present = known.filter(isPresent).length;
    const lead = present - mostPresent || fewestKnown - known.length;
    if (lead > 0) [best, mostPresent, fewestKnown] = [[profile], present, known.length];
    else if (lead === 0) best.push(profile);
  }
  return best;
}

function needs(profiles: readonly Profile[], json: unknown): string {
  const lines = profiles.flatMap(({ subtype, keys }) => {
    const required = keys?.required.map(([key]) => quote(key)) ?? [];
    return isObject(json) && !subtype.when && required.length > 0
      ? `${nameOf(subtype.type)} needs ${required.join(' + ')}`
      : [];
  });
  return lines.length > 0 ? `; ${listOf(lines, 'and')}` : '';
}
