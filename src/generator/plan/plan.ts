// What is to be printed: classes, choices among classes, and constants, with the types that join them.
import type { Tag } from '../../declare/types';
import { isSameJson } from '../../values';
import type { Place } from '../place';
import type { Schema } from '../schema/schema';

export type ScalarKind = 'boolean' | 'int' | 'number' | 'bigint' | 'date' | 'string';

export type PlannedType =
  | { readonly kind: ScalarKind | 'json' | 'never' }
  /** An open literal lists the known values, and takes any other of their kind. */
  | { readonly kind: 'literal'; readonly values: readonly Tag[]; readonly isOpen: boolean }
  | { readonly kind: 'nullable' | 'array' | 'record'; readonly item: PlannedType }
  | { readonly kind: 'tuple'; readonly items: readonly PlannedType[]; readonly rest?: PlannedType }
  | { readonly kind: 'union'; readonly members: readonly PlannedType[] }
  | Declared;

export const JSON_TYPE: PlannedType = { kind: 'json' };
/** No value but perhaps null, which `nullable` adds. */
export const NEVER: PlannedType = { kind: 'never' };

/** What the module exports. */
export type Declared = ClassPlan | ChoicePlan | ConstantPlan;

interface Named {
  /** The preferred name. `names.ts` turns it into a unique identifier. */
  name: string;
  /** The named schema that it stands for, if any. */
  schema?: Schema;
}

export interface ConstantPlan extends Named {
  readonly kind: 'constant';
  /** Undefined until it is planned. */
  type?: PlannedType;
}

export interface FieldPlan {
  readonly key: string;
  property: string;
  type: PlannedType;
  isOptional: boolean;
  readonly description?: string;
  readonly isDeprecated?: boolean;
}

export interface ClassPlan extends Named {
  readonly kind: 'class';
  readonly description?: string;
  parent?: ClassPlan;
  /** By their keys, with the inherited ones. */
  readonly fields: Map<string, FieldPlan>;
  /** The inline record for the keys that have no field. */
  rest?: FieldPlan;
  refusesOtherKeys?: boolean;
  /** The hierarchy that it is the base of. */
  starts?: HierarchyPlan;
  /** The hierarchy that it belongs to, and its tags there. A class with no tag is abstract. */
  membership?: { readonly hierarchy: HierarchyPlan; readonly tags: readonly Tag[] };
  isFallback?: boolean;
  /** The constant that would be nothing but another name for this class. */
  takesPlaceOf?: ConstantPlan;
}

export interface HierarchyPlan {
  readonly base: ClassPlan;
  readonly key: string;
  /** The classes that have a tag. */
  readonly subtypes: ClassPlan[];
  fallback?: ClassPlan;
}

/** The object members of a union. */
export interface ChoicePlan extends Named {
  readonly kind: 'choice';
  readonly place: Place;
  readonly classes: readonly ClassPlan[];
  /** A free-form object among them. */
  readonly record?: PlannedType;
  readonly isExclusive: boolean;
  readonly discriminator?: { readonly key: string; readonly tags: ReadonlyMap<ClassPlan, readonly string[]> };
  /** How the class is chosen. `choices.ts` decides it once all classes have their fields. */
  decision?: Decision;
}

export type Decision =
  /** One class stands for all the members: the base of their hierarchy. */
  | { readonly by: 'base'; readonly base: ClassPlan }
  | {
      readonly by: 'tag';
      readonly key: string;
      readonly tags: ReadonlyMap<ClassPlan, readonly Tag[]>;
      fallback?: ClassPlan;
    }
  | { readonly by: 'deduction'; readonly classes: readonly ClassPlan[]; fallback?: ClassPlan };

export interface ModulePlan {
  readonly declared: Declared[];
  /** The type of each schema, by the description's own name. */
  readonly schemas: Map<string, PlannedType>;
}

export function isDeclared(type: PlannedType): type is Declared {
  return type.kind === 'class' || type.kind === 'choice' || type.kind === 'constant';
}

/** The types that this one is built from, short of entering a declared one. */
export function partsOfPlanned(type: PlannedType): readonly PlannedType[] {
  if (type.kind === 'union') return type.members;
  if (type.kind === 'tuple') return type.rest ? [...type.items, type.rest] : type.items;
  return 'item' in type ? [type.item] : [];
}

/** The type behind any constants, and behind a choice that a base class stands for. */
export function resolved(type: PlannedType): PlannedType {
  if (type.kind === 'choice' && type.decision?.by === 'base') return type.decision.base;
  return type.kind === 'constant' && type.type ? resolved(type.type) : type;
}

export function orNull(type: PlannedType, isNullable: boolean): PlannedType {
  return !isNullable || type.kind === 'nullable' || resolved(type).kind === 'json'
    ? type
    : { kind: 'nullable', item: type };
}

/** The values of a field that can hold nothing but them. */
export function literalsIn(field: FieldPlan | undefined): readonly Tag[] | undefined {
  const type = field && resolved(field.type);
  return type?.kind === 'literal' ? type.values : undefined;
}

export function lineageOfPlan(plan: ClassPlan): ClassPlan[] {
  return plan.parent ? [...lineageOfPlan(plan.parent), plan] : [plan];
}

/** Parents come before their children. */
export function parentsFirst(declared: readonly Declared[]): ClassPlan[] {
  return [...new Set(declared.flatMap((plan) => (plan.kind === 'class' ? lineageOfPlan(plan) : [])))];
}

export function isSameType(first: PlannedType, second: PlannedType): boolean {
  if (first === second) return true;
  if (first.kind !== second.kind || isDeclared(first)) return false;
  if (
    first.kind === 'literal' ||
    (first.kind === 'tuple' && first.items.length !== (second as typeof first).items.length)
  ) {
    return first.kind === 'literal' && isSameJson(first, second);
  }
  const [parts, others] = [partsOfPlanned(first), partsOfPlanned(second)];
  return parts.length === others.length && parts.every((part, index) => isSameType(part, others[index]));
}
