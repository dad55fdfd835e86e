import { Field, Mapped, mapping, t, Transient } from 'polymapper';
import { errorOf, expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper } from '../support';

const mapper = newMapper();

describe('presence', () => {
  class Profile {
    @Field(String) name!: string;
    @Field(Number) level = 1;
    @Field(String, { optional: true }) note?: string;
    @Field(t.nullable(String)) city: string | null = 'Oslo';
  }

  test('a field is required, unless it is optional or has a default', () => {
    expect(mapper.fromJson('{"name":"a"}', Profile)).toStrictEqual(make(Profile, { name: 'a' }));
    expect(messageOf(() => mapper.fromJson('{}', Profile))).toBe(
      '$.name: Profile.name is required, but its key is missing; send it, or declare it with { optional: true }',
    );
  });

  test('null needs t.nullable, and counts as absent for an optional field', () => {
    const json = '{"name":"a","note":null,"city":null}';
    expect(mapper.fromJson(json, Profile)).toStrictEqual(make(Profile, { name: 'a', city: null }));
    expect(issuesOf(() => mapper.fromJson('{"name":null,"level":null}', Profile))).toEqual([
      'type at name',
      'type at level',
    ]);
  });

  test('undefined is never written, nor null in an optional field that is not nullable', () => {
    const profile = make(Profile, { name: 'a', note: null as any, extra: undefined });
    expect(Object.keys(mapper.toPlain(profile)!)).toEqual(['name', 'level', 'city']);
  });

  test('types are checked on writing too', () => {
    const broken = make(Profile, { level: '1' as any, city: 5 as any });
    expect(issuesOf(() => mapper.toJson(broken))).toEqual(['missing at name', 'type at level', 'type at city']);
  });

  test('omitNull leaves null out, and reads an absent nullable field as null even over its default', () => {
    const omitting = newMapper({ omitNull: true });
    expectRoundTrip(omitting, Profile, '{"name":"a","level":1}', make(Profile, { name: 'a', city: null }));
    expect(omitting.toJson(make(Profile, { name: 'a', extra: null }))).not.toContain('extra');
  });
});

describe('keys', () => {
  class Row {
    @Field(String, { name: 'e-mail', aliases: ['mail', 'email'] }) address!: string;
  }

  test('name is read and written, and aliases are read', () => {
    expectRoundTrip(newMapper({ naming: 'PascalCase' }), Row, '{"e-mail":"a"}', make(Row, { address: 'a' }));
    expect(mapper.fromJson('{"email":"a"}', Row)).toStrictEqual(make(Row, { address: 'a' }));
    expect(issuesOf(() => mapper.fromJson('{"mail":1}', Row))).toEqual(['type at mail']);
  });

  test('a key and its alias must not disagree', () => {
    expect(mapper.fromJson('{"mail":"a","email":"a"}', Row).address).toBe('a');
    expect(issuesOf(() => mapper.fromJson('{"e-mail":"a","mail":null}', Row))).toEqual(['ambiguous at mail']);
    const optional = newMapper({ mappings: [mapping(Row, { fields: { address: { type: String, optional: true } } })] });
    expect(optional.fromJson('{"e-mail":null,"mail":"a","email":null}', Row).address).toBe('a');
    expect(issuesOf(() => mapper.fromJson('{"e-mail":"a","mail":"b"}', Row))).toEqual(['ambiguous at mail']);
  });

  test.each([
    ['snake_case', ['user_id', 'some_url_value', 'html5_parser', '_private']],
    ['kebab-case', ['user-id', 'some-url-value', 'html5-parser', '_private']],
    ['PascalCase', ['UserID', 'SomeURLValue', 'Html5Parser', '_private']],
    ['SCREAMING_SNAKE_CASE', ['USER_ID', 'SOME_URL_VALUE', 'HTML5_PARSER', '_PRIVATE']],
    [(property: string) => `x${property}`, ['xuserID', 'xsomeURLValue', 'xhtml5Parser', 'x_private']],
  ] as const)('the naming %p covers declared and undeclared properties', (naming, keys) => {
    class Names {
      @Field(Number) userID = 0;
      @Field(Number) someURLValue = 0;
      html5Parser = 0;
      _private = 0;
    }
    const json = JSON.stringify(Object.fromEntries(keys.map((key) => [key, 1])));
    expectRoundTrip(
      newMapper({ naming }),
      Names,
      json,
      make(Names, { userID: 1, someURLValue: 1, html5Parser: 1, _private: 1 }),
    );
  });

  test('keys of records, maps and t.json are never renamed', () => {
    class Bags {
      @Field(t.record(Number)) aRecord = { someKey: 1 };
      @Field(t.map(String, Number)) aMap = new Map([['someKey', 1]]);
      @Field(t.json) aJson = { someKey: 1 };
    }
    const json = '{"a_record":{"someKey":1},"a_map":{"someKey":1},"a_json":{"someKey":1}}';
    expectRoundTrip(newMapper({ naming: 'snake_case' }), Bags, json, new Bags());
  });

  test("a class's naming beats the mapper's, and covers inherited fields", () => {
    class Base {
      @Field(Number) baseId = 1;
    }
    @Mapped({ naming: 'kebab-case' })
    class Derived extends Base {}
    expect(newMapper({ naming: 'snake_case' }).toJson([new Base(), new Derived()])).toBe(
      '[{"base_id":1},{"base-id":1}]',
    );
  });

  test.each(['a"b', "a'b", 'a\\', 'a\nb', '${a}', '*/', '`', '\u2028', '', '"]; throw 1; //', '__proto__', 'toString'])(
    '%j is just text as a key, a tag key, a tag and an undeclared key',
    (text) => {
      class Inner {}
      class Odd {
        @Field(Inner, { name: text }) inner = new Inner();
        @Field(Number, { name: `${text}2` }) count = 2;
      }
      const object = (...entries: [string, unknown][]) => JSON.stringify(Object.fromEntries(entries));
      expectRoundTrip(
        mapper,
        Odd,
        object([text, {}], [`${text}2`, 2], [`${text}3`, 3]),
        make(Odd, { [`${text}3`]: 3 }),
      );
      const tagged = t.oneOf({ odd: { type: Inner, tag: text } }, { property: text });
      expectRoundTrip(mapper, tagged, object([text, text]), new Inner());
      expect(issuesOf(() => mapper.fromJson('{}', tagged))).toEqual([`missing_tag at ${text}`]);
    },
  );
});

describe('inheritance', () => {
  class Base {
    @Field(t.union(String, Number), { name: 'ID' }) id!: string | number;
    @Field(String) label = 'base';
  }
  @Mapped({ fields: { id: Number }, transient: ['label'] })
  class Derived extends Base {
    @Field(Boolean) flag = true;
  }

  test('fields come base class first, and a subclass may redeclare one', () => {
    expectRoundTrip(mapper, Derived, '{"ID":1,"flag":true}', make(Derived, { id: 1 }));
    expect(issuesOf(() => mapper.fromJson('{"ID":"1"}', Derived))).toEqual(['type at ID']);
    expect(mapper.fromJson('{"ID":"1"}', Base).id).toBe('1');
  });

  test('a value is written by its runtime class', () => {
    expect(mapper.toJson(make(Derived, { id: 1 }), Base)).toBe('{"ID":1,"flag":true}');
  });

  test('a plain row gives the declared fields and no others', () => {
    expect(mapper.toJson({ id: 1, label: 'row', passwordHash: 'x' }, Base)).toBe('{"ID":1,"label":"row"}');
  });

  test('an instance of an unrelated class is refused', () => {
    expect(messageOf(() => mapper.toJson(new Date(), Base))).toBe(
      '$: expected an instance of Base, found an instance of Date',
    );
  });
});

describe('accessors', () => {
  class Temperature {
    _celsius = 0;
    @Field(Number) get celsius() {
      return this._celsius;
    }
    set celsius(value) {
      if (value < -273) throw new RangeError('too cold');
      this._celsius = value;
    }
    @Field(Number) get kelvin() {
      return this._celsius + 273;
    }
    @Field(Number, { optional: true }) set offset(value: number) {
      this._celsius += value;
    }
  }

  test('setters run, a getter alone is only written, and the backing property stays out', () => {
    const read = mapper.fromJson('{"celsius":20,"kelvin":0,"offset":1,"_celsius":99}', Temperature);
    expect(read.celsius).toBe(21);
    expect(mapper.toJson(read)).toBe('{"celsius":21,"kelvin":294}');
    expect(mapper.toJson({ celsius: 1 }, Temperature)).toBe('{"celsius":1}');
  });

  test('what a setter or getter throws is a custom issue, and the cause', () => {
    const error = errorOf(() => mapper.fromJson('{"celsius":-300}', Temperature));
    expect(error.message).toBe('$.celsius: setting Temperature.celsius threw: too cold');
    expect(error.cause).toBeInstanceOf(RangeError);
    class Broken {
      @Field(Number) get value(): number {
        throw new Error('no');
      }
    }
    const lazy = Object.defineProperty(new Broken(), 'own', { enumerable: true, get: () => JSON.parse('') });
    expect(issuesOf(() => mapper.toJson(lazy))).toEqual(['custom at value', 'custom at own']);
  });

  test('an accessor field is a field', () => {
    class Counter {
      @Field(Number) accessor count = 1;
    }
    expect(mapper.toJson(mapper.fromJson('{"count":2}', Counter))).toBe('{"count":2}');
    const bypassing = newMapper({ mappings: [mapping(Counter, { create: 'bypass' })] });
    expect(mistakeOf(() => bypassing.fromJson('{"count":2}', Counter))).toContain(
      "create: 'bypass', but Counter.count",
    );
  });
});

test('a type may contain itself, through a class or not', () => {
  class Tree {
    @Field(() => [Tree]) children: Tree[] = [];
  }
  expectRoundTrip(mapper, Tree, '{"children":[{"children":[]}]}', make(Tree, { children: [new Tree()] }));
  const nestedList: any = t.union(Number, [() => nestedList]);
  expectRoundTrip(mapper, nestedList, '[1,[2,[[3]]]]', [1, [2, [[3]]]]);
  expect(issuesOf(() => mapper.fromJson('[[[true]]]', nestedList))).toEqual(['type at 0.0.0']);
});

test('a key and its alias may hold equal objects, but not ones that cannot be compared', () => {
  class Box {
    @Field([BigInt], { aliases: ['old'] }) ids!: bigint[];
  }
  expect(mapper.fromPlain({ ids: [1], old: [1] }, Box).ids).toEqual([1n]);
  expect(issuesOf(() => mapper.fromPlain({ ids: [1n], old: [2n] }, Box))).toEqual(['ambiguous at old']);
});

test('a getter that fails on a new instance offers no default', () => {
  class Label {
    parts?: string[];
    @Field(String) get text() {
      return this.parts!.join(' ');
    }
    set text(text) {
      this.parts = text.split(' ');
    }
  }
  expect(issuesOf(() => mapper.fromJson('{}', Label))).toEqual(['missing at text']);
});

test('a getter may use one array for all its results', () => {
  const buffer = [0];
  class Point {
    @Transient() x = 0;
    @Field([Number]) get list() {
      buffer[0] = this.x;
      return buffer;
    }
  }
  expect(mapper.toJson([1, 2].map((x) => make(Point, { x })))).toBe('[{"list":[1]},{"list":[2]}]');
});

test('the keys of an object are listed once, however many fields it lacks', () => {
  class Wide {}
  const fields = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`field${index}`, Number]));
  const wide = newMapper({ undeclared: 'ignore', mappings: [mapping(Wide, { fields })] });
  const ownKeys = jest.fn(Reflect.ownKeys);
  expect(issuesOf(() => wide.fromPlain(new Proxy({ other: 1 }, { ownKeys }), Wide))).toHaveLength(50);
  expect(ownKeys).toHaveBeenCalledTimes(1);
});

test.each([30, 1000])('a class with %i fields keeps its undeclared properties', (count) => {
  class Wide {}
  const names = Array.from({ length: count }, (_, index) => `field${index}`);
  const wide = newMapper({
    mappings: [mapping(Wide, { fields: Object.fromEntries(names.map((name) => [name, Number])) })],
  });
  const json = JSON.stringify(Object.fromEntries([...names, 'extra'].map((name) => [name, 1])));
  expect(wide.toJson(wide.fromJson(json, Wide))).toBe(json);
});
