// What a model is made of while features are applied to it, and what the properties know about it afterwards.
import type { FieldOptions, MapperOptions, Mapping, MappingOptions, PolymorphicOptions, Tag } from 'polymapper';

/** A type, and a maker of values that fit it. */
export interface Part {
  type: any;
  make(): unknown;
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
}

export interface Member {
  family: Family;
  type: new () => any;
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
  argument?: Part;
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

export const memberOf = (model: Model, value: object) =>
  model.members.find(({ type }) => Object.getPrototypeOf(value) === type.prototype);

export function keyOf({ property, options }: Field, member: Member): string {
  const { naming } = optionsOf(member);
  if (options.name !== undefined) return options.name;
  if (naming === 'PascalCase') return property[0].toUpperCase() + property.slice(1);
  return naming === 'snake_case' ? property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) : property;
}

export function isHidden({ declaredAs, options }: Field, direction: 'fromJson' | 'toJson'): boolean {
  const isOutOfGroup = options.groups?.some((group) => CALL.groups.includes(group)) === false;
  return declaredAs === 'transient' || isOutOfGroup || (options.only ?? direction) !== direction;
}

/** Whether the manual promises that the field survives a round trip. */
export function isCarried(field: Field, member: Member): boolean {
  if (field.declaredAs === 'nothing') return (optionsOf(member).undeclared ?? 'copy') === 'copy';
  return !isHidden(field, 'fromJson') && !isHidden(field, 'toJson');
}
