// What a partial body says about one field. An absent key says nothing.
import type { Bag } from '../../values';
import type { Call } from '../core/call';
import { SKIPPED } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import { NO_VALUE_FROM_ADAPTER } from '../fields/missing';
import type { ObjectCodec } from '../objects/object';

export const UNSENT: unique symbol = Symbol('unsent');

/** The key of the field's value, or `UNSENT`. */
export function sentKey(field: FieldCodec, json: Bag, call: Call): string | typeof UNSENT {
  const key = field.keyIn(json, call);
  return key === undefined || field.isBlank(json[key], call) ? UNSENT : key;
}

/** Null clears an optional field that cannot hold it. */
function isCleared(field: FieldCodec, given: unknown, call: Call): boolean {
  return given === null && field.field.optional && !field.allowsNull(call);
}

/** The field's value, read whole, with no instance at hand; `UNSENT` if there is none. */
export function readWhole(field: FieldCodec, key: string, json: Bag, call: Call): unknown {
  if (isCleared(field, json[key], call)) return undefined;
  const value = field.readValue(key, json, {}, call);
  if (!field.isLeftWithout(value)) return value === SKIPPED ? UNSENT : value;
  return call.report(
    'missing',
    {
      message: `${field.field.label} is required, but its adapter gave undefined; send another value`,
      forClient: NO_VALUE_FROM_ADAPTER.forClient,
    },
    key,
  );
}

/** The keys that no field reads, each with the property that it goes to. */
export function copiedKeys({ undeclared, model }: ObjectCodec, json: Bag, target: Bag, call: Call): [string, string][] {
  undeclared.keys.forgetPatched();
  const copied = model.namer && new Map<string, string>();
  return Object.keys(json).flatMap((key): [string, string][] => {
    const property = undeclared.layout.readKeys.has(key)
      ? undefined
      : undeclared.admit(key, json, target, call, copied, true);
    return property === undefined ? [] : [[key, property]];
  });
}
