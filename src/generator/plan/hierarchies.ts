// A class with a discriminator becomes the base of a hierarchy, and each class that extends it gets its tag.
import type { Tag } from '../../declare/types';
import { cached } from '../../values';
import { closureOf, type Discriminator } from '../schema/schema';
import {
  type ClassPlan,
  type Declared,
  type FieldPlan,
  type HierarchyPlan,
  lineageOfPlan,
  literalsIn,
  parentsFirst,
  resolved,
  type ScalarKind,
} from './plan';
import type { Planner } from './planner';

export function planHierarchies(declared: readonly Declared[], planner: Planner): void {
  const classes = parentsFirst(declared);
  const parents = new Set(classes.flatMap(({ parent, schema }) => (schema && parent ? parent : [])));
  const taken = new Map<HierarchyPlan, Set<string>>();
  const join = (plan: ClassPlan, hierarchy: HierarchyPlan, tags: readonly Tag[]): void => {
    plan.membership = { hierarchy, tags };
    if (tags.length > 0) hierarchy.subtypes.push(plan);
    for (const tag of tags) cached(taken, hierarchy, () => new Set()).add(String(tag));
    declareTag(plan, hierarchy, tags);
  };

  for (const plan of classes) {
    const outer = plan.parent && (plan.parent.starts ?? plan.parent.membership?.hierarchy);
    if (outer) {
      const tags = tagsOfClass(plan, outer.key).filter((tag) => !taken.get(outer)?.has(String(tag)));
      if (tags.length > 0 || parents.has(plan)) join(plan, outer, tags);
      // Only a class with a tag of its own can be written as a member, so this one repeats the fields instead.
      else plan.parent = undefined;
    }
    const discriminator = plan.schema && discriminatorOf(plan);
    if (!discriminator || lineageOfPlan(plan).some(({ starts }) => starts?.key === discriminator.key)) continue;
    const hasSubtypes = parents.has(plan);
    if (plan.membership && (!hasSubtypes || plan.membership.tags.length === 0)) continue;
    const { key, mapping } = discriminator;
    // With no subtypes and no stated tag there is nothing to choose, so the key is only what the properties say.
    if (!hasSubtypes && mapping.size === 0 && plan.schema!.tag === undefined) continue;
    const isConcrete =
      !hasSubtypes ||
      mapping.size === 0 ||
      plan.schema!.tag !== undefined ||
      [...mapping.values()].includes(plan.schema!);
    const tags = isConcrete && !plan.membership ? tagsOfClass(plan, key) : [];
    if (!hasSubtypes && tags.length === 0) continue;
    plan.starts = { base: plan, key, subtypes: [] };
    if (plan.membership) declareTag(plan, plan.starts, []);
    else join(plan, plan.starts, tags);
  }

  // A hierarchy in which no class has found a tag could read nothing.
  for (const plan of classes) {
    const hierarchy = plan.starts ?? plan.membership?.hierarchy;
    if (hierarchy?.subtypes.length !== 0) continue;
    if (plan.membership?.hierarchy === hierarchy) plan.membership = undefined;
    if (plan.starts) {
      planner.warn(
        plan.schema!.place,
        'the type is wider than the schema, since no value of its discriminator names a schema',
      );
    }
    plan.starts = undefined;
  }
}

/** The discriminator of the class's own schema, or of a part of it that is no class. */
function discriminatorOf({ schema, parent }: ClassPlan): Discriminator | undefined {
  const own = closureOf(schema!).filter(
    (part) => part === schema || (part.name === undefined && !(parent && closureOf(parent.schema!).includes(part))),
  );
  return own.findLast(({ discriminator, unions }) => discriminator && unions.length === 0)?.discriminator;
}

/** What a mapping or a vendor's extension says, or else the one value that the field allows, or else the schema's name. */
function tagsOfClass(plan: ClassPlan, key: string): readonly Tag[] {
  const { schema } = plan;
  if (!schema) return [];
  const mappings = closureOf(schema).flatMap(({ discriminator }) =>
    discriminator?.key === key ? [...discriminator.mapping] : [],
  );
  const stated = [
    ...new Set([...mappings.flatMap(([tag, target]) => (target === schema ? tag : [])), ...[schema.tag ?? []].flat()]),
  ];
  const isMappedElsewhere = (tag: Tag): boolean =>
    mappings.some(([other, target]) => other === String(tag) && target !== schema);
  const field = plan.fields.get(key);
  const isOwnList = !plan.starts && plan.parent !== undefined && field?.type !== plan.parent.fields.get(key)?.type;
  return tagsFrom(stated, schema.name, field, isOwnList).filter((tag) => !isMappedElsewhere(tag));
}

/** A mapping's keys are text, so a tag takes its kind from the field. `isOwnList` says that no other class has the field's values. */
export function tagsFrom(
  stated: readonly string[],
  name: string | undefined,
  field: FieldPlan | undefined,
  isOwnList: boolean,
): readonly Tag[] {
  const literals = literalsIn(field);
  const values = literals && emptyFirst(literals);
  const texts = stated.length > 0 || name === undefined ? emptyFirst(stated) : [name];
  if (values) {
    const agreed = values.filter((value) => texts.includes(String(value)));
    return agreed.length > 0 && (stated.length > 0 || !isOwnList)
      ? agreed
      : isOwnList || values.length === 1
        ? values
        : [];
  }
  const kind = field && resolved(field.type).kind;
  if (kind === 'boolean') return texts.flatMap((text) => (text === 'true' || text === 'false' ? text === 'true' : []));
  return kind === 'int' || kind === 'number' ? texts.map(Number).filter(Number.isFinite) : texts;
}

/** The mapper takes an empty tag on an instance as unset, and writes the class's first tag in its place. */
function emptyFirst<T extends Tag>(tags: readonly T[]): T[] {
  return [...tags].sort((a, b) => Number(b === '') - Number(a === ''));
}

/** The base declares the tag's field with a type that holds any tag, since the hierarchy itself checks the value. */
function declareTag(plan: ClassPlan, { base, key }: HierarchyPlan, tags: readonly Tag[]): void {
  const field = plan.fields.get(key);
  if (plan !== base) return void plan.fields.set(key, base.fields.get(key)!);
  const type = field && resolved(field.type);
  const sample = tags[0] ?? literalsIn(field)?.[0];
  const kind =
    type?.kind === 'int' || type?.kind === 'number'
      ? 'number'
      : type?.kind === 'boolean'
        ? 'boolean'
        : (typeof (sample ?? '') as ScalarKind);
  plan.fields.set(key, { ...field, key, property: key, type: { kind }, isOptional: false });
}
