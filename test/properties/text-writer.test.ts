// The generated writer's text, with JSON.stringify of the reference's plain JSON as the judge.
import fc from 'fast-check';
import { Field, Mapper, MappingError, mapping, Polymorphic, SubType, t, type TypeRef } from 'polymapper';
import { SEEDED } from './models';

const KEYS = ['a', 'ab', 'id', '', '.*', '(x', 'a"b', '\\', '${x}', '\n', 'é', '\u2028', '\ud800', '😀', '7'];
const TAGS = ['a', 'a|b', '"', '', 12, 1.5, -1, true];
const STRINGS = fc.oneof(
  { arbitrary: fc.stringMatching(/^[a-z{}\],é ]{0,30}$/), weight: 8 },
  fc.string({ unit: 'binary' }),
  fc.constantFrom('"}', '\\', '\ud800', '\u001f', 'long'.repeat(200)),
);
const NUMBERS = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }));

interface Shape {
  type: TypeRef;
  value: fc.Arbitrary<unknown>;
  mappings: ReturnType<typeof mapping>[];
}
const scalar = (type: TypeRef, value: fc.Arbitrary<unknown>): Shape => ({ type, value, mappings: [] });
const SCALARS = [
  scalar(String, STRINGS),
  scalar(Number, NUMBERS),
  scalar(Boolean, fc.boolean()),
  scalar(Date, fc.date({ noInvalidDate: true })),
  scalar(t.bigint({ as: 'number' }), fc.integer().map(BigInt)),
];

/** Now and then a value is of another type. */
const spoilt = (value: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: value, weight: 80 }, fc.constantFrom(null, undefined, 1, 'a', [], {}));

function shapes(depth: number): fc.Arbitrary<Shape> {
  const inner = depth === 0 ? fc.constantFrom(...SCALARS) : fc.oneof(fc.constantFrom(...SCALARS), classes(depth - 1));
  return fc.oneof(
    inner,
    inner.map((shape) => ({ ...shape, type: t.nullable(shape.type), value: fc.option(shape.value) })),
    inner.map((shape): Shape => ({
      ...shape,
      type: [shape.type],
      value: fc.array(spoilt(shape.value), { maxLength: 3 }),
    })),
  );
}

function classes(depth: number): fc.Arbitrary<Shape> {
  const field = fc.record({ name: fc.constantFrom(...KEYS), shape: shapes(depth), optional: fc.boolean() });
  const fields = fc.uniqueArray(field, { selector: ({ name }) => name, minLength: 1, maxLength: 4 });
  return fc.tuple(fields, fc.option(fc.constantFrom(...TAGS), { freq: 2 })).map(([all, tag]) => {
    class Thing {}
    const declared = all.map(({ name, shape, optional }, index) => [`p${index}`, { type: shape.type, name, optional }]);
    const tagged = tag === null ? {} : { polymorphic: '$type', subType: tag };
    const values = all.map(({ shape, optional }) =>
      spoilt(optional ? fc.option(shape.value, { nil: undefined }) : shape.value),
    );
    const value = fc.tuple(fc.tuple(...values), fc.nat(15)).map(([held, roll]) => {
      const properties = Object.fromEntries(held.map((part, index) => [`p${index}`, part]));
      return Object.assign(new Thing(), properties, roll === 1 ? { 3: 'undeclared', more: [1] } : {});
    });
    const own = mapping(Thing, { ...tagged, fields: Object.fromEntries(declared) });
    return { type: Thing, value, mappings: [own, ...all.flatMap(({ shape }) => shape.mappings)] };
  });
}

function outcomeOf(action: () => unknown) {
  try {
    return action();
  } catch (error) {
    if (error instanceof MappingError) return error.issues;
    throw error;
  }
}

test('the text and the issues are those of the reference, with a type or without', () => {
  let texts = 0;
  const cases = classes(2).chain((shape) =>
    fc.tuple(fc.constant(shape), fc.array(shape.value, { minLength: 1, maxLength: 4 })),
  );
  const options = fc.record({
    omitNull: fc.boolean(),
    undeclared: fc.constantFrom('copy' as const, 'ignore' as const),
    limits: fc.constantFrom({}, {}, { maxDepth: 2 }, { maxIssues: 1 }),
  });
  const agree = fc.property(cases, options, ([{ type, mappings }, values], given) => {
    const [generated, reference] = [true, false].map(
      (generateCode) => new Mapper({ ...given, mappings, generateCode }),
    );
    for (const value of values) {
      const expected = outcomeOf(() => JSON.stringify(reference.toPlain(value, type)));
      if (typeof expected === 'string') texts++;
      expect(outcomeOf(() => generated.toJson(value, type))).toEqual(expected);
      expect(outcomeOf(() => generated.toJson(value))).toEqual(expected);
      expect(outcomeOf(() => JSON.stringify(generated.toPlain(value, type)))).toEqual(expected);
    }
  });
  fc.assert(agree, SEEDED);
  expect(texts).toBeGreaterThan(SEEDED.numRuns);
});

describe('one small object', () => {
  class User {
    @Field(Number) id!: number;
    @Field(t.nullable(String)) name!: string | null;
  }
  @Polymorphic('kind')
  abstract class Note {
    @Field([User]) authors!: User[];
    @Field(Date) at!: Date;
  }
  @SubType('text')
  class TextNote extends Note {
    @Field(Boolean, { optional: true }) seen?: boolean;
    @Field(t.bigint) size!: bigint;
  }
  const text =
    '{"kind":"text","authors":[{"id":1,"name":null}],"at":"2025-03-04T10:30:00.000Z","seen":true,"size":"12"}';
  afterEach(() => jest.restoreAllMocks());

  test.each([true, false])('needs JSON.stringify only with no generated code (generateCode: %s)', (generateCode) => {
    const mapper = new Mapper({ generateCode });
    const note = mapper.fromJson(text, TextNote);
    mapper.toJson(note, Note);
    const stringify = jest.spyOn(JSON, 'stringify');
    const written = mapper.toJson(note, Note);
    expect(stringify).toHaveBeenCalledTimes(generateCode ? 0 : 1);
    expect(written).toBe(text);
    expect(mapper.toJson(note, Note, { indent: 2 })).toBe(JSON.stringify(JSON.parse(text), undefined, 2));
  });

  test('keeps an escape and an undeclared property', () => {
    const mapper = new Mapper();
    for (const odd of [text.replace('null', '"a\\"b"'), text.replace('null', 'null,"more":[1]')]) {
      expect(mapper.toJson(mapper.fromJson(odd, Note), Note)).toBe(odd);
    }
  });
});
