// Finds the classes behind a mapper's schemas. A schema does not say which property a key stands for, or what is hidden.
import { CodecsByGroups } from '../codecs/codecs-by-groups';
import type { TypeRef } from '../declare/types';
import { type Mapper, optionsOfMapper } from '../mapper';
import type { ClassModel } from '../model/class-model';
import type { Model } from '../model/model';
import { classesReached } from '../model/reached';
import { settingsOf } from '../options';

export function modelOf(mapper: Mapper): Model {
  return new CodecsByGroups(settingsOf(optionsOfMapper(mapper)!)).get(undefined, undefined).model;
}

/** The classes that `types` reach through the fields that are read, or written. */
export function classesBehind(model: Model, types: readonly TypeRef[], reading: boolean): ClassModel[] {
  const resolved = types.map((type) => model.types.resolve(type));
  return classesReached(resolved, model, ({ reads, writes }) => (reading ? reads : writes));
}

/** The class whose definition this is: `Dog`, `DogOutputTagged`, `PartialDog` or `PageOfDog`. */
export function classNamed(name: string, classes: readonly ClassModel[], reading: boolean): ClassModel | undefined {
  const suffix = new RegExp(`^(Of[A-Z]\\w*)?${reading ? '' : 'Output'}(Untagged|Tagged|MaybeTagged)?\\d*$`);
  const owns = (start: string): boolean => name.startsWith(start) && suffix.test(name.slice(start.length));
  return [...classes]
    .sort((first, second) => second.name.length - first.name.length)
    .find((model) => owns(model.name) || owns(`Partial${model.name}`));
}
