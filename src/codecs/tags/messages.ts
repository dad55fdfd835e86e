// The parts of the messages about a tag that selects no class.
import type { Hierarchy, Subtype } from '../../model/hierarchy';
import type { Position } from '../../model/model';
import { classOf, isKeyed, nameOf } from '../../values';
import { extendRemedy, listOf, quote, viewRemedy } from '../../wording';

export function expectedTags(subtypes: readonly Subtype[]): string {
  const tags = subtypes.flatMap((subtype) => subtype.tags.map(quote));
  return tags.length > 0 ? `expected ${listOf(tags)}` : 'it has no subtypes';
}

/** Why a value that is no instance of the declared class cannot be written, and what to do. */
export function strangerHint(value: unknown, { hierarchy: { base }, expected }: Position): string {
  if (value === null) return '; declare it with t.nullable to allow null';
  const isStranger = base && isKeyed(value) && !(value instanceof base);
  return isStranger ? `; ${extendRemedy(classOf(value), base)}, or ${viewRemedy(expected!)}` : '';
}

export function wantedValue({ base, subtypes }: Hierarchy, name: string): string {
  if (subtypes.some(({ bare }) => bare)) return `a value for ${listOf(subtypes.map(({ tag }) => quote(tag)))}`;
  return base ? `a tagged instance of ${name}` : `an instance of ${name}`;
}

/** Why a tag may be unknown. */
export function unknownTagHint({ hierarchy, expected }: Position): string {
  const { onUnknown } = hierarchy;
  if (typeof onUnknown !== 'function' || !expected) return registrationHint(hierarchy);
  return ` (the fallback ${nameOf(onUnknown)} is no ${nameOf(expected)}, so it cannot stand here)`;
}

function registrationHint({ base }: Hierarchy): string {
  return base
    ? ` (a subclass registers when its module is imported, if it has @SubType and extends ${nameOf(base)})`
    : '';
}
