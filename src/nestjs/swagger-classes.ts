// Finds the classes behind a mapper's schemas. A schema does not say which property a key stands for, or what is hidden.
import { Audiences } from '../codecs/audiences';
import type { TypeRef } from '../declare/types';
import type { Mapper } from '../mapper';
import type { ClassModel } from '../model/class-model';
import type { Model } from '../model/model';
import type { Type } from '../model/type';
import { checkedMapperOptions, settingsOf } from '../options';
import type { Bag, Class } from '../values';

/** The classes that `types` reach through the fields that are read, or written. */
export function classesReached(mapper: Mapper, types: readonly TypeRef[], reading: boolean): ClassModel[] {
  const model = modelLike(mapper);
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

function partsOf(type: Type): Type[] {
  const { item, items, rest, key, members, wire, args } = type as unknown as Record<string, Type | Type[] | undefined>;
  return [item, items, rest, key, members, wire, args].flatMap((part) => part ?? []);
}

/** The decorators' model, under the naming and the `undeclared` that the mapper shows for a class with no options. */
function modelLike(mapper: Mapper): Model {
  class Probe {}
  const copying = mapper.with({ undeclared: 'copy' });
  const naming = (property: string): string =>
    Object.keys(copying.toPlain(Object.assign(new Probe(), { [property]: 0 })) as Bag)[0] ?? property;
  const isClosed = mapper.jsonSchema(Probe, { direction: 'toJson' }).additionalProperties === false;
  const options = checkedMapperOptions({ naming, undeclared: isClosed ? 'ignore' : 'copy' });
  return new Audiences(settingsOf(options)).get(undefined, undefined).model;
}
