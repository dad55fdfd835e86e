// A near miss is a key that differs from a field's only in letter case or inner `_` and `-`.
import type { FieldModel } from '../../model/fields';
import { quote } from '../../wording';

const LONGEST_KEY = 256;

export function looseForm(key: string): string {
  if (key.length > LONGEST_KEY) return key;
  return key.toLowerCase().replace(/(?<=[^_-])[_-]+(?=[^_-])/g, '');
}

export function looksLike(key: string, field: FieldModel): boolean {
  return key !== field.key && looseForm(key) === looseForm(field.key);
}

export function namingRemedy(nearMiss: string): string {
  return `correct the key, set a naming, or declare the field with { name: ${quote(nearMiss)} }`;
}
