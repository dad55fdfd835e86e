import { Field, t } from 'polymapper';
import * as v from 'valibot';
import { z } from 'zod';
import { TARGETS, validatorOf } from '../ajv';
import { deepFreeze, expectRoundTrip, issuesOf, make, mistakeOf, newMapper } from '../support';

const mapper = newMapper();

class Signup {
  @Field(z.email()) email!: string;
  @Field([z.uuid()], { optional: true }) ids?: string[];
  @Field(t.nullable(z.int().min(1))) age: number | null = null;
  @Field(z.object({ tags: z.array(z.string().max(2)) }), { optional: true }) meta?: { tags: string[] };
}

test("a schema's issues join the call's, with their whole paths", () => {
  const json = '[{"email":"x","ids":["y"],"age":0,"meta":{"tags":["a","long"]}},{}]';
  expect(issuesOf(() => mapper.fromJson(json, [Signup]))).toEqual([
    'rule at 0.email',
    'rule at 0.ids.0',
    'rule at 0.age',
    'rule at 0.meta.tags.1',
    'missing at 1.email',
  ]);
  expect(issuesOf(() => mapper.fromJson('{"a":[1]}', v.object({ a: v.array(v.string()) })))).toEqual(['rule at a.0']);
});

test('its output is the value, and writing runs no rule', () => {
  class Row {
    @Field(z.string().trim().min(3)) name!: string;
    @Field(z.coerce.date()) at!: Date;
  }
  expect(mapper.fromJson('{"name":" abc ","at":0}', Row)).toStrictEqual(make(Row, { name: 'abc', at: new Date(0) }));
  expect(mapper.toJson(make(Row, { name: 'a', at: new Date(0) }))).toBe('{"name":"a","at":"1970-01-01T00:00:00.000Z"}');
});

test('for an absent key, optional and the default come before the schema', () => {
  class Options {
    @Field(z.int().default(1), { optional: true }) optional?: number;
    @Field(z.int().default(1)) preset = 2;
    @Field(z.int().default(3)) asked!: number;
    @Field(z.int().optional()) allowed?: number;
  }
  expect(mapper.toJson(mapper.fromJson('{}', Options))).toBe('{"preset":2,"asked":3}');
});

test('null is the value where the schema takes it, and otherwise absent for an optional field', () => {
  class Note {
    @Field(z.string().nullable()) text!: string | null;
    @Field(z.string(), { optional: true }) title?: string;
  }
  expect(mapper.toJson(mapper.fromJson('{"text":null,"title":null}', Note))).toBe('{"text":null}');
  expectRoundTrip(newMapper({ omitNull: true }), Note, '{}', make(Note, { text: null }));
});

test('a schema serves in unions and as the key of a map, and keeps no part of plain input', () => {
  expectRoundTrip(mapper, [t.union(z.int(), z.email(), Boolean)], '[1,"a@example.com",true]', [
    1,
    'a@example.com',
    true,
  ]);
  expectRoundTrip(mapper, t.map(z.string().max(1), Number), '{"a":1}', new Map([['a', 1]]));
  expectRoundTrip(mapper, t.map(z.int(), Number), '[[5,1]]', new Map([[5, 1]]));
  const plain = deepFreeze({ a: [1] });
  expect(mapper.fromPlain(plain, z.any())).not.toBe(plain);
});

test('an asynchronous schema is a mistake', () => {
  const slow = z.string().refine(async () => true);
  expect(mistakeOf(() => mapper.fromJson('"a"', slow))).toContain('mapping is synchronous');
});

test.each(TARGETS)('its JSON Schema goes into ours, for %s', (target) => {
  const Tree: z.ZodType = z.object({
    name: z.string().max(2),
    get children() {
      return z.array(Tree);
    },
  });
  class Forest extends Signup {
    @Field(Tree, { optional: true }) tree?: unknown;
    @Field(v.string(), { optional: true }) plain?: string;
  }
  const isValid = validatorOf(mapper.jsonSchema(Forest, { target }), target);
  const withChild = (name: string) => ({
    email: 'a@example.com',
    tree: { name: '', children: [{ name, children: [] }] },
  });
  expect([withChild('a'), withChild('long'), { email: 'x' }, {}].map((json) => isValid(json))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});
