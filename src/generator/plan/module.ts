// The steps from schemas to a plan that is ready to print.
import { cached } from '../../values';
import { keyOfPlace, type Warning } from '../place';
import { allowsNull } from '../schema/kinds';
import type { Schema } from '../schema/schema';
import { decideChoices } from './choices';
import { planHierarchies } from './hierarchies';
import { makeLenient } from './lenient';
import { giveNames } from './names';
import { inOrder, shownAs } from './order';
import { type ModulePlan, orNull, type PlannedType } from './plan';
import { Planner } from './planner';

export function planModule(schemas: readonly Schema[], isLenient: boolean): ModulePlan & { warnings: Warning[] } {
  const planner = new Planner(isLenient);
  const roots = schemas.map((schema) => planner.declare(schema));
  planner.finish();
  const { declared } = planner;
  const used = new Set(inOrder([...roots]));
  // A choice that was only joined into a larger one is not printed, and does not count as sharing its members.
  const plans = declared.filter((plan) => used.has(plan));
  planHierarchies(plans, planner);
  decideChoices(plans, planner);
  if (isLenient) makeLenient(plans);

  const ordered = inOrder(roots).filter((plan) => shownAs(plan) === plan);
  giveNames(ordered);
  const byName = new Map<string, PlannedType>();
  for (const [index, schema] of schemas.entries()) {
    cached(byName, schema.name!, () => orNull(roots[index], allowsNull(schema)));
  }
  const warnings = new Map(planner.warnings.map((warning) => [keyOfPlace(warning.place) + warning.message, warning]));
  return { declared: ordered, schemas: byName, warnings: [...warnings.values()] };
}
