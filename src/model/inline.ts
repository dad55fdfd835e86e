// Which of its owner's keys an inline field takes.
import { quietly } from '../errors';
import { type Bag, cached, type Class, ownValue } from '../values';
import { quote } from '../wording';
import type { ClassModel } from './class-model';
import type { FieldModel } from './field-model';
import { type Hierarchy, isTag } from './hierarchy';
import { isScalarKey } from './kinds';
import { layoutOf } from './layout';
import type { Model } from './model';
import { tagKeyAmongFields } from './tag-placement';
import { type Type, withoutNull } from './type';
import { membersOf } from './unions';

/** The keys of its owner's JSON object that one inline field reads and writes. */
export interface Claim {
  readonly field: FieldModel;
  /** A `'choice'` is a wrapper's one key, and an `'envelope'` is a tag key with a content key. */
  readonly shape: 'keys' | 'choice' | 'envelope' | 'rest';
  /** The keys, with their prefix. The keys of hidden fields are included, so that no other field can take them. */
  readonly keys: ReadonlySet<string>;
  /** Prefixes under which the field also takes every key that nothing else declares. */
  readonly rests: readonly string[];
  /** Whether it takes a key that only the data can tell: a choice in another letter case, or an unknown tag's content key. */
  readonly alsoTakes?: (key: string, json: Bag) => boolean;
  /** The name of a class of the field that has an `upgrade`. */
  readonly upgraded?: string;
  readonly mistakes: readonly string[];
}

const known = new WeakMap<ClassModel, Claim[]>();

export function claimsOf(owner: ClassModel, model: Model, entered: readonly Class[] = []): Claim[] {
  const fields = owner.fields.filter(({ prefix }) => prefix !== undefined);
  return cached(known, owner, () => fields.map((field) => claimOf(field, model, [...entered, owner.type])));
}

function claimOf(field: FieldModel, model: Model, entered: readonly Class[]): Claim {
  const { label, prefix = '', named, aliases, tagFrom } = field;
  const type = inlineTypeOf(field, model);
  const claim = (shape: Claim['shape'], keys: string[], rests: string[], ...mistakes: string[]): Claim => ({
    field,
    shape,
    keys: new Set(keys.map((key) => prefix + key)),
    rests: rests.map((rest) => prefix + rest),
    mistakes: mistakes.map((mistake) => `${label}: ${mistake}`),
  });
  const refuse = (mistake: string): Claim => claim('keys', [], [], mistake);
  if (named || aliases.length > 0 || tagFrom !== undefined) {
    return refuse('an inline field has no key; drop its name, aliases and tagFrom');
  }
  if (type.kind === 'invalid' || type.kind === 'unbound') return claim('keys', [], []);
  if (type.kind === 'record' || (type.kind === 'map' && isScalarKey(type.key, model))) return claim('rest', [], ['']);
  if (type.kind !== 'class' && type.kind !== 'oneOf') {
    return refuse('inline needs a class, a hierarchy, a record or a map with scalar keys');
  }
  const hierarchies = hierarchiesWithin(model.positionOf(type)?.hierarchy);
  const classes = model.classesOf(type);
  const withId = classes.find(({ identity }) => identity);
  if (withId) return refuse(`${withId.name} has an identity, and a reference cannot be inline; drop one of them`);
  if (hierarchies[0]?.style.isKeyedByTag) {
    const [choices] = hierarchies;
    const tags = choices.subtypes.flatMap(({ tags: own, aliases: others }) => [...own, ...others].map(String));
    const alsoTakes = (key: string): boolean =>
      key.startsWith(prefix) && choices.find(key.slice(prefix.length)) !== undefined;
    return { ...claim('choice', tags, []), ...(choices.ignoreCase && { alsoTakes }) };
  }
  if (hierarchies[0]?.style.hasContentKey) {
    const [envelope] = hierarchies;
    const keyOf = (tag: unknown): string | undefined => contentKeyOf(envelope, tag);
    const contentKeys = [
      undefined,
      ...envelope.subtypes.flatMap(({ tags, aliases: others }) => [...tags, ...others]),
    ].flatMap((tag) => keyOf(tag) ?? []);
    const alsoTakes = (key: string, json: Bag): boolean =>
      key.startsWith(prefix) && key.slice(prefix.length) === keyOf(ownValue(json, prefix + envelope.property));
    return {
      ...claim('envelope', [envelope.property!, ...contentKeys], []),
      ...(typeof envelope.content !== 'string' && { alsoTakes }),
    };
  }
  if (hierarchies.some((hierarchy) => tagKeyAmongFields(hierarchy) === undefined)) {
    return refuse("an inline hierarchy needs the style 'property' or 'wrapper-object', or 'adjacent', and no path");
  }
  const opaque = classes.find(({ adapter, value, type: own }) => adapter ?? value ?? entered.includes(own));
  if (opaque) {
    return refuse(
      `the keys of ${opaque.name} cannot be known, since it has an adapter or a value, or contains itself inline`,
    );
  }
  const inner = classes.flatMap((body) => claimsOf(body, model, entered));
  const keys = [
    ...hierarchies.map(({ property }) => property!),
    ...classes.flatMap((body) => layoutOf(body).ownKeys()),
    ...inner.flatMap((part) => [...part.keys]),
  ];
  const alsoTakes = (key: string, json: Bag): boolean =>
    key.startsWith(prefix) &&
    inner.some((part) => part.alsoTakes?.(key.slice(prefix.length), withoutPrefix(json, prefix)));
  const upgraded = classes.find((body) => model.lineage(body.type).some(({ options }) => options.upgrade))?.name;
  return {
    ...claim(
      'keys',
      keys,
      inner.flatMap(({ rests }) => rests),
    ),
    ...(inner.some((part) => part.alsoTakes) && { alsoTakes }),
    upgraded: upgraded ?? inner.find((part) => part.upgraded)?.upgraded,
  };
}

/** The keys that begin with the prefix, as an inline field's own type sees them. */
export function withoutPrefix(json: Bag, prefix: string): Bag {
  if (prefix === '') return json;
  const own = Object.entries(json).filter(([key]) => key.startsWith(prefix));
  return Object.fromEntries(own.map(([key, value]) => [key.slice(prefix.length), value]));
}

/** Undefined where the key is named after a tag, and there is none or the function throws. */
export function contentKeyOf({ content }: Hierarchy, tag: unknown): string | undefined {
  if (typeof content === 'string') return content;
  return isTag(tag) ? quietly(() => String(content(tag))) : undefined;
}

/** A union of one hierarchy's members counts as that hierarchy. */
export function inlineTypeOf(field: FieldModel, model: Model): Type {
  const type = withoutNull(field.type);
  const members = type.kind === 'union' ? membersOf(type.members, model) : [];
  return members.length === 1 ? members[0] : type;
}

function hierarchiesWithin(hierarchy: Hierarchy | undefined): Hierarchy[] {
  return hierarchy ? [hierarchy, ...hierarchy.subtypes.flatMap(({ inner }) => hierarchiesWithin(inner))] : [];
}

/** `tagKeys` are those of the tags among the owner's keys. */
export function* inlineMistakes(owner: ClassModel, tagKeys: readonly string[], model: Model): Iterable<string> {
  const claims = claimsOf(owner, model);
  if (claims.length === 0) return;
  const takers = new Map([...layoutOf(owner).ownKeys(), ...tagKeys].map((key) => [key, owner.name]));
  for (const [index, { field, keys, rests, mistakes }] of claims.entries()) {
    yield* mistakes;
    for (const key of keys) {
      if (takers.has(key)) {
        yield `${field.label} and ${takers.get(key)} could both take the key ${quote(key)}; give inline a prefix`;
      }
      takers.set(key, field.label);
    }
    const overlaps = (other: string): boolean => rests.some((rest) => rest.startsWith(other) || other.startsWith(rest));
    const rival = claims.slice(0, index).find((earlier) => earlier.rests.some(overlaps));
    if (rival) yield `${field.label} and ${rival.field.label} could both take any other key; give each its own prefix`;
  }
}
