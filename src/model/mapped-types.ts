import { carriersOf } from '../declare/carriers';
import { type Class, memberOf } from '../values';
import { isInstalled } from './accessors';
import type { Declaration, FieldDeclaration } from './declaration';
import { inheritedMembers } from './fields';

/** Gives a mapped type, such as `PartialType(Account)`, the members that it has kept of the classes it was made from. */
export function addCarriedMembers(declaration: Declaration, declarationsOf: (type: Class) => Declaration[]): void {
  const { byProperty, classes } = carriersOf(declaration.type);
  for (const [property, carriers] of byProperty) {
    // Ancestors come first, so that a subclass's restrictions are laid over theirs.
    const sources = [...new Set([...classes, ...carriers].map(({ source }) => source))]
      .map(declarationsOf)
      .sort((a, b) => a.length - b.length);
    const found = sources.flatMap((lineage) => {
      const member = inheritedMembers(lineage).get(property);
      return member ? [{ member, type: lineage.at(-1)!.type }] : [];
    });
    if (found.length === 0 || declaration.members.has(property)) continue;
    const isPartial = carriers.every(({ via }) => via.some(({ name }) => /^(Deep)?Partial/.test(name)));
    declaration.members.set(property, merged(found, property, isPartial));
    for (const { options } of sources.flat()) {
      const { naming = declaration.options.naming, undeclared = declaration.options.undeclared } = options;
      declaration.options = { ...declaration.options, ...(naming && { naming }), ...(undeclared && { undeclared }) };
    }
  }
}

/** Where several classes have the property, whatever one of them hides is hidden. */
function merged(
  found: { member: FieldDeclaration | 'transient'; type: Class }[],
  property: string,
  isPartial: boolean,
): FieldDeclaration | 'transient' {
  let field: FieldDeclaration | undefined;
  for (const { member, type } of found) {
    if (member === 'transient') return member;
    const { only = field?.options.only, groups = field?.options.groups, optional } = member.options;
    // A mapped type has no accessors, so what a getter computed is at most a value that is written.
    const accessor = memberOf(type, property);
    const isComputed = accessor?.get !== undefined && !accessor.set;
    const isSetOnly = accessor?.set !== undefined && !accessor.get && !isInstalled(accessor);
    const direction = isComputed ? 'toJson' : isSetOnly ? 'fromJson' : only;
    if (field?.options.only && field.options.only !== direction) return 'transient';
    const options = { ...member.options, only: direction, groups, optional: optional || isPartial || isComputed };
    field = { typed: member.typed, designType: member.designType, options, isCarried: true };
  }
  return field!;
}
