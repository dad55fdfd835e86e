// What a model is made of while features are applied to it, and what the properties know about it afterwards.
import type { FieldOptions, MapperOptions, Mapping, MappingOptions, PolymorphicOptions, Tag } from 'polymapper';

/** A type, and a maker of values that fit it. */
export interface Part {
  type: any;
  make(): unknown;
  isRecord?: boolean;
  isNullable?: boolean;
}

export interface Field {
  owner: Member;
  property: string;
  part: Part;
  options: FieldOptions;
  declaredAs: 'field' | 'transient' | 'nothing';
  /** What the constructor puts in the property. */
  initial?: string;
  /** It may lead back to its owner, so deep values leave it out. */
  isRecursive?: boolean;
  /** While it is undeclared, it holds an object whose `toJSON` censors a value of its part. */
  isBehindToJson?: boolean;
  /** A mapped type has not kept it. */
  isLeftOut?: boolean;
}

export interface Member {
  family: Family;
  type: new () => any;
  /** The subclass that `as` names. */
  substitute?: new () => any;
  parent?: Member;
  tag?: Tag;
  subType?: { tag?: Tag[]; unit?: boolean };
  options: MappingOptions;
  fields: Field[];
}

/** A class on its own, or a base with its subtypes. */
export interface Family {
  model: Model;
  base: Member;
  subtypes: Member[];
  options: PolymorphicOptions;
  isOneOf?: boolean;
  /** As a `t.oneOf`, it also has an entry that is no class. */
  hasListEntry?: boolean;
  /** Deduction tells its subtypes apart by the value under one key, and not by their keys. */
  deducedBy?: 'literal' | 'kind';
  argument?: Part;
}

/** A property that may hold stored plain JSON in place of a value of its part. */
export interface Column {
  owner: new () => object;
  property: string;
  part(): Part;
}

export interface Model {
  options: MapperOptions & { mappings: Mapping[] };
  /** As under `useDefineForClassFields`: a new instance has every property, if only as undefined. */
  definesFields: boolean;
  families: Family[];
  members: Member[];
  /** A number below `count`, by the plan's dice. */
  roll(count: number): number;
  /** Whatever an adapter was handed that is not plain JSON. */
  impurities: unknown[];
  /** What must wait until every class has its mapping, as a mapped type must. */
  afterMappings: (() => void)[];
  columns: Column[];
  /** The plain objects that were made for a `t.partial`, each with its class. */
  partials: Map<object, Member>;
  /** The objects that were made for a type with fixed keys, other than a member's. */
  shaped: Set<object>;
  /** The values that were made for a view. */
  viewed: unknown[];
  /** The objects that were made with a censoring `toJSON`. */
  owners: any[];
  /** The values that a `t.custom` adapter was asked to write. */
  adapted: unknown[];
}

/** The groups that every call names. */
export const CALL = { groups: ['user'] };

export const pick = <T>(model: Model, choices: readonly T[]): T => choices[model.roll(choices.length)];

export function addMember(family: Family, name: string, parent?: Member): Member {
  const type = class extends (parent?.type ?? class {}) {
    constructor() {
      super();
      for (const { property, initial } of member.fields) {
        if (initial || family.model.definesFields) (this as any)[property] = initial;
      }
    }
  };
  Object.defineProperty(type, 'name', { value: name });
  const member: Member = { family, type, parent, options: {}, fields: [] };
  family.model.members.push(member);
  return member;
}

/** Adds a required field, unless the class already has the property. */
export function addField(owner: Member, property: string, part: Part): Field | undefined {
  if (fieldsOf(owner).some((field) => field.property === property)) return undefined;
  const field: Field = { owner, property, part, options: {}, declaredAs: 'field' };
  owner.fields.push(field);
  return field;
}

export const fieldsOf = (member: Member): Field[] => [...(member.parent?.fields ?? []), ...member.fields];

export const optionsOf = (member: Member): MappingOptions => {
  const { naming, undeclared } = member.family.model.options;
  return { naming, undeclared, ...member.parent?.options, ...member.options };
};

export const builtAs = ({ type, substitute }: Member) => substitute ?? type;

export const memberOf = (model: Model, value: object) =>
  model.partials.get(value) ??
  model.members.find((member) =>
    [member.type.prototype, builtAs(member).prototype].includes(Object.getPrototypeOf(value)),
  );

export function keyOf({ property, options }: Field, member: Member): string {
  const { naming } = optionsOf(member);
  if (options.name !== undefined) return options.name;
  if (naming === 'PascalCase') return property[0].toUpperCase() + property.slice(1);
  return naming === 'snake_case' ? property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) : property;
}

/** The key of the class's id, if it has an identity. */
export function idKeyOf(member: Member): string | undefined {
  const { identity } = optionsOf(member);
  return typeof identity === 'object' ? identity.key : identity === true ? '@id' : identity || undefined;
}

export const isId = (field: Field, member: Member) =>
  field.declaredAs === 'field' && !field.options.inline && keyOf(field, member) === idKeyOf(member);

export function isHidden({ declaredAs, options }: Field, direction: 'fromJson' | 'toJson'): boolean {
  const isOutOfGroup = options.groups?.some((group) => CALL.groups.includes(group)) === false;
  return declaredAs === 'transient' || isOutOfGroup || (options.only ?? direction) !== direction;
}

/** Whether the manual promises that the field survives a round trip. */
export function isCarried(field: Field, member: Member): boolean {
  if (field.declaredAs === 'nothing') return (optionsOf(member).undeclared ?? 'copy') === 'copy';
  return !isHidden(field, 'fromJson') && !isHidden(field, 'toJson');
}
