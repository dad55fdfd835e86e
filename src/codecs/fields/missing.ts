// The wording of the issue for a required field that reading has left without a value.
import type { FieldModel } from '../../model/field-model';
import type { Bag } from '../../values';
import { quote, type Wordings } from '../../wording';
import type { Call } from '../core/call';
import { whySkipped } from '../core/skipping';
import { namingRemedy, nearMissOf } from './near-miss';

export const NO_VALUE_FROM_ADAPTER: Wordings = {
  message: 'its adapter gave undefined',
  forClient: 'a value is required, and this one counts as none; send another',
};

export function skippedWording(call: Call): Wordings {
  const { message, forClient } = whySkipped(call);
  return { message: `its value was skipped (${message})`, forClient };
}

/** `reason` is given where the key was sent. */
export function missingWording({ key, label }: FieldModel, json: Bag, call: Call, reason?: Wordings): Wordings {
  const nearMiss = reason ? undefined : nearMissOf(key, json, call);
  const found = nearMiss === undefined ? '' : `; found ${quote(nearMiss)}`;
  const remedy = nearMiss === undefined ? 'send it, or declare it with { optional: true }' : namingRemedy(nearMiss);
  return {
    message: `${label} is required, but ${reason?.message ?? 'its key is missing'}${found}; ${remedy}`,
    forClient:
      reason?.forClient ??
      `this key is required, but it is missing${found && `${found}, which is spelled differently`}`,
  };
}
