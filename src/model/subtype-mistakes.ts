import { quietly } from '../errors';
import { nameOf } from '../values';
import { quote } from '../wording';
import type { ClassModel } from './class-model';
import { sampleOf } from './defaults';
import { classesWithin, type Hierarchy, isSameTag, isTag, subtypesWithin } from './hierarchy';
import { layoutOf } from './layout';
import type { Model, Position } from './model';
import { mayReadValue, readableAs } from './readable-values';
import { stepsAlong } from './tag-path';
import { isDeduced, tagKeyAmongFields } from './tag-placement';
import { type Type, withoutNull } from './type';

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
    const path = holder ? undefined : hierarchy.path;
    const keeps = (owner: ClassModel): boolean =>
      path
        ? stepsAlong(path, owner, model).every(({ isKept, field }) => isKept && field?.writes !== false)
        : key !== undefined && keepsTag(owner, key);
    for (const owner of owners.filter((candidate) => !keeps(candidate))) {
      const remedy = path
        ? `declare the fields that lead to ${quote(path.join('.'))}`
        : key === undefined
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
    const tags = hierarchy.property === undefined ? [] : [{ key: hierarchy.property, amongKeys: true }];
    const { fields } = layoutOf(body, tags);
    if (inner ?? body.identity ?? fields.at(0)) {
      const what = inner ? 'subtypes of its own' : body.identity ? 'an id' : `the field ${fields[0].property}`;
      yield `${body.name} is a unit, which is its tag alone, but has ${what}; drop unit`;
    }
  }
}

/** The fields on the way to a nested tag must be able to read what is filled in. */
export function* tagPathMistakes(hierarchy: Hierarchy, model: Model): Iterable<string> {
  const { path, subtypes } = hierarchy;
  for (const { type, tag, inner } of path ? subtypes : []) {
    const owners = (inner ? classesWithin(inner, undefined) : [type]).map((member) => model.classModel(member));
    for (const { field, below } of owners.flatMap((owner) => stepsAlong(path!, owner, model))) {
      if (field && below.length > 0 && isOpaque(field.type, model)) {
        yield `${field.label} is on the way to the tag ${quote(tag)}, but its type may refuse an object that is made for the tag; declare it as a class or a record`;
      }
      if (!field || field.filter || mayReadValue(readableAs(field.type, model), below.length > 0 ? {} : tag, false)) {
        continue;
      }
      yield `${field.label} is on the way to the tag ${quote(tag)}, but its type cannot hold that; change the type or the path`;
    }
  }
}

/** Whether the type may read objects, but its declaration does not say which keys they need. */
function isOpaque(declared: Type, model: Model): boolean {
  const type = withoutNull(declared);
  if (['record', 'map', 'json', 'any'].includes(type.kind)) return false;
  const isByFields = type.kind === 'class' && !model.positionOf(type) && !model.classesOf(type)[0]?.value;
  return !isByFields && mayReadValue(readableAs(type, model), {}, false);
}

/** A new instance that holds another tag than its class has could never be written. */
export function* defaultTagMistakes(hierarchy: Hierarchy, model: Model): Iterable<string> {
  const key = tagKeyAmongFields(hierarchy);
  for (const { type, tag } of key === undefined ? [] : hierarchy.subtypes.filter(({ inner }) => !inner)) {
    const owner = model.classModel(type);
    const { field, property = field?.property } = layoutOf(owner).tagSlot(key!);
    const isAsInJson = !field || (field.writes && field.type.kind === 'scalar' && field.type.options.by !== 'name');
    const held = isAsInJson && property !== undefined ? quietly(() => sampleOf(owner)[property]) : undefined;
    if (!isTag(held) || held === '' || isSameTag(held, tag, hierarchy)) continue;
    yield `${owner.name} has the tag ${quote(tag)}, but a new instance holds ${quote(held)} in ${property}; make them the same`;
  }
}
