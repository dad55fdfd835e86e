import type { MappingRecord } from '../declare/mapping';
import type { FieldOptions, MappingOptions, PolymorphicOptions, SubTypeOptions } from '../declare/options';
import { type Access, type MemberRecord, recordsOf } from '../declare/registry';
import { isOptions } from '../declare/type-spec';
import type { Tag } from '../declare/types';
import { type Bag, type Class, isObject, nameOf } from '../values';
import { suggest } from '../wording';
import * as is from './option-rules';

/** What decorators and mappings say about one class, leaving its ancestors aside. */
export interface Declaration {
  readonly type: Class;
  options: Omit<MappingOptions, 'fields' | 'transient' | 'polymorphic' | 'subType' | 'postConstruct'>;
  polymorphic?: PolymorphicOptions;
  subType?: SubTypeDeclaration;
  readonly members: Map<string, FieldDeclaration | 'transient'>;
  /** By method name, so that an overridden method runs once. */
  readonly hooks: Map<unknown, (instance: object) => void>;
  readonly mistakes: string[];
}

export type SubTypeDeclaration = SubTypeOptions & { tag?: Tag | readonly Tag[] };

export interface FieldDeclaration extends Pick<MemberRecord, 'typed' | 'designType' | 'access'> {
  readonly options: FieldOptions;
  /** A mapped type, such as `PickType`, has kept it from another class. */
  readonly isCarried?: boolean;
  /** Its storage is set up by the constructor: a `#private` or `accessor` field. */
  readonly needsConstructor?: boolean;
}

const ON_ODD_TAG = is.either(is.among('error', 'null', 'skip'), is.rule('() => SomeClass', is.FUNCTION.holds));

export const POLYMORPHIC_RULES: is.Rules = {
  style: is.among('property', 'adjacent', 'wrapper-object', 'wrapper-array', 'deduce'),
  property: is.STRING,
  path: is.rule('an array of one or more keys', (path) => is.STRINGS.holds(path) && (path as string[]).length > 0),
  content: is.either(is.STRING, is.FUNCTION),
  omitEmpty: is.BOOLEAN,
  ignoreCase: is.BOOLEAN,
  defaultTag: is.TAG,
  onMissing: ON_ODD_TAG,
  onUnknown: ON_ODD_TAG,
  onAmbiguous: is.among('error', 'first'),
};

const TAGS = is.rule(
  'an array of tags',
  (tags) => is.arrayOf('tags', is.TAG).holds(tags) && (tags as Tag[]).length > 0,
);

export const SUBTYPE_RULES: is.Rules = {
  tag: is.either(is.TAG, TAGS),
  unit: is.BOOLEAN,
  aliases: is.arrayOf('tags', is.TAG),
  when: is.FUNCTION,
};

const FIELD_RULES: is.Rules = {
  name: is.STRING,
  aliases: is.STRINGS,
  optional: is.BOOLEAN,
  tagFrom: is.STRING,
  inline: is.either(is.BOOLEAN, is.STRING),
  only: is.DIRECTION,
  groups: is.STRINGS,
};

const CLASS_RULES: is.Rules = {
  fields: is.OPTIONS,
  transient: is.STRINGS,
  naming: is.NAMING,
  undeclared: is.UNDECLARED,
  value: is.STRING,
  create: is.either(is.among('new', 'bypass'), is.FUNCTION),
  adapter: is.rule('an object with a read function, a write function or both', (adapter) => {
    const halves = isObject(adapter) ? [adapter.read, adapter.write].filter((half) => half !== undefined) : [];
    return halves.length > 0 && halves.every(is.FUNCTION.holds);
  }),
  as: is.rule('() => SomeSubclass', is.FUNCTION.holds),
  upgrade: is.FUNCTION,
  identity: is.either(
    is.BOOLEAN,
    is.STRING,
    is.rule(
      '{ key, ref } with two different strings',
      (form) =>
        isObject(form) &&
        Object.keys(form).length === 2 &&
        is.STRINGS.holds([form.key, form.ref]) &&
        form.key !== form.ref,
    ),
  ),
};

const MAPPING_RULES: is.Rules = {
  ...CLASS_RULES,
  polymorphic: is.either(is.STRING, is.OPTIONS),
  subType: is.either(is.TAG, TAGS, is.OPTIONS),
  postConstruct: is.FUNCTION,
};

/** Lays the mappings, in order, over the class's decorators. */
export function declarationOf(type: Class, mappings: readonly MappingRecord[]): Declaration {
  const declaration: Declaration = { type, options: {}, members: new Map(), hooks: new Map(), mistakes: [] };
  const { members, classes } = recordsOf(type);
  for (const member of members) addMember(declaration, member);
  for (const [index, { decorator, options, misplaced }] of classes.entries()) {
    const where = `${nameOf(type)}: @${decorator}`;
    const isRepeat = decorator !== 'Mapped' && classes.findIndex((other) => other.decorator === decorator) < index;
    if (misplaced) declaration.mistakes.push(`${where} is on a member; put it on the class`);
    else if (isRepeat) {
      declaration.mistakes.push(
        `${where} is there twice; keep one, with a list of tags (or aliases, which are rewritten as the main tag)`,
      );
    } else addOptions(declaration, options, decorator === 'Mapped' ? CLASS_RULES : MAPPING_RULES, where);
  }
  for (const { options } of mappings) addOptions(declaration, options, MAPPING_RULES, `${nameOf(type)}: mapping()`);
  return declaration;
}

/** Later options win. Each half of an adapter counts as an option of its own, so that adding `read` keeps a masking `write`. */
export function laidOver(earlier: Declaration['options'], later: Declaration['options']): Declaration['options'] {
  const [first, second] = [earlier.adapter, later.adapter];
  if (!first || !second) return { ...earlier, ...later };
  const read = second.read?.bind(second) ?? first.read?.bind(first);
  const write = second.write?.bind(second) ?? first.write?.bind(first);
  return { ...earlier, ...later, adapter: { read, write } };
}

function addOptions(declaration: Declaration, given: unknown, rules: is.Rules, where: string): void {
  const { mistakes, members } = declaration;
  const checked = is.checkedOptions<MappingOptions>(given, rules, where, mistakes);
  const { fields = {}, transient = [], polymorphic, subType, postConstruct, ...options } = checked;
  declaration.options = laidOver(declaration.options, options);
  if (polymorphic !== undefined) {
    const spelled = isOptions(polymorphic) ? polymorphic : { property: polymorphic };
    const valid = is.checkedOptions<PolymorphicOptions>(spelled, POLYMORPHIC_RULES, where, mistakes);
    declaration.polymorphic = { ...declaration.polymorphic, ...valid };
  }
  if (subType !== undefined) {
    const spelled = isOptions(subType) ? subType : { tag: subType };
    const valid = is.checkedOptions<SubTypeDeclaration>(spelled, SUBTYPE_RULES, where, mistakes);
    declaration.subType = { ...declaration.subType, ...valid };
  }
  if (postConstruct) declaration.hooks.set({}, postConstruct);
  for (const [property, field] of Object.entries(fields)) {
    const { type: ref, ...rest }: { type: unknown } = isOptions(field) && 'type' in field ? field : { type: field };
    const earlier = members.get(property);
    const kept = earlier === 'transient' ? undefined : earlier;
    const added = is.checkedOptions<FieldOptions>(rest, FIELD_RULES, `${where}, field ${property}`, mistakes);
    members.set(property, { ...kept, typed: { ref }, options: { ...kept?.options, ...added } });
  }
  for (const property of transient) members.set(property, 'transient');
}

function addMember({ type, members, hooks, mistakes }: Declaration, member: MemberRecord): void {
  const { decorator, access, placement } = member;
  const where = `${nameOf(type)}.${String(member.property)}: @${decorator}`;
  const misplaced = misplacement(member);
  const property = member.property as string;
  if (misplaced) {
    mistakes.push(`${where} ${misplaced}`);
  } else if (decorator === 'PostConstruct') {
    hooks.set(access ?? property, (instance) => methodOf(instance, property, access).call(instance));
  } else if (members.has(property)) {
    mistakes.push(`${where} meets another @Field or @Transient; keep one`);
  } else if (decorator === 'Transient') {
    members.set(property, 'transient');
  } else if (!member.typed && isEnum(member.options)) {
    mistakes.push(
      `${where} is given an object that has none of its options; for an enum, write @Field(t.enum(MyEnum))`,
    );
  } else {
    const options = is.checkedOptions<FieldOptions>(member.options, FIELD_RULES, where, mistakes);
    members.set(property, { ...member, options, needsConstructor: access !== undefined || placement === 'accessor' });
  }
}

function isEnum(argument: unknown): boolean {
  const entries = isObject(argument) ? Object.entries(argument) : [];
  const isMember = ([name, value]: [string, unknown]): boolean =>
    (typeof value === 'string' || typeof value === 'number') &&
    (/^[A-Z\d]/.test(name) || !suggest(name, Object.keys(FIELD_RULES)));
  return entries.length > 0 && entries.every(isMember);
}

function methodOf(instance: object, property: string, access: Access | undefined): () => void {
  return (access ? access.get!(instance) : (instance as Bag)[property]) as () => void;
}

function misplacement({ decorator, placement, property }: MemberRecord): string | undefined {
  if (placement === 'parameter') {
    return 'cannot decorate a parameter; declare it on the class, as in @Mapped({ fields: { name: String } })';
  }
  if (placement === 'static' || placement === 'class') return 'belongs on an instance member; move it there';
  if (decorator === 'PostConstruct') return placement === 'method' ? undefined : 'belongs on a method; move it there';
  if (placement === 'method') return 'cannot decorate a method; use a field or a getter';
  return typeof property === 'symbol' ? 'needs a property with a string name; rename it' : undefined;
}
