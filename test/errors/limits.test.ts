import { Field, Mapped, t } from 'polymapper';
import { collect, errorOf, issuesOf, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const nest = (depth: number, open = '[', close = ']', core = '') => open.repeat(depth) + core + close.repeat(depth);

describe('maxDepth', () => {
  const shallow = newMapper({ limits: { maxDepth: 3 } });
  class Link {
    @Field(() => Link, { optional: true }) next?: Link;
  }
  class Loose {}

  test.each<[string, any, string, string]>([
    ['t.json', t.json, '[[[]]]', '[[[[]]]]'],
    ['arrays of numbers', t.union([t.union([t.union([t.union(Number, [Number])])])]), '[[[1]]]', '[[[[1]]]]'],
    ['classes', Link, nest(2, '{"next":', '}', '{}'), nest(3, '{"next":', '}', '{}')],
    ['undeclared keys', Loose, '{"a":[{}]}', '{"a":[{"b":{}}]}'],
  ])('counts the levels of %s, on reading and on writing', (_name, type, deepest, tooDeep) => {
    expect(shallow.toJson(shallow.fromJson(deepest, type), type)).toBe(deepest);
    const value = mapper.fromJson(tooDeep, type);
    for (const action of [
      () => shallow.fromJson(tooDeep, type),
      () => shallow.fromPlain(JSON.parse(tooDeep), type),
      () => shallow.toJson(value, type),
    ]) {
      expect(messageOf(action)).toContain('nested deeper than limits.maxDepth (3)');
    }
  });

  test('is 500 by default', () => {
    expect(mapper.toJson(mapper.fromJson(nest(500), t.json))).toBe(nest(500));
    expect(errorOf(() => mapper.fromJson(nest(501), t.json)).issues).toMatchObject([{ code: 'limit' }]);
    expect(messageOf(() => mapper.fromJson(nest(501), t.json)).length).toBeLessThan(250);
  });

  test('counts the levels that an adapter descends, even if it catches the error', () => {
    const chain: any = t.custom(t.json, { read: () => 0, write: () => 0 });
    @Mapped({
      adapter: {
        read(json, context) {
          try {
            context.read(json[0], json.length > 0 ? Deep : chain);
          } catch {
            // Swallowed on purpose.
          }
          return new Deep();
        },
      },
    })
    class Deep {}
    expect(issuesOf(() => shallow.fromJson(nest(9), Deep))).toEqual(['limit']);
  });

  test('gives a limit error where a raised one overflows the stack', () => {
    const deep = newMapper({ limits: { maxDepth: Infinity } });
    const text = nest(100_000, '{"next":', '}', '{}');
    for (const action of [
      () => deep.fromJson(text, Link),
      () => deep.fromJson(text, t.json),
      () => deep.toJson(JSON.parse(text)),
      () => deep.fromJson(text.slice(0, -1), Link),
    ]) {
      expect(errorOf(action).issues).toMatchObject([{ code: 'limit', message: expect.stringContaining('maxDepth') }]);
    }
  });
});

test('maxLength limits a document, in both directions', () => {
  const short = newMapper({ limits: { maxLength: 5 } });
  expect(short.toJson(short.fromJson('"abc"', String))).toBe('"abc"');
  for (const action of [
    () => short.fromJson('"abcd"', String),
    () => short.fromJson(Buffer.from('"abcd"'), String),
    () => short.toJson('abcd'),
  ]) {
    expect(messageOf(action)).toContain('limits.maxLength (5)');
  }
});

test('maxIssues stops the call, and the message says so', () => {
  const read = jest.fn(() => JSON.parse(''));
  const error = errorOf(() => mapper.fromPlain(Array(500).fill(1), [t.custom(Number, { read, write: read })]));
  expect([error.issues.length, read.mock.calls.length]).toEqual([100, 100]);
  expect(error.message).toContain('limits.maxIssues (100)');
  expect(issuesOf(() => newMapper({ limits: { maxIssues: 2 } }).toJson([1, 2, 3], [String]))).toEqual([
    'type at 0',
    'type at 1',
  ]);
});

describe.each(['__proto__', 'constructor', 'prototype', 'toString', 'toJSON', 'then', 'size'])(
  'the name %s',
  (name) => {
    const json = `{"${name}":{"polluted":true}}`;
    afterEach(() => expect({}).not.toHaveProperty('polluted'));

    test('is data in records, maps, t.json and undeclared values', async () => {
      class Loose {}
      for (const type of [t.json, t.record(t.json), t.map(String, t.json)]) {
        expect(mapper.toJson(mapper.fromJson(json, type), type)).toBe(json);
        expect(JSON.stringify(mapper.toPlain(mapper.fromPlain(JSON.parse(json), type)))).toBe(json);
      }
      expect(mapper.toJson(mapper.fromPlain(JSON.parse(`{"a":${json}}`), Loose))).toBe(`{"a":${json}}`);
      expect(await collect(mapper.readStream([json], t.json))).toHaveLength(1);
    });

    test('replaces no method of an instance', () => {
      const { Animal, Cat } = zoo();
      const cat = mapper.fromJson(`{"type":"cat","name":"Tom",${json.slice(1)}`, Animal);
      expect([Object.getPrototypeOf(cat), cat.constructor, String(cat)]).toEqual([
        Cat.prototype,
        Cat,
        '[object Object]',
      ]);
      expect(mapper.fromJson(mapper.toJson(cat), Animal)).toEqual(cat);
    });

    test('is an unknown tag and an unknown enum name', () => {
      expect(issuesOf(() => mapper.fromPlain({ type: name }, zoo().Animal))).toEqual(['unknown_tag at type']);
      expect(issuesOf(() => mapper.fromJson(json, zoo({ style: 'wrapper-object' }).Animal))).toEqual([
        `unknown_tag at ${name}`,
      ]);
      expect(issuesOf(() => mapper.fromPlain(name, t.enum({ A: 'a' }, { by: 'name' })))).toEqual(['type']);
    });

    test('survives as the tag of a fallback class', () => {
      const { Animal } = zoo({ style: 'wrapper-object', onUnknown: () => Other });
      class Other extends Animal {}
      const wrapped = `{"${name}":{"name":"x"}}`;
      expect(mapper.toJson(mapper.fromJson(wrapped, Animal))).toBe(wrapped);
    });
  },
);
