// `onUnknown` and `onMissing` may say to skip a value. Whatever holds that value then needs the reason.
import type { IssueCode, Key } from '../../errors';
import type { Call } from './call';
import { type Failed, SKIPPED } from './outcome';

class LatestSkip {
  code!: IssueCode;
  message!: () => string;
}

/** Gives `SKIPPED`, and keeps the issue that the value would otherwise have been. */
export function skip(code: IssueCode, message: () => string, call: Call): typeof SKIPPED {
  Object.assign(call.store(LatestSkip), { code, message });
  return SKIPPED;
}

export function whySkipped(call: Call): string {
  return call.store(LatestSkip).message();
}

/** Reports the latest skipped value, for a place where nothing can be left out. */
export function refuseSkipped(call: Call, key?: Key): Failed {
  const message = `${whySkipped(call)}; 'skip' cannot drop a value that is not in a collection or a field`;
  return call.report(call.store(LatestSkip).code, message, key);
}
