import { styleOf, type VariantSchema } from '../codecs/tags/style';
import { mustBeSent } from '../model/deduction-profile';
import type { Hierarchy } from '../model/hierarchy';
import { layoutOf } from '../model/layout';
import type { Position } from '../model/model';
import { isDeduced, tagKeyAmongFields } from '../model/tag-placement';
import type { Bag } from '../values';
import {
  type AllowedFallbacks,
  type Branch,
  objectSchema,
  type SchemaContext,
  taggedObject,
  type TagKey,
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
    if (isDeduced(hierarchy) || schemas.length === 0) return anyOf(schemas);
    const discriminator = context.dialect.isOpenApi
      ? discriminatorOf(hierarchy, branches, schemas, context)
      : undefined;
    return { ...(discriminator && { type: 'object' }), oneOf: schemas, ...(discriminator && { discriminator }) };
  });
}

function branchSchema(branch: Branch, position: Position, outer: readonly TagKey[], context: SchemaContext): Bag {
  const { hierarchy, args } = position;
  const { tag, tagSchema, tagIsOptional, type, held, isUntagged } = branch;
  const { schema: wrap, hasBareUnits } = styleOf(hierarchy);
  if (tagKeyAmongFields(hierarchy) !== undefined) {
    return branch.content([...outer, { key: hierarchy.property!, schema: tagSchema, required: !tagIsOptional }], []);
  }
  if (!wrap) return branch.content(outer, held);
  const build = (): Bag => {
    const schema = wrap(variantOf(branch, position, context), hierarchy);
    if (context.dialect.target === 'openapi-3.0') delete schema.propertyNames;
    if (outer.length > 0) return withOuterTags(schema, outer);
    return branch.isUnit && hasBareUnits ? anyOf([tagSchema, schema]) : schema;
  };
  if (!type) return build();
  const identity = [type, hierarchy.base ?? hierarchy, ...args, tag, tagIsOptional, isUntagged, JSON.stringify(outer)];
  return context.define(identity, `${genericName(type.name, args)}Envelope`, '', build);
}

function variantOf(branch: Branch, position: Position, { model, reading, dialect }: SchemaContext): VariantSchema {
  const body = branch.type && model.classModel(branch.type, position.args);
  const around = branch.held.map((key) => ({ key, inline: false }));
  return {
    ...branch,
    content: branch.content([], branch.held),
    contentMayBeEmpty:
      (reading || position.hierarchy.omitEmpty || branch.isUnit === true) &&
      !body?.value &&
      !(body && layoutOf(body, around).fields.some((field) => mustBeSent(field, body, model))),
    refusesOtherKeys: body !== undefined && (!reading || model.undeclaredAround(position) === 'error'),
    tuple: dialect.tuple,
  };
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
