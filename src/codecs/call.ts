import { isStackOverflow, type Issue, type IssueCode, type Key, MappingError, ModelError } from '../errors';
import { describe, messageOf } from '../wording';

/** A codec's result once it has reported an issue. */
export const FAILED: unique symbol = Symbol('failed');
/** A codec's result for a value that `onUnknown` or `onMissing` says to skip. */
export const SKIPPED: unique symbol = Symbol('skipped');
export type Failed = typeof FAILED;

/** Thrown to end a call at a limit. Its issue is already recorded. */
const STOP = new Error('the call has stopped at a limit');

/** What an adapter's context throws. If the adapter lets it through, its issues rejoin the call. */
class DelegationError extends MappingError {}

export interface CallSettings {
  readonly maxDepth: number;
  readonly maxIssues: number;
  readonly coerce: boolean;
}

interface Step {
  read(json: unknown, call: Call): unknown;
  write(value: unknown, call: Call): unknown;
}

/** The state of one call: where it is in the data, and what it has found wrong. */
export class Call {
  /** Only the first `depth` keys are current. */
  readonly path: Key[] = [];
  depth = 0;
  maxDepth: number;
  coerce: boolean;
  readonly issues: Issue[] = [];
  /** Whether the result may reuse parts of the input, since one of the two is a temporary that the caller never sees. */
  shares = false;
  /** When reading text: the spellings that a number at the current path may have had there. */
  spellingsOf: ((number: number) => readonly string[]) | undefined = undefined;
  /** When writing text: turns digits into a value that the text will show bare. */
  bareNumber: ((digits: string) => unknown) | undefined = undefined;
  /** Why the latest `SKIPPED` was skipped. */
  skipped: { code: IssueCode; message: () => string } | undefined = undefined;
  /** Set once objects are written with ids, since a path may then pass through a value twice and still end. */
  hasIdentities = false;

  private readonly ancestors: unknown[] = [];
  private cause: { cause: unknown } | undefined = undefined;
  private attempts = 0;
  private ended = false;

  constructor(
    private readonly settings: CallSettings,
    readonly data: unknown,
  ) {
    this.maxDepth = settings.maxDepth;
    this.coerce = settings.coerce;
  }

  /** Maps the root value, and throws if the call has any issue. */
  run(direction: keyof Step, codec: Step, input: unknown): unknown {
    let result: unknown;
    try {
      result = direction === 'read' ? codec.read(input, this) : codec.write(input, this);
    } catch (error) {
      if (isStackOverflow(error)) this.add('limit', OVERFLOW);
      else if (error !== STOP) throw error;
    }
    if (this.issues.length > 0) throw this.error();
    return result;
  }

  read(key: Key, codec: Step, json: unknown): unknown {
    this.path[this.depth++] = key;
    const value = codec.read(json, this);
    this.depth--;
    return value;
  }

  write(key: Key, codec: Step, value: unknown): unknown {
    this.path[this.depth++] = key;
    const json = codec.write(value, this);
    this.depth--;
    return json;
  }

  /** Call it before reading the inside of an object or array. */
  checkDepth(): void {
    if (this.depth < this.maxDepth) return;
    this.end(
      'limit',
      `nested deeper than limits.maxDepth (${this.settings.maxDepth}); raise it if the data is trusted`,
    );
  }

  /** Call it before writing the inside of an object or array. */
  enter(container: unknown): void {
    const { ancestors, depth } = this;
    ancestors[depth] = container;
    // In a cycle the ancestors repeat, so sooner or later one equals the one halfway up.
    const repeats = depth > 0 && ancestors[depth >> 1] === container && !this.hasIdentities;
    if (repeats || depth >= this.maxDepth) this.endAtCycleOrLimit();
  }

  /** Records an issue at the current path, or at `key` below it. */
  report(code: IssueCode, message: string, key?: Key): Failed {
    this.add(code, message, key);
    return this.stopIfFull();
  }

  mismatch(expected: string, found: unknown, remedy?: string): Failed {
    remedy ??= found === null ? 'declare it with t.nullable to allow null' : undefined;
    return this.report('type', `expected ${expected}, found ${describe(found)}${remedy ? `; ${remedy}` : ''}`);
  }

  /** Records what the user's code threw. `source` names that code. */
  threw(error: unknown, source: string, key?: Key, remedy?: string): Failed {
    if (error === STOP || error instanceof ModelError || isStackOverflow(error)) throw error;
    if (error instanceof DelegationError) {
      this.issues.push(...error.issues);
      if ('cause' in error) this.cause ??= { cause: error.cause };
      return this.stopIfFull();
    }
    this.cause ??= { cause: error };
    return this.report('custom', `${source} threw: ${messageOf(error)}${remedy ? `; ${remedy}` : ''}`, key);
  }

  /** For a skipped value where nothing can be left out. */
  refuseSkipped(key?: Key): Failed {
    const { code, message } = this.skipped!;
    return this.report(code, `${message()}; 'skip' cannot drop a value that is not in a collection or a field`, key);
  }

  /** Runs a step with coercion on, or off, whatever the mapper's option says. */
  coercing(step: () => unknown, coerce = true): unknown {
    const before = this.coerce;
    this.coerce = coerce;
    try {
      return step();
    } finally {
      this.coerce = before;
    }
  }

  /** Runs a step whose issues do not count, and hands them over instead. */
  attempt(step: () => unknown): { result: unknown; issues: Issue[] } {
    const [before, cause] = [this.issues.length, this.cause];
    this.attempts++;
    const result = step();
    this.attempts--;
    this.cause = cause;
    return { result, issues: this.issues.splice(before) };
  }

  /** Runs a step on behalf of an adapter, which may catch the failure and try something else. */
  delegate(step: () => unknown, descends: boolean, relocate: (issue: Issue) => Issue): unknown {
    const { depth, maxDepth, shares, cause } = this;
    const before = this.issues.length;
    let result: unknown;
    try {
      this.shares = false;
      if (descends) this.maxDepth--;
      result = step();
      if (this.ended) throw STOP; // An inner adapter has swallowed it.
      if (result === SKIPPED) this.refuseSkipped();
    } catch (error) {
      if (error !== STOP || this.ended) throw error;
    } finally {
      [this.depth, this.maxDepth, this.shares] = [depth, maxDepth, shares];
    }
    if (this.issues.length === before) return result;
    const error = new DelegationError(this.issues.splice(before).map(relocate), this.cause);
    this.cause = cause;
    throw error;
  }

  private error(): MappingError {
    const { maxIssues } = this.settings;
    const note = `; stopped here, at limits.maxIssues (${maxIssues})`;
    const issues = this.issues
      .slice(0, maxIssues)
      .map((issue, index) => (index + 1 === maxIssues ? { ...issue, message: issue.message + note } : issue));
    return new MappingError(issues, this.cause);
  }

  private add(code: IssueCode, message: string, key?: Key): void {
    const path = this.path.slice(0, this.depth);
    this.issues.push({ code, path: key === undefined ? path : [...path, key], message });
  }

  private stopIfFull(): Failed {
    if (this.issues.length >= this.settings.maxIssues && this.attempts === 0) throw STOP;
    return FAILED;
  }

  private end(code: IssueCode, message: string): never {
    this.add(code, message);
    this.ended = true;
    throw STOP;
  }

  private endAtCycleOrLimit(): void {
    const seen = new Set<unknown>();
    const repeat = this.ancestors.slice(0, this.depth + 1).findIndex((value) => seen.has(value) || !seen.add(value));
    if (repeat < 0) return this.checkDepth();
    // Issues found on later rounds of the cycle only repeat those of the first.
    const start = this.path.slice(0, (this.depth = repeat));
    const firstRound = this.issues.filter(({ path }) => start.some((key, index) => path[index] !== key));
    this.issues.splice(0, Infinity, ...firstRound);
    this.end(
      'cycle',
      'the value contains itself; give its class @Mapped({ identity: true }), or mark the way back @Transient()',
    );
  }
}

const OVERFLOW =
  'the stack overflowed before limits.maxDepth was reached; lower that limit, or look for an adapter that calls itself';
