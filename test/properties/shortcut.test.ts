// The shortcut from plain JSON to text, with JSON.stringify as the judge.
import fc from 'fast-check';
import { Field, Mapper, Polymorphic, SubType, t } from 'polymapper';
import { Shortcut } from '../../src/text/shortcut';
import type { Member, ObjectShape, Shape } from '../../src/text/shortcut/shape';
import { generateWriter } from '../../src/text/shortcut/writer';
import { SEEDED } from './models';

const KEYS = ['a', 'ab', 'id', '', '.*', '(x', 'a"b', '\\', '${x}', '\n', 'é', '\u2028', '\ud800', '😀', '7'];
const TAGS = ['a', 'ab', 'b', 'a|b', '"', '', 1, 12, 1.5, -1, true, '1'];

function objectShape(depth: number): fc.Arbitrary<ObjectShape> {
  const scalar = fc.record({ kind: fc.constantFrom('string', 'number', 'boolean'), nullable: fc.boolean() });
  const shape: fc.Arbitrary<Shape> = depth === 0 ? scalar : fc.oneof(scalar, scalar, objectShape(depth - 1));
  const member = fc.record({ key: fc.constantFrom(...KEYS), shape, optional: fc.boolean() });
  return fc
    .tuple(fc.uniqueArray(member, { selector: ({ key }) => key, minLength: 1, maxLength: 4 }), fc.boolean())
    .map(([[first, ...rest], nullable]) => ({
      kind: 'object',
      nullable,
      members: [{ ...first, optional: false }, ...rest],
    }));
}

const root = objectShape(2).map((shape) => ({ ...shape, nullable: false }));
const hierarchy = fc
  .uniqueArray(fc.tuple(fc.constantFrom(...TAGS), root), { selector: ([tag]) => tag, minLength: 1, maxLength: 4 })
  .map((entries) =>
    entries.map(([tag, shape]): ObjectShape => {
      const first: Member = { key: '$type', shape: { kind: 'tag', tag }, optional: false };
      return { ...shape, members: [first, ...shape.members] };
    }),
  );

const SCALARS = {
  string: fc.oneof(
    { arbitrary: fc.stringMatching(/^[a-z{}\],é ]{0,30}$/), weight: 20 },
    fc.string({ unit: 'binary' }),
    fc.constantFrom('"}', '\\', '\ud800', '\u001f', 'long'.repeat(200)),
  ),
  number: fc.oneof(fc.integer(), fc.double()),
  boolean: fc.boolean(),
};

function valueOf(shape: Shape): fc.Arbitrary<unknown> {
  if (shape.kind === 'tag') return fc.constant(shape.tag);
  const value = shape.kind === 'object' ? objectOf(shape) : SCALARS[shape.kind];
  return fc.option(value as fc.Arbitrary<unknown>, { freq: shape.nullable ? 3 : 100 });
}

function objectOf({ members }: ObjectShape): fc.Arbitrary<object> {
  const entries = members.map(({ key, shape, optional }) =>
    fc.option(fc.tuple(fc.constant(key), valueOf(shape)), { freq: optional ? 2 : 100 }),
  );
  return fc.tuple(...entries).map((all) => Object.fromEntries(all.filter((entry) => entry !== null)));
}

const cases = fc
  .oneof(
    root.map((shape) => [shape]),
    hierarchy,
  )
  .chain((shapes) =>
    fc.tuple(fc.constant(shapes), fc.array(fc.oneof(...shapes.map(objectOf)), { minLength: 1, maxLength: 10 })),
  );

test('what it writes is what JSON.stringify gives', () => {
  let hits = 0;
  fc.assert(
    fc.property(cases, fc.anything(), ([shapes, values], other) => {
      const write = generateWriter(shapes);
      const [first] = values;
      const odd = [
        other,
        { ...first, extra: 1 },
        Object.fromEntries(Object.entries(first).reverse()),
        Object.create(first),
        Object.defineProperty({ ...first }, 'toJSON', { value: () => 1 }),
        ...Object.keys(first).map((key) => ({ ...first, [key]: other })),
      ];
      for (const value of [...values, ...odd]) {
        const text = write(value);
        if (text === undefined) continue;
        hits++;
        expect(text).toBe(JSON.stringify(value));
      }
    }),
    SEEDED,
  );
  expect(hits).toBeGreaterThan(SEEDED.numRuns);
});

test('it seldom tries where it keeps missing, and comes back', () => {
  const writer = jest.fn((hits: unknown) => (hits ? 'text' : undefined));
  const shortcut = new Shortcut(() => writer);
  for (let count = 0; count < 10_000; count++) shortcut.write(false);
  expect(writer.mock.calls.length).toBeLessThan(100);
  const written = Array.from({ length: 1000 }, () => shortcut.write(true));
  expect(written.filter(Boolean).length).toBeGreaterThan(700);
});

describe('through a mapper', () => {
  class User {
    @Field(Number) id!: number;
    @Field(t.nullable(String)) name!: string | null;
  }
  @Polymorphic('kind')
  abstract class Note {
    @Field(User) author!: User;
    @Field(Date) at!: Date;
  }
  @SubType('text')
  class TextNote extends Note {
    @Field(Boolean, { optional: true }) seen?: boolean;
    @Field(t.bigint) size!: bigint;
  }
  const text = '{"kind":"text","author":{"id":1,"name":null},"at":"2025-03-04T10:30:00.000Z","seen":true,"size":"12"}';

  function warmed(generateCode: boolean): Mapper {
    const mapper = new Mapper({ generateCode });
    for (let count = 0; count < 100; count++) {
      mapper.toJson(mapper.fromJson(text, Note), Note);
    }
    return mapper;
  }
  afterEach(() => jest.restoreAllMocks());

  test.each([true, false])('with generateCode: %s', (generateCode) => {
    const mapper = warmed(generateCode);
    const note = mapper.fromJson(text, TextNote);
    const stringify = jest.spyOn(JSON, 'stringify');
    const written = mapper.toJson(note, Note);
    expect(stringify).toHaveBeenCalledTimes(generateCode ? 0 : 1);
    expect(written).toBe(text);
    expect(mapper.toJson(note, Note, { indent: 2 })).toBe(JSON.stringify(JSON.parse(text), undefined, 2));
  });

  test('an escape or an undeclared property is handed over', () => {
    const mapper = warmed(true);
    for (const odd of [text.replace('null', '"a\\"b"'), text.replace('null', 'null,"more":[1]')]) {
      expect(mapper.toJson(mapper.fromJson(odd, Note), Note)).toBe(odd);
    }
  });
});
