// The models of the JSON in v1/, which v2/ has too.
import { mapping, type MapperOptions, type PolymorphicOptions, t, type TypeRef } from 'polymapper';

export interface StoredCase {
  options: MapperOptions;
  type: TypeRef;
  value: unknown;
  /** What was written, where not all of it comes back. `value` is then what the JSON reads as. */
  original?: unknown;
}

export const make = <T extends object>(type: new () => T, fields: object = {}): T => Object.assign(new type(), fields);

class Animal {}
class Dog extends Animal {}
class Cat extends Animal {}
class Stray extends Animal {}
class Bird extends Animal {}
class Owl extends Bird {}
class Owner {}

const zoo = (polymorphic: PolymorphicOptions) => [
  mapping(Animal, { polymorphic, fields: { petName: String } }),
  mapping(Dog, { subType: 'dog', fields: { ferocity: t.int } }),
  mapping(Cat, { subType: 'cat', fields: { lives: t.int } }),
];
const rex = make(Dog, { petName: 'Rex', ferocity: 3 });
const tom = make(Cat, { petName: 'Tom', lives: 9 });

function tagged(polymorphic: PolymorphicOptions): StoredCase {
  return { options: { mappings: zoo(polymorphic) }, type: [Animal], value: [rex, tom] };
}

function nested(outer: PolymorphicOptions, inner: PolymorphicOptions): StoredCase {
  const birds = [
    mapping(Bird, { subType: 'bird', polymorphic: inner }),
    mapping(Owl, { subType: 'owl', fields: { wise: Boolean } }),
  ];
  const value = [make(Owl, { petName: 'Hoot', wise: true }), rex];
  return { options: { mappings: [...zoo(outer), ...birds] }, type: [Animal], value };
}

class Circle {}
class Square {}
const shapes = [mapping(Circle, { fields: { radius: Number } }), mapping(Square, { fields: { side: Number } })];
const drawing = [make(Circle, { radius: 1.5 }), make(Square, { side: 2 })];

class Account {}
function named(naming: MapperOptions['naming']): StoredCase {
  const fields = { firstName: String, userID: t.int, htmlURLPath: String, line2Text: String };
  const mappings = [mapping(Account, { fields: { ...fields, ownKey: { type: String, name: 'own.Key' } } })];
  const value = { firstName: 'Ada', userID: 7, htmlURLPath: '/a', line2Text: 'b', ownKey: 'c', notDeclared: true };
  return { options: { naming, mappings }, type: Account, value: make(Account, value) };
}

/** A tuple of each type with its value. */
export function listed(rows: [TypeRef, unknown][], mappings: MapperOptions['mappings'] = []): StoredCase {
  return { options: { mappings }, type: t.tuple(rows.map(([type]) => type)), value: rows.map(([, value]) => value) };
}

enum Level {
  Low = 1,
  High = 2,
}
const moment = new Date(Date.UTC(2025, 2, 4, 10, 30, 0, 250));
class Page {}
class Email {}
class Tags {}

class Person {}
function friends(identity: true | string): StoredCase {
  const ada = make(Person, { id: 10, name: 'Ada' });
  const bob = make(Person, { id: 20, name: 'Bob', friend: ada });
  Object.assign(ada, { friend: bob });
  const mappings = [mapping(Person, { identity, fields: { id: t.int, name: String, friend: Person } })];
  return { options: { mappings }, type: [Person], value: [ada, bob, ada] };
}

class Note {}
function notes(omitNull: boolean): StoredCase {
  const fields = {
    title: t.nullable(String),
    scores: [t.nullable(Number)] as const,
    due: { type: Date, optional: true },
  };
  const value = [make(Note, { title: null, scores: [1, null] }), make(Note, { title: 'a', scores: [], due: moment })];
  return { options: { omitNull, mappings: [mapping(Note, { fields })] }, type: [Note], value };
}

/** By the name of the file. */
export const CASES: Record<string, StoredCase> = {
  'style-property': tagged({}),
  'style-property-renamed': tagged({ property: '@class' }),
  'style-adjacent': tagged({ style: 'adjacent' }),
  'style-adjacent-content': tagged({ style: 'adjacent', property: 'kind', content: (tag) => `${tag}Data` }),
  'style-wrapper-object': tagged({ style: 'wrapper-object' }),
  'style-wrapper-array': tagged({ style: 'wrapper-array' }),
  'style-deduce': tagged({ style: 'deduce' }),
  'tag-from': {
    options: { mappings: [...zoo({}), mapping(Owner, { fields: { pet: { type: Animal, tagFrom: 'petKind' } } })] },
    type: [Owner],
    value: [make(Owner, { pet: rex }), make(Owner, { pet: tom })],
  },
  'nested-properties': nested({}, { property: 'species' }),
  'nested-wrappers': nested({ style: 'wrapper-array' }, { style: 'wrapper-object' }),
  'nested-adjacent': nested({ style: 'adjacent' }, { property: 'species' }),
  fallbacks: {
    options: {
      mappings: [
        ...zoo({ onUnknown: () => Stray, onMissing: () => Stray }),
        mapping(Stray, { fields: { type: { type: String, optional: true } } }),
      ],
    },
    type: [Animal],
    value: [make(Stray, { type: 'cow', petName: 'Moo', horns: 2 }), make(Stray, { petName: 'Nobody' }), rex],
  },
  'one-of': listed(
    [
      [[t.oneOf({ circle: Circle, square: Square })], drawing],
      [[t.oneOf({ c: { type: Circle, tag: 1 }, s: { type: Square, tag: true } }, { property: 'code' })], drawing],
      [[t.oneOf({ Circle, Square }, { style: 'wrapper-object' })], drawing],
    ],
    shapes,
  ),
  'naming-none': named(undefined),
  'naming-snake': named('snake_case'),
  'naming-kebab': named('kebab-case'),
  'naming-pascal': named('PascalCase'),
  'naming-screaming': named('SCREAMING_SNAKE_CASE'),
  'naming-function': named((property) => (property === 'notDeclared' ? property : `_${property}`)),
  scalars: listed([
    [String, 'é😀 "a"\n\\'],
    [Number, -1.5e-7],
    [Boolean, false],
    [t.int, 9007199254740991],
    [BigInt, -12345678901234567890n],
    [t.bigint({ as: 'number' }), 9007199254740993n],
    [t.decimal(), '12.50'],
    [t.decimal({ as: 'number' }), '12345678901234567890.10'],
    [Date, moment],
    [Date, new Date(Date.UTC(12345, 0, 1))],
    [t.date({ zone: 'utc' }), moment],
    [t.date({ format: 'epoch-ms' }), moment],
    [t.date({ format: 'epoch-s' }), moment],
    [URL, new URL('https://example.com/a?b=c#d')],
    [Uint8Array, Uint8Array.of(0, 251, 255, 104)],
    [t.literal('a', 1), 1],
    [t.enum(Level), Level.High],
    [t.enum(Level, { by: 'name' }), Level.Low],
    [t.json, { a: [1, null, { b: 'c' }] }],
    [t.custom(String, { read: (text) => text.split('/'), write: (parts) => parts.join('/') }), ['a', 'b']],
  ]),
  collections: listed(
    [
      [[[Number]], [[1], []]],
      [t.set(Date), new Set([moment])],
      [t.record(Animal), { first: rex }],
      [t.map(String, Number), new Map([['a', 1]])],
      [t.map(t.int, Boolean), new Map([[2, true]])],
      [t.map(Date, String), new Map([[moment, 'a']])],
      [t.map(Animal, Number), new Map([[tom, 1]])],
      [t.tuple([String], Number), ['a', 1, 2]],
      [[t.nullable(t.union(Date, Number, [String], Animal))], [moment, 1, ['a'], rex, null]],
      [t.generic(Page, Animal), make(Page, { items: [tom] })],
    ],
    [...zoo({}), mapping(Page, { fields: { items: [t.param()] } })],
  ),
  'identity-generated': friends(true),
  'identity-own-field': friends('id'),
  'value-classes': listed(
    [
      [Email, make(Email, { address: 'a@example.com' })],
      [Tags, make(Tags, { names: new Set(['a', 'b']) })],
      [t.map(Email, Number), new Map([[make(Email, { address: 'b@example.com' }), 1]])],
    ],
    [
      mapping(Email, { value: 'address', fields: { address: String } }),
      mapping(Tags, { value: 'names', fields: { names: t.set(String) } }),
    ],
  ),
  'nulls-kept': notes(false),
  'nulls-omitted': notes(true),
};
