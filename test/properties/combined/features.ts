// What may be switched on in a model. To cover a new option, add an entry to the table for its place.
// Each entry is handed a key, which often collides with a tag's key or with another field's.
import { t } from 'polymapper';
import { classAdapter, CLONED, type Detour, SPREAD, UNCHANGED, wrappedIn } from './adapters';
import {
  addField,
  addMember,
  builtAs,
  type Family,
  type Field,
  type Member,
  type Model,
  type Part,
  pick,
} from './drafts';
import { BARE_BIGINT, LEAVES, WRAPPERS } from './types';
import { NESTED_TAG_KEY, partOf } from './values';

export type Features<Target> = Record<string, (target: Target, key: string) => unknown>;

export const MAPPER_FEATURES: Features<Model> = {
  snakeCase: ({ options }) => (options.naming = 'snake_case'),
  pascalCase: ({ options }) => (options.naming = 'PascalCase'),
  omitNull: ({ options }) => (options.omitNull = true),
  ignoreUndeclared: ({ options }) => (options.undeclared = 'ignore'),
  refuseUndeclared: ({ options }) => (options.undeclared = 'error'),
};

export const STYLES = ['property', 'adjacent', 'wrapper-object', 'wrapper-array', 'deduce'] as const;

/** The family features that need one style. Few plans would pair them by chance. */
export const VARIANTS: Record<(typeof STYLES)[number], string[]> = {
  property: ['tagPath'],
  adjacent: ['contentUnderTag', 'listEntry'],
  'wrapper-object': ['listEntry'],
  'wrapper-array': ['listEntry'],
  deduce: ['deducedByLiteral', 'deducedByKind'],
};

function fallback(family: Family, name: string) {
  const { type } = addMember(family, `${family.base.type.name}${name}`, family.base);
  return () => type;
}

export const FAMILY_FEATURES: Features<Family> = {
  tagKey: ({ options }, key) => /property|adjacent/.test(options.style!) && !options.path && (options.property = key),
  tagPath: ({ options }, key) =>
    options.style === 'property' && !options.property && (options.path = [key, NESTED_TAG_KEY]),
  deducedByLiteral: (family) => (family.deducedBy = 'literal'),
  deducedByKind: (family) => (family.deducedBy = 'kind'),
  contentUnderTag: ({ options }) => options.style === 'adjacent' && (options.content = String),
  contentKey: ({ options }, key) => options.style === 'adjacent' && (options.content = key),
  omitEmpty: ({ options }) => options.style === 'adjacent' && (options.omitEmpty = true),
  defaultTag: ({ options, subtypes }) => (options.defaultTag = subtypes[0]?.tag),
  unknownFallback: (family) => (family.options.onUnknown = fallback(family, 'Unknown')),
  missingFallback: (family) => (family.options.onMissing = fallback(family, 'Missing')),
  unknownSkipped: ({ options }) => (options.onUnknown = 'skip'),
  missingNull: ({ options }) => (options.onMissing = 'null'),
  severalTags({ subtypes: [first], options, model }, key) {
    if (!first || options.style === 'deduce') return;
    first.subType = { tag: [first.tag!, 'hound'] };
    // The tag that came needs a place.
    if (options.style!.startsWith('wrapper')) options.property = key;
    else addField(first, options.property ?? 'type', { ...LEAVES.string(model), make: () => 'hound' });
  },
  unit: ({ subtypes }) => subtypes[1] && (subtypes[1].subType = { unit: true }),
  oneOf: (family) => (family.isOneOf = true),
  listEntry: (family) =>
    /adjacent|wrapper/.test(family.options.style!) && Object.assign(family, { isOneOf: true, hasListEntry: true }),
  genericOverDate: (family) => (family.argument = LEAVES.date(family.model)),
  genericOverLong: (family) => (family.argument = LEAVES.bareBigint(family.model)),
};

/** Each class counts from one, so ids repeat across classes. */
const declaredId = (type: any, idOf: (count: number) => unknown) => (member: Member, key: string) => {
  let count = 0;
  member.options.identity = key;
  const field = addField(member, 'serial', { type, make: () => idOf(++count) });
  if (field) field.options.name = key;
};

const adapted = (member: Member, detour: Detour) =>
  (member.options.adapter = classAdapter(member.family.model, detour));

function declaredWith({ type, options }: Member, methods: object) {
  options.create ??= 'new';
  for (const [name, value] of Object.entries(methods)) {
    Object.defineProperty(type.prototype, name, { value, writable: true, configurable: true });
  }
}

export const CLASS_FEATURES: Features<Member> = {
  identity: ({ options }) => (options.identity = true),
  identityKey: ({ options }, key) => (options.identity = key),
  dotNetIdentity: ({ options }, key) => (options.identity = { key, ref: '$ref' }),
  upgrade: ({ options }) => (options.upgrade = SPREAD.back),
  stringId: declaredId(String, String),
  intId: declaredId(t.int, Number),
  longId: declaredId(BARE_BIGINT, (count) => 2n ** 53n - 1n + BigInt(count)),
  adapter: (member) => adapted(member, UNCHANGED),
  spreadingAdapter: (member) => adapted(member, SPREAD),
  cloningAdapter: (member) => adapted(member, CLONED),
  // Deduction cannot tell wrapped objects apart.
  wrappingAdapter: (member, key) => member.family.options.style !== 'deduce' && adapted(member, wrappedIn(key)),
  // A declaration beats what the name of a method suggests.
  unwrapMethod: (member) => declaredWith(member, { unwrap: () => ({ unwrapped: true }) }),
  toJsonMethod: (member) => declaredWith(member, { toJSON: () => 'unused' }),
  bypass: ({ options }) => (options.create = 'bypass'),
  factory: (member) =>
    member.parent && (member.options.create = (fields) => Object.assign(new (builtAs(member))(), fields)),
  substituted(member) {
    class Substitute extends member.type {}
    member.substitute = Substitute;
    member.options.as = () => Substitute;
  },
  snakeCase: ({ options }) => (options.naming = 'snake_case'),
  copyUndeclared: ({ options }) => (options.undeclared = 'copy'),
  refuseUndeclared: ({ options }) => (options.undeclared = 'error'),
};

/** `holding` gives the field's type, from the hierarchy whose tag the owner has. */
const tagFrom = (holding: (held: Family) => Part) => (field: Field, key: string) => {
  const held = field.owner.family.model.families.filter(({ subtypes }) => subtypes.length > 0).at(-1);
  if (!held || held.options.style === 'deduce' || field.initial) return;
  Object.assign(field, { part: holding(held), isRecursive: true });
  field.options.tagFrom = key;
};

/** Most such collections have items of one subtype, since a mixed one is refused. */
function collectionOf(held: Family): Part {
  const { model, subtypes } = held;
  const wrapper = pick(model, ['array', 'set', 'record', 'map', 'oneOrMany', 'nullable']);
  return WRAPPERS[wrapper](model, partOf(held, pick(model, [...subtypes, undefined])));
}

export const FIELD_FEATURES: Features<Field> = {
  optional: ({ options }) => (options.optional = true),
  renamed: ({ options }, key) => (options.name = key),
  aliased: ({ options }, key) => (options.aliases = [key]),
  inGroup: ({ options }) => (options.groups = ['user', 'admin']),
  outOfGroup: ({ options }) => (options.groups = ['admin']),
  writtenOnly: ({ options }) => (options.only = 'toJson'),
  readOnly: ({ options }) => Object.assign(options, { only: 'fromJson', optional: true }),
  inline(field, key) {
    const { model } = field.owner.family;
    const held = model.families.at(-1)!;
    if (field.initial || held === field.owner.family) return;
    Object.assign(field, { part: partOf(held), isRecursive: true });
    field.options.inline = key === 'value' || `${key}_`;
  },
  inlineRest(field, key) {
    if (field.initial) return;
    Object.assign(field, {
      part: { type: t.record(t.int), make: () => ({ [key]: 1, unheard: 2 }), isRecord: true },
      isRecursive: false,
    });
    field.options.inline = true;
  },
  transient: (field) => (field.declaredAs = 'transient'),
  undeclared: (field) => (field.declaredAs = 'nothing'),
  behindToJson: (field) => Object.assign(field, { declaredAs: 'nothing', isBehindToJson: true }),
  stored(field) {
    const { owner, property } = field;
    owner.family.model.columns.push({ owner: owner.type, property, part: () => field.part });
  },
  defaulted(field) {
    if (field.options.tagFrom || field.options.inline) return;
    Object.assign(field, { initial: 'initial', part: LEAVES.string(field.owner.family.model), isRecursive: false });
  },
  tagFrom: tagFrom(partOf),
  tagFromForItems: tagFrom(collectionOf),
};

/** Gives each subtype a key, a literal or a kind of value of its own, by which deduction tells it apart. */
export function markForDeduction(member: Member) {
  const { model, options, deducedBy, subtypes } = member.family;
  const { name } = member.type;
  if (options.style !== 'deduce') return;
  if (deducedBy === 'literal') addField(member, 'mark', { type: t.literal(name), make: () => name });
  else if (deducedBy === 'kind')
    addField(member, 'mark', [LEAVES.string, LEAVES.int, LEAVES.boolean][subtypes.indexOf(member)](model));
  else addOwnKey(member);
}

const addOwnKey = (member: Member) => addField(member, `is${member.type.name}`, LEAVES.boolean(member.family.model));

/** As docs/tags.md says, no value rules out a class with an upgrade or an adapter. */
export function markByKeysIfReshaped({ options, base, subtypes }: Family) {
  const isReshaped = [base, ...subtypes].some(({ options: { adapter, upgrade } }) => adapter ?? upgrade);
  if (options.style === 'deduce' && isReshaped) subtypes.forEach(addOwnKey);
}
