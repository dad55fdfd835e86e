// Spoils what a mapper wrote, keeping the digits of its long numbers.
import fc from 'fast-check';
import { mutated } from '../models';
import { fieldsOf, isHidden, keyOf, type Model } from './drafts';
import { KEYS } from './plans';
import { TAGS } from './values';

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** The text with each number that a double would change held as a string that begins with `digits:`. */
export function withDigitsHeld(text: string): string {
  const isSafe = (token: string) => token[0] === '"' || String(Number(token)) === token;
  return text.replace(STRING_OR_NUMBER, (token) => (isSafe(token) ? token : `"digits:${token}"`));
}

/** Runs an edit that parses the text, with such numbers held meanwhile. */
const keepingDigits = (text: string, edit: (text: string) => string) =>
  edit(withDigitsHeld(text)).replace(/"digits:([^"]*)"/g, '$1');

export const mutations = fc.array(
  fc.record({
    place: fc.nat(99),
    change: fc.constantFrom('replace', 'remove', 'add'),
    key: fc.constantFrom(...KEYS, 'some_name', 'Type', '@id', 'serial', 'unheard', '__proto__'),
    value: fc.constantFrom(null, '', 'unheard', '1', 2, 1.5, true, [], {}, ...TAGS, 'digits:9007199254740993'),
  }),
  { minLength: 1, maxLength: 2 },
);

export const spoilt = (text: string, changes: Parameters<typeof mutated>[1]) =>
  keepingDigits(text, (held) => mutated(held, changes));

/** For each name of a field that cannot be read, the text with that key put into every object that lacks it. */
export function intrusions(model: Model, text: string, value: unknown): string[] {
  const keys = model.members.flatMap((member) =>
    fieldsOf(member)
      .filter((field) => isHidden(field, 'fromJson'))
      .flatMap((field) => [field.property, keyOf(field, member), ...(field.options.aliases ?? [])]),
  );
  const withKey = (key: string) => (_: string, json: any) =>
    typeof json === 'object' && json !== null && !Array.isArray(json) ? { [key]: value, ...json } : json;
  return [...new Set(keys)].map((key) => keepingDigits(text, (held) => JSON.stringify(JSON.parse(held, withKey(key)))));
}
