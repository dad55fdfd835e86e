import { scalarOf } from '../codecs/scalars';
import type { Tag } from '../declare/types';
import { ModelError } from '../errors';
import { Checker } from '../model/checker';
import { isScalarKey, kindsOf, listIdsOf, mayRead } from '../model/kinds';
import { memberTypeOf } from '../model/member-types';
import type { Model, Position } from '../model/model';
import type { ClassType, OneOfType, SuppliedType, Type } from '../model/type';
import { membersOf } from '../model/unions';
import { type Bag, isSameJson } from '../values';
import { quote } from '../wording';
import { branchesOf } from './branches';
import {
  type AllowedFallbacks,
  type Amend,
  type Branch,
  objectSchema,
  type SchemaContext,
  type SuppliedSchema,
} from './context';
import { anyOf, type Dialect, dialectOf, type Target } from './dialect';
import { hierarchySchema } from './hierarchy-schema';
import { Names } from './names';
import { bodySchema, ID, outsideBranches, partialSchema, referenceSchema, withReferences } from './object-schema';
import { ruleSchema } from './rule-schema';

export interface SchemaRequest {
  readonly reading: boolean;
  readonly target: Target;
  /** The call's `tag`, which takes the place of the outermost one. */
  readonly tag?: Tag;
  /** Given for a Standard JSON Schema, whose reader merges the definitions of many. */
  readonly sharedNames?: Names;
  readonly amend?: Amend;
}

/** A generic class that uses itself with ever larger arguments makes ever longer names, and has no finite schema. */
const LONGEST_NAME = 500;

export function buildJsonSchema(type: Type, model: Model, request: SchemaRequest): Bag {
  const { reading, target, tag, sharedNames, amend = (field) => field } = request;
  new Checker(model, reading ? 'reading' : 'writing')[tag === undefined ? 'check' : 'checkWithOutsideTag'](type);
  const builder = new Builder(
    model,
    reading,
    dialectOf(target, sharedNames !== undefined),
    amend,
    sharedNames ?? new Names(),
  );
  // A copy, so that no two parts are the same object for a caller that edits the schema.
  return JSON.parse(JSON.stringify(builder.document(type, tag))) as Bag;
}

class Builder implements SchemaContext {
  private readonly definitions = new Map<string, Bag>();
  private readonly reused = new Set<string>();

  constructor(
    readonly model: Model,
    readonly reading: boolean,
    readonly dialect: Dialect,
    readonly amend: Amend,
    private readonly names: Names,
  ) {}

  /** The root's own definition stands at the top, and among the others only if they refer to it. */
  document(type: Type, tag: Tag | undefined): Bag {
    let root = tag === undefined ? this.of(type) : this.withTag(type, tag);
    if (typeof root.$ref === 'string') {
      const name = root.$ref.slice(this.dialect.refPrefix.length);
      root = this.definitions.get(name)!;
      if (!this.reused.has(name)) this.definitions.delete(name);
    }
    const { $schema, ...rest } = this.dialect.document(
      this.definitions.size > 0 ? Object.fromEntries(this.definitions) : undefined,
    );
    return { $schema, ...(root.$ref ? { allOf: [root] } : root), ...rest };
  }

  define(identity: readonly unknown[], wanted: string, variant: string, build: () => Bag): Bag {
    if (wanted.length > LONGEST_NAME) {
      throw new ModelError(
        `${wanted.slice(0, 40)}… uses itself with ever larger type arguments, so it has no schema; use t.json at some depth`,
      );
    }
    const { groups, version } = this.model.settings;
    const view = [this.reading, JSON.stringify([groups, version])];
    const name = this.names.nameOf(
      [...identity, ...view],
      this.model,
      this.reading ? wanted : `${wanted}Output`,
      variant,
    );
    if (this.definitions.has(name)) this.reused.add(name);
    else this.definitions.set(name, {}).set(name, build());
    return { $ref: this.dialect.refPrefix + name };
  }

  of(type: Type, allowed: AllowedFallbacks = {}): Bag {
    const item = (part: Type): Bag => this.of(part, { skip: true });
    switch (type.kind) {
      case 'scalar':
        return scalarOf(type).schema(this.reading, this.dialect.isOpenApi);
      case 'nullable': {
        const schema = this.of(type.item, { ...allowed, null: true });
        return isSameJson(schema, anyOf([])) ? this.dialect.nullSchema : this.dialect.nullable(schema);
      }
      case 'array':
      case 'set': {
        const items = item(type.item);
        const list = this.withListIds({ type: 'array', items }, type);
        if (!this.reading || !('orOne' in type)) return list;
        const mayClash = (['array', 'null'] as const).some((kind) => mayRead(kindsOf(type.item, this.model), kind));
        const others = anyOf([{ type: 'array', items: {} }, this.dialect.nullSchema]);
        return anyOf([list, mayClash ? { allOf: [items], not: others } : items]);
      }
      case 'tuple':
        return this.dialect.tuple(
          type.items.map((part) => this.of(part)),
          type.rest && item(type.rest),
        );
      case 'record':
        return this.withListIds({ type: 'object', additionalProperties: item(type.item) }, type);
      case 'map':
        return this.mapSchema(type.key, item(type.key), item(type.item));
      case 'union':
        return anyOf(membersOf(type.members, this.model).map((member) => this.of(member, allowed)));
      case 'custom':
        return this.of(type.wire, { skip: allowed.skip });
      case 'rule':
        return ruleSchema(type, this);
      case 'view':
        return this.of(type.item, allowed);
      case 'ref':
        return this.reading ? this.of(type.item) : referenceSchema(this.model.classesOf(type.item));
      case 'partial':
        return partialSchema(type.item as ClassType, this);
      case 'supplied':
        return (type as SuppliedType & SuppliedSchema).schema(this);
      case 'recursive':
        return this.define([type, allowed.null, allowed.skip], 'Recursive', '', () => this.of(type.item, allowed));
      case 'class':
      case 'oneOf':
        return this.classSchema(type, allowed);
      case 'json':
      case 'any':
      case 'unbound':
      case 'invalid':
        return {};
    }
  }

  branchesOf(position: Position, allowed: AllowedFallbacks): Branch[] {
    return branchesOf(position, allowed, this);
  }

  private withTag(type: Type, tag: Tag): Bag {
    const { hierarchy } = this.model.positionOf(memberTypeOf(type))!;
    const subtype = hierarchy.find(tag);
    const found = outsideBranches(type, false, this).find(
      ({ branch }) => !branch.isUntagged && hierarchy.find(branch.tag) === subtype,
    );
    if (found) return found.schema();
    throw new ModelError(
      `no class has the tag ${quote(tag)} here, so there is no schema for it; correct the option tag`,
    );
  }

  private classSchema(type: ClassType | OneOfType, allowed: AllowedFallbacks): Bag {
    const [position, classes] = [this.model.positionOf(type), this.model.classesOf(type)];
    return withReferences(
      position ? hierarchySchema(position, [], allowed, this) : bodySchema(classes[0], [], false, this),
      classes,
    );
  }

  /** .NET gives a collection an id, wraps a list in `$values` to hold that id, and refers to the collection later. */
  private withListIds(collection: Bag, type: Type): Bag {
    const ids = this.reading ? listIdsOf(type, this.model) : undefined;
    if (!ids) return collection;
    const only = (key: string, schema: Bag, ...others: [string, Bag][]): Bag => ({
      ...objectSchema([...others, [key, schema]], [key]),
      additionalProperties: false,
    });
    const forms =
      collection.type === 'array'
        ? [collection, only('$values', collection, [ids.key, {}])]
        : [{ ...collection, properties: { [ids.key]: {} } }];
    return anyOf([...forms, only(ids.ref!, ID)]);
  }

  private mapSchema(keyType: Type, key: Bag, item: Bag): Bag {
    const pairs = { type: 'array', items: this.dialect.tuple([key, item]) };
    if (!isScalarKey(keyType, this.model)) return pairs;
    const names = this.dialect.target === 'openapi-3.0' ? undefined : keyNames(key);
    const object = { type: 'object', ...(names && { propertyNames: names }), additionalProperties: item };
    return this.reading ? anyOf([object, pairs]) : object;
  }
}

/** What a map's scalar keys look like as the keys of an object. */
function keyNames(key: Bag): Bag | undefined {
  if (Array.isArray(key.enum)) return { enum: key.enum.map(String) };
  if (key.type === 'boolean') return { enum: ['true', 'false'] };
  if (key.type === 'integer') return { pattern: '^-?\\d+$' };
  if (key.type === 'number') return { pattern: '^-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?$' };
  return key.type === 'string' && Object.keys(key).length > 1 ? key : undefined;
}
