import type * as ClassValidator from 'class-validator';
import { type Issue, type Key, ModelError } from '../errors';
import { isMap, isObject, isPlainObject, isSet, once } from '../values';
import { oneLine } from '../wording';

const MOST_ISSUES = 100;

const classValidator = once((): typeof ClassValidator => {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an optional peer, loaded only if it is wanted
    return require('class-validator') as typeof ClassValidator;
  } catch (cause) {
    throw new ModelError('the validate option needs class-validator; install it', { cause });
  }
});

/** Checks each instance against the rules of its own class. The paths are made of property names. */
export async function validationIssues(value: unknown, options: object, path: readonly Key[] = []): Promise<Issue[]> {
  if (!isObject(value)) return [];
  const entries = entriesOf(value);
  if (!entries) {
    // A subclass may well have no rules at all.
    const errors = await classValidator().validate(value, { forbidUnknownValues: false, ...options });
    return errors.flatMap((error) => issuesOf(error, path));
  }
  const issues: Issue[] = [];
  for (const [key, item] of entries) {
    if (issues.length >= MOST_ISSUES) break;
    if (isObject(item)) issues.push(...(await validationIssues(item, options, [...path, key])).slice(0, MOST_ISSUES));
  }
  return issues;
}

function entriesOf(value: object): [Key, unknown][] | undefined {
  if (Array.isArray(value) || isSet(value)) return [...[...value].entries()];
  if (isMap(value)) return [...value].map(([key, item], index) => [isObject(key) ? index : String(key), item]);
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

function issuesOf(
  { property, constraints = {}, children = [] }: ClassValidator.ValidationError,
  parent: readonly Key[],
): Issue[] {
  const path = property === undefined ? parent : [...parent, /^\d+$/.test(property) ? Number(property) : property];
  const own = Object.values(constraints).map((message): Issue => ({ code: 'custom', path, message: oneLine(message) }));
  return [...own, ...children.flatMap((child) => issuesOf(child, path))];
}
