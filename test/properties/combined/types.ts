// The types that a field may have: a leaf, inside any wrappers.
import { ObjectId } from 'bson';
import Decimal from 'decimal.js';
import { mapping, type MappingOptions, t } from 'polymapper';
import { z } from 'zod';
import { CLONED, custom, UNCHANGED, wrappedIn } from './adapters';
import { Bare, Mailbox, Price, Sku, Vault } from './classes';
import { type Model, type Part, pick } from './drafts';
import { isPlain } from './graph';

/** No two places share plain JSON by accident. */
const copyOf = (value: unknown) => (isPlain(value) || Array.isArray(value) ? JSON.parse(JSON.stringify(value)) : value);

const among =
  (type: any, ...values: unknown[]) =>
  (model: Model): Part => ({ type, make: () => copyOf(pick(model, values)) });

export const BARE_BIGINT = t.bigint({ as: 'number' });

const NAMED = z.object({ name: z.string() });

function shaped(model: Model, value: object): object {
  model.shaped.add(value);
  return value;
}

export const LEAVES = {
  string: among(String, 'text', '', '1', 'type', 'cat'),
  int: among(t.int, 0, 1, 2, -7),
  boolean: among(Boolean, false, true),
  onlyNull: among(t.literal(null), null),
  literalOrNull: among(t.literal('cat', 1, null), 'cat', 1, null),
  date: among(Date, new Date(0), new Date('2026-03-04T05:06:07.089Z')),
  json: among(t.json, 1.5, null, 'text', { type: 'cat', value: [1] }, { '@id': 1 }, []),
  bigint: among(BigInt, 1n, 2n ** 64n + 1n),
  bareBigint: among(BARE_BIGINT, 1n, 2n ** 53n, 2n ** 53n + 1n, -(10n ** 30n) - 1n),
  bareDecimal: among(t.decimal({ as: 'number' }), '2', '1.5', '1.50', '12345678901234567890.10'),
  numberOrLong: among(t.union(Number, BARE_BIGINT), 1.5, 2n ** 53n + 1n),
  decimal: among(Decimal, new Decimal('0.1'), new Decimal('12345678901234567890.1')),
  objectId: among(ObjectId, new ObjectId('507f1f77bcf86cd799439011')),
  sku: among(Sku, new Sku('A-1'), new Sku('1')),
  mailbox: among(Mailbox, new Mailbox('ann@example.com', 'Ann'), new Mailbox('bob@example.com')),
  price: among(Price, new Price(0.0049), new Price(2.5)),
  validated: (model) => ({ type: NAMED, make: () => shaped(model, { name: 'text' }) }),
} satisfies Record<string, (model: Model) => Part>;

const few = (model: Model, { make }: Part) => Array.from({ length: pick(model, [1, 2, 2, 0]) }, () => make());
const keyed = <K>(keys: K[], values: unknown[]) => values.map((value, index) => [keys[index], value] as const);

/** A class of its own around the item. */
export function boxed(model: Model, item: Part, options: MappingOptions, base: new () => object = class {}): Part {
  class Box extends base {}
  model.options.mappings.push(mapping(Box, options));
  return { type: Box, make: () => shaped(model, Object.assign(new Box(), { value: item.make() })) };
}

function orScalar(model: Model, item: Part, scalar: Part): Part {
  return { type: t.union(item.type, scalar.type), make: () => (model.roll(3) < 2 ? item : scalar).make() };
}

type Wrapper = (model: Model, item: Part) => Part;

/** The item as one entry of a `t.oneOf`, whether it is a class, a hierarchy or neither. */
const entryIn =
  (style: 'adjacent' | 'wrapper-object'): Wrapper =>
  (model, { type, make }) => ({
    type: t.oneOf({ item: { type }, flag: Boolean }, { style }),
    make: () => (model.roll(4) < 3 ? make() : true),
  });

export const WRAPPERS: Record<string, Wrapper> = {
  array: (model, item) => ({ type: [item.type], make: () => few(model, item) }),
  oneOrMany: (model, item) => ({ type: t.oneOrMany(item.type), make: () => few(model, item) }),
  adjacentEntry: entryIn('adjacent'),
  wrappedEntry: entryIn('wrapper-object'),
  pair: (_, { type, make }) => ({ type: t.tuple([type, type]), make: () => [make(), make()] }),
  nullable: (model, { type, make }) => ({
    type: t.nullable(type),
    make: () => (model.roll(2) ? make() : null),
    isNullable: true,
  }),
  set: (model, item) => ({ type: t.set(item.type), make: () => new Set(few(model, item)) }),
  record: (model, item) => ({
    type: t.record(item.type),
    make: () => Object.fromEntries(keyed(['type', '__proto__'], few(model, item))),
    isRecord: true,
  }),
  map: (model, item) => ({ type: t.map(t.int, item.type), make: () => new Map(keyed([2, 1], few(model, item))) }),
  custom: (model, item) => custom(model, item, UNCHANGED),
  cloningCustom: (model, item) => custom(model, item, CLONED),
  wrappingCustom: (model, item) => custom(model, item, wrappedIn('value')),
  valueClass: (model, item) => boxed(model, item, { value: 'value', fields: { value: item.type } }, Bare),
  holder: (model, item) => boxed(model, item, { fields: { value: item.type } }),
  vault: (model, item) => boxed(model, item, { fields: { value: item.type } }, Vault),
  column(model, item) {
    const holder = WRAPPERS.holder(model, item);
    model.columns.push({ owner: holder.type, property: 'value', part: () => item });
    return holder;
  },
  generic(model, item) {
    const { type, make } = boxed(model, item, { fields: { value: t.param() } });
    return { type: t.generic(type, item.type), make };
  },
};

/** For classes alone: of two scalars that both fit, the manual gives the value to the first. */
export const UNIONS: Record<string, Wrapper> = {
  alone: (_, item) => item,
  referredFirst(_, { type, make }) {
    const pair = (value: unknown) => [value, value];
    return { type: t.tuple([t.ref(type), type]), make: () => pair(make()) };
  },
  orString: (model, item) => orScalar(model, item, LEAVES.string(model)),
  orInt: (model, item) => orScalar(model, item, LEAVES.int(model)),
};
