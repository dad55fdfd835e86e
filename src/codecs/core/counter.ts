import type { Call } from './call';

/** Counts one kind of event in each call. Comparing the count before and after a step shows whether it had one. */
export class Counter {
  private readonly state = class {
    count = 0;
  };

  of(call: Call): number {
    return call.peek(this.state)?.count ?? 0;
  }

  add(call: Call, amount = 1): void {
    call.store(this.state).count += amount;
  }
}

/** The references to objects with an identity that have been read or written. */
export const referenceCount = new Counter();
