import { Field, Mapped, t } from 'polymapper';
import { TARGETS, validatorOf } from '../ajv';
import { collect, issuesOf, make, mistakeOf, newMapper } from '../support';

const mapper = newMapper();
const kept = t.date({ keepText: true });
const seconds = t.date({ format: 'epoch-s', keepText: true });
const TEXT = '2026-03-04T10:30:00.123456+05:30';
const DIGITS = '1772620215.123456789';

const SPELLINGS = [
  [{}, '"2026-03-04T10:30:00Z"'],
  [{}, `"${TEXT}"`],
  [{}, '"2026-03-04 10:30+0530"'],
  [{}, '"2026-03-04t10:30:00,5z"'],
  [{}, '"2026-03-04"'],
  [{}, '"1990-12-31T23:59:60Z"'],
  [{}, '"+012026-03-04T10:30+01"'],
  [{}, '"2026-03-04T10:30+01:00[Europe/Paris]"'],
  [{ zone: 'utc' }, '"2026-03-04t10:30"'],
  [{ format: 'local' }, '"2026-03-04 10:30:15.123456"'],
  [{ format: 'date' }, '"2026-03-04"'],
  [{ format: 'epoch-s' }, DIGITS],
  [{ format: 'epoch-s' }, '1772620215.000000000'],
  [{ format: 'epoch-ms' }, '1.772620215e12'],
] as const;

test.each(SPELLINGS)('with %j, %s is written as it was read, and fits the schemas', (options, json) => {
  const type = t.date({ ...options, keepText: true });
  const date = mapper.fromJson(json, type);
  expect(date).toStrictEqual(mapper.fromJson(json, t.date(options)));
  expect(mapper.toJson(date, type)).toBe(json);
  expect(mapper.toPlain(date, type)).toBe(JSON.parse(json));
  expect(mapper.toJson(mapper.fromPlain(date, type), type)).toBe(json);
  const { input, output } = mapper.schema(type)['~standard'].jsonSchema;
  for (const target of TARGETS) {
    for (const schema of [input({ target }), output({ target })]) {
      expect([JSON.parse(json), 'soon'].map((value) => validatorOf(schema, target)(value))).toEqual([true, false]);
    }
  }
});

test.each(SPELLINGS)('%j never hands %s to a format that would read it otherwise', (options, json) => {
  const date = mapper.fromJson(json, t.date({ ...options, keepText: true }));
  for (const format of ['iso', 'local', 'epoch-s', 'epoch-ms'] as const) {
    const other = t.date({ format, keepText: true });
    expect(mapper.fromJson(mapper.toJson(date, other), other)).toStrictEqual(date);
  }
});

test('a date whose time has changed, or that is written without keepText, gets the usual text', () => {
  const date = mapper.fromPlain(TEXT, kept);
  expect(mapper.toPlain(date, Date)).toBe('2026-03-04T05:00:00.123Z');
  date.setUTCFullYear(2027);
  expect(mapper.toPlain(date, kept)).toBe('2027-03-04T05:00:00.123Z');
  date.setTime(NaN);
  expect(issuesOf(() => mapper.toPlain(date, kept))).toEqual(['type']);
});

test('keepText must be a boolean', () => {
  expect(mistakeOf(() => mapper.fromPlain(TEXT, t.date({ keepText: 'yes' as never })))).toContain('keepText');
});

test('the dates option keeps the text of declared and undeclared dates', () => {
  class Row {
    @Field(Date) at!: Date;
  }
  const keeping = newMapper({ dates: kept });
  const { at } = keeping.fromPlain({ at: TEXT }, Row);
  expect(keeping.toPlain(keeping.fromPlain({ at, extra: [at] }, Row))).toEqual({ at: TEXT, extra: [TEXT] });
});

test.each([
  ['map keys', t.map(kept, t.int), `{"${TEXT}":1}`],
  ['map keys that are timestamps', t.map(seconds, t.int), `{"${DIGITS}":1}`],
  ['a union', [t.union(kept, seconds, Boolean)], `["${TEXT}",true]`],
  ['a union with a timestamp', [t.union(seconds, Boolean)], `[${DIGITS},true]`],
  ['a union of two date formats', [t.union(kept, seconds)], `["${TEXT}",${DIGITS}]`],
] as const)('the text survives in %s', (_, type, json) => {
  expect(mapper.toJson(mapper.fromJson(json, type), type)).toBe(json);
});

describe.each([
  ['fields', {}],
  [
    'an adapter',
    { adapter: { read: (json: any, c: any) => c.readDefault(json), write: (v: any, c: any) => c.writeDefault(v) } },
  ],
])('in a class that is mapped by %s', (_, options) => {
  @Mapped(options)
  class Event {
    @Field(String) name!: string;
    @Field(kept) at!: Date;
    @Field(seconds) seen!: Date;
  }
  class Log {
    @Field(Event) last!: Event;
  }
  const json = `{"last":{"name":"a","at":"${TEXT}","seen":${DIGITS}}}`;

  test('a patch keeps the text of the dates that it does not name', () => {
    const log = mapper.update(mapper.fromJson(json, Log), { last: { name: 'b' } });
    expect(mapper.toJson(log)).toBe(json.replace('"a"', '"b"'));
  });

  test('a patch may give the same time another text', () => {
    const at = '2026-03-04T06:00:00.123+01:00';
    const log = mapper.update(mapper.fromJson(json, Log), { last: { at } });
    expect(mapper.toJson(log)).toBe(json.replace(TEXT, at));
  });

  test('a stream keeps the text', async () => {
    const logs = await collect(mapper.readStream([json], Log));
    expect(mapper.toJson(logs)).toBe(`[${json}]`);
  });
});

test('a view keeps the text', () => {
  class Summary {
    @Field(kept) at!: Date;
  }
  const row = { name: 'a', at: mapper.fromPlain(TEXT, kept) };
  expect(mapper.toPlain(row, t.view(Summary))).toEqual({ at: TEXT });
});

test('a patch cannot change the text of a date in an object that is held in two places', () => {
  class Event {
    @Field(kept) at!: Date;
  }
  class Log {
    @Field(Event) first!: Event;
    @Field(Event) last!: Event;
  }
  const event = mapper.fromPlain({ at: TEXT }, Event);
  const log = make(Log, { first: event, last: event });
  mapper.update(log, { last: { at: TEXT } });
  expect(issuesOf(() => mapper.update(log, { last: { at: '2026-03-04T05:00:00.123Z' } }))).toHaveLength(1);
  expect(mapper.toPlain(log)).toEqual({ first: { at: TEXT }, last: { at: TEXT } });
});
