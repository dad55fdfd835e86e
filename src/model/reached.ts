import type { Class } from '../values';
import type { ClassModel } from './class-model';
import type { FieldModel } from './field-model';
import type { Model } from './model';
import { partsOf, type Type } from './type';

/** The classes that the types name, with their subtypes, and those that they reach through the fields that pass. */
export function classesReached(
  types: readonly Type[],
  model: Model,
  passes: (field: FieldModel) => boolean,
): ClassModel[] {
  const found = new Map<Class, ClassModel>();
  const seen = new Set<Type>();
  const visit = (type: Type): void => {
    if (seen.has(type)) return;
    seen.add(type);
    partsOf(type).forEach(visit);
    if (type.kind !== 'class' && type.kind !== 'oneOf') return;
    const base = type.kind === 'class' ? [model.classModel(type.class, type.args)] : [];
    for (const owner of [...base, ...model.classesOf(type)]) {
      if (found.has(owner.type)) continue;
      found.set(owner.type, owner);
      for (const field of owner.fields.filter(passes)) visit(field.type);
    }
  };
  types.forEach(visit);
  return [...found.values()];
}
