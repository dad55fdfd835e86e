import { isOptions, specOf } from '../declare/type-spec';
import { type Bag, isObject } from '../values';
import { describe, listOf, quote, suggest } from '../wording';

export interface Rule {
  readonly expected: string;
  holds(value: unknown): boolean;
}
export type Rules = Readonly<Record<string, Rule>>;

export const rule = (expected: string, holds: Rule['holds']): Rule => ({ expected, holds });
export const among = (...values: unknown[]): Rule => rule(listOf(values.map(quote)), (value) => values.includes(value));
export const either = (...rules: Rule[]): Rule =>
  rule(rules.map(({ expected }) => expected).join(', or '), (value) => rules.some(({ holds }) => holds(value)));
export const arrayOf = (items: string, item: Rule): Rule =>
  rule(`an array of ${items}`, (value) => Array.isArray(value) && value.every(item.holds));

export const ANYTHING = rule('anything', () => true);
export const BOOLEAN = rule('true or false', (value) => typeof value === 'boolean');
export const STRING = rule('a string', (value) => typeof value === 'string');
export const NUMBER = rule('a number', (value) => Number.isFinite(value));
export const FUNCTION = rule('a function', (value) => typeof value === 'function');
export const OPTIONS = rule('an object', isOptions);
export const STRINGS = arrayOf('strings', STRING);
export const TYPE_DEF = rule('a type built with t', (value) => specOf(value) !== undefined);
export const TAG = rule('a string, a number or a boolean', (value) => either(STRING, NUMBER, BOOLEAN).holds(value));
export const NAMING = either(among('snake_case', 'kebab-case', 'PascalCase', 'SCREAMING_SNAKE_CASE'), FUNCTION);
export const UNDECLARED = among('copy', 'ignore', 'error');
export const DIRECTION = among('fromJson', 'toJson');

/** Returns the options that are known and valid, and adds a mistake for each of the others. */
export function checkedOptions<T>(options: unknown, rules: Rules, where: string, mistakes: string[]): T {
  const valid: Bag = {};
  if (options === undefined) return valid as T;
  if (!isObject(options) || Array.isArray(options)) {
    mistakes.push(`${where}: expected an object of options, found ${describe(options)}`);
    return valid as T;
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const names = Object.keys(rules);
      const remedy = suggest(name, names) || `; the options are ${listOf(names, 'and')}`;
      mistakes.push(`${where}: unknown option ${quote(name)}${remedy}`);
    } else if (value === undefined || rules[name].holds(value)) {
      if (value !== undefined) valid[name] = value;
    } else {
      const found = typeof value === 'string' || typeof value === 'number' ? quote(value) : describe(value);
      mistakes.push(`${where}: ${name} must be ${rules[name].expected}, found ${found}`);
    }
  }
  return valid as T;
}
