// How a step ends, other than with a value.
import { type Issue, MappingError } from '../../errors';

/** A codec's result once it has reported an issue. */
export const FAILED: unique symbol = Symbol('failed');
/** A codec's result for a value that `onUnknown` or `onMissing` says to skip. */
export const SKIPPED: unique symbol = Symbol('skipped');
export type Failed = typeof FAILED;

/** Why an attempt failed. */
export interface Failure {
  readonly issues: readonly Issue[];
  /** The first error that the user's code threw. */
  readonly thrown?: { cause: unknown; isForeign: boolean };
}

/**
 * Thrown to an adapter when a nested step fails. If the adapter does not catch it, its issues are added to the call.
 */
export class FailureError extends MappingError {
  readonly #failure: Failure;

  constructor(failure: Failure) {
    super(failure.issues, failure.thrown);
    this.#failure = failure;
  }

  get failure(): Failure {
    return this.#failure;
  }
}
