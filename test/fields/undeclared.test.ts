import { Field, Mapped, mapping, Transient } from 'polymapper';
import { errorOf, expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper, summaryOf, zoo } from '../support';

const mapper = newMapper();

describe("'copy'", () => {
  class Loose {
    tags: string[] = [];
    greet() {
      return 'hello';
    }
    arrow = () => 'arrow';
    get computed() {
      return 1;
    }
    set computed(_value) {
      throw new Error('a setter ran');
    }
  }

  test('copies keys and own properties in both directions', () => {
    const json = '{"tags":["a"],"deep":{"list":[1,null,{"x":true}]},"nothing":null}';
    expect(mapper.toJson(mapper.fromJson(json, Loose))).toBe(json);
  });

  test('clones what fromPlain is given, dates too, and refuses what is not JSON', () => {
    const plain = { deep: { list: [1] }, at: new Date(5) };
    const read: any = mapper.fromPlain(plain, Loose);
    expect([read.deep, read.at]).toEqual([plain.deep, plain.at]);
    expect(read.deep.list).not.toBe(plain.deep.list);
    expect(read.at).not.toBe(plain.at);
    expect(issuesOf(() => mapper.fromPlain({ a: new Map(), b: [NaN], c: undefined }, Loose))).toEqual([
      'type at a',
      'type at b.0',
    ]);
  });

  test('never lands on a method, an accessor, a function, __proto__ or constructor', () => {
    const json = '{"greet":1,"arrow":1,"computed":2,"__proto__":{"x":1},"constructor":1,"toString":1}';
    for (const read of mapper.fromJson(`[${json},${json.replace('"constructor":1,', '')},{"arrow":1}]`, [Loose])) {
      expect(Object.getPrototypeOf(read)).toBe(Loose.prototype);
      expect(Object.keys(read)).toEqual(['tags', 'arrow']);
      expect(read.arrow()).toBe('arrow');
    }
  });

  test('writes by runtime type', () => {
    class Money {
      toJSON() {
        return '5 EUR';
      }
    }
    const values = {
      animal: zoo().tom,
      date: new Date(0),
      map: new Map([[1, new Set([2n])]]),
      pairs: new Map([[[1], 2]]),
      url: new URL('https://example.com/'),
      bytes: Buffer.from([1, 2]),
      money: new Money(),
      literal: { toJSON: () => 1 },
      list: [undefined, () => 1],
      skipped: () => 1,
    };
    expect(mapper.toPlain(make(Loose, values))).toEqual({
      tags: [],
      animal: { type: 'cat', name: 'Tom' },
      date: '1970-01-01T00:00:00.000Z',
      map: { 1: ['2'] },
      pairs: [[[1], 2]],
      url: 'https://example.com/',
      bytes: 'AQI=',
      money: '5 EUR',
      literal: 1,
      list: [null, null],
    });
  });

  test('refuses to write what it would lose', () => {
    const failing = { toJSON: () => JSON.parse('') };
    const value = make(Loose, { a: NaN, b: /x/, c: Promise.resolve(), d: new Date(NaN), e: failing });
    expect(issuesOf(() => mapper.toJson(value))).toEqual([
      'type at a',
      'type at b',
      'type at c',
      'type at d',
      'custom at e',
    ]);
    expect(issuesOf(() => mapper.toJson(undefined))).toEqual(['type']);
  });

  test('refuses to replace a default that is not plain JSON', () => {
    class Stamped {
      createdAt = new Date(0);
    }
    expect(mapper.fromJson('{}', Stamped)).toStrictEqual(new Stamped());
    expect(mistakeOf(() => mapper.fromJson('{"createdAt":"2020-01-01"}', Stamped))).toBe(
      'Stamped.createdAt has a default that is not plain JSON, which the key "createdAt" would replace; ' +
        'declare it with @Field(Date), or keep it out with @Transient()',
    );
  });

  test('refuses to write a property over a declared key', () => {
    class Renamed {
      @Field(Number, { name: 'key' }) id = 1;
    }
    expect(issuesOf(() => mapper.toJson(make(Renamed, { key: 2 })))).toEqual(['undeclared at key']);
  });
});

describe('a near miss', () => {
  class Search {
    @Field([String]) entryList: string[] = [];
    @Field(Number) _id = 0;
  }

  test.each(['entry_list', 'ENTRYLIST', 'entry-list'])('%s is an issue that names both keys', (key) => {
    const error = errorOf(() => mapper.fromPlain({ [key]: [] }, Search));
    expect(summaryOf(error)).toEqual([`undeclared at ${key}`]);
    expect(error.message).toContain(`"${key}" looks like "entryList"`);
  });

  test('is named in the one missing issue of a required field', () => {
    const error = errorOf(() => mapper.fromJson('{"type":"cat","Name":"Tom"}', zoo().Animal));
    expect(summaryOf(error)).toEqual(['missing at name']);
    expect(error.message).toContain('found "Name"');
  });

  test("is none beside the real key, with an outer underscore, or under 'ignore'", () => {
    expect(mapper.fromJson('{"entryList":[],"entry_list":1,"id":2}', Search)).toMatchObject({ entry_list: 1, id: 2 });
    expect(newMapper({ undeclared: 'ignore' }).fromJson('{"entry_list":[]}', Search)).toStrictEqual(new Search());
  });
});

describe('under a naming', () => {
  const snake = newMapper({ naming: 'snake_case' });
  class Machine {
    homeURL = '';
  }

  test('a key goes to the property that writes as it, or else to camel case', () => {
    expectRoundTrip(snake, Machine, '{"home_url":"a","serial_no":1}', make(Machine, { homeURL: 'a', serialNo: 1 }));
  });

  test('a key that has no camel case stays as it is, and writes back as it came', () => {
    const json = '{"home_url":"","line_1":1,"ETag":2}';
    expect(snake.fromJson(json, Machine)).toMatchObject({ line_1: 1, ETag: 2 });
    expect(snake.toJson(snake.fromJson(json, Machine))).toBe(json);
    const built = snake.with({ mappings: [mapping(Machine, { create: (fields) => make(Machine, fields) })] });
    expect(built.toJson(built.fromJson('{"ETag":2}', Machine))).toBe('{"home_url":"","ETag":2}');
  });

  test('two properties on one key, or two keys on one property, are an error', () => {
    class Clash extends Machine {
      homeUrl = '';
    }
    expect(issuesOf(() => snake.toJson(new Clash()))).toEqual(['undeclared at home_url']);
    expect(mistakeOf(() => snake.fromJson('{"home_url":""}', Clash))).toContain(
      'homeURL and homeUrl share the key "home_url"',
    );
    expect(issuesOf(() => snake.fromJson('{"a_b":1,"aB":2}', Machine))).toEqual(['undeclared at aB']);
  });
});

describe('an allow-list', () => {
  class Account {
    @Field(String) email = 'a';
    @Field(String) get domain() {
      return 'd';
    }
    role = 'user';
  }

  test.each(['ignore', 'error'] as const)('%s writes declared fields only', (undeclared) => {
    expect(newMapper({ undeclared }).toPlain(new Account())).toEqual({ email: 'a', domain: 'd' });
  });

  test("'ignore' reads declared fields only", () => {
    expect(newMapper({ undeclared: 'ignore' }).fromJson('{"role":"admin","x":1}', Account)).toStrictEqual(
      new Account(),
    );
  });

  test("'error' refuses other keys, suggests the nearest, and lets written keys pass", () => {
    expect(
      messageOf(() =>
        newMapper({ undeclared: 'error' }).fromJson('{"emial":"b","domain":"x","role":"admin"}', Account),
      ),
    ).toBe(
      '$.emial: Account has no field for the key "emial"; did you mean "email"?\n' +
        '$.role: Account has no field for the key "role"; remove it, or declare it with @Field',
    );
  });

  test("a class's setting beats the mapper's", () => {
    @Mapped({ undeclared: 'copy' })
    class Open extends Account {}
    expect(newMapper({ undeclared: 'error' }).fromJson('{"role":"admin"}', Open).role).toBe('admin');
  });
});

test('a key that does not match', () => {
  class Search {
    @Field([String]) entryList: string[] = [];
  }
  const json = '{"result_count":1,"entry_list":[]}';
  expect(messageOf(() => mapper.fromJson(json, Search))).toBe(
    '$.entry_list: "entry_list" looks like "entryList", the key of Search.entryList; ' +
      'correct the key, set a naming, or declare the field with { name: "entry_list" }',
  );
  const snake = newMapper({ naming: 'snake_case' });
  expect(snake.fromJson(json, Search)).toStrictEqual(make(Search, { resultCount: 1 }));
  expect(snake.toPlain(snake.fromJson(json, Search))).toEqual(JSON.parse(json));
});
