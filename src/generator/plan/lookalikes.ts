// Deduction looks at an object's keys and at the kinds of their values, but not into those values. Members of a union
// that differ only further down would always tie, so one class stands for them all.
import { cached } from '../../values';
import type { Place } from '../place';
import { type ClassPlan, type FieldPlan, isSameType, partsOfPlanned, type PlannedType, resolved } from './plan';
import type { Planner } from './planner';

export class Lookalikes {
  private readonly ids = new Map<ClassPlan, number>();
  private readonly merged = new Map<string, ClassPlan>();

  constructor(private readonly planner: Planner) {}

  /** The members, with one new class in place of each group that deduction cannot tell apart. */
  merge(members: readonly ClassPlan[], place: Place): ClassPlan[] {
    const groups: ClassPlan[][] = [];
    for (const plan of members) {
      const group = groups.find(([first]) => looksLike(first, plan));
      if (group) group.push(plan);
      else groups.push([plan]);
    }
    return groups.flatMap((group) => {
      const isDifferent = (field: FieldPlan): boolean =>
        group.some(({ fields }) => !isSameType(fields.get(field.key)!.type, field.type));
      if (![...group[0].fields.values()].some(isDifferent)) return group;
      this.planner.warn(
        place,
        'the type is wider than the schema, since members that differ only within their values become one class',
      );
      const ids = group.map((plan) => cached(this.ids, plan, () => this.ids.size));
      return cached(this.merged, ids.join(), () => this.classFor(group, place));
    });
  }

  private classFor(group: readonly ClassPlan[], place: Place): ClassPlan {
    const name = group.map((plan) => plan.name).join(' or ');
    const fields = [...group[0].fields].map(([key, field]): [string, FieldPlan] => {
      const types = group.map((plan) => plan.fields.get(key)!.type);
      return [key, { ...field, type: this.planner.unions.widest(types, place, `${name} ${key}`) }];
    });
    return { kind: 'class', name, fields: new Map(fields) };
  }
}

function looksLike(first: ClassPlan, second: ClassPlan): boolean {
  if ([first, second].some(({ starts, membership, rest }) => starts ?? membership ?? rest)) return false;
  const isAlike = ({ key, type, isOptional }: FieldPlan): boolean => {
    const other = second.fields.get(key);
    if (other?.isOptional !== isOptional) return false;
    return isSameType(type, other.type) || containersIn(type).some((kind) => containersIn(other.type).includes(kind));
  };
  return first.fields.size === second.fields.size && [...first.fields.values()].every(isAlike);
}

function containersIn(planned: PlannedType): ('array' | 'object')[] {
  const type = resolved(planned);
  if (type.kind === 'union' || type.kind === 'nullable') return partsOfPlanned(type).flatMap(containersIn);
  if (type.kind === 'array' || type.kind === 'tuple') return ['array'];
  return type.kind === 'class' || type.kind === 'choice' || type.kind === 'record' ? ['object'] : [];
}
