import { cached } from '../../values';
import { closureOf, closureOfAll, type Schema } from '../schema/schema';
import { type ClassPlan, JSON_TYPE, type PlannedType } from './plan';
import type { Planner } from './planner';

/** Gives a class all its fields. Its parent already has its own. */
export function planFields(plan: ClassPlan, closure: readonly Schema[], planner: Planner): void {
  const required = new Set(closure.flatMap((schema) => schema.required));
  const schemasByKey = new Map<string, Schema[]>([...(plan.parent?.fields.keys() ?? [])].map((key) => [key, []]));
  for (const [key, schema] of closure.flatMap(({ properties }) => [...properties])) {
    cached(schemasByKey, key, () => []).push(schema);
  }
  // A key that is required, and described nowhere, holds what other keys may hold.
  for (const key of required) cached(schemasByKey, key, () => []);
  const others = planner.otherValuesOf(closure, `${plan.name} Value`);
  const ofParent = new Set(
    plan.parent && closureOf(plan.parent.schema!).flatMap(({ properties }) => [...properties.values()]),
  );

  for (const [key, schemas] of schemasByKey) {
    const inherited = plan.parent?.fields.get(key);
    const about = closureOfAll(schemas);
    const isAsInherited = inherited && schemas.every((schema) => ofParent.has(schema));
    const ownType = (): PlannedType =>
      schemas.length > 0 ? planner.typeOf(schemas, `${plan.name} ${key}`) : (others ?? JSON_TYPE);
    const isOptional = !required.has(key) || about.some(({ isOneWay }) => isOneWay);
    plan.fields.set(key, {
      key,
      property: key,
      type: isAsInherited ? inherited.type : ownType(),
      isOptional: isOptional && inherited?.isOptional !== false,
      description: schemas.findLast(({ description }) => description)?.description,
      isDeprecated: schemas.some(({ isDeprecated }) => isDeprecated),
    });
  }

  const rest = others && {
    key: '',
    property: 'additionalProperties',
    type: { kind: 'record' as const, item: others },
    isOptional: false,
  };
  plan.rest = plan.parent?.rest ?? rest;
  plan.refusesOtherKeys = !planner.isLenient && !plan.rest && closure.some(({ otherKeys }) => otherKeys?.length === 0);
}
