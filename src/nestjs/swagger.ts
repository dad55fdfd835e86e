// Puts the mapper's schemas into a Swagger document, and leads each reference to the schema of its direction.
import { t } from '../declare/t';
import type { TypeRef } from '../declare/types';
import { ModelError } from '../errors';
import { type Mapper, optionsOfMapper } from '../mapper';
import type { ClassModel } from '../model/class-model';
import type { Model } from '../model/model';
import type { Amend } from '../schema/context';
import { COMPONENTS, type Target } from '../schema/dialect';
import { buildJsonSchema } from '../schema/json-schema';
import { type Bag, isKeyed, isObject } from '../values';
import { classesBehind, classNamed, modelOf } from './swagger-classes';
import { documentedField } from './swagger-fields';
import { swaggerNameOf, swaggerSchemasOf } from './swagger-metadata';
import { withSwaggerProperties } from './swagger-properties';

type Direction = 'fromJson' | 'toJson';
type Schemas = ReadonlyMap<string, Bag>;

const SUBSCHEMAS = ['items', 'prefixItems', 'additionalProperties', 'propertyNames', 'not', 'oneOf', 'anyOf', 'allOf'];

/** What the mapper says in one direction. */
interface Description {
  readonly classes: readonly ClassModel[];
  readonly definitions: Schemas;
  readonly roots: readonly Bag[];
  /** By Swagger's name for a class, the schema that takes its place. */
  readonly replacements: Map<string, Bag>;
}

/**
 * A copy of a Swagger document in which `types`, and all they reach, are described as the mapper maps them.
 * Requests lead to what is read (`Dog`), and responses to what is written (`DogOutput`).
 * The schemas are in the document's own version of OpenAPI.
 */
export function withSchemas<Document>(document: Document, mapper: Mapper, types: readonly TypeRef[]): Document {
  if (!isKeyed(document) || !optionsOfMapper(mapper) || !Array.isArray(types)) {
    throw new ModelError(
      'withSchemas takes a document, a mapper and a list; write withSchemas(document, mapper, [Pet])',
    );
  }
  const { components, ...rest } = JSON.parse(JSON.stringify(document)) as Bag;
  const { schemas = {}, ...shared } = (components ?? {}) as Bag;
  const target = /^3\.[1-9]/.test(String(rest.openapi)) ? 'openapi-3.1' : 'openapi-3.0';
  const model = modelOf(mapper);
  const own = Object.keys(schemas as Bag);
  const reached = [true, false].flatMap((reading) => classesBehind(model, types, reading).map(({ type }) => type));
  const unseen = [...new Set(reached)].filter((type) => !own.includes(swaggerNameOf(type)));
  const swagger = new Map([...swaggerSchemasOf(unseen), ...Object.entries(schemas as Record<string, Bag>)]);
  const text = JSON.stringify([rest, shared, [...swagger.values()]]);
  const isNamed = (name: string): boolean => own.includes(name) || text.includes(`"${COMPONENTS}${name}"`);
  const [fromJson, toJson] = [true, false].map((reading) => describe(model, types, reading, target, isNamed));
  // A type that is no class, such as a generic, is referred to by the name of its schema for reading.
  for (const [index, { $ref }] of fromJson.roots.entries()) {
    const name = ($ref as string | undefined)?.slice(COMPONENTS.length);
    if (name === undefined || swagger.has(name) || fromJson.replacements.has(name)) continue;
    for (const { replacements, roots } of [fromJson, toJson]) replacements.set(name, roots[index]);
  }
  const linker = new Linker(swagger, own, { fromJson, toJson });
  const [linkedRest, linkedShared] = [linker.linkDocument(rest), linker.linkDocument(shared)];
  return { ...linkedRest, components: { ...linkedShared, schemas: linker.finish() } } as Document;
}

/** `isNamed` tells whether Swagger's part of the document has a schema of this name, or refers to one. */
function describe(
  model: Model,
  types: readonly TypeRef[],
  reading: boolean,
  target: Target,
  isNamed: (name: string) => boolean,
): Description {
  const classes = classesBehind(model, types, reading);
  const known = classes.map(({ type }) => type).filter((type) => isNamed(swaggerNameOf(type)));
  // Builds all the schemas in one call, so that no two definitions share a name. The two `String` items ensure that
  // OpenAPI 3.0 describes the tuple's items with an `anyOf` list, however few types there are.
  const all = t.tuple([String, String, ...types, ...known]);
  const amend: Amend = (field, owner) => documentedField(field, owner, model);
  const { prefixItems, items, components } = buildJsonSchema(model.types.resolve(all), model, {
    reading,
    target,
    amend,
  });
  const schemas = ((prefixItems ?? (items as Bag).anyOf) as Bag[]).slice(2);
  return {
    classes,
    definitions: new Map(Object.entries((components as { schemas: Record<string, Bag> } | undefined)?.schemas ?? {})),
    roots: schemas.slice(0, types.length),
    replacements: new Map(known.map((type, index) => [swaggerNameOf(type), schemas[types.length + index]])),
  };
}

/** Builds the new components as references lead to them, so that none dangles. */
class Linker {
  private readonly schemas = new Map<string, Bag>();
  private readonly names = new Map<string, string>();
  /** The names of Swagger's schemas that the mapper does not replace. They keep their names. */
  private readonly kept: string[];

  constructor(
    private readonly swagger: Schemas,
    /** The names that were in the document. Swagger's other schemas are added only where something refers to them. */
    own: readonly string[],
    private readonly descriptions: Record<Direction, Description>,
  ) {
    this.kept = own.filter((name) => !this.isReplaced(name));
  }

  /** A callback is a request that the server sends, so the directions change places in it. */
  linkDocument(part: Bag, direction: Direction = 'fromJson'): Bag {
    const opposite = direction === 'fromJson' ? 'toJson' : 'fromJson';
    return mapValues(part, (inner, key) => {
      if (!isObject(inner) || key === 'example' || key === 'examples') return inner;
      if (key === 'schema') return this.fromSwagger(inner, direction);
      if (Array.isArray(inner)) return Object.values(this.linkDocument(inner, direction));
      return this.linkDocument(inner, ['responses', 'callbacks', 'webhooks'].includes(key) ? opposite : direction);
    });
  }

  /** Adds what no operation refers to, and gives all the schemas. */
  finish(): Bag {
    for (const name of this.kept) this.swaggerTarget(name, 'fromJson');
    for (const direction of ['fromJson', 'toJson'] as const) {
      for (const root of this.descriptions[direction].roots) this.fromMapper(root, direction);
    }
    return Object.fromEntries(this.schemas);
  }

  private fromSwagger(schema: Bag, direction: Direction): Bag {
    return relinked(schema, (name) => this.swaggerTarget(name, direction));
  }

  private fromMapper(schema: Bag, direction: Direction): Bag {
    return relinked(schema, (name) => this.mapperTarget(name, direction));
  }

  private swaggerTarget(name: string, direction: Direction): Bag {
    const replacement = this.descriptions[direction].replacements.get(name);
    if (replacement) return this.fromMapper(replacement, direction);
    const schema = this.swagger.get(name);
    if (!schema) return { $ref: COMPONENTS + name };
    // A wrapper around a mapped class differs by direction, as that class does.
    const side = direction === 'toJson' && !this.reachesReplaced(name, new Set()) ? 'fromJson' : direction;
    const build = (): Bag => this.fromSwagger(schema, side);
    const keepsName = side === 'fromJson' && this.kept.includes(name);
    const wanted = side === 'fromJson' ? name : `${name}Output`;
    return this.define(`swagger ${side} ${name}`, () => (keepsName ? name : this.freeName(wanted)), build);
  }

  private mapperTarget(name: string, direction: Direction): Bag {
    const { definitions, classes } = this.descriptions[direction];
    const build = (): Bag => {
      const schema = this.fromMapper(definitions.get(name)!, direction);
      const model = classNamed(name, classes, direction === 'fromJson');
      const link = (part: Bag): Bag => this.fromSwagger(part, direction);
      const isPartial = name.startsWith(`Partial${model?.name}`);
      return model ? withSwaggerProperties(schema, model, { swagger: this.swagger, link, isPartial }) : schema;
    };
    return this.define(`mapper ${direction} ${name}`, () => this.freeName(name), build);
  }

  private define(identity: string, chooseName: () => string, build: () => Bag): Bag {
    if (!this.names.has(identity)) {
      const name = chooseName();
      this.names.set(identity, name);
      this.schemas.set(name, {}).set(name, build());
    }
    return { $ref: COMPONENTS + this.names.get(identity)! };
  }

  private freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.schemas.has(name) || this.kept.includes(name); count++) name = `${wanted}${count}`;
    return name;
  }

  private isReplaced(name: string): boolean {
    return Object.values(this.descriptions).some(({ replacements }) => replacements.has(name));
  }

  private reachesReplaced(name: string, seen: Set<string>): boolean {
    if (this.isReplaced(name)) return true;
    if (seen.has(name)) return false;
    seen.add(name);
    const reached: string[] = [];
    relinked(this.swagger.get(name) ?? {}, (inner) => {
      reached.push(inner);
      return {};
    });
    return reached.some((inner) => this.reachesReplaced(inner, seen));
  }
}

/** A copy of a schema in which each reference to a component is replaced by its target. */
function relinked(schema: Bag, targetOf: (name: string) => Bag): Bag {
  const follow = (ref: unknown): Bag | undefined =>
    typeof ref === 'string' && ref.startsWith(COMPONENTS) ? targetOf(ref.slice(COMPONENTS.length)) : undefined;
  const part = (inner: unknown): unknown =>
    Array.isArray(inner) ? inner.map(part) : isObject(inner) ? relinked(inner, targetOf) : inner;
  const copy = mapValues(schema, (inner, keyword) => {
    if (!isObject(inner)) return inner;
    if (keyword === 'properties' || keyword === 'patternProperties') return mapValues(inner, part);
    if (keyword === 'discriminator' && isObject(inner.mapping)) {
      return { ...inner, mapping: mapValues(inner.mapping, (ref) => follow(ref)?.$ref ?? ref) };
    }
    return SUBSCHEMAS.includes(keyword) ? part(inner) : inner;
  });
  const target = follow(schema.$ref);
  if (target) delete copy.$ref;
  return { ...copy, ...target };
}

function mapValues(bag: Bag, change: (value: unknown, key: string) => unknown): Bag {
  return Object.fromEntries(Object.entries(bag).map(([key, value]) => [key, change(value, key)]));
}
