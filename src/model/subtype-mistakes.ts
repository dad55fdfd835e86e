import { nameOf } from '../values';
import type { ClassModel } from './class-model';
import { sampleOf } from './defaults';
import { classesWithin, type Hierarchy, subtypesWithin } from './hierarchy';
import { layoutOf } from './layout';
import type { Model, Position } from './model';
import { isDeduced } from './tag-placement';

/** A class with several tags needs a place to keep the one that came, or it would be written back as the first. */
export function* keptTagMistakes(
  { hierarchy, expected }: Position,
  model: Model,
  holder?: { owner: ClassModel; key: string },
): Iterable<string> {
  for (const { type, tags, inner } of subtypesWithin(hierarchy, expected)) {
    if (inner) yield* keptTagMistakes({ hierarchy: inner, expected, args: [] }, model);
    if (tags.length < 2) continue;
    const key = holder?.key ?? (isDeduced(hierarchy) ? undefined : hierarchy.property);
    const owners = holder
      ? [holder.owner]
      : (inner ? classesWithin(inner, expected) : [type]).map((member) => model.classModel(member));
    for (const owner of owners.filter((candidate) => key === undefined || !keepsTag(candidate, key))) {
      const remedy =
        key === undefined
          ? `give ${hierarchy.name} a property option, and declare that field`
          : `declare @Field(String) ${key} on ${owner.name}`;
      yield `${nameOf(type)} has several tags, but no place to keep the one that came; ${remedy}`;
    }
  }
}

function keepsTag(owner: ClassModel, key: string): boolean {
  const { field, property, fills } = layoutOf(owner).tagSlot(key);
  if (field) return field.reads && field.writes;
  return fills === 'all' || (property !== undefined && Object.hasOwn(sampleOf(owner), property));
}

export function* unitMistakes(hierarchy: Hierarchy, model: Model): Iterable<string> {
  for (const { type, inner } of hierarchy.subtypes.filter(({ unit }) => unit)) {
    const body = model.classModel(type);
    const tags = hierarchy.property === undefined ? [] : [{ key: hierarchy.property, inline: true }];
    const { fields } = layoutOf(body, tags);
    if (inner ?? body.identity ?? fields.at(0)) {
      const what = inner ? 'subtypes of its own' : body.identity ? 'an id' : `the field ${fields[0].property}`;
      yield `${body.name} is a unit, which is its tag alone, but has ${what}; drop unit`;
    }
  }
}
