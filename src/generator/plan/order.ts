// Orders the module so that each declaration follows those that it uses, unless they form a cycle.
import { cached } from '../../values';
import { type Declared, isDeclared, partsOfPlanned, type PlannedType } from './plan';

/** The declaration that is printed for this one: a union's constant is its choice, and that may be a base class. */
export function shownAs(plan: Declared): Declared {
  if (plan.kind === 'constant' && plan.type?.kind === 'choice' && plan.type.schema === plan.schema) {
    return shownAs(plan.type);
  }
  if (plan.kind === 'constant' && plan.type?.kind === 'class' && plan.type.takesPlaceOf === plan) return plan.type;
  const base = plan.kind === 'choice' && plan.decision?.by === 'base' ? plan.decision.base : undefined;
  return base && (!plan.schema || plan.schema === base.schema) ? base : plan;
}

export function declaredIn(type: PlannedType): Declared[] {
  return isDeclared(type) ? [type] : partsOfPlanned(type).flatMap(declaredIn);
}

function usedBy(plan: Declared): Declared[] {
  if (plan.kind === 'constant') return declaredIn(plan.type!);
  if (plan.kind === 'class') {
    const fields = [...plan.fields.values(), ...(plan.rest ? [plan.rest] : [])];
    return [...(plan.parent ? [plan.parent] : []), ...fields.flatMap(({ type }) => declaredIn(type))];
  }
  const { decision, classes, record } = plan;
  if (decision?.by === 'base') return [decision.base];
  const members = decision ? (decision.by === 'tag' ? [...decision.tags.keys()] : decision.classes) : classes;
  return [...members, ...(record ? declaredIn(record) : []), ...(decision?.fallback ? [decision.fallback] : [])];
}

/** The subclasses of a base follow it. */
function followersOf(plan: Declared): Declared[] {
  const hierarchy = plan.kind === 'class' ? plan.starts : undefined;
  return hierarchy ? [...hierarchy.subtypes, ...(hierarchy.fallback ? [hierarchy.fallback] : [])] : [];
}

/** These declarations and all that they reach. A class always comes after its parent. */
export function inOrder(roots: readonly Declared[]): Declared[] {
  const [ordered, begun] = [new Set<Declared>(), new Set<Declared>()];
  const waiting = new Map<Declared, Declared[]>();
  const place = (plan: Declared): void => {
    if (plan.kind === 'class' && plan.parent && !ordered.has(plan.parent)) {
      return void cached(waiting, plan.parent, () => []).push(plan);
    }
    ordered.add(plan);
    waiting.get(plan)?.forEach(place);
  };
  // A stack of work takes the place of recursion, since references can form chains of any length.
  const stack: { plan: Declared; isReady?: boolean }[] = [];
  const pushAll = (plans: readonly Declared[]): void => {
    for (let index = plans.length - 1; index >= 0; index--) stack.push({ plan: plans[index] });
  };
  pushAll(roots);
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { plan, isReady } = next;
    if (isReady) {
      place(plan);
      pushAll(followersOf(plan));
    } else if (!begun.has(plan)) {
      begun.add(plan);
      stack.push({ plan, isReady: true });
      pushAll(usedBy(plan));
    }
  }
  return [...ordered];
}
