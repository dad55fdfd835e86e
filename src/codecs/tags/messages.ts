// The parts of the messages about a tag that selects no class.
import type { Tag } from '../../declare/types';
import type { Hierarchy, Subtype } from '../../model/hierarchy';
import type { Position } from '../../model/model';
import { classOf, isKeyed, nameOf } from '../../values';
import { describe, describeForClient, extendRemedy, listOf, quote, viewRemedy, type Wordings } from '../../wording';

/** The place where a tag is read: the name of its declared type, and the subtypes that it accepts. */
interface Place {
  readonly name: string;
  readonly position: Position;
  readonly variants: ReadonlyMap<Subtype, unknown>;
}

export function missingTag(place: Place): Wordings {
  return tagWording(`missing tag for ${place.name}`, 'the tag is missing', place);
}

export function notATag(found: unknown, place: Place): Wordings {
  const message = `expected a tag for ${place.name}, found ${describe(found)}`;
  return tagWording(message, `the tag cannot be ${describeForClient(found)}`, place);
}

export function unknownTag(tag: Tag, place: Place): Wordings {
  const unknown = `unknown tag ${quote(tag)}`;
  return tagWording(`${unknown} for ${place.name}`, unknown, place, unknownTagHint(place.position));
}

export function tagOfOtherClass(tag: Tag, { type }: Subtype, place: Place): Wordings {
  const message = `the tag ${quote(tag)} means ${nameOf(type)}, but ${place.name} is declared here`;
  return tagWording(message, `unknown tag ${quote(tag)}`, place);
}

/** Says what is wrong with a tag, and lists the tags that are accepted. `hint` is for the developer. */
function tagWording(message: string, forClient: string, { variants }: Place, hint = ''): Wordings {
  const tags = [...variants.keys()].flatMap((subtype) => subtype.tags.map(quote));
  const expected = tags.length > 0 ? `expected ${listOf(tags)}` : undefined;
  return {
    message: `${message}; ${expected ?? 'it has no subtypes'}${hint}`,
    forClient: `${forClient}; ${expected ?? 'no tag is accepted here'}`,
  };
}

/** Why a value that is no instance of the declared class cannot be written, and what to do. */
export function unrelatedHint(value: unknown, { hierarchy: { base }, expected }: Position): string {
  if (value === null) return '; declare it with t.nullable to allow null';
  const isUnrelated = base && isKeyed(value) && !(value instanceof base);
  return isUnrelated ? `; ${extendRemedy(classOf(value), base)}, or ${viewRemedy(expected!)}` : '';
}

export function wantedValue({ base, subtypes }: Hierarchy, name: string): string {
  if (subtypes.some(({ bare }) => bare)) return `a value for ${listOf(subtypes.map(({ tag }) => quote(tag)))}`;
  return base ? `a tagged instance of ${name}` : `an instance of ${name}`;
}

/** Why a tag may be unknown. */
function unknownTagHint({ hierarchy, expected }: Position): string {
  const { onUnknown } = hierarchy;
  if (typeof onUnknown !== 'function' || !expected) return registrationHint(hierarchy);
  return ` (the fallback ${nameOf(onUnknown)} is no ${nameOf(expected)}, so it cannot stand here)`;
}

function registrationHint({ base }: Hierarchy): string {
  return base
    ? ` (a subclass registers when its module is imported, if it has @SubType and extends ${nameOf(base)})`
    : '';
}
