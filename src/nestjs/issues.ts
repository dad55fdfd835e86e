// Between the mapper's issues and class-validator's errors.
import { type Issue, issueForClient, type Key, newIssue } from '../errors';
import { forBoth, oneLine } from '../wording';
import { classValidator, type ValidationError } from './class-validator';

const MAX_ISSUES = 100;

/** The paths are made of property names. */
export function issuesOfErrors(errors: readonly ValidationError[]): Issue[] {
  const issues: Issue[] = [];
  const add = ({ property, constraints = {}, children = [] }: ValidationError, parent: readonly Key[]): void => {
    if (issues.length >= MAX_ISSUES) return;
    const path = property === undefined ? parent : [...parent, /^\d+$/.test(property) ? Number(property) : property];
    for (const message of Object.values(constraints)) issues.push(newIssue('custom', path, forBoth(oneLine(message))));
    for (const child of children) add(child, path);
  };
  for (const error of errors) add(error, []);
  return issues.slice(0, MAX_ISSUES);
}

/** Each issue is a constraint named by its code. Its message begins with the key, as class-validator's do. */
export function errorsOfIssues(issues: readonly Issue[], root: string): ValidationError[] {
  const errors: ValidationError[] = [];
  for (const { code, path, message } of issues.map(issueForClient)) {
    const steps = path.length > 0 ? path.map((step) => oneLine(String(step).slice(0, 100))) : [root];
    let [level, error] = [errors, errors[0]];
    for (const property of steps) {
      const known = level.find((candidate) => candidate.property === property);
      error = known ?? Object.assign(new (classValidator().ValidationError)(), { property, children: [] });
      if (!known) level.push(error);
      level = error.children!;
    }
    error.constraints = { [code]: `${steps.at(-1)}: ${message}`, ...error.constraints };
  }
  return errors;
}
