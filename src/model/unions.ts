import { cached } from '../values';
import type { Hierarchy } from './hierarchy';
import { kindsOf } from './kinds';
import type { Model } from './model';
import { isDeduced } from './tag-placement';
import type { ClassType, Type } from './type';

const joined = new WeakMap<readonly Type[], readonly Type[]>();

/** The one member that reads an object. */
export function objectMemberOf(members: readonly Type[], model: Model): Type | undefined {
  return membersOf(members, model).find((member) => kindsOf(member, model).own.has('object'));
}

/** The members of a union, where those of one hierarchy count as one, since its tag tells them apart. */
export function membersOf(members: readonly Type[], model: Model): readonly Type[] {
  const hierarchyOf = (type: Type): Hierarchy | undefined => {
    const hierarchy = type.kind === 'class' ? model.positionOf(type)?.hierarchy : undefined;
    return hierarchy && isDeduced(hierarchy) ? undefined : hierarchy;
  };
  return cached(joined, members, () =>
    members.flatMap((member): Type[] => {
      const hierarchy = hierarchyOf(member);
      const among = members.filter((other) => hierarchy && hierarchyOf(other) === hierarchy) as ClassType[];
      if (among.length < 2) return [member];
      return member === among[0] ? [{ kind: 'oneOf', entries: {}, options: undefined, among }] : [];
    }),
  );
}
