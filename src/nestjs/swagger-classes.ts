// Finds the classes behind a mapper's schemas. A schema does not say which property a key stands for, or what is hidden.
import { Audiences } from '../codecs/audiences';
import type { TypeRef } from '../declare/types';
import { type Mapper, optionsOfMapper } from '../mapper';
import type { ClassModel } from '../model/class-model';
import { partsOf, type Type } from '../model/type';
import { settingsOf } from '../options';
import type { Class } from '../values';

/** The classes that `types` reach through the fields that are read, or written. */
export function classesReached(mapper: Mapper, types: readonly TypeRef[], reading: boolean): ClassModel[] {
  const { model } = new Audiences(settingsOf(optionsOfMapper(mapper)!)).get(undefined, undefined);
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
      for (const field of owner.fields) if (reading ? field.reads : field.writes) visit(field.type);
    }
  };
  for (const type of types) visit(model.types.resolve(type));
  return [...found.values()];
}

/** The class whose definition this is: `Dog`, `DogOutputTagged`, `PartialDog` or `PageOfDog`. */
export function classNamed(name: string, classes: readonly ClassModel[], reading: boolean): ClassModel | undefined {
  const suffix = new RegExp(`^(Of[A-Z]\\w*)?${reading ? '' : 'Output'}(Untagged|Tagged|MaybeTagged)?\\d*$`);
  const owns = (start: string): boolean => name.startsWith(start) && suffix.test(name.slice(start.length));
  return [...classes]
    .sort((first, second) => second.name.length - first.name.length)
    .find((model) => owns(model.name) || owns(`Partial${model.name}`));
}
