import { styleOf, type VariantSchema } from '../codecs/tags/style';
import { mustBeSent } from '../model/deduction-profile';
import type { Hierarchy } from '../model/hierarchy';
import { inlineTypeOf } from '../model/inline';
import { absentContentOf, kindsOf, mayRead } from '../model/kinds';
import { type Layout, layoutOf } from '../model/layout';
import type { Model, Position } from '../model/model';
import { isDeduced, tagPathWithin } from '../model/tag-placement';
import { partsOf, type Type } from '../model/type';
import type { Bag } from '../values';
import {
  type AllowedFallbacks,
  type Branch,
  objectSchema,
  type SchemaContext,
  taggedObject,
  type TagKey,
  tagKeyAt,
} from './context';
import { anyOf, COMPONENTS } from './dialect';
import { genericName } from './names';

/** `outer` are the tags of the hierarchies around this one. */
export function hierarchySchema(
  position: Position,
  outer: readonly TagKey[],
  allowed: AllowedFallbacks,
  context: SchemaContext,
): Bag {
  const { hierarchy, expected, args } = position;
  const branches = context.branchesOf(position, allowed);
  const identity = [expected ?? hierarchy, hierarchy.base, ...args, JSON.stringify(outer)];
  const schemaOf = (branch: Branch): Bag => branchSchema(branch, position, outer, context);
  if (branches.length === 1) return schemaOf(branches[0]);
  const isOwnMember = branches.some(({ type }) => type === expected);
  const name = expected
    ? `${isOwnMember ? 'Any' : ''}${expected.name}`
    : hierarchy.subtypes
        .map(({ type }) => type.name)
        .join('Or')
        .slice(0, 80);
  return context.define([...identity, branches.length], genericName(name, args), '', () => {
    const schemas = branches.map(schemaOf);
    if (schemas.length === 0 || mayOverlap(hierarchy, context)) return anyOf(schemas);
    const discriminator = context.dialect.isOpenApi
      ? discriminatorOf(hierarchy, branches, schemas, context)
      : undefined;
    return { ...(discriminator && { type: 'object' }), oneOf: schemas, ...(discriminator && { discriminator }) };
  });
}

/** Whether one document may fit several branches. OpenAPI 3.0 cannot constrain a position, or a key by a pattern. */
function mayOverlap(hierarchy: Hierarchy, { dialect }: SchemaContext): boolean {
  const { style, ignoreCase } = hierarchy;
  const isTagUnchecked = style.container === 'array' || (style.isKeyedByTag === true && ignoreCase);
  return isDeduced(hierarchy) || (dialect.target === 'openapi-3.0' && isTagUnchecked);
}

/** OpenAPI 3.0 has no `propertyNames`, but it can say which keys must be absent. */
function withoutPropertyNames({ propertyNames, ...schema }: Bag): Bag {
  const excluded = ((propertyNames as Bag | undefined)?.not as Bag | undefined)?.enum as string[] | undefined;
  return excluded ? { ...schema, not: anyOf(excluded.map((key) => objectSchema([[key, {}]], [key]))) } : schema;
}

function branchSchema(branch: Branch, position: Position, outer: readonly TagKey[], context: SchemaContext): Bag {
  const { hierarchy, args } = position;
  const { tag, tagSchema, tagIsOptional, type, held, isUntagged } = branch;
  const { schema: wrap, hasBareUnits } = styleOf(hierarchy);
  const path = tagPathWithin(hierarchy);
  if (path) return branch.content([...outer, tagKeyAt(path, tagSchema, !tagIsOptional)], []);
  if (!wrap) return branch.content(outer, held);
  const build = (): Bag => {
    const variant = variantOf(branch, position, context);
    const wrapper = wrap(variant, hierarchy);
    const schema = context.dialect.target === 'openapi-3.0' ? withoutPropertyNames(wrapper) : wrapper;
    if (outer.length > 0) return withOuterTags(schema, outer);
    // A wrapper has no key that could be left out, so the subtype that is assumed may stand with no wrapper.
    const mayBeBare = tagIsOptional && !isUntagged && !hierarchy.style.hasTagKey;
    return anyOf([
      ...(branch.isUnit && hasBareUnits ? [tagSchema] : []),
      schema,
      ...(mayBeBare ? [wrap({ ...variant, isUntagged: true }, hierarchy)] : []),
    ]);
  };
  if (!type) return build();
  const identity = [type, hierarchy.base ?? hierarchy, ...args, tag, tagIsOptional, isUntagged, JSON.stringify(outer)];
  return context.define(identity, `${genericName(type.name, args)}Envelope`, '', build);
}

/** One branch's envelope, with no reference around it. */
export function envelopeSchema(branch: Branch, position: Position, context: SchemaContext): Bag {
  return styleOf(position.hierarchy).schema!(variantOf(branch, position, context), position.hierarchy);
}

function variantOf(branch: Branch, position: Position, context: SchemaContext): VariantSchema {
  const { model, reading, dialect } = context;
  const body = branch.type && model.classModel(branch.type, position.args);
  return {
    ...branch,
    content: branch.content([], branch.held),
    contentMayBeEmpty: body?.value
      ? reading && (absentContentOf(body, model) === null || readsEmptyObject(body.value.type, context))
      : (reading || position.hierarchy.omitEmpty || branch.isUnit === true) && mayHaveNoKey(branch, position, context),
    refusesOtherKeys: body !== undefined && (!reading || model.undeclaredAround(position) === 'error'),
    tuple: dialect.tuple,
  };
}

/** Whether `{}` can be the branch's content. An inner hierarchy allows that only in a branch that needs no tag. */
function mayHaveNoKey({ type, inner, held }: Branch, { args }: Position, context: SchemaContext): boolean {
  const { model } = context;
  if (inner) return needsNoKey(inner.position, inner.allowed, context);
  const value = type && model.classModel(type, args).value;
  if (value) return readsEmptyObject(value.type, context);
  const around = held.map((key) => ({ key, amongKeys: false }));
  return !type || !needsKeys(layoutOf(model.classModel(type, args), around), model);
}

function needsNoKey(position: Position, allowed: AllowedFallbacks, context: SchemaContext): boolean {
  return context
    .branchesOf(position, allowed)
    .some(
      (branch) => (branch.tagIsOptional || isDeduced(position.hierarchy)) && mayHaveNoKey(branch, position, context),
    );
}

function readsEmptyObject(type: Type, context: SchemaContext): boolean {
  const { model } = context;
  if (!mayRead(kindsOf(type, model), 'object')) return false;
  if (type.kind !== 'class' && type.kind !== 'oneOf') {
    const isAround = ['nullable', 'union', 'custom', 'recursive', 'view', 'array'].includes(type.kind);
    return !isAround || partsOf(type).some((part) => readsEmptyObject(part, context));
  }
  const [position, [body]] = [model.positionOf(type), model.classesOf(type)];
  if (position) return needsNoKey(position, {}, context);
  return body.value ? readsEmptyObject(body.value.type, context) : !needsKeys(layoutOf(body), model);
}

/** Whether the class cannot be read from `{}`. An inline field needs a key only if its own type does. */
function needsKeys({ fields, owner }: Layout, model: Model): boolean {
  return fields.some((field) => {
    if (!mustBeSent(field, owner, model)) return false;
    if (field.prefix === undefined) return true;
    const type = inlineTypeOf(field, model);
    if (field.type.kind === 'nullable' || (type.kind !== 'class' && type.kind !== 'oneOf')) return false;
    return model.positionOf(type) !== undefined || needsKeys(layoutOf(model.classesOf(type)[0]), model);
  });
}

/** Lets the tags of outer hierarchies stand among a wrapper's keys. */
function withOuterTags(wrapper: Bag, outer: readonly TagKey[]): Bag {
  const { properties, required = [] } = taggedObject(outer) as { properties: Bag; required?: string[] };
  const { minProperties, maxProperties } = wrapper as { minProperties?: number; maxProperties?: number };
  return {
    ...wrapper,
    ...objectSchema(Object.entries({ ...properties, ...(wrapper.properties as Bag) }) as [string, Bag][], [
      ...required,
      ...((wrapper.required as string[] | undefined) ?? []),
    ]),
    ...(minProperties && {
      minProperties: minProperties + required.length,
      maxProperties: maxProperties! + outer.length,
    }),
  };
}

/** OpenAPI's discriminator needs a required string tag that names one definition. */
function discriminatorOf(
  { style, property }: Hierarchy,
  branches: Branch[],
  schemas: Bag[],
  { dialect }: SchemaContext,
): Bag | undefined {
  const hasStringTags = branches.every(({ tag, tagIsOptional }) => typeof tag === 'string' && !tagIsOptional);
  if (!style.hasTagKey || !hasStringTags || schemas.some(({ $ref }) => !$ref)) {
    return undefined;
  }
  const mapping = branches.flatMap(({ tags }, index) => {
    const name = (schemas[index].$ref as string).slice(dialect.refPrefix.length);
    return tags.map((tag) => [String(tag), COMPONENTS + name]);
  });
  return { propertyName: property, mapping: Object.fromEntries(mapping) as Bag };
}
