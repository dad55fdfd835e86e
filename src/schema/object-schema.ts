import { ValueText } from '../codecs/foreign/value-text';
import { type ClassModel, policyOf } from '../model/class-model';
import { mustBeSent } from '../model/deduction-profile';
import { sampleOf } from '../model/defaults';
import { type FieldModel, keyed } from '../model/field-model';
import { placesOf } from '../model/hierarchy';
import { claimsOf } from '../model/inline';
import { holdsNull, refKeyOf, takesNull } from '../model/kinds';
import { keysOf, layoutOf } from '../model/layout';
import { isMemberNullable, memberTypeOf, withMemberType } from '../model/member-types';
import { partialOf } from '../model/partial';
import { standardSchemaOf } from '../model/standard-schema';
import { tagKeyAmongFields } from '../model/tag-placement';
import { type ClassType, type SuppliedType, type Type, withoutNull } from '../model/type';
import { type Bag, setOwn } from '../values';
import {
  type Branch,
  objectSchema,
  type SchemaContext,
  type SuppliedSchema,
  taggedObject,
  type TagKey,
} from './context';
import { anyOf } from './dialect';
import { inlineSchema } from './inline-schema';
import { genericName } from './names';
import { schemaOfTags, spellingsOf } from './tag-schema';

export const ID = anyOf([{ type: 'number' }, { type: 'string' }]);

export function withReferences(schema: Bag, classes: readonly ClassModel[]): Bag {
  return classes.some(({ identity }) => identity) ? anyOf([schema, referenceSchema(classes)]) : schema;
}

export function referenceSchema(classes: readonly ClassModel[]): Bag {
  const key = refKeyOf(classes);
  return key === undefined ? ID : { ...objectSchema([[key, ID]], [key]), additionalProperties: false };
}

/** A reference to the schema of what stands inside a class's tags. `held` are the keys of the tags around it. */
export function bodySchema(
  model: ClassModel,
  tags: readonly TagKey[],
  isFallback: boolean,
  context: SchemaContext,
  held: readonly string[] = [],
): Bag {
  const bare = context.model.bareTypeOf(model.type);
  if (bare && tags.length === 0) return context.of(bare);
  const identity = [model.type, ...model.args, JSON.stringify([tags, held]), isFallback];
  const variant = tags.length === 0 ? 'Untagged' : tags.every(({ required }) => required) ? 'Tagged' : 'MaybeTagged';
  return context.define(identity, genericName(model.name, model.args), variant, () => {
    const isAdapted = context.reading ? model.adapter?.read : model.adapter?.write;
    if (isAdapted || model.value) {
      const isUnknown = isAdapted ?? model.value!.filter?.[context.reading ? 'read' : 'write'];
      return tags.length > 0 ? taggedObject(tags) : isUnknown ? {} : context.of(model.value!.type);
    }
    const byKeys = (): Bag => fieldsSchema(model, tags, held, isFallback, context);
    return model.mayBeText && tags.length === 0 ? valueTypeSchema(model, byKeys, context.reading) : byKeys();
  });
}

/** No field is required, and null clears an optional one. */
export function partialSchema(whole: ClassType, context: SchemaContext): Bag {
  const { model, reading, dialect } = context;
  const [type, args] = [model.builtAs(whole.class), whole.args];
  const owner = model.classModel(type, args);
  const tags = placesOf(type, model.positionOf(whole)?.hierarchy).flatMap(({ hierarchy, subtype }) => {
    const key = tagKeyAmongFields(hierarchy);
    const schema = schemaOfTags(spellingsOf(subtype, reading), reading && hierarchy.ignoreCase);
    return key === undefined ? [] : { key, schema: reading ? dialect.nullable(schema) : schema, required: false };
  });
  return context.define([type, ...args, 'partial'], genericName(`Partial${owner.name}`, args), '', () => {
    const schema = fieldsSchema(partialOf(owner), tags, [], false, context);
    const properties = schema.properties as Record<string, Bag>;
    for (const field of keyedFields(owner.fields, owner, context).described) {
      if (tags.some(({ key }) => key === field.key)) continue;
      const own = fieldSchema(field, false, context);
      setOwn(properties, field.key, field.optional && !reading ? dialect.nullable(own) : own);
    }
    return schema;
  });
}

/** Only its values can tell whether a class is text, so this goes by the few that can be made without any data. */
function valueTypeSchema(model: ClassModel, byKeys: () => Bag, reading: boolean): Bag {
  const [texts, sample] = [new ValueText(model.type), sampleOf(model)];
  const isNumber = texts.isNumeric();
  const text = reading && isNumber ? anyOf([{ type: 'string' }, { type: 'number' }]) : { type: 'string' };
  // Where a parser reads the text, it may have lost something, and the properties are then written in its place.
  const mayBeLossy = texts.parser !== undefined && Object.keys(sample).length > 0 && texts.hasPlainState(sample);
  if (mayBeLossy) return anyOf([text, byKeys()]);
  if (isNumber || texts.write(sample) !== undefined || texts.read('a')) return text;
  if (sample instanceof model.type && !texts.parser) return byKeys();
  return texts.parser && !(sample instanceof model.type) ? text : anyOf([text, byKeys()]);
}

function fieldsSchema(
  model: ClassModel,
  tags: readonly TagKey[],
  held: readonly string[],
  isFallback: boolean,
  context: SchemaContext,
): Bag {
  const { reading } = context;
  const layout = layoutOf(model, [
    ...tags.flatMap(({ key, inner }) => (inner ? [] : { key, amongKeys: true })),
    ...held.map((key) => ({ key, amongKeys: false })),
  ]);
  const properties = new Map(tags.map(({ key, schema }) => [key, schema]));
  const required = tags.filter((tag) => tag.required).map(({ key }) => key);
  const conditions: Bag[] = [];
  if (model.identity) properties.set(model.identity.key, ID);

  const { described, omitted } = keyedFields(layout.fields, model, context);
  for (const field of described) {
    if (tags.some(({ key }) => key === field.key)) continue;
    const isNeeded = isAlwaysThere(field, model, context);
    const keys = reading ? keysOf(field) : [field.key];
    for (const key of keys) properties.set(key, fieldSchema(field, isNeeded, context));
    if (field.tagFrom !== undefined) {
      if (!properties.has(field.tagFrom)) properties.set(field.tagFrom, {});
      conditions.push(tagFromSchema(field, isNeeded, context));
    }
    if (isNeeded && keys.length === 1) required.push(field.key);
    else if (isNeeded) conditions.push(anyOf(keys.map((key) => objectSchema([[key, {}]], [key]))));
  }

  let others: Bag | undefined;
  for (const claim of claimsOf(model, context.model).filter(({ field }) =>
    reading ? field.reads || field.writes : field.writes,
  )) {
    const isMapped = !reading || claim.field.reads;
    const part = inlineSchema(claim, isMapped && isAlwaysThere(claim.field, model, context), context, (body, own) =>
      fieldsSchema(body, own, [], false, context),
    );
    for (const [key, schema] of part.properties) properties.set(key, isMapped ? schema : { readOnly: true });
    if (isMapped) conditions.push(...part.conditions);
    others ??= isMapped ? part.others : part.others && {};
  }

  const refusesOthers = reading ? policyOf(model, isFallback) === 'error' : model.undeclared !== 'copy';
  for (const key of new Set(tags.flatMap((tag) => (tag.inner ? tag.key : [])))) {
    const inner = tags.flatMap((tag) => (tag.key === key ? tag.inner! : []));
    properties.set(key, tagHolderSchema(inner, layout.fieldAt(key), refusesOthers, context));
  }
  const unchecked = model.undeclared === 'copy' ? layout.defaultKeys() : [];
  for (const key of unchecked) if (!properties.has(key)) properties.set(key, {});
  // A field that is left out of the schema may still be in the JSON.
  const rest = omitted.length > 0 ? undefined : (others ?? (refusesOthers ? false : undefined));
  // Reading drops the keys that are only written, such as a getter's, and does not refuse them.
  for (const key of layout.writtenKeys) {
    if (!properties.has(key) && (layout.tags.has(key) || (reading && rest !== undefined))) {
      properties.set(key, layout.tags.has(key) ? {} : { readOnly: true });
    }
  }
  return {
    ...objectSchema(properties, required),
    ...(rest !== undefined && { additionalProperties: rest }),
    ...(conditions.length > 0 && { allOf: conditions }),
  };
}

/** The fields that have a key in this direction, as the caller's `amend` leaves them. */
function keyedFields(
  fields: readonly FieldModel[],
  owner: ClassModel,
  { reading, amend }: SchemaContext,
): { described: FieldModel[]; omitted: FieldModel[] } {
  const mapped = keyed(fields).filter(({ reads, writes }) => (reading ? reads : writes));
  const amended = mapped.map((field) => amend(field, owner));
  return { described: amended.flatMap((field) => field ?? []), omitted: mapped.filter((_, index) => !amended[index]) };
}

/** The object on the way to nested tags, which `field` may declare. */
function tagHolderSchema(
  tags: readonly TagKey[],
  field: FieldModel | undefined,
  refusesOthers: boolean,
  context: SchemaContext,
): Bag {
  const { model, reading, dialect } = context;
  const [tagged, type] = [
    taggedObject(tags),
    field?.[reading ? 'reads' : 'writes'] ? withoutNull(field.type) : undefined,
  ];
  const alone = { ...tagged, additionalProperties: false };
  let schema = !field && refusesOthers ? alone : tagged;
  if (type?.kind === 'class' && !model.positionOf(type) && !field!.filter) {
    const declared = bodySchema(model.classesOf(type)[0], tags, false, context);
    schema = field!.optional || type !== field!.type ? anyOf([declared, alone]) : declared;
  }
  return reading && tags.every(({ required }) => !required) ? dialect.nullable(schema) : schema;
}

function isAlwaysThere(field: FieldModel, owner: ClassModel, { reading, model }: SchemaContext): boolean {
  if (reading) return mustBeSent(field, owner, model);
  return !field.optional && !standardSchemaOf(field.type) && !(model.settings.omitNull && holdsNull(field.type, model));
}

function fieldSchema(field: FieldModel, isNeeded: boolean, context: SchemaContext): Bag {
  const { reading, dialect, model } = context;
  if (field.tagFrom !== undefined || field.filter?.[reading ? 'read' : 'write']) return {};
  const schema = context.of(field.type, { skip: !isNeeded });
  return reading && field.optional && !takesNull(field.type, model) ? dialect.nullable(schema) : schema;
}

/** Ties the field's value to the tag beside it. */
function tagFromSchema(field: FieldModel, isNeeded: boolean, context: SchemaContext): Bag {
  const { model, reading, dialect } = context;
  const tagKey = field.tagFrom!;
  const branches = outsideBranches(field.type, !isNeeded, context).map(({ branch, schema }) => {
    const properties = [[tagKey, branch.tagSchema] as const, [field.key, schema()] as const];
    return objectSchema(properties, branch.tagIsOptional ? [field.key] : [tagKey, field.key]);
  });
  // Null and an empty collection need no tag.
  const empty = withMemberSchema(field.type, anyOf([]), context);
  const noMember = reading && field.optional && !takesNull(field.type, model) ? dialect.nullable(empty) : empty;
  if (isNeeded && field.type === memberTypeOf(field.type)) return anyOf(branches);
  return anyOf([...branches, objectSchema([[field.key, noMember]], [])]);
}

/** For each tag that may stand outside a value of the type, the schema of that value. */
export function outsideBranches(
  type: Type,
  maySkip: boolean,
  context: SchemaContext,
): { branch: Branch; schema(): Bag }[] {
  const [{ model }, member] = [context, memberTypeOf(type)];
  const allowed = { null: isMemberNullable(type), skip: maySkip || withoutNull(type) !== member };
  return context.branchesOf(model.positionOf(member)!, allowed).map((branch) => {
    const content = (): Bag => withReferences(branch.content([], branch.held), model.classesOf(member));
    return { branch, schema: () => withMemberSchema(type, content(), context) };
  });
}

function withMemberSchema(type: Type, schema: Bag, context: SchemaContext): Bag {
  const member: SuppliedType & SuppliedSchema = { kind: 'supplied', item: memberTypeOf(type), schema: () => schema };
  return context.of(withMemberType(type, member));
}
