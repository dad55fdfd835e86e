// Literals and enums: one of a fixed list of values.
import { enumEntries } from '../../declare/type-spec';
import { isTag } from '../../model/hierarchy';
import type { ScalarType } from '../../model/type';
import type { Bag } from '../../values';
import { describe, describeForClient, listOf, quote } from '../../wording';
import type { Call } from '../core/call';
import { coerceToBoolean, coerceToNumber } from './primitives';
import type { Scalar } from './scalar';

export function literal({ values }: ScalarType): Scalar {
  const pairs = (values as unknown[]).map((value): Pair => [value, value]);
  return choice(pairs, {}, (json) => (isTag(json) ? `another ${typeof json}` : describe(json)));
}

export function enumeration({ values, options }: ScalarType): Scalar {
  const pairs = enumEntries(values as Bag).map(([name, value]): Pair => [options.by === 'name' ? name : value, value]);
  return choice(pairs, options, (json) => (typeof json === 'string' ? quote(json) : describe(json)));
}

type Pair = [json: unknown, value: unknown];

function choice(pairs: Pair[], { ignoreCase, fallback }: Bag, found: (json: unknown) => string): Scalar {
  const fold = (json: unknown): unknown => (typeof json === 'string' ? json.toLowerCase() : json);
  const valueOf = new Map(pairs);
  const valueOfFolded = new Map(ignoreCase ? pairs.map(([json, value]) => [fold(json), value]) : []);
  const jsonOf = new Map(pairs.map(([json, value]): Pair => [value, json]).reverse());
  // A null among the values is only for messages, since the type then stands inside t.nullable.
  const kinds = [...new Set(pairs.flatMap(([json]) => (json === null ? [] : typeof json)))];
  const lookUp = (json: unknown): unknown => valueOf.get(json) ?? valueOfFolded.get(fold(json));
  const refusal = (allowed: Iterable<unknown>, given: string): string =>
    `expected ${listOf([...allowed].map(quote))}, found ${given}`;
  const refuse = (json: unknown, call: Call): unknown =>
    call.report('type', {
      message: refusal(valueOf.keys(), found(json)),
      forClient: refusal(valueOf.keys(), isTag(json) ? found(json) : describeForClient(json)),
    });
  return {
    read(json, call) {
      const exact = lookUp(json);
      if (exact !== undefined) return exact;
      const forms =
        call.coerce && isTag(json) ? [json, String(json), coerceToNumber(json), coerceToBoolean(json)] : [json];
      const coerced = forms.map(lookUp).find((value) => value !== undefined);
      const isRightKind = forms.some((form) => kinds.includes(typeof form));
      return coerced ?? (isRightKind ? fallback : undefined) ?? refuse(json, call);
    },
    write: (value, call) =>
      jsonOf.get(value) ?? call.report('type', refusal([...jsonOf.keys()].reverse(), found(value))),
    holds: (value) => jsonOf.has(value),
    schema(reading) {
      const anyOf = kinds.map((type) => {
        const listed = [...valueOf.keys()].filter((json) => typeof json === type);
        if (reading && fallback !== undefined) return { type };
        return reading && ignoreCase && type === 'string'
          ? { type, pattern: anyCase(listed as string[]) }
          : { type, enum: listed };
      });
      return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? { not: {} });
    },
  };
}

/** A pattern for these words in any letter case. JSON Schema's patterns take no flags. */
export function anyCase(words: readonly string[]): string {
  const spell = (character: string): string => {
    const [lower, upper] = [character.toLowerCase(), character.toUpperCase()];
    if (lower !== upper && lower.length === upper.length) return `[${lower}${upper}]`;
    return character.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&');
  };
  return `^(${words.map((word) => [...word].map(spell).join('')).join('|')})$`;
}
