import { Field, t, type TypeRef } from 'polymapper';
import { newMapper } from '../support';

class Circle {
  @Field(Number) radius!: number;
}
class Square {
  @Field(Number) side!: number;
}
class Page {
  @Field([t.param()]) items!: unknown[];
}

const TYPES: [string, () => TypeRef][] = [
  ['t.oneOf', () => t.oneOf({ circle: Circle, square: () => Square })],
  ['t.oneOf with other tags', () => t.oneOf({ round: Circle, square: Square })],
  ['an adjacent t.oneOf', () => t.oneOf({ Circle, Square }, { style: 'adjacent', content: (tag) => `${tag}Data` })],
  ['another content key', () => t.oneOf({ Circle, Square }, { style: 'adjacent', content: (tag) => `${tag}Body` })],
  ['a deduced t.oneOf', () => t.oneOf({ c: { type: Circle, when: () => true }, Square }, { style: 'deduce' })],
  ['a generic over a nullable', () => t.generic(Page, t.nullable(Circle))],
  ['a generic over another nullable', () => t.generic(Page, t.nullable(Square))],
  ['a generic over a literal', () => t.generic(Page, t.literal('a'))],
  ['a generic over another literal', () => t.generic(Page, t.literal('b'))],
  ['a generic over t.oneOf', () => t.generic(Page, t.oneOf({ a: () => Circle, b: Square }))],
  ['a generic over t.custom', () => t.generic(Page, t.custom(String, { read: (text) => text, write: (text) => text }))],
  [
    'a recursive type',
    () => {
      const tree: TypeRef = t.union(String, [() => tree]);
      return tree;
    },
  ],
];

const mapper = newMapper();
const schemaOf = (type: TypeRef) => mapper.schema([type])['~standard'].jsonSchema.input({ target: 'draft-2020-12' });

test.each(TYPES)('%s keeps its names when it is built anew', (_name, build) => {
  const first = schemaOf(build());
  expect(schemaOf(build())).toEqual(first);
  expect(schemaOf(build())).toEqual(first);
});

test('one name never stands for two definitions', () => {
  const all = TYPES.flatMap(([, build]) => Object.entries(schemaOf(build()).$defs as object));
  const merged = Object.fromEntries(all);
  for (const [name, definition] of all) expect([name, merged[name]]).toEqual([name, definition]);
});
