// How well JSON fits the profiles of subtypes. Nothing here runs the user's code.
import { kindOf } from '../../declare/type-spec';
import type { Profile, ValueCheck } from '../../model/deduction-profile';
import { isTag } from '../../model/hierarchy';
import { mayReadValue } from '../../model/readable-values';
import { type Bag, cached, ownValue } from '../../values';

/** The profiles that fit best. Classes with keys come before value classes. */
export function bestFits(json: unknown, profiles: readonly Profile[], coerce: boolean): readonly Profile[] {
  const kind = kindOf(json);
  const fits = ({ checks, whole }: Profile, loosely: boolean): boolean =>
    whole
      ? mayReadValue(whole, json, loosely)
      : kind !== 'object' || checks.every((check) => mayReadValue(check, ownValue(json as Bag, check.key), loosely));
  const narrowed = (tied: readonly Profile[], loosely: boolean): readonly Profile[] => {
    const fitting = tied.length > 1 ? tied.filter((profile) => fits(profile, loosely)) : tied;
    return fitting.length > 0 ? fitting : tied;
  };
  let best = kind === 'object' ? bestWithKeys(json as Bag, profiles, coerce) : [];
  if (best.length === 0) best = profiles.filter(({ keys, kinds }) => !keys && kinds.own.has(kind));
  if (best.length === 0 && kind !== 'object') best = profiles;
  // In a tie, a subtype that needs no coercion wins.
  return narrowed(coerce ? narrowed(best, true) : best, false);
}

/**
 * Picks the best profiles for an object. If a bad value rules out the best match by keys, another subtype wins only if
 * it also declares that key. Otherwise the bad value would pass as an undeclared key, so the best match is kept and
 * reports the value.
 */
function bestWithKeys(json: Bag, profiles: readonly Profile[], coerce: boolean): readonly Profile[] {
  const complete = profiles.filter((profile) => isComplete(profile, json));
  const refusedBy = ({ checks }: Profile): ValueCheck[] =>
    checks.filter((check) => !mayReadValue(check, ownValue(json, check.key), coerce));
  const fitting = complete.filter((profile) => refusedBy(profile).length === 0);
  const best = bestByKeys(json, fitting);
  if (best.length === 0 || fitting.length === complete.length) return best;
  const isKnown = ({ key }: ValueCheck): boolean =>
    best.some(({ keys }) => keys!.known.some((spellings) => spellings.includes(key)));
  const contenders = complete.filter((profile) => !fitting.includes(profile) && !refusedBy(profile).some(isKnown));
  const better = bestByKeys(json, [best[0], ...contenders]);
  return better.includes(best[0]) ? best : [firstByName(better)];
}

/** Picks the first profile by class name, so that the issues do not depend on the order of imports. */
export function firstByName(profiles: readonly Profile[]): Profile {
  return profiles.reduce((first, other) => (other.subtype.type.name < first.subtype.type.name ? other : first));
}

const isPresent = (spellings: readonly string[], json: Bag): boolean =>
  spellings.some((key) => ownValue(json, key) !== undefined);

/** Whether the object has all the keys that the subtype requires. */
export function isComplete({ keys }: Profile, json: Bag): boolean {
  return keys?.required.every((spellings) => isPresent(spellings, json)) === true;
}

/** The profiles that know most of the object's keys, and of those the ones with fewest keys in all. */
export function bestByKeys(json: Bag, profiles: readonly Profile[]): readonly Profile[] {
  if (profiles.length < 2) return profiles;
  let best: Profile[] = [];
  let [mostPresent, fewestKnown] = [-1, Infinity];
  for (const profile of profiles) {
    const { known } = profile.keys!;
    const present = known.filter((spellings) => isPresent(spellings, json)).length;
    const lead = present - mostPresent || fewestKnown - known.length;
    if (lead > 0) [best, mostPresent, fewestKnown] = [[profile], present, known.length];
    else if (lead === 0) best.push(profile);
  }
  return best;
}

/** The checks of the fields that have a literal or an enum. */
export function literalsOf({ checks }: Profile): ValueCheck[] {
  return checks.filter(({ values }) => values.size > 0);
}

export function refusedLiterals(profile: Profile, json: Bag, coerce: boolean): ValueCheck[] {
  return literalsOf(profile).filter((check) => {
    const value = ownValue(json, check.key);
    return isTag(value) && !mayReadValue(check, value, coerce);
  });
}

/** The key whose value rules out the subtypes that come nearest, with the values that those would accept. */
export function unknownLiteral(
  profiles: readonly Profile[],
  json: Bag,
  coerce: boolean,
): { key: string; values: unknown[] } | undefined {
  const ruledOut = profiles
    .map((profile) => {
      const refused = refusedLiterals(profile, json, coerce);
      const sent = literalsOf(profile).filter(({ key }) => isTag(ownValue(json, key)));
      return { refused, passed: sent.length - refused.length };
    })
    .filter(({ refused }) => refused.length > 0)
    .sort((a, b) => b.passed - a.passed);
  if (ruledOut.length === 0) return undefined;
  const [{ key }] = ruledOut[0].refused;
  const checks = ruledOut.flatMap(({ refused, passed }) => (passed === ruledOut[0].passed ? refused : []));
  return { key, values: [...new Set(checks.flatMap((check) => (check.key === key ? [...check.values] : [])))] };
}

/** The profiles by the value of the literal key that tells most of them apart. Each list is in the order given. */
export interface LiteralIndex {
  readonly key: string | undefined;
  readonly byValue: ReadonlyMap<unknown, readonly Profile[]>;
}

export function indexByLiteral(profiles: readonly Profile[]): LiteralIndex {
  const isExact = ({ key, kinds, isLoose }: ValueCheck): boolean =>
    !isLoose && [...kinds].every((kind) => kind === 'null') && !(key in Object.prototype);
  const [valuesByKey, holders] = [new Map<string, Set<unknown>>(), new Map<string, number>()];
  for (const { key, values } of profiles.flatMap(literalsOf).filter(isExact)) {
    for (const value of values) cached(valuesByKey, key, () => new Set()).add(value);
    holders.set(key, (holders.get(key) ?? 0) + 1);
  }
  const power = (name: string): number => Math.min(holders.get(name)!, valuesByKey.get(name)!.size);
  const key = [...valuesByKey.keys()].sort((a, b) => power(b) - power(a)).at(0);
  const byValue = new Map([...(valuesByKey.get(key!) ?? [])].map((value) => [value, [] as Profile[]]));

  for (const profile of profiles) {
    const check = literalsOf(profile).find((candidate) => candidate.key === key && isExact(candidate));

    for (const value of check?.values ?? byValue.keys()) byValue.get(value)!.push(profile);
  }
  return { key, byValue };
}
