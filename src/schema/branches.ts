import type { Tag } from '../declare/types';
import {
  assumedSubtype,
  type Fallback,
  type Hierarchy,
  narrowed,
  type Subtype,
  subtypesWithin,
} from '../model/hierarchy';
import type { Position } from '../model/model';
import { isDeduced } from '../model/tag-placement';
import { type Bag, isOrExtends } from '../values';
import { type AllowedFallbacks, type Branch, type SchemaContext, taggedObject } from './context';
import { anyOf } from './dialect';
import { hierarchySchema } from './hierarchy-schema';
import { bodySchema } from './object-schema';
import { schemaOfTags, spellingsOf } from './tag-schema';

/** Every choice that a position offers: its subtypes, then what an unknown or missing tag leads to. */
export function branchesOf(position: Position, allowed: AllowedFallbacks, context: SchemaContext): Branch[] {
  const { hierarchy, expected, args } = position;
  const { model, reading, dialect } = context;
  const held = hierarchy.property === undefined ? [] : [hierarchy.property];
  const assumed = reading ? assumedSubtype(hierarchy, expected) : undefined;
  const branches = subtypesWithin(hierarchy, expected)
    .flatMap((subtype) => byContentKey(subtype, hierarchy))
    .map((subtype): Branch => {
      const { type, tag, inner, unit } = subtype;
      const within = inner && { hierarchy: inner, expected: narrowed(expected, type), args };
      const tags = spellingsOf(subtype, reading);
      const tagSchema = schemaOfTags(tags, reading && hierarchy.ignoreCase);
      return {
        type,
        tag,
        tags,
        isUnit: unit,
        inner: within && { position: within, allowed },
        held,
        tagSchema: subtype === assumed ? dialect.nullable(tagSchema) : tagSchema,
        keySchema: schemaOfTags(tags.map(String), reading && hierarchy.ignoreCase),
        tagIsOptional: subtype === assumed,
        content: (amongKeys, around) =>
          within
            ? hierarchySchema(within, amongKeys, allowed, context)
            : bodySchema(model.classModel(type, args), amongKeys, false, context, [
                ...around,
                ...(hierarchy.base ? [] : model.tagsOf(type).keys()),
              ]),
      };
    });

  const addFallback = (fallback: Fallback, tagSchema: Bag, keySchema: Bag, isUntagged: boolean): void => {
    const type = typeof fallback === 'function' ? fallback : undefined;
    const applies = type
      ? !expected || isOrExtends(type, expected)
      : reading && fallback !== 'error' && allowed[fallback as keyof AllowedFallbacks];
    const content: Branch['content'] = (amongKeys, around) =>
      type
        ? bodySchema(model.classModel(type, args), amongKeys, true, context, around)
        : amongKeys.length > 0
          ? taggedObject(amongKeys)
          : {};
    if (applies) {
      branches.push({ type, tags: [], held, tagSchema, keySchema, tagIsOptional: isUntagged, isUntagged, content });
    }
  };
  const known = hierarchy.subtypes.flatMap((subtype) => spellingsOf(subtype, true));
  const anyTag = anyOf(['string', 'number', 'boolean'].map((type) => ({ type })));
  const otherThan = (tags: Tag[]): Bag => ({ not: schemaOfTags(tags, hierarchy.ignoreCase) });
  addFallback(hierarchy.onUnknown, { ...anyTag, ...otherThan(known) }, otherThan(known.map(String)), false);
  if (!assumed && !isDeduced(hierarchy)) addFallback(hierarchy.onMissing, dialect.nullSchema, anyOf([]), true);
  return branches;
}

/** Where the content's key is named after the tag, each of a subtype's tags has an envelope of its own. */
function byContentKey(subtype: Subtype, { content }: Hierarchy): Subtype[] {
  if (typeof content === 'string' || subtype.tags.length === 1) return [subtype];
  return subtype.tags.map((tag, index) => ({
    ...subtype,
    tag,
    tags: [tag],
    aliases: index === 0 ? subtype.aliases : [],
  }));
}
