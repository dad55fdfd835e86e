import { isObject } from './values';
import { messageOf, quote } from './wording';

/** What kind of thing is wrong with the data. Later releases may add codes. */
export type IssueCode =
  | 'syntax'
  | 'type'
  | 'missing'
  | 'undeclared'
  | 'missing_tag'
  | 'unknown_tag'
  | 'tag_conflict'
  | 'ambiguous'
  | 'unregistered'
  | 'cycle'
  | 'reference'
  | 'rule'
  | 'limit'
  | 'custom';

/** One thing that is wrong with the data. */
export interface Issue {
  /** The kind of issue, for programs. The message may change between releases. */
  readonly code: IssueCode;
  /** JSON keys and indexes from the root. */
  readonly path: readonly (string | number)[];
  /** What was expected, what was found, and the remedy where there is one. */
  readonly message: string;
}

export type Key = Issue['path'][number];

/** The data is wrong. The message has one line for each issue; `cause` is the first error that your own code threw. */
export class MappingError extends Error {
  /** Every issue of the call, up to `limits.maxIssues`. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[], options?: { cause?: unknown }) {
    super(issues.map(({ path, message }) => `${formatPath(path)}: ${message}`).join('\n'), options);
    this.issues = issues;
  }
}
MappingError.prototype.name = 'MappingError';

/** What a user's function threw where no call is at hand. A call that meets it gives it a path. */
export class CallbackError extends MappingError {
  constructor(
    readonly source: string,
    cause: unknown,
  ) {
    super([{ code: 'custom', path: [], message: `${source} threw: ${messageOf(cause)}` }], { cause });
  }
}

/** Code that another library would have run itself, such as a `@Transform`. That library lets its errors through. */
export class ForeignCode {
  constructor(private readonly name: string) {}

  toString(): string {
    return this.name;
  }
}

/** The errors whose `cause` was thrown by {@link ForeignCode}. */
export const causedByForeignCode = new WeakSet<MappingError>();

/** The text ends before its JSON is complete. */
export class CutOffError extends MappingError {}

/** The declarations, or the call, are wrong. The message has one line for each mistake, with its fix. */
export class ModelError extends Error {}
ModelError.prototype.name = 'ModelError';

/** A generic class is read without its type arguments. */
export class UnboundError extends ModelError {}

/** An error with one issue, about the document as a whole. */
export function documentError(code: IssueCode, message: string): MappingError {
  return new MappingError([{ code, path: [], message }]);
}

export function throwMistakes(mistakes: Iterable<string>): void {
  const lines = [...new Set(mistakes)];
  if (lines.length > 0) throw new ModelError(lines.join('\n'));
}

/** It runs at the edge of the stack, where compiling a regular expression would kill the process. */
export function isStackOverflow(error: unknown): boolean {
  if (!isObject(error) || (error.name !== 'RangeError' && error.name !== 'InternalError')) return false;
  const message = String(error.message).toLowerCase();
  return message.includes('call stack') || message.includes('recursion');
}

const STEPS_AT_EACH_END = 12;

function formatPath(path: readonly Key[]): string {
  const steps = (keys: readonly Key[]): string => keys.map(formatStep).join('');
  if (path.length <= 2 * STEPS_AT_EACH_END) return `$${steps(path)}`;
  return `$${steps(path.slice(0, STEPS_AT_EACH_END))} … ${steps(path.slice(-STEPS_AT_EACH_END))}`;
}

function formatStep(key: Key): string {
  return typeof key === 'string' && /^[A-Za-z_$][\w$]{0,59}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
}

/** The result of another library's code, or undefined if it throws. */
export function quietly<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    return undefined;
  }
}
