// --lenient: an unknown tag gives a fallback class, and only what selects a class is required.
import type { Tag } from '../../declare/types';
import { cached, once } from '../../values';
import { entriesOf } from './choices';
import {
  type ClassPlan,
  type Decision,
  type Declared,
  type FieldPlan,
  literalsIn,
  parentsFirst,
  type PlannedType,
  resolved,
} from './plan';

export function makeLenient(declared: Declared[]): void {
  const classes = parentsFirst(declared);
  const selecting = new Set<FieldPlan | undefined>();
  const addFallback = (name: string, parent?: ClassPlan): ClassPlan => {
    const fields = new Map(parent?.fields);
    const plan: ClassPlan = { kind: 'class', name, parent, fields, rest: parent?.rest, isFallback: true };
    declared.push(plan);
    return plan;
  };
  const unknownObject = once(() => addFallback('UnknownObject'));

  for (const { starts, fields } of classes) {
    if (!starts) continue;
    starts.fallback = addFallback(`Unknown ${starts.base.name}`, starts.base);
    selecting.add(fields.get(starts.key));
  }
  for (const { decision, record } of declared.filter((plan) => plan.kind === 'choice')) {
    if (!decision || decision.by === 'base') continue;
    if (!record) decision.fallback = unknownObject();
    const fields =
      decision.by === 'tag'
        ? [...decision.tags.keys()].map((plan) => plan.fields.get(decision.key))
        : distinguishing(decision.classes);
    for (const field of fields) selecting.add(field);
  }
  const orUnknown = subtypesOrUnknown();
  for (const plan of declared) {
    if (plan.kind === 'constant' && plan.type!.kind !== 'class') plan.type = orUnknown(plan.type!);
  }
  for (const { fields, parent } of classes) {
    for (const field of fields.values()) {
      field.type = orUnknown(field.type);
      if (selecting.has(field)) field.type = closed(field.type);
      else field.isOptional = parent?.fields.get(field.key)?.isOptional ?? true;
    }
  }
}

/** A hierarchy's fallback cannot stand where one of its subtypes is declared, so that place gets a choice of both. */
function subtypesOrUnknown(): (type: PlannedType) => PlannedType {
  const choices = new Map<ClassPlan, PlannedType>();
  const choiceOf = (plan: ClassPlan): PlannedType => {
    const { base, key, fallback } = plan.membership!.hierarchy;
    const tags = new Map(entriesOf(plan, key, undefined));
    if (base === plan || tags.size === 0) return plan;
    const decision: Decision = { by: 'tag', key, tags, fallback };
    return {
      kind: 'choice',
      name: `${plan.name} or unknown`,
      place: (plan.schema ?? base.schema)!.place,
      classes: [plan],
      isExclusive: true,
      decision,
    };
  };
  return function convert(type: PlannedType): PlannedType {
    if (type.kind === 'class') return type.membership ? cached(choices, type, () => choiceOf(type)) : type;
    if (type.kind === 'union') return { ...type, members: type.members.map(convert) };
    if (type.kind === 'tuple') {
      return { ...type, items: type.items.map(convert), rest: type.rest && convert(type.rest) };
    }
    return 'item' in type ? { ...type, item: convert(type.item) } : type;
  };
}

/** The fields by which deduction tells each class from the others: its literals, and failing those its required keys. */
function distinguishing(classes: readonly ClassPlan[]): FieldPlan[] {
  const valuesOf = (field: FieldPlan | undefined): readonly Tag[] | undefined =>
    field?.type.kind === 'nullable' ? literalsIn({ ...field, type: field.type.item }) : literalsIn(field);
  return classes.flatMap((plan) => {
    const fields = [...plan.fields.values()];
    const literals = fields.filter(valuesOf);
    return classes.flatMap((rival) => {
      if (rival === plan) return [];
      const differing = literals.filter((field) =>
        valuesOf(rival.fields.get(field.key))?.every((value) => !valuesOf(field)!.includes(value)),
      );
      const decisive = differing.find(({ key, isOptional }) => !isOptional || !rival.fields.get(key)!.isOptional);
      if (decisive && !decisive.isOptional) return [decisive];
      // One required key is enough, since deduction then counts the keys that each class knows.
      const own = fields.filter(({ key, isOptional }) => !isOptional && rival.fields.get(key)?.isOptional !== false);
      return [...differing, ...[own.find(({ key }) => !rival.fields.has(key)) ?? own].flat()];
    });
  });
}

function closed(type: PlannedType): PlannedType {
  if (type.kind === 'nullable') return { kind: 'nullable', item: closed(type.item) };
  const literal = resolved(type);
  return literal.kind === 'literal' ? { ...literal, isOpen: false } : type;
}
