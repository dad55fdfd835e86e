// Decides how each union of classes chooses among them: by a base class, by a tag, or by deduction.
import type { Tag } from '../../declare/types';
import { tagsFrom } from './hierarchies';
import { Lookalikes } from './lookalikes';
import { declaredIn } from './order';
import {
  type ChoicePlan,
  type ClassPlan,
  type Decision,
  type Declared,
  type HierarchyPlan,
  lineageOfPlan,
  literalsIn,
  type PlannedType,
  resolved,
  type ScalarKind,
} from './plan';
import type { Planner } from './planner';

export function decideChoices(declared: Declared[], planner: Planner): void {
  const choices = declared.filter((plan) => plan.kind === 'choice');
  const parents = new Set(declared.flatMap((plan) => (plan.kind === 'class' ? (plan.parent ?? []) : [])));
  const uses = new Map<ClassPlan, number>();
  for (const plan of choices.flatMap(({ classes }) => classes)) uses.set(plan, (uses.get(plan) ?? 0) + 1);
  const isOwned = (plan: ClassPlan): boolean =>
    uses.get(plan) === 1 && !plan.parent && !plan.membership && !parents.has(plan);

  const lookalikes = new Lookalikes(planner);
  const known = new Set(declared);
  /** A class for lookalikes is new, and its fields may bring choices that are still to be decided. */
  const add = (plan: Declared): void => {
    if (known.has(plan)) return;
    known.add(plan);
    declared.push(plan);
    if (plan.kind === 'choice') choices.push(plan);
    const types = plan.kind === 'class' ? [...plan.fields.values()].map(({ type }) => type) : [];
    if (plan.kind === 'choice' && plan.record) types.push(plan.record);
    types.flatMap(declaredIn).forEach(add);
  };

  for (const choice of choices) {
    const tagged = byTag(choice);
    const hierarchy = tagged && choice.classes[0].membership?.hierarchy;
    const isWhole =
      hierarchy &&
      tagged.tags.size === hierarchy.subtypes.length &&
      hierarchy.subtypes.every((plan) => tagged.tags.has(plan));
    if (isWhole) choice.decision = { by: 'base', base: hierarchy.base };
    else if (tagged && choice.schema && choice.classes.length > 1 && choice.classes.every(isOwned)) {
      const base = baseFor(choice, tagged);
      known.add(base);
      declared.push(base);
      choice.decision = { by: 'base', base };
    } else if (tagged) choice.decision = tagged;
    else {
      const classes = lookalikes.merge(deducedMembersOf(choice, planner), choice.place);
      const isOne = classes.length === 1 && !choice.record && !classes[0].starts && choice.classes.length > 1;
      choice.decision = isOne ? { by: 'base', base: classes[0] } : { by: 'deduction', classes };
      classes.forEach(add);
    }
  }
}

type Tagged = Extract<Decision, { by: 'tag' }>;

/** Undefined unless one key gives each member tags of its own. */
function byTag({ classes, record, discriminator }: ChoicePlan): Tagged | undefined {
  if (record) return undefined;
  const [first] = classes;
  const keys = new Set([discriminator?.key, first.membership?.hierarchy.key, ...first.fields.keys()]);
  for (const key of [...keys].filter((name) => name !== undefined)) {
    const stated = (plan: ClassPlan): readonly string[] | undefined =>
      key === discriminator?.key ? (discriminator.tags.get(plan) ?? []) : undefined;
    const entries = classes.map((plan) => entriesOf(plan, key, stated(plan)));
    if (entries.some((own) => own.length === 0)) continue;
    const tags = new Map(entries.flat());
    const all = [...tags.values()].flat().map(String);
    if (new Set(all).size < all.length) continue;
    // A class keeps one of several tags in a field.
    for (const [plan] of [...tags].filter(([{ fields }, own]) => own.length > 1 && !fields.has(key))) {
      plan.fields.set(key, { key, property: key, type: { kind: 'string' }, isOptional: true });
    }
    return { by: 'tag', key, tags };
  }
  return undefined;
}

/** The classes that a member stands for, with their tags. `stated` is undefined where the key is no discriminator. */
export function entriesOf(
  plan: ClassPlan,
  key: string,
  stated: readonly string[] | undefined,
): [ClassPlan, readonly Tag[]][] {
  const hierarchy = plan.membership?.hierarchy;
  if (hierarchy) {
    const isOutermost = hierarchy.base.membership?.hierarchy === hierarchy;
    const members =
      hierarchy.key === key && isOutermost
        ? hierarchy.subtypes.filter((member) => lineageOfPlan(member).includes(plan))
        : [];
    return members.map((member) => [member, member.membership!.tags]);
  }
  const field = plan.fields.get(key);
  const isLiteral = literalsIn(field) !== undefined;
  const isPlain = !field || ['string', 'int', 'number', 'boolean'].includes(resolved(field.type).kind);
  if (isLiteral ? field!.isOptional : !stated || !isPlain) return [];
  const isNamed =
    plan.schema !== undefined && literalsIn(field)?.includes(plan.schema.name!) === true && stated !== undefined;
  const tags = tagsFrom(stated ?? [], stated && plan.schema?.name, field, !isNamed);
  return tags.length > 0 ? [[plan, tags]] : [];
}

/** Makes a base class for a union whose members are used in no other union or hierarchy. */
function baseFor({ name, schema }: ChoicePlan, { key, tags }: Tagged): ClassPlan {
  const base: ClassPlan = { kind: 'class', name, schema, description: schema!.description, fields: new Map() };
  const hierarchy: HierarchyPlan = (base.starts = { base, key, subtypes: [...tags.keys()] });
  base.membership = { hierarchy, tags: [] };
  const kinds = new Set([...tags.values()].flat().map((tag) => typeof tag as ScalarKind));
  const type: PlannedType =
    kinds.size === 1 ? { kind: [...kinds][0] } : { kind: 'union', members: [...kinds].map((kind) => ({ kind })) };
  const field = { key, property: key, type, isOptional: false };
  base.fields.set(key, field);
  for (const [plan, own] of tags) {
    plan.parent = base;
    plan.membership = { hierarchy, tags: own };
    plan.fields.set(key, field);
  }
  return base;
}

/** Only its own hierarchy writes a subtype's tag, so the base stands for such a member. */
function deducedMembersOf({ classes, place }: ChoicePlan, planner: Planner): ClassPlan[] {
  const baseOf = (plan: ClassPlan): ClassPlan =>
    (plan.membership && lineageOfPlan(plan).find(({ starts }) => starts)) || plan;
  const isCovered = ({ starts }: ClassPlan): boolean =>
    !starts || starts.subtypes.every((plan) => lineageOfPlan(plan).some((ancestor) => classes.includes(ancestor)));
  const members = [...new Set(classes.map(baseOf))];
  if (!members.every(isCovered)) {
    planner.warn(
      place,
      'the type is wider than the schema, since it reads every subtype of a base that it has only some of',
    );
  }
  for (const plan of members) {
    // Deduction counts keys, and may choose a class for an object that has more.
    plan.refusesOtherKeys = false;
  }
  return members;
}
