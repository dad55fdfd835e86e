import type { ClassOptions, Undeclared } from '../declare/options';
import { type Bag, type Class, isObject, isOrExtends, memberOf, nameOf } from '../values';
import { listOf, quote } from '../wording';
import { type Declaration, laidOver } from './declaration';
import { type FieldModel, keyed } from './field-model';
import { fieldsOf } from './fields';
import { leftOutBy } from './mapped-types';
import { type Namer, namerOf } from './naming';
import type { Resolver } from './resolver';
import type { Settings } from './settings';
import { originalOf, substituteMistakes } from './substitutes';
import type { Supplement } from './supplement';
import { type ClassType, type IdForm, type Type, withListIds } from './type';

/** One class as a call sees it, with inheritance and naming settled. */
export interface ClassModel {
  readonly type: Class;
  /** The ancestor whose `as` option names this class, or else the class itself. */
  readonly original: Class;
  readonly name: string;
  readonly args: readonly Type[];
  /** All the fields, including hidden ones. */
  readonly fields: readonly FieldModel[];
  /** Properties that are never mapped: the transient ones, `_x` behind a declared accessor `x`, and what a mapped type leaves out. */
  readonly transient: readonly string[];
  readonly namer?: Namer;
  readonly undeclared: Undeclared;
  /** The field that stands for the whole class. */
  readonly value?: FieldModel;
  readonly create: 'new' | 'bypass' | ((fields: Bag) => unknown);
  readonly adapter?: ClassOptions['adapter'];
  /** Ids that are declared fields are unique within `scope`, the class that declares the identity. */
  readonly identity?: IdForm & { readonly scope: Class };
  readonly hooks: readonly ((instance: object) => void)[];
  /** Whether anything at all is declared about it. */
  readonly isDeclared: boolean;
  readonly supplement: Supplement;
  /** It has a `toJSON` and no declarations, so its values may be text. */
  readonly mayBeText: boolean;
  readonly mistakes: readonly string[];
  /** The mistakes that prevent reading but not writing. */
  readonly readingMistakes: readonly string[];
}

/** `declarations` are those of the class and its ancestors, base first. `mappedFrom` are the sources of a mapped type. */
export function describeClass(
  owner: ClassType,
  declarations: readonly Declaration[],
  mappedFrom: readonly ClassModel[],
  supplement: Supplement,
  settings: Settings,
  types: Resolver,
): ClassModel {
  const options = declarations.map((declaration) => declaration.options).reduce(laidOver);
  const { create = 'new', identity, value: valueProperty } = options;
  const namer = namerOf(options.naming ?? settings.naming);
  const hasFactory = typeof create === 'function';
  const wanted = options.undeclared ?? settings.undeclared;
  const undeclared = supplement.isClosed && wanted === 'copy' ? 'ignore' : wanted;
  const sources = { owner, declarations, supplement, namer, undeclared, hasFactory, valueProperty, settings, types };
  const { fields: own, transient } = fieldsOf(sources);
  const form = isObject(identity)
    ? (identity as IdForm)
    : identity
      ? { key: identity === true ? '@id' : (identity as string) }
      : undefined;
  const scope = declarations.find((declaration) => declaration.options.identity)?.type;
  const fields =
    form?.ref === undefined ? own : own.map((field) => ({ ...field, type: withListIds(field.type, form) }));
  const isDeclared = supplement.isClosed || fields.length > 0 || declarations.some(declaresAnything);
  const model = {
    type: owner.class,
    original: originalOf(declarations),
    name: nameOf(owner.class),
    args: owner.args,
    fields,
    transient: [
      ...transient,
      ...backingProperties(owner.class, fields, transient),
      ...leftOutBy(owner.class, fields, mappedFrom),
    ],
    namer,
    undeclared,
    value: fields.find(({ property }) => property === valueProperty || `#${property}` === valueProperty),
    create,
    adapter: options.adapter,
    identity: identity && scope ? { ...form!, scope } : undefined,
    hooks: [...new Map(declarations.flatMap(({ hooks }) => [...hooks])).values()],
    isDeclared,
    supplement,
    mayBeText: !isDeclared && typeof memberOf(owner.class, 'toJSON')?.value === 'function',
    mistakes: declarations.flatMap(({ mistakes }) => mistakes),
    readingMistakes: [] as string[],
  } satisfies ClassModel;
  model.mistakes.push(
    ...substituteMistakes(declarations),
    ...sharedKeys(model),
    ...takenKeys(model),
    ...valueMistakes(model),
    ...collectionMistakes(model),
  );
  if (!model.adapter?.read) model.readingMistakes.push(...creationMistakes(model, declarations));
  return model;
}

/** A fallback class refuses no key, since its data is unknown. */
export function policyOf({ undeclared }: ClassModel, isFallback: boolean): Undeclared {
  return isFallback && undeclared === 'error' ? 'ignore' : undeclared;
}

export function declaresAnything({ options, polymorphic, subType, members, hooks }: Declaration): boolean {
  return Boolean(polymorphic ?? subType) || members.size + hooks.size + Object.keys(options).length > 0;
}

function backingProperties(type: Class, fields: FieldModel[], transient: string[]): string[] {
  return [...fields.map(({ property }) => property), ...transient]
    .filter((property) => 'get' in (memberOf(type, property) ?? {}))
    .map((property) => `_${property}`);
}

function* sharedKeys({ name, fields }: ClassModel): Iterable<string> {
  for (const direction of ['reads', 'writes'] as const) {
    const owners = new Map<string, FieldModel>();
    for (const field of keyed(fields).filter((candidate) => candidate[direction])) {
      if (field.property === '__proto__') {
        yield `${field.label}: rename the property, and give it { name: '__proto__' }`;
      }
      if (field.tagFrom === field.key) yield `${field.label}: tagFrom names the field's own key; name a sibling key`;
      for (const key of new Set(direction === 'reads' ? [field.key, ...field.aliases] : [field.key])) {
        const owner = owners.get(key);
        if (owner) {
          yield `${name}: ${owner.label} and ${field.label} share the key ${quote(key)}; give one another name`;
        }
        owners.set(key, field);
      }
    }
  }
}

/** The keys of an id and of `tagFrom` hold one thing each. */
function* takenKeys({ name, fields, identity }: ClassModel): Iterable<string> {
  const visible = fields.filter(({ reads, writes }) => reads || writes);
  const tagKeys = new Set(visible.flatMap(({ tagFrom }) => tagFrom ?? []));
  for (const { label, key, aliases, tagFrom } of visible) {
    if (tagFrom !== undefined && tagFrom !== key && tagKeys.has(key)) {
      yield `${label}: its key ${quote(key)} is another field's tagFrom; give the tag a key of its own`;
    }
    if (identity && identity.key !== key && aliases.includes(identity.key)) {
      yield `${label}: its alias ${quote(identity.key)} is the key of the id; drop the alias`;
    }
  }
  if (identity && tagKeys.has(identity.key)) yield idOnTagKey(name, identity.key);
}

export function idOnTagKey(name: string, key: string): string {
  return `${name} has both its id and a tag under ${quote(key)}; give identity another key`;
}

function* valueMistakes({ name, value, fields, identity }: ClassModel): Iterable<string> {
  if (!value) return;
  const others = fields.filter((field) => field !== value && (field.isDeclared || field.reads || field.writes));
  if (others.length > 0) {
    const lost = others.map(({ property }) => property);
    yield `${name} is written as its field ${value.property} alone, so ${listOf(lost, 'and')} would be lost; use @Transient() or drop value`;
  }
  if (identity) yield `${name} is written as one value, which has no room for an id; drop identity or value`;
}

function* collectionMistakes({ name, type, adapter }: ClassModel): Iterable<string> {
  const collection = [Map, Set, Array].find((base) => isOrExtends(type, base));
  if (collection && !adapter) {
    yield `${name} extends ${collection.name}, so its items would be lost; give it @Mapped({ adapter: { read, write } })`;
  }
}

function* creationMistakes(
  { name, create, fields }: ClassModel,
  declarations: readonly Declaration[],
): Iterable<string> {
  if (typeof create === 'function' && !declarations.at(-1)!.options.create) {
    yield `${name} inherits a create function, which builds its parent; give it its own @Mapped({ create })`;
  }
  for (const { label, needsConstructor } of fields) {
    if (create === 'bypass' && needsConstructor) yield bypassMistake(name, label);
  }
}

export function bypassMistake(name: string, label: string): string {
  return `${name} has create: 'bypass', but ${label} exists only once the constructor has run; use a create function`;
}
