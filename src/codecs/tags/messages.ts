// The parts of the messages about a tag that selects no class.
import type { Hierarchy, Subtype } from '../../model/hierarchy';
import { nameOf } from '../../values';
import { listOf, quote } from '../../wording';

export function expectedTags(subtypes: readonly Subtype[]): string {
  const tags = subtypes.flatMap((subtype) => subtype.tags.map(quote));
  return tags.length > 0 ? `expected ${listOf(tags)}` : 'it has no subtypes';
}

export function registrationHint({ base }: Hierarchy): string {
  return base
    ? ` (a subclass registers when its module is imported, if it has @SubType and extends ${nameOf(base)})`
    : '';
}
