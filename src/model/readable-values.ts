// A shallow test of which JSON values a type may read. It may allow too much, but never refuses what reading accepts.
import { enumEntries, type JsonKind, kindOf } from '../declare/type-spec';
import { type Bag, isPlainObject } from '../values';
import type { ClassModel } from './class-model';
import { type Hierarchy, isTag } from './hierarchy';
import { kindsOf } from './kinds';
import type { Model } from './model';
import { isDeduced } from './tag-placement';
import { type ClassType, type OneOfType, partsOf, type Type, withoutNull } from './type';

export interface Readable {
  /** It may read any value of these kinds. */
  readonly kinds: ReadonlySet<JsonKind>;
  /** It also reads these, which a literal or an enum lists. */
  readonly values: ReadonlySet<unknown>;
  /** The values match as text, in any letter case. */
  readonly isLoose?: boolean;
}

export const ofKinds = (...kinds: JsonKind[]): Readable => ({ kinds: new Set(kinds), values: new Set() });

const ANYTHING = ofKinds('null', 'boolean', 'number', 'string', 'array', 'object');

export function eitherOf(...all: Readable[]): Readable {
  return {
    kinds: new Set(all.flatMap(({ kinds }) => [...kinds])),
    values: new Set(all.flatMap(({ values }) => [...values])),
    isLoose: all.some(({ isLoose }) => isLoose),
  };
}

export function readableAs(type: Type, model: Model, entered: readonly Type[] = []): Readable {
  if (entered.includes(type)) return ofKinds();
  const ofPart = (part: Type): Readable => readableAs(part, model, [...entered, type]);
  switch (type.kind) {
    case 'scalar': {
      if (type.values === undefined || type.options.fallback !== undefined) break;
      const values = enumEntries(type.values as Bag).map(([name, value]) =>
        type.options.by === 'name' ? name : value,
      );
      return { kinds: new Set(), values: new Set(values.filter(isTag)), isLoose: type.options.ignoreCase === true };
    }
    case 'nullable':
      return eitherOf(ofKinds('null'), ofPart(type.item));
    case 'union':
    case 'custom':
    case 'recursive':
    case 'view':
      return eitherOf(...partsOf(type).map(ofPart));
    case 'array':
    case 'set': {
      const item = withoutNull(type.item);
      const mayHaveId = type.ids ?? (item.kind === 'class' && model.classModel(item.class, item.args).identity?.ref);
      return eitherOf(
        mayHaveId ? ofKinds('array', 'object') : ofKinds('array'),
        'orOne' in type ? ofPart(item) : ofKinds(),
      );
    }
    case 'class':
    case 'oneOf': {
      if (mayReadAnyKind(type, model)) return ANYTHING;
      const hierarchy = model.positionOf(type)?.hierarchy;
      if (hierarchy && !isDeduced(hierarchy)) break;
      const values = model.classesOf(type).flatMap(({ value }) => (value ? ofPart(value.type) : []));
      const isValue = !hierarchy && values.length > 0;
      return eitherOf(...values, isValue ? ofKinds() : byKinds(type, model));
    }
    case 'ref':
    case 'unbound':
      return ANYTHING;
  }
  return byKinds(type, model);
}

function byKinds(type: Type, model: Model): Readable {
  const { own, spare } = kindsOf(type, model);
  return ofKinds(...own, ...spare);
}

/** Whether the user's code sees the class's JSON before its fields do. */
export function isReshaped({ type, adapter, value }: ClassModel, model: Model): boolean {
  return Boolean(adapter?.read ?? value?.filter) || model.lineage(type).some(({ options }) => options.upgrade);
}

function mayReadAnyKind(type: ClassType | OneOfType, model: Model): boolean {
  const isLenient = ({ style, onMissing, onUnknown, subtypes }: Hierarchy): boolean =>
    style.hasBareUnits === true ||
    [onMissing, onUnknown].some((fallback) => fallback === 'skip' || fallback === 'null') ||
    subtypes.some(({ inner }) => inner && isLenient(inner));
  const hierarchy = model.positionOf(type)?.hierarchy;
  return (
    (hierarchy !== undefined && isLenient(hierarchy)) || model.classesOf(type).some((body) => isReshaped(body, model))
  );
}

/**
 * Whether the value may be readable. A value that is not JSON, such as an instance given to `fromPlain`, always passes.
 */
export function mayReadValue({ kinds, values, isLoose }: Readable, json: unknown, coerce: boolean): boolean {
  if (values.has(json) || kinds.has(kindOf(json))) return true;
  if (!isTag(json)) return json !== null && !Array.isArray(json) && !isPlainObject(json);
  if (coerce && (json === '' || kinds.has('string') || kinds.has('number') || kinds.has('boolean'))) return true;
  if (!coerce && !isLoose) return false;
  const text = (value: unknown): string => String(value).trim().toLowerCase();
  return [...values].some((value) => text(value) === text(json) || (coerce && value === Number(json)));
}
