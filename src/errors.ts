import { isObject } from './values';
import { messageOf, oneLine, quote, type Wording } from './wording';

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

const NEUTRAL_WORDINGS: Record<IssueCode, string> = {
  syntax: 'the text is not valid JSON',
  type: 'this value is not of the expected type',
  missing: 'a required value is missing',
  undeclared: 'this key is not allowed',
  missing_tag: 'the tag is missing',
  unknown_tag: 'the tag is not known',
  tag_conflict: 'the tag does not fit the value',
  ambiguous: 'this value can be understood in more than one way',
  unregistered: 'this value is of no known kind',
  cycle: 'this value contains itself',
  reference: 'this id or reference cannot be used',
  rule: 'this value is not valid',
  limit: 'the data is too large or too deeply nested',
  custom: 'this value is not valid',
};

/** They are kept beside the issues, so that an issue has only its three public keys. Copy an issue with `copyOfIssue`. */
const clientWordings = new WeakMap<Issue, string>();

export function newIssue(code: IssueCode, path: readonly Key[], wording: Wording): Issue {
  const { message, forClient } =
    typeof wording === 'string' ? { message: wording, forClient: NEUTRAL_WORDINGS[code] } : wording;
  const issue = { code, path, message };
  clientWordings.set(issue, forClient);
  return issue;
}

/** A copy that keeps the wording for clients. */
export function copyOfIssue(issue: Issue, { path = issue.path, message = issue.message }: Partial<Issue>): Issue {
  return newIssue(issue.code, path, { message, forClient: clientWordingOf(issue) });
}

/** What the client that sent the data may be told about an issue. */
export function clientWordingOf(issue: Issue): string {
  return clientWordings.get(issue) ?? NEUTRAL_WORDINGS[issue.code] ?? NEUTRAL_WORDINGS.custom;
}

/** For an issue from writing, which is about the server's own data. What the user's code threw is still kept. */
export function withNeutralWording(issue: Issue): Issue {
  return issue.code === 'custom' ? issue : newIssue(issue.code, issue.path, issue.message);
}

/** A copy whose `message` is the wording for clients. */
export function issueForClient(issue: Issue): Issue {
  return copyOfIssue(issue, { message: clientWordingOf(issue) });
}

/** The client gets the message of what the user's code threw. A remedy means that the fault is in the code, not the data. */
export function thrownWording(error: unknown, source: string | ForeignCode, remedy?: string): Wording {
  const message = `${source} threw: ${messageOf(error)}${remedy ? `; ${remedy}` : ''}`;
  if (remedy || typeof (isObject(error) ? error.message : error) !== 'string') return message;
  if (!(error instanceof MappingError)) return { message, forClient: messageOf(error) };
  // The user's code may have called a mapper itself, and that error's message is for the developer.
  const parts = error.issues.map((issue) => clientWordings.get(issue) ?? oneLine(issue.message));
  return { message, forClient: [...new Set(parts)].join('; ') };
}

/**
 * Thrown when data is not valid. The message has one line for each issue, and is meant for developers; use `toProblem`
 * to answer a client. If your own code threw, for example in an adapter, `cause` is the first such error.
 *
 * @example
 * ```ts
 * try {
 *   mapper.fromJson('{"name":7}', User);
 * } catch (error) {
 *   if (!(error instanceof MappingError)) throw error;
 *   console.log(error.issues[0].code, error.issues[0].path); // type [ 'name' ]
 * }
 * ```
 */
export class MappingError extends Error {
  /** The issues that the call found. There are at most `limits.maxIssues` of them. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[], options?: { cause?: unknown }) {
    super(issues.map(({ path, message }) => `${formatPath(path)}: ${message}`).join('\n'), options);
    this.issues = issues;
  }

  /**
   * Returns the issues as RFC 9457 problem details, to send as the body of a 400 response. Each entry of `errors` has a
   * JSON Pointer to the value, the issue's code, and a message that is worded for the client.
   *
   * @example
   * ```ts
   * try {
   *   mapper.fromJson('{"name":7}', User);
   * } catch (error) {
   *   if (!(error instanceof MappingError)) throw error;
   *   const problem = error.toProblem();
   *   console.log(problem.status, problem.errors[0].pointer); // 400 #/name
   * }
   * ```
   */
  toProblem(): { title: string; status: 400; errors: { pointer: string; code: IssueCode; detail: string }[] } {
    const errors = this.issues.map((issue) => ({
      pointer: pointerTo(issue.path),
      code: issue.code,
      detail: clientWordingOf(issue),
    }));
    return { title: 'Bad Request', status: 400, errors };
  }
}
MappingError.prototype.name = 'MappingError';

/** What a user's function threw where no call is at hand. A call that meets it gives it a path. */
export class CallbackError extends MappingError {
  constructor(
    readonly source: string,
    cause: unknown,
  ) {
    super([newIssue('custom', [], thrownWording(cause, source))], { cause });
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

/**
 * Thrown when a declaration, an option or a call's arguments are wrong. It points to a mistake in the program, not in
 * the data. The message has one line for each mistake, and says how to fix it.
 */
export class ModelError extends Error {}
ModelError.prototype.name = 'ModelError';

/** A generic class is read without its type arguments. */
export class UnboundError extends ModelError {}

/** An error with one issue, about the document as a whole. */
export function documentError(code: IssueCode, wording: Wording): MappingError {
  return new MappingError([newIssue(code, [], wording)]);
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

/** A JSON Pointer as a URI fragment (RFC 6901). UTF-8 cannot encode a lone surrogate, so it becomes U+FFFD. */
function pointerTo(path: readonly Key[]): string {
  const encode = (key: Key): string => {
    const escaped = String(key).replaceAll('~', '~0').replaceAll('/', '~1');
    return encodeURI(escaped.replace(/[\ud800-\udfff]/gu, '\ufffd')).replaceAll('#', '%23');
  };
  return `#${path.map((key) => `/${encode(key)}`).join('')}`;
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
