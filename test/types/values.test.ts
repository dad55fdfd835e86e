import { Field, t } from 'polymapper';
import { errorOf, expectRoundTrip, issuesOf, make, newMapper, zoo } from '../support';

const mapper = newMapper();
const coercing = newMapper({ coerce: true });
enum Color {
  Red = 'RED',
  Green = 'GREEN',
}
enum Level {
  Low,
  High,
}

test.each<[string, any, string, unknown]>([
  ['String', String, '"a"', 'a'],
  ['Number', Number, '-1.5', -1.5],
  ['Boolean', Boolean, 'false', false],
  ['t.int', t.int, '9007199254740991', 2 ** 53 - 1],
  ['BigInt', BigInt, '"-9007199254740993"', -9007199254740993n],
  ['a bare BigInt', t.bigint({ as: 'number' }), '12', 12n],
  ['t.decimal', t.decimal(), '"12.50"', '12.50'],
  ['Date', Date, '"2024-02-29T10:30:00.123Z"', new Date(Date.UTC(2024, 1, 29, 10, 30, 0, 123))],
  ['a distant Date', Date, '"+275760-09-13T00:00:00.000Z"', new Date(8.64e15)],
  ['epoch-ms', t.date({ format: 'epoch-ms' }), '1500', new Date(1500)],
  ['epoch-s', t.date({ format: 'epoch-s' }), '1.5', new Date(1500)],
  ['URL', URL, '"https://example.com/a?b"', new URL('https://example.com/a?b')],
  ['Uint8Array', Uint8Array, '"AQL/"', Uint8Array.of(1, 2, 255)],
  ['t.literal', [t.literal('a', 0, false)], '["a",0,false]', ['a', 0, false]],
  ['a string enum', t.enum(Color), '"RED"', Color.Red],
  ['a number enum', t.enum(Level), '0', Level.Low],
  ['an enum by name', t.enum(Level, { by: 'name' }), '"High"', Level.High],
  ['t.nullable', [t.nullable(Number)], '[1,null]', [1, null]],
  ['t.set', t.set(Number), '[1,2]', new Set([1, 2])],
  ['t.record', t.record([Number]), '{"a":[1]}', { a: [1] }],
  ['a map by numbers', t.map(Number, String), '{"1.5":"a"}', new Map([[1.5, 'a']])],
  ['a map by booleans', t.map(Boolean, String), '{"true":"a"}', new Map([[true, 'a']])],
  ['a map by enum', t.map(t.enum(Level), String), '{"1":"a"}', new Map([[Level.High, 'a']])],
  ['a map by dates', t.map(t.date({ format: 'epoch-ms' }), String), '{"5":"a"}', new Map([[new Date(5), 'a']])],
  ['a map by arrays', t.map([Number], String), '[[[1],"a"]]', new Map([[[1], 'a']])],
  [
    'a map by a union',
    t.map(t.union(String, Number), Number),
    '[["1",1],[1,2]]',
    new Map<unknown, number>([
      ['1', 1],
      [1, 2],
    ]),
  ],
  ['t.tuple', t.tuple([String, Number]), '["a",1]', ['a', 1]],
  [
    't.union',
    [t.union(Date, String, t.int, [String], t.record(Number))],
    '["1970-01-01T00:00:00.000Z","a",1,["b"],{"c":2}]',
    [new Date(0), 'a', 1, ['b'], { c: 2 }],
  ],
  [
    'a union of collections',
    [t.union(t.set(Number), t.map(String, Number), t.nullable(t.union(Boolean)))],
    '[[1],{"a":1},true,null]',
    [new Set([1]), new Map([['a', 1]]), true, null],
  ],
  ['t.json', t.json, '{"a":[null,{"b":1}]}', { a: [null, { b: 1 }] }],
])('%s round-trips', (_name, type, json, value) => expectRoundTrip(mapper, type, json, value));

test.each<[any, string, string]>([
  [String, '1', 'expected a string, found a number'],
  [Number, '"1"', 'expected a number, found a string'],
  [Number, '1e999', 'expected a number, found Infinity'],
  [Boolean, 'null', 'expected a boolean, found null; declare it with t.nullable to allow null'],
  [t.int, '"1"', 'expected an integer, found a string'],
  [t.int, '1.5', 'found a fraction'],
  [t.int, '9007199254740992', 'declare the field as BigInt'],
  [BigInt, '1.5', 'found a fraction'],
  [BigInt, '"0x10"', 'found a string that is not one'],
  [BigInt, '""', 'found a string that is not one'],
  [BigInt, 'true', 'found a boolean'],
  [t.decimal(), '"1,5"', 'found a string that is not one'],
  [Date, '"2025-03-04T10:30:00"', "t.date({ zone: 'utc' })"],
  [Date, '1700000000', "t.date({ format: 'epoch-ms' })"],
  [Date, '"03/04/2025"', 'another format'],
  [Date, '"2025-02-30T00:00:00Z"', 'a day that is out of range'],
  [Date, '"2025-13-01T00:00:00Z"', 'a day that is out of range'],
  [Date, '"2025-01-01T24:00:00Z"', 'a time that is out of range'],
  [t.date({ format: 'epoch-s' }), '"1"', 'seconds since 1970'],
  [t.date({ format: 'epoch-s' }), '1e13', 'beyond the range'],
  [URL, '"/relative"', 'absolute URL'],
  [URL, '1', 'expected a URL'],
  [Uint8Array, '"a"', 'expected base64'],
  [Uint8Array, '"a b="', 'expected base64'],
  [Uint8Array, '[256]', '$[0]: expected a byte'],
  [Uint8Array, '{}', 'base64 or an array'],
  [t.literal('a', 1), '"secret"', 'expected "a" or 1, found another string'],
  [t.enum(Color), '"red"', 'expected "RED" or "GREEN", found "red"'],
  [t.enum(Level), '"Low"', 'expected 0 or 1'],
  [t.enum(Color, { fallback: Color.Red }), '{}', 'found an object'],
  [[Number], '{}', 'expected an array, found an object'],
  [t.set(Number), '1', 'expected an array'],
  [t.record(Number), '[]', 'expected an object, found an array'],
  [t.map(Number, Number), '1', 'an object or an array of [key, value] pairs'],
  [t.map(Number, Number), '{"a":1}', '$.a: expected a number'],
  [t.map(Number, Number), '{"1":1,"1.0":2}', 'equal to an earlier one'],
  [t.map(Number, Number), '[[1]]', '$[0]: expected a [key, value] pair'],
  [t.tuple([Number]), '[1,2]', 'expected an array of 1 item, found 2'],
  [t.tuple([Number], Number), '[]', 'at least 1 item'],
  [t.tuple([]), '{}', 'found an object'],
  [t.union(String, [String]), '1', 'expected a string or an array, found a number'],
  [t.union(Date, URL), '"x"', 'no member of the union fits'],
  [t.json, '[1e999]', 't.decimal()'],
])('reading refuses, with the cause (%#)', (type, json, message) => {
  const error = errorOf(() => mapper.fromJson(json, type));
  expect(error.issues.map(({ code }) => code)).toEqual(['type']);
  expect(error.message).toContain(message);
});

test.each<[string, any, unknown]>([
  ['NaN', Number, NaN],
  ['Infinity in a list', [Number], [Infinity]],
  ['a hole', [Number], new Array(1)],
  ['an invalid date', Date, new Date(NaN)],
  ['a string as a Date', Date, '2020-01-01'],
  ['a number as a BigInt', BigInt, 1],
  ['a number as a decimal', t.decimal(), 1],
  ['text as a decimal', t.decimal({ as: 'number' }), '1,"admin":true'],
  ['a string as a URL', URL, 'https://example.com'],
  ['an array as bytes', Uint8Array, [1]],
  ['a stranger to an enum', t.enum(Color), 'BLUE'],
  ['a string as an array', [String], 'ab'],
  ['an object as a Set', t.set(Number), {}],
  ['an object as a Map', t.map(String, Number), {}],
  [
    'equal keys',
    t.map(Date, Number),
    new Map([
      [new Date(0), 1],
      [new Date(0), 2],
    ]),
  ],
  ['a stranger to a union', t.union(String, Number), true],
  ['a Date as t.json', t.json, new Date()],
])('writing refuses %s', (_name, type, value) => {
  expect(errorOf(() => mapper.toJson(value, type)).issues.map(({ code }) => code)).toEqual(['type']);
});

test.each([
  ['2023-11-15T03:43:20+05:30', '2023-11-14T22:13:20.000Z'],
  ['2023-11-15T03:43:20+0530', '2023-11-14T22:13:20.000Z'],
  ['2023-11-14T18:43:20-03:30', '2023-11-14T22:13:20.000Z'],
  ['2023-11-14 20:13:20-02', '2023-11-14T22:13:20.000Z'],
  ['2023-11-14T22:13Z', '2023-11-14T22:13:00.000Z'],
  ['2023-11-14T22:13:20.5Z', '2023-11-14T22:13:20.500Z'],
  ['2023-11-14T22:13:20.123999999Z', '2023-11-14T22:13:20.123Z'],
  ['2023-11-14', '2023-11-14T00:00:00.000Z'],
  ['0099-01-31', '0099-01-31T00:00:00.000Z'],
])('the date %s is %s', (text, iso) => {
  expect(mapper.fromPlain(text, Date).toISOString()).toBe(iso);
});

test('the dates option says what Date means, for undeclared dates too', () => {
  const epoch = newMapper({ dates: t.date({ format: 'epoch-ms' }) });
  expectRoundTrip(epoch, [Date], '[5]', [new Date(5)]);
  expect(epoch.toJson({ at: new Date(5) })).toBe('{"at":5}');
  expect(newMapper({ dates: t.date({ zone: 'utc' }) }).fromJson('"1970-01-01 00:00:01"', Date)).toEqual(new Date(1000));
});

test('other spellings are read too', () => {
  expect(mapper.fromJson('1.0', t.int)).toBe(1);
  expect(mapper.fromJson('["AQL_","AQI",[1,2,-1]]', [Uint8Array]).map((bytes) => [...bytes])).toEqual([
    [1, 2, 255],
    [1, 2],
    [1, 2, 255],
  ]);
  expect(mapper.fromJson('[["a",1]]', t.map(String, Number))).toEqual(new Map([['a', 1]]));
  expect(mapper.fromJson('["green","PINK"]', [t.enum(Color, { ignoreCase: true, fallback: Color.Red })])).toEqual([
    'GREEN',
    'RED',
  ]);
});

test('fromPlain takes values that are converted already, and copies them', () => {
  const row = [
    new Date(5),
    5n,
    new URL('https://example.com'),
    Uint8Array.of(1),
    new Set([1]),
    new Map([[1, 2]]),
    new Date(6),
  ];
  const type = t.tuple([Date, BigInt, URL, Uint8Array, t.set(Number), t.map(Number, Number), t.union(Number, Date)]);
  const read = mapper.fromPlain(row, type);
  expect(read).toEqual(row);
  expect(read.filter((value, index) => value === row[index])).toEqual([5n]);
});

test('large byte arrays round-trip', () => {
  const bytes = Uint8Array.from({ length: 300_000 }, (_, index) => index);
  expect(mapper.toPlain(bytes)).toBe(Buffer.from(bytes).toString('base64'));
  expect(Buffer.from(mapper.fromJson(mapper.toJson(bytes), Uint8Array)).equals(bytes)).toBe(true);
});

test('a union writes by runtime value, and asks its adapters last', () => {
  const { Animal, tom } = zoo();
  const prefixed = (prefix: string) =>
    t.custom(String, {
      read: (text) => ({ [prefix]: text }),
      write: (value: any) => value[prefix].toString(),
    });
  expect(mapper.toJson([tom, 1, { a: 'x' }], [t.union(prefixed('a'), Number, Animal)])).toBe(
    '[{"type":"cat","name":"Tom"},1,"x"]',
  );
  expect(mapper.toJson([{ b: 'y' }], [t.union(prefixed('a'), prefixed('b'))])).toBe('["y"]');
  expect(issuesOf(() => mapper.toJson({}, t.union(prefixed('a'), prefixed('b'))))).toEqual(['custom']);
});

describe('coerce', () => {
  test.each<[any, unknown, unknown]>([
    [Number, '12', 12],
    [Number, ' -1.5e2 ', -150],
    [t.int, '12', 12],
    [Boolean, 'false', false],
    [String, 12, '12'],
    [String, 1.5, '1.5'],
    [String, true, 'true'],
    [BigInt, ' 12 ', 12n],
    [t.enum(Level), '1', Level.High],
    [t.literal(true), 'true', true],
    [t.union(Number, String), '12', '12'],
    [t.union(t.literal(1, 'a'), String), '1', '1'],
    [t.union(Boolean, Number), '12', 12],
  ])('reads (%#) %p from %p', (type, plain, value) => {
    expect(coercing.fromPlain(plain, type)).toBe(value);
  });

  test.each<[any, unknown]>([
    [Number, ''],
    [Number, '12px'],
    [Number, '0x10'],
    [Number, true],
    [t.int, '1.5'],
    [Boolean, 'yes'],
    [Boolean, 1],
    [String, null],
    [String, 2 ** 60],
  ])('refuses (%#) %p from %p', (type, plain) => {
    expect(issuesOf(() => coercing.fromPlain(plain, type))).toEqual(['type']);
  });

  test('takes "" for an optional field that is not a string as absent', () => {
    class Query {
      @Field(Number, { optional: true }) page?: number;
      @Field(Date, { optional: true }) since?: Date;
      @Field(t.enum(Color), { optional: true }) color?: Color;
      @Field(t.union(Number, Date), { optional: true }) until?: number | Date;
      @Field(String, { optional: true }) text?: string;
      @Field(t.union(Number, String), { optional: true }) either?: number | string;
    }
    const plain = { page: '', since: '', color: '', until: '', text: '', either: '' };
    expect(coercing.fromPlain(plain, Query)).toStrictEqual(make(Query, { text: '', either: '' }));
  });

  test('does not apply to writing', () => {
    expect(issuesOf(() => coercing.toJson('12', Number))).toEqual(['type']);
  });
});

test('a union knows each kind of member by its runtime value', () => {
  const scalars = t.union(t.enum(Color), t.decimal({ as: 'number' }), t.bigint(), t.literal(true));
  expectRoundTrip(mapper, [scalars], '["RED",1.5,true]', [Color.Red, '1.5', true]);
  expect(mapper.toJson(7n, scalars)).toBe('"7"');
  expect(issuesOf(() => mapper.toJson('BLUE', scalars))).toEqual(['type']);
  expect(mapper.toJson([new Date(0), { a: [1] }, 'x'], [t.union(Date, t.json)])).toBe(
    '["1970-01-01T00:00:00.000Z",{"a":[1]},"x"]',
  );
  const chain = (): any => t.tuple([t.union(Number, chain)]);
  expectRoundTrip(mapper, chain, '[[[1]]]', [[[1]]]);
});

test('a toJSON that returns its own object does not loop', () => {
  class Point {
    x = 1;
    toJSON() {
      return this;
    }
  }
  const plain = { y: 2, toJSON: () => plain };
  expect(mapper.toJson([new Point(), plain])).toBe('[{"x":1},{"y":2}]');
});

test('enums from CSV rows', () => {
  enum Type {
    SALE = 'SALE',
    REFUND = 'REFUND',
  }
  class Transaction {
    @Field(t.enum(Type, { ignoreCase: true })) type!: Type;
    @Field(Number) amount!: number;
  }
  const transaction = newMapper({ coerce: true }).fromPlain({ type: 'refund', amount: '12.5' }, Transaction);
  expect(transaction).toStrictEqual(make(Transaction, { type: Type.REFUND, amount: 12.5 }));
  expect(mapper.toJson(transaction)).toBe('{"type":"REFUND","amount":12.5}');
});
