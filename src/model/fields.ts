import type { FieldOptions, Undeclared } from '../declare/options';
import { type Class, memberOf, nameOf } from '../values';
import { isInstalled } from './accessors';
import type { Declaration, FieldDeclaration } from './declaration';
import type { FieldModel } from './field-model';
import { type Namer, namerOf } from './naming';
import type { Resolver } from './resolver';
import { namesActiveGroup, type Settings } from './settings';
import type { Supplement } from './supplement';
import { ANY, type ClassType, invalid, type Type } from './type';

export interface FieldSources {
  readonly owner: ClassType;
  /** Base class first. */
  readonly declarations: readonly Declaration[];
  readonly supplement: Supplement;
  readonly namer?: Namer;
  readonly undeclared: Undeclared;
  readonly hasFactory: boolean;
  readonly valueProperty?: string;
  readonly settings: Settings;
  readonly types: Resolver;
}

type Inherited = FieldDeclaration & { readonly declaredIn: Class };

/** Settles inheritance, keys and visibility. Fields come base class first. */
export function fieldsOf(sources: FieldSources): { fields: FieldModel[]; transient: string[] } {
  const members = inheritedMembers(sources.declarations);
  const properties = new Set([...members.keys(), ...sources.supplement.properties]);
  if (sources.valueProperty !== undefined) properties.add(sources.valueProperty);
  const fields: FieldModel[] = [];
  const transient: string[] = [];
  for (const property of properties) {
    const member = members.get(property);
    if (member === 'transient') transient.push(property.replace(/^#+/, ''));
    else {
      fields.push(
        sources.supplement.amend(describeField(property, member, sources), property === sources.valueProperty),
      );
    }
  }
  const isCarried = ({ property }: FieldModel): boolean =>
    (members.get(property) as Inherited | undefined)?.isCarried === true;
  return {
    fields: fields.map((field) => (isCarried(field) ? withFormerKey(field, fields, sources) : field)),
    transient,
  };
}

/** Format version 1 knew no fields of a mapped type, and copied each as an undeclared property. */
function withFormerKey(
  field: FieldModel,
  all: readonly FieldModel[],
  { settings, undeclared }: FieldSources,
): FieldModel {
  const formerKey = namerOf(settings.naming)?.keyOf(field.property) ?? field.property;
  const isTaken = all.some(({ key, aliases, tagFrom }) => [key, tagFrom, ...aliases].includes(formerKey));
  return undeclared === 'copy' && !isTaken && field.prefix === undefined ? { ...field, formerKey } : field;
}

export function inheritedMembers(declarations: readonly Declaration[]): Map<string, Inherited | 'transient'> {
  const members = new Map<string, Inherited | 'transient'>();
  for (const { type, members: own } of declarations) {
    for (const [name, member] of own) {
      // A private field is never redeclared: the same name in a subclass is another field.
      const property = member !== 'transient' && member.access && members.has(name) ? `#${name}` : name;
      const earlier = members.get(property);
      if (member === 'transient') members.set(property, member);
      else members.set(property, { ...member, declaredIn: type, options: { ...lasting(earlier), ...member.options } });
    }
  }
  return members;
}

/** A redeclared field keeps its keys and its restrictions, so that narrowing a type cannot uncover a secret. */
function lasting(earlier: Inherited | 'transient' | undefined): FieldOptions {
  if (earlier === undefined || earlier === 'transient') return {};
  const { name, aliases, only, groups, tagFrom, inline } = earlier.options;
  return { name, aliases, only, groups, tagFrom, inline };
}

function describeField(name: string, declared: Inherited | undefined, sources: FieldSources): FieldModel {
  const { owner, namer, settings } = sources;
  const {
    name: givenKey,
    only,
    groups,
    aliases = [],
    optional = !declared,
    tagFrom,
    inline = false,
  } = declared?.options ?? {};
  const property = declared?.access ? name.replace(/^#+/, '') : name;
  const member = declared?.access ?? memberOf(owner.class, property);
  const getterOnly = Boolean(member?.get && !member.set);
  // A library's setter may give each instance its own getter.
  const setterOnly =
    Boolean(member?.set && !member.get) &&
    (declared?.access !== undefined || !isInstalled(member as PropertyDescriptor));
  const isActive = !groups || namesActiveGroup(groups, settings);
  return {
    label: `${nameOf(declared?.declaredIn ?? owner.class)}.${property}`,
    property,
    key: givenKey ?? namer?.keyOf(property) ?? property,
    named: givenKey !== undefined,
    aliases,
    type: declared ? declaredType(declared, sources) : ANY,
    optional,
    tagFrom,
    prefix: inline === false ? undefined : inline === true ? '' : inline,
    // A factory takes the place of the setters, so a getter may stand for one of its arguments.
    reads: isActive && only !== 'toJson' && (!getterOnly || sources.hasFactory),
    writes: isActive && only !== 'fromJson' && !setterOnly,
    isRestricted: !isActive || only !== undefined,
    isDeclared: declared !== undefined,
    access: declared?.access,
    needsConstructor: declared?.needsConstructor,
    computed: getterOnly,
    hasGetter: Boolean(member?.get),
  };
}

const EXAMPLE_FOR = new Map<unknown, string>([
  [Object, '@Field(String), @Field(t.nullable(MyClass)) or @Field(t.json)'],
  [Array, '@Field([Item])'],
  [Map, '@Field(t.map(Key, Value))'],
  [Set, '@Field(t.set(Item))'],
]);

function declaredType({ typed, designType }: FieldDeclaration, { owner, types }: FieldSources): Type {
  if (typed) return types.resolve(typed.ref, owner.args, nameOf(owner.class));
  if (designType === undefined) {
    return invalid(
      '@Field() has no type, and the compiler emitted none (that takes experimentalDecorators, emitDecoratorMetadata ' +
        'and no circular import); give the type, as in @Field(String) or @Field(() => MyClass)',
    );
  }
  const example = EXAMPLE_FOR.get(designType);
  if (!example) return types.resolve(designType);
  return invalid(`@Field() has no type, and the emitted one is only ${nameOf(designType as Class)}; write ${example}`);
}
