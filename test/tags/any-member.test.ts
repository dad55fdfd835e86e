import { Field, type Infer, Mapped, Polymorphic, SubType, t, type TypeRef } from 'polymapper';
import { accepts } from '../ajv';
import { expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();

class Line {
  @Field(String) sku!: string;
  @Field(String, { groups: ['staff'], optional: true }) cost?: string;
}
const ENTRIES = { text: String, flag: Boolean, when: Date, count: t.int, totals: t.record(Number), line: Line };
const Value = t.oneOf({ ...ENTRIES, lines: [Line] }, { style: 'adjacent' });
const line = make(Line, { sku: 'a' });

describe('an entry of t.oneOf that is no class', () => {
  const cases: [string, string, Infer<typeof Value>][] = [
    ['text', '""', ''],
    ['flag', 'false', false],
    ['when', '"2026-03-04T00:00:00.000Z"', new Date('2026-03-04')],
    ['count', '0', 0],
    ['totals', '{"net":1}', { net: 1 }],
    ['line', '{"sku":"a"}', line],
    ['lines', '[{"sku":"a"}]', [line]],
  ];

  test.each(cases)('goes round as %s in each style, as its schema says', (tag, content, value) => {
    const styles = {
      adjacent: `{"type":"${tag}","value":${content}}`,
      'wrapper-object': `{"${tag}":${content}}`,
      'wrapper-array': `["${tag}",${content}]`,
    };
    for (const [style, json] of Object.entries(styles)) {
      const type = t.oneOf({ ...ENTRIES, lines: [Line] }, { style: style as 'adjacent' });
      expectRoundTrip(mapper, type, json, value);
      expect(accepts(mapper.jsonSchema(type), JSON.parse(json))).toBe(true);
    }
  });

  test('is checked as its type, at its real path', () => {
    expect(issuesOf(() => mapper.fromPlain({ type: 'when', value: '2026-02-30' }, Value))).toEqual(['type at value']);
    expect(issuesOf(() => mapper.fromPlain({ type: 'lines', value: [{}] }, Value))).toEqual(['missing at value.0.sku']);
    expect(messageOf(() => mapper.fromPlain({ type: 'text' }, Value))).toContain('found undefined');
    expect(messageOf(() => mapper.toPlain(1.5, Value))).toContain('expected a value for "text", "flag"');
    expect(accepts(mapper.jsonSchema(Value), { type: 'count', value: 'x' })).toBe(false);
  });

  test('needs no content where it reads {}, as its schema says', () => {
    expect(mapper.fromPlain({ type: 'totals' }, Value)).toEqual({});
    expect(['totals', 'lines'].map((type) => accepts(mapper.jsonSchema(Value), { type }))).toEqual([true, false]);
  });

  test('may contain the t.oneOf itself', () => {
    const Attribute: TypeRef = t.oneOf(
      { S: String, NULL: t.literal(null), L: [() => Attribute], M: t.record(() => Attribute) },
      { style: 'wrapper-object' },
    );
    expectRoundTrip(mapper, Attribute, '{"M":{"a":{"L":[{"S":"x"},{"NULL":null}]}}}', { a: ['x', null] });
  });

  test('keeps a null in an optional field', () => {
    class Query {
      @Field(t.oneOf({ limit: t.nullable(t.int) }, { style: 'adjacent' }), { optional: true }) page?: number | null;
    }
    expectRoundTrip(mapper, Query, '{"page":{"type":"limit","value":null}}', make(Query, { page: null }));
  });

  test('takes the type argument of its owner', () => {
    class Result<T> {
      @Field(t.oneOf({ ok: t.param(), error: String }, { style: 'wrapper-object' })) outcome!: T | string;
    }
    const result = make(Result, { outcome: [line] });
    expectRoundTrip(mapper, t.generic(Result, [Line]), '{"outcome":{"ok":[{"sku":"a"}]}}', result);
  });

  test('is patched within its tag, or replaced under another', () => {
    class Setting {
      @Field(Value) value!: Infer<typeof Value>;
    }
    const setting = make(Setting, { value: { net: 1, tax: 2 } });
    expect(mapper.update(setting, { value: { value: { tax: 3 } } }).value).toEqual({ net: 1, tax: 3 });
    expect(mapper.update(setting, { value: { type: 'count', value: 4 } }).value).toBe(4);
    expect(mapper.update(setting, { value: { value: 5 } }).value).toBe(5);
  });

  test('is not patched where it could be stored JSON too', () => {
    class Row {
      @Field(Value) value!: unknown;
    }
    const row = make(Row, { value: { type: 'totals', value: { net: 1 } } });
    expect(issuesOf(() => mapper.update(row, { value: { value: { tax: 3 } } }))).toEqual(['ambiguous at value']);
  });

  test('keeps to the declared fields inside a view', () => {
    class Shown {
      @Field(Value) value!: unknown;
    }
    const view = (value: unknown) => mapper.toPlain({ value }, t.view(Shown));
    expect(view([{ sku: 'a', cost: '1', secret: 2 }])).toEqual({ value: { type: 'lines', value: [{ sku: 'a' }] } });
    expect(view({ net: 1 })).toEqual({ value: { type: 'totals', value: { net: 1 } } });
  });

  test.each([
    [t.int, Number],
    [String, t.decimal()],
    [t.literal('auto'), String],
    [[String], t.tuple([Number])],
    [t.json, Boolean],
    [t.union(Line, Number), Line],
  ] as [TypeRef, TypeRef][])('is refused beside an entry whose values look the same (%#)', (a, b) => {
    expect(mistakeOf(() => mapper.check(t.oneOf({ a, b }, { style: 'adjacent' })))).toContain(
      'cannot tell a value of "a" from one of "b"',
    );
  });

  test("an adapter's result must not look like another entry", () => {
    const trimmed = t.custom(String, { read: (text) => text.trim(), write: (text: string) => text });
    const type = t.oneOf({ trimmed, text: String }, { style: 'wrapper-object' });
    expect(mistakeOf(() => mapper.fromPlain({ trimmed: 'a' }, type))).toContain("another entry's tag");
    expectRoundTrip(mapper, t.oneOf({ trimmed, count: t.int }, { style: 'wrapper-object' }), '{"trimmed":"a"}', 'a');
  });

  test('is refused in the property style, which has no room for it', () => {
    expect(mistakeOf(() => mapper.check(t.oneOf({ text: String })))).toContain("use the style 'adjacent'");
  });
});

describe('a hierarchy as an entry', () => {
  test('joins in where it has the same tag key', () => {
    const { Animal, Dog, Cat, rex } = zoo();
    for (const pets of [Animal, t.oneOf({ dog: Dog, cat: Cat })]) {
      const type = t.oneOf({ pets, line: Line });
      const json = '[{"type":"dog","name":"Rex","ferocity":3},{"type":"line","sku":"a"}]';
      expectRoundTrip(mapper, [type], json, [rex, line]);
      expect(messageOf(() => mapper.fromPlain({ type: 'pets' }, type))).toContain('"dog", "cat" or "line"');
    }
  });

  test('keeps its own tag under another key', () => {
    const { Dog, Cat, tom } = zoo();
    const type = t.oneOf({ pet: t.oneOf({ dog: Dog, cat: Cat }), line: Line }, { property: 'kind' });
    expectRoundTrip(mapper, type, '{"kind":"pet","type":"cat","name":"Tom"}', tom);
  });

  test('may not share a fallback class with another entry', () => {
    class Other {}
    const [a, b] = [Line, zoo().Dog].map((known) => t.oneOf({ known }, { property: 'action', onUnknown: () => Other }));
    expect(mistakeOf(() => mapper.check(t.oneOf({ a, b })))).toContain(
      'both can be an instance of Other, so give each a class',
    );
  });

  test('may not share a tag with another entry', () => {
    expect(mistakeOf(() => mapper.check(t.oneOf({ pets: zoo().Animal, dog: Line })))).toContain('share the tag "dog"');
  });
});

test('absent content is null for a value class that may hold null', () => {
  @Polymorphic({ style: 'adjacent' })
  abstract class Option {}
  @SubType('limit')
  @Mapped({ value: 'rows' })
  class Limit extends Option {
    @Field(t.nullable(t.int)) rows!: number | null;
  }
  expect(mapper.fromJson('{"type":"limit"}', Option)).toStrictEqual(make(Limit, { rows: null }));
  expect(accepts(mapper.jsonSchema(Option), { type: 'limit' })).toBe(true);
});

test('an unknown tag says so where the fallback is not of the declared class', () => {
  @Polymorphic({ onUnknown: () => Other })
  class Part {}
  class Other extends Part {}
  class Tool extends Part {}
  @SubType('saw')
  class Saw extends Tool {}
  const message = messageOf(() => mapper.fromPlain({ type: 'axe' }, Tool));
  expect(message).toContain('the fallback Other is no Tool');
  expect(message).not.toContain('imported');
});

export function theInferredTypeHasTheFallback() {
  class Other {
    other = true;
  }
  const value = mapper.fromJson('', t.oneOf({ line: Line }, { onUnknown: () => Other }));
  // @ts-expect-error -- it may be an Other
  const onlyLine: Line = value;
  const either: Line | Other = value;
  // @ts-expect-error -- no such option
  t.oneOf({ line: Line }, { style: 'adjacent', contents: 'data' });
  return [onlyLine, either];
}

test('a schema requires the content of an inner hierarchy, unless that can do without its tag', () => {
  function around(options: object) {
    @Polymorphic({ property: 'kind', ...options })
    abstract class Inner {}
    @SubType('blank')
    class Blank extends Inner {}
    return { Blank, type: t.oneOf({ inner: Inner }, { style: 'adjacent' }) };
  }
  const [tagged, assumed] = [around({}), around({ defaultTag: 'blank' })];
  expect(issuesOf(() => mapper.fromPlain({ type: 'inner' }, tagged.type))).toEqual(['missing_tag at value.kind']);
  expect(accepts(mapper.jsonSchema(tagged.type), { type: 'inner' })).toBe(false);
  expect(mapper.fromPlain({ type: 'inner' }, assumed.type)).toBeInstanceOf(assumed.Blank);
  expect(accepts(mapper.jsonSchema(assumed.type), { type: 'inner' })).toBe(true);
});
