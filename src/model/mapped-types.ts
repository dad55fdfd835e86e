import { carriersOf, hasCarrier } from '../declare/carriers';
import { type Class, lineageOf, memberOf } from '../values';
import { isInstalled } from './accessors';
import type { ClassModel } from './class-model';
import type { Declaration, FieldDeclaration } from './declaration';
import { blankOf, sampleOf } from './defaults';
import type { FieldModel } from './field-model';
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

/** The classes that a mapped type, or a class that extends one, was made from. */
export function mappedSourcesOf(type: Class): Class[] {
  const carriers = lineageOf(type).flatMap((ancestor) => {
    const { byProperty, classes } = carriersOf(ancestor);
    return [...classes, ...[...byProperty.values()].flat()];
  });
  return [...new Set(carriers.map(({ source }) => source))];
}

/**
 * The properties of the sources that a mapped type has no field for, and that must not pass as undeclared ones: those
 * that it leaves out, and the storage behind their accessors. A class that declares such a property again keeps it.
 */
export function leftOutBy(type: Class, fields: readonly FieldModel[], sources: readonly ClassModel[]): string[] {
  const isRedeclared = (property: string): boolean =>
    Reflect.hasMetadata('design:type', type.prototype as object, property) ||
    Object.hasOwn(blankOf(type), property) ||
    memberOf(type, property) !== undefined;
  const names = sources.flatMap((source) => {
    // Nest lets a property through that its mapped type leaves out, so in its place only what we hide is kept out.
    const isStrict = source.supplement.looseType === undefined;
    const defaults = Object.entries(isStrict ? sampleOf(source) : {}).flatMap(([name, value]) =>
      value === undefined ? [] : name,
    );
    const couldBeKept = source.fields
      .filter(({ isRestricted }) => isStrict || isRestricted)
      .filter(({ isDeclared, property }) => !isDeclared || hasCarrier(source.type, property));
    const leftOut = [...couldBeKept.map(({ property }) => property), ...defaults].filter((name) => !isRedeclared(name));
    return [...leftOut, ...source.transient.filter((name) => name.startsWith('_') || !isRedeclared(name))];
  });
  return [...new Set(names)].filter((name) => fields.every(({ property }) => property !== name));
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
