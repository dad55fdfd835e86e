// `onUnknown` and `onMissing` may say to skip a value. Whatever holds that value then needs the reason.
import type { IssueCode, Key } from '../../errors';
import type { Wordings } from '../../wording';
import type { Call } from './call';
import { type Failed, SKIPPED } from './outcome';

class LatestSkip {
  code!: IssueCode;
  wording!: () => Wordings;
}

/** Gives `SKIPPED`, and keeps the issue that the value would otherwise have been. */
export function skip(code: IssueCode, wording: () => Wordings, call: Call): typeof SKIPPED {
  Object.assign(call.store(LatestSkip), { code, wording });
  return SKIPPED;
}

export function whySkipped(call: Call): Wordings {
  return call.store(LatestSkip).wording();
}

/** Reports the latest skipped value, for a place where nothing can be left out. */
export function refuseSkipped(call: Call, key?: Key): Failed {
  const { message: reason, forClient } = whySkipped(call);
  const message = `${reason}; 'skip' cannot drop a value that is not in a collection or a field`;
  return call.report(call.store(LatestSkip).code, { message, forClient }, key);
}
