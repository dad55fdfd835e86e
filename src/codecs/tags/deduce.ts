import { kindOf } from '../../declare/type-spec';
import { type Profile, profilesOf } from '../../model/deduction-profile';
import { isTag, type Subtype } from '../../model/hierarchy';
import { KIND_NAMES, mayRead } from '../../model/kinds';
import type { Model } from '../../model/model';
import { type Bag, isObject, nameOf, ownValue } from '../../values';
import { describe, describeForClient, listOf, quote, type Wordings } from '../../wording';
import type { Call } from '../core/call';
import { FAILED } from '../core/outcome';
import {
  bestByKeys,
  bestFits,
  firstByName,
  indexByLiteral,
  isComplete,
  type LiteralIndex,
  literalsOf,
  refusedLiterals,
  unknownLiteral,
} from './fit';
import { type Choice, isVariant, type Selector, type Variant } from './selector';
import type { TagStyle } from './style';

/** `{"name":"Rex","ferocity":3}`: no tag, so the values and keys decide. */
export const deduce: TagStyle = {
  isFlat: true,
  locate: () => ({}),
  codec(selector, { model }) {
    let deduction: Deduction | undefined;
    return {
      read(json, call) {
        const variant = (deduction ??= new Deduction(selector, model)).choose(json, call);
        return isVariant(variant) ? variant.codec.read(json, call) : variant;
      },
      write(value, call) {
        const variant = selector.byValue(value, call);
        return variant === FAILED ? FAILED : variant.codec.write(value, call);
      },
    };
  },
};

class Deduction {
  private readonly profiles: readonly Profile[];
  private readonly index: LiteralIndex;
  /** Whether JSON that fits no subtype is read all the same. */
  private readonly isTolerant: boolean;
  /** The values of the index's key that identify a subtype with no further checks. */
  private readonly settled = new Map<unknown, Variant>();

  constructor(
    private readonly selector: Selector,
    model: Model,
  ) {
    const { position, hierarchy, variants, tagKeys } = selector;
    this.profiles = [...variants.keys()].flatMap((subtype) => profilesOf(subtype, position, tagKeys, model));
    this.index = indexByLiteral(this.profiles.filter(({ kinds }) => mayRead(kinds, 'object')));
    this.isTolerant = hierarchy.onUnknown !== 'error' || hierarchy.defaultSubtype !== undefined;
    for (const [value, [only, ...others]] of this.isTolerant ? [] : this.index.byValue) {
      if (others.length === 0 && literalsOf(only).length === 1) this.settled.set(value, variants.get(only.subtype)!);
    }
  }

  choose(json: unknown, call: Call): Choice {
    const { index } = this;
    if (index.key === undefined || (json as Bag | null)?.constructor !== Object) {
      return this.among(this.profiles, json, call);
    }
    const value = (json as Bag)[index.key];
    const settled = this.settled.get(value);
    if (settled && !call.coerce) return settled;
    return this.among((!call.coerce && index.byValue.get(value)) || this.profiles, json, call);
  }

  private among(profiles: readonly Profile[], json: unknown, call: Call): Choice {
    const { selector } = this;
    const kind = kindOf(json);
    const possible = profiles.filter(({ kinds }) => mayRead(kinds, kind));
    let tested: Subtype[];
    try {
      tested = subtypesOf(possible).filter(({ when }) => when?.(json));
    } catch (error) {
      return call.threw(error, 'a when test');
    }
    const untested = possible.filter(({ subtype }) => !subtype.when);
    const chosen = tested.length > 0 ? tested : subtypesOf(bestFits(json, untested, call.coerce));
    if (chosen.length === 0) return this.misfit(json, call);
    if (chosen.length === 1 || selector.hierarchy.onAmbiguous === 'first') return selector.variants.get(chosen[0])!;
    const names = chosen.map(({ type }) => nameOf(type)).sort();
    return call.report('ambiguous', {
      message: `${listOf(names, 'and')} fit equally well; tell them apart with a required field or a when test`,
      forClient: `this value fits more than one of the accepted forms${acceptedForms(this.profiles)}`,
    });
  }

  /**
   * Handles JSON that fits no subtype. The nearest subtype is chosen if there is one, because reading it gives the most
   * useful issues. Otherwise `onUnknown` applies.
   */
  private misfit(json: unknown, call: Call): Choice {
    const { selector, profiles } = this;
    if (json === null || json === undefined) {
      return call.mismatch({ message: selector.name, forClient: 'a value' }, json);
    }
    const unfit = (): Wordings => ({
      message: `no subtype of ${selector.name} fits ${describe(json)}${needs(profiles, json)}`,
      forClient: `found ${describeForClient(json)} that fits none of the accepted forms${acceptedForms(profiles)}`,
    });
    if (kindOf(json) !== 'object') return selector.unmatched(unfit, undefined, call);
    const [object, keyed] = [json as Bag, profiles.filter(({ keys }) => keys)];
    const allowed = keyed.filter((profile) => refusedLiterals(profile, object, call.coerce).length === 0);
    const named = allowed.filter((profile) => literalsOf(profile).some(({ key }) => isTag(ownValue(object, key))));
    const isAnyComplete = keyed.some((profile) => isComplete(profile, object));
    const complete = allowed.filter((profile) => isComplete(profile, object));
    const nearest = bestByKeys(object, complete.length === 0 && (isAnyComplete || !this.isTolerant) ? named : complete);
    if (nearest.length > 0) return selector.variants.get(firstByName(nearest).subtype)!;
    const refused = allowed.length === 0 || isAnyComplete ? unknownLiteral(keyed, object, call.coerce) : undefined;
    if (!refused) return selector.unmatched(unfit, undefined, call);
    const wording = (): Wordings => {
      const [tag, expected] = [quote(object[refused.key]), listOf(refused.values.map(quote))];
      return {
        message: `unknown tag ${tag} for ${selector.name}; expected ${expected}`,
        forClient: `unknown tag ${tag}; expected ${expected}`,
      };
    };
    return selector.unmatched(wording, refused.key, call);
  }
}

function subtypesOf(profiles: readonly Profile[]): Subtype[] {
  return profiles.length === 1 ? [profiles[0].subtype] : [...new Set(profiles.map(({ subtype }) => subtype))];
}

/** For a client: the subtypes by their required keys, or by their kinds of JSON. A `when` test cannot be described. */
function acceptedForms(profiles: readonly Profile[]): string {
  const forms = profiles.flatMap(({ subtype, keys, kinds }) => {
    if (subtype.when) return [];
    const required = keys?.required.map(([key]) => quote(key)) ?? [];
    return required.length > 0
      ? `an object with ${required.join(' + ')}`
      : [...kinds.own].map((kind) => KIND_NAMES[kind]);
  });
  return forms.length > 0 ? `; expected ${listOf([...new Set(forms)].sort())}` : '';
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
