import type { ClassModel } from './class-model';
import { placesOf } from './hierarchy';
import type { Model } from './model';
import type { ClassType } from './type';

/** The class as `t.partial` maps it: every field optional, into a plain object, with none of the class's own code. */
export function partialOf(owner: ClassModel): ClassModel {
  return {
    ...owner,
    name: `Partial${owner.name}`,
    fields: owner.fields.map((field) => ({ ...field, optional: true })),
    create: (fields) => fields,
    adapter: undefined,
    identity: undefined,
    hooks: [],
    mayBeText: false,
  };
}

export function partialMistakes(type: ClassType, model: Model): string[] {
  const { name, value, adapter } = model.builtModel(type);
  const classes = model.classesOf(type);
  if (classes.length === 0 || classes.some((body) => body.type !== model.builtAs(type.class))) {
    return [
      `t.partial(${name}) cannot know the subtype, whose fields differ; load the instance and call mapper.update`,
    ];
  }
  if (placesOf(type.class, model.positionOf(type)?.hierarchy).some(({ hierarchy }) => hierarchy.path)) {
    return [`${name} has its tag at a path, so it has no t.partial; load the instance and call mapper.update`];
  }
  return (value ?? adapter?.read) ? [`${name} is not read field by field, so it has no t.partial; read it whole`] : [];
}
