// A tag from outside, as `tagFrom` and a call's `tag` give, reaches through collections to each member of a hierarchy.
import type { ClassType, Type } from './type';

type Around =
  | Extract<Type, { kind: 'nullable' | 'array' | 'set' | 'record' | 'map' }>
  | (Type & { kind: 'nullable' | 'set' | 'record' });

function isAround(type: Type): type is Around {
  return ['nullable', 'array', 'set', 'record', 'map'].includes(type.kind);
}

/** The types from this one down to that of its members, which is the last. */
export function layersOf(type: Type): Type[] {
  return isAround(type) ? [type, ...layersOf(type.item)] : [type];
}

/** The type of the members. It is a hierarchy wherever the checker has allowed a tag from outside. */
export function memberTypeOf(type: Type): ClassType {
  return layersOf(type).at(-1) as ClassType;
}

/** The same collections, around members of another type. */
export function withMemberType(type: Type, member: Type): Type {
  return isAround(type) ? { ...type, item: withMemberType(type.item, member) } : member;
}

export function isMemberNullable(type: Type): boolean {
  return layersOf(type).at(-2)?.kind === 'nullable';
}
