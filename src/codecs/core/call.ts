import {
  CallbackError,
  causedByForeignCode,
  copyOfIssue,
  ForeignCode,
  isStackOverflow,
  type Issue,
  type IssueCode,
  type Key,
  MappingError,
  ModelError,
  newIssue,
  thrownWording,
  withNeutralWording,
} from '../../errors';
import { cached } from '../../values';
import { mismatchWording, type Wording } from '../../wording';
import { type Failed, FAILED, type Failure, FailureError } from './outcome';
import { type PathRemap, pathThrough } from './path-remap';

/** Thrown to leave the steps in progress at a limit. Its issue is already recorded. */
const STOP = new Error('the call has stopped at a limit');

/** Room for this many levels is made at once, since growing an empty array costs as much as reading a small object. */
const USUAL_DEPTH = 4;

/** The settings that `Call.within` can change for the duration of one step. */
export type Mode = Pick<Call, 'coerce' | 'mayReuseInput' | 'maxDepth' | 'remap'>;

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
  readonly path: Key[] = new Array<Key>(USUAL_DEPTH);
  depth = 0;
  maxDepth: number;
  coerce: boolean;
  readonly issues: Issue[] = [];
  /** Whether the result may reuse parts of the input, since one of the two is a temporary that the caller never sees. */
  mayReuseInput = false;
  /** Says where the value being read stands in the document, if an adapter, an upgrade or an inline field has moved it. */
  remap: PathRemap | undefined = undefined;
  /** The JSON text that is being read, if the input was text. */
  text: string | undefined = undefined;
  /** Whether the result of writing is about to become text. */
  isForText = false;
  /** How many things that the value being read depends on are still waiting for a reference; see `waiting.ts`. */
  waiting = 0;
  /** Runs after the root is mapped, and returns the final result. */
  atEnd: ((result: unknown) => unknown) | undefined = undefined;
  /** Turns off early cycle detection. Once objects are written with ids, meeting an ancestor again is not a cycle. */
  allowsRepeats = false;

  private ancestors: unknown[] | undefined = undefined;
  private thrown: Failure['thrown'] = undefined;
  /** While an attempt runs: how to take back each change, oldest first. */
  private journal: (() => void)[] | undefined = undefined;
  private stores: Map<unknown, unknown> | undefined = undefined;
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
      if (this.atEnd) result = this.atEnd(result);
    } catch (error) {
      this.endWith(error);
    }
    if (this.issues.length > 0) throw this.error(direction);
    return result;
  }

  read(key: Key, codec: Pick<Step, 'read'>, json: unknown): unknown {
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
    this.end('limit', {
      message: `nested deeper than limits.maxDepth (${this.settings.maxDepth}); raise it if the data is trusted`,
      forClient: `the data is nested too deeply; at most ${this.settings.maxDepth} levels are accepted`,
    });
  }

  /** Call it before writing the inside of an object or array. */
  enter(container: unknown): void {
    const ancestors = (this.ancestors ??= new Array<unknown>(USUAL_DEPTH));
    const { depth } = this;
    ancestors[depth] = container;
    // In a cycle the ancestors repeat, so sooner or later one equals the one halfway up.
    const repeats = depth > 0 && ancestors[depth >> 1] === container && !this.allowsRepeats;
    if (repeats || depth >= this.maxDepth) this.endAtCycleOrLimit();
  }

  /** Records an issue at the current path, or at `key` below it. */
  report(code: IssueCode, wording: Wording, key?: Key): Failed {
    this.add(code, wording, key);
    return this.stopIfFull();
  }

  mismatch(expected: Wording, found: unknown, remedy?: string): Failed {
    return this.report('type', mismatchWording(expected, found, remedy));
  }

  /** Records what the user's code threw. `source` names that code. */
  threw(error: unknown, source: string | ForeignCode, key?: Key, remedy?: string): Failed {
    this.addThrown(error, source, key, remedy);
    return this.stopIfFull();
  }

  /** Adds the issues of a failed attempt to the call. */
  rejoin({ issues, thrown }: Failure): Failed {
    this.issues.push(...issues);
    this.thrown ??= thrown;
    return this.stopIfFull();
  }

  /** Runs a step in another mode. */
  within<T>(changes: Partial<Mode>, step: () => T): T {
    const { coerce, mayReuseInput, maxDepth, remap } = this;
    Object.assign(this, changes);
    try {
      return step();
    } finally {
      this.coerce = coerce;
      this.mayReuseInput = mayReuseInput;
      this.maxDepth = maxDepth;
      this.remap = remap;
    }
  }

  /**
   * Tries a step. If the step fails, its issues are returned instead of recorded, and every change that was registered
   * with `onUndo` is rolled back.
   */
  attempt(step: () => unknown): { value: unknown; failure?: Failure } {
    const { depth, thrown, journal: outer } = this;
    const journal = (this.journal ??= []);
    const [issuesBefore, changesBefore] = [this.issues.length, journal.length];
    let value: unknown = FAILED;
    let failure: Failure | undefined;
    try {
      value = step();
    } catch (error) {
      this.absorb(error);
    } finally {
      [this.depth, this.journal] = [depth, outer];
      if (value === FAILED || this.issues.length > issuesBefore) {
        while (journal.length > changesBefore) journal.pop()!();
        if (!this.ended) {
          failure = { issues: this.issues.splice(issuesBefore), thrown: thrown ? undefined : this.thrown };
          this.thrown = thrown;
        }
      }
    }
    // A limit or a cycle ends the whole call, even where an adapter has swallowed the error.
    if (this.ended) throw STOP;
    return failure ? { value: FAILED, failure } : { value };
  }

  /** Runs a step as a document of its own, which shares no ids with this call. Its issues lie below the current path. */
  apart(step: (call: Call) => unknown): { value: unknown; failure?: Failure } {
    const own = new Call(this.settings, this.data);
    own.maxDepth = this.maxDepth - this.depth;
    try {
      return { value: own.run('read', { read: () => step(own), write: () => undefined }, undefined) };
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      const issues = error.issues.map((issue) => copyOfIssue(issue, { path: [...this.here(), ...issue.path] }));
      return { value: FAILED, failure: { issues, thrown: own.thrown } };
    }
  }

  /** Says how to take back a change, should the attempt around it fail. */
  onUndo(undo: () => void): void {
    this.journal?.push(undo);
  }

  /** A feature's state, if this call has needed it so far. */
  peek<T>(type: new () => T): T | undefined {
    return this.stores?.get(type) as T | undefined;
  }

  /** A feature's state: this call's one instance of the class, which is made when it is first needed. */
  store<T>(type: new () => T): T {
    return cached((this.stores ??= new Map()), type, () => new type()) as T;
  }

  /** Runs a step at a path that `here` gave earlier. */
  at<T>(path: readonly Key[], step: () => T): T {
    const [{ depth }, before] = [this, this.path.splice(0, Infinity, ...path)];
    this.depth = path.length;
    const result = this.within({ remap: undefined }, step);
    this.path.splice(0, Infinity, ...before);
    this.depth = depth;
    return result;
  }

  /** The current path in the JSON, or that of `key` below it. */
  here(key?: Key): Key[] {
    const path = this.path.slice(0, this.depth);
    return pathThrough(this.remap, key === undefined ? path : [...path, key]);
  }

  private endWith(error: unknown): void {
    if (isStackOverflow(error)) this.add('limit', { message: OVERFLOW, forClient: 'the data is nested too deeply' });
    else this.absorb(error);
  }

  /** What escapes the codecs' own guards comes from a getter, a proxy or an iterator in the data. */
  private absorb(error: unknown): void {
    if (error !== STOP) this.addThrown(error, 'a getter or proxy in the data');
  }

  private addThrown(error: unknown, source: string | ForeignCode, key?: Key, remedy?: string): void {
    if (error === STOP || error instanceof ModelError || isStackOverflow(error)) throw error;
    if (error instanceof CallbackError) return this.addThrown(error.cause, error.source, key);
    if (error instanceof FailureError) return void this.rejoin(error.failure);
    this.thrown ??= { cause: error, isForeign: source instanceof ForeignCode };
    this.add('custom', thrownWording(error, source, remedy), key);
  }

  private error(direction: keyof Step): MappingError {
    const { maxIssues } = this.settings;
    const note = `; stopped here, at limits.maxIssues (${maxIssues})`;
    const issues = this.issues
      .slice(0, maxIssues)
      .map((issue) => (direction === 'write' ? withNeutralWording(issue) : issue))
      .map((issue, index) => (index + 1 === maxIssues ? copyOfIssue(issue, { message: issue.message + note }) : issue));
    const error = new MappingError(issues, this.thrown);
    if (this.thrown?.isForeign) causedByForeignCode.add(error);
    return error;
  }

  private add(code: IssueCode, wording: Wording, key?: Key): void {
    this.issues.push(newIssue(code, this.here(key), wording));
  }

  private stopIfFull(): Failed {
    if (this.issues.length >= this.settings.maxIssues) throw STOP;
    return FAILED;
  }

  private end(code: IssueCode, wording: Wording): never {
    this.issues.push(newIssue(code, this.path.slice(0, this.depth), wording));
    this.ended = true;
    throw STOP;
  }

  private endAtCycleOrLimit(): void {
    const seen = new Set<unknown>();
    const repeat = this.ancestors!.slice(0, this.depth + 1).findIndex((value) => seen.has(value) || !seen.add(value));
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
