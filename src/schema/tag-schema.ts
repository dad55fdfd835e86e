// The values that a tag may have.
import { anyCase } from '../codecs/scalars/choices';
import type { Tag } from '../declare/types';
import type { Subtype } from '../model/hierarchy';
import type { Bag } from '../values';
import { anyOf } from './dialect';

/** On reading, aliases count, and the tag `1` also matches `"1"`. */
export function spellingsOf({ tags, aliases }: Subtype, reading: boolean): Tag[] {
  if (!reading) return [...tags];
  const forms = (spelling: Tag): Tag[] => [spelling, String(spelling), Number(spelling), String(spelling) === 'true'];
  return [
    ...new Set(
      [...tags, ...aliases].flatMap((spelling) =>
        forms(spelling).filter(
          (form) => String(form) === String(spelling) && (typeof form !== 'number' || Number.isFinite(form)),
        ),
      ),
    ),
  ];
}

export function schemaOfTags(tags: readonly Tag[], ignoreCase: boolean): Bag {
  const types = [...new Set(tags.map((tag) => typeof tag))];
  return anyOf(
    types.map((type) => {
      const listed = [...new Set(tags.filter((tag) => typeof tag === type))];
      return ignoreCase && type === 'string' ? { type, pattern: anyCase(listed as string[]) } : { type, enum: listed };
    }),
  );
}
