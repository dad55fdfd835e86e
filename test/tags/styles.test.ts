import { Field, Polymorphic, SubType, t } from 'polymapper';
import { errorOf, expectRoundTrip, issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe.each([
  ['property', '{"type":"dog","name":"Rex","ferocity":3}'],
  ['adjacent', '{"type":"dog","value":{"name":"Rex","ferocity":3}}'],
  ['wrapper-object', '{"dog":{"name":"Rex","ferocity":3}}'],
  ['wrapper-array', '["dog",{"name":"Rex","ferocity":3}]'],
  ['deduce', '{"name":"Rex","ferocity":3}'],
] as const)('the %s style', (style, json) => {
  const { Animal, Dog, rex } = zoo({ style });

  test('round-trips as the base and as the subclass', () => {
    expectRoundTrip(mapper, Animal, json, rex);
    expectRoundTrip(mapper, Dog, json, rex);
  });

  test('writes the tag with no type argument, in any container', () => {
    const value = { root: rex, list: [rex], set: new Set([rex]), map: new Map([['k', rex]]) };
    expect(mapper.toJson(rex)).toBe(json);
    expect(mapper.toJson(value)).toBe(`{"root":${json},"list":[${json}],"set":[${json}],"map":{"k":${json}}}`);
  });

  test('refuses null, and JSON of another kind', () => {
    expect(messageOf(() => mapper.fromJson('null', Animal))).toContain('t.nullable');
    expect(errorOf(() => mapper.fromJson('"dog"', Animal)).issues).toHaveLength(1);
    expect(issuesOf(() => mapper.toJson([null, 'dog'], [Animal]))).toEqual(['type at 0', 'type at 1']);
  });

  test('refuses to write a plain object or an unregistered subclass', () => {
    class Puppy extends Dog {}
    expect(issuesOf(() => mapper.toJson({ name: 'Rex' }, Animal))).toEqual(['unregistered']);
    expect(messageOf(() => mapper.toJson(make(Puppy, { ...rex })))).toContain('give Puppy a @SubType');
  });

  test('reports a bad field in both directions, at the same path', () => {
    const read = issuesOf(() => mapper.fromJson(json.replace('3', '"3"'), Animal));
    expect(read).toEqual([expect.stringMatching(/^type at (\w+\.)?ferocity$/)]);
    expect(issuesOf(() => mapper.toJson(make(Dog, { name: 'Rex', ferocity: '3' as any })))).toEqual(read);
  });
});

describe('the property style', () => {
  test('reads the tag from any position', () => {
    const { Animal, rex } = zoo();
    expect(mapper.fromJson('{"name":"Rex","ferocity":3,"type":"dog"}', Animal)).toStrictEqual(rex);
  });

  test('needs two decorators only', () => {
    @Polymorphic('kind')
    class Shape {}
    @SubType('circle')
    class Circle extends Shape {
      radius = 0;
    }
    expectRoundTrip(mapper, Shape, '{"kind":"circle","radius":2}', make(Circle, { radius: 2 }));
  });
});

describe('the adjacent style', () => {
  @Polymorphic({ style: 'adjacent', property: 'event', content: 'data', omitEmpty: true })
  class Event {}
  @SubType('ping')
  class Ping extends Event {}
  @SubType('login')
  class Login extends Event {
    @Field(String) event!: string;
  }

  test('reads absent content as {}, and leaves empty content out under omitEmpty', () => {
    expectRoundTrip(mapper, Event, '{"event":"ping"}', new Ping());
  });

  test("ignores further keys, unless undeclared is 'error'", () => {
    const json = '{"event":"ping","data":{},"extra":1}';
    expect(mapper.fromJson(json, Event)).toStrictEqual(new Ping());
    expect(issuesOf(() => newMapper({ undeclared: 'error' }).fromJson(json, Event))).toEqual(['undeclared at extra']);
  });

  test("fills a field under the tag's key, and writes the tag once", () => {
    expectRoundTrip(mapper, Event, '{"event":"login"}', make(Login, { event: 'login' }));
  });

  test("keeps other data that the content has under the tag's key", () => {
    expectRoundTrip(mapper, Event, '{"event":"login","data":{"event":"sso"}}', make(Login, { event: 'sso' }));
    expectRoundTrip(mapper, Event, '{"event":"ping","data":{"event":"ping"}}', make(Ping, { event: 'ping' }));
  });

  test('fills an undeclared property that a new instance has', () => {
    @SubType('logout')
    class Logout extends Event {
      event = '';
    }
    expectRoundTrip(mapper, Event, '{"event":"logout"}', make(Logout, { event: 'logout' }));
  });

  test('finds content that is named after an alias, and reports a content function that fails', () => {
    class Hello {
      to = '';
    }
    const named = t.oneOf({ hello: { type: Hello, aliases: ['hi'] } }, { style: 'adjacent', content: String });
    expect(mapper.fromJson('{"type":"hi","hi":{"to":"you"}}', named)).toStrictEqual(make(Hello, { to: 'you' }));
    const failing = t.oneOf({ hello: Hello }, { style: 'adjacent', content: () => JSON.parse('') });
    expect(issuesOf(() => mapper.fromJson('{"type":"hello"}', failing))).toEqual(['custom']);
    const clashing = t.oneOf({ type: Hello }, { style: 'adjacent', content: String });
    expect(issuesOf(() => mapper.toJson(new Hello(), clashing))).toEqual(['tag_conflict at type']);
  });
});

describe('the wrapper styles', () => {
  test.each([
    ['wrapper-object', '{}', 'missing_tag'],
    ['wrapper-object', '{"dog":{},"cat":{}}', 'type'],
    ['wrapper-object', '{"cow":{}}', 'unknown_tag at cow'],
    ['wrapper-object', '{"dog":null}', 'type at dog'],
    ['wrapper-array', '["dog"]', 'type'],
    ['wrapper-array', '["cat",{"name":"Tom"},1]', 'type'],
    ['wrapper-array', '["cow",{}]', 'unknown_tag at 0'],
    ['wrapper-array', '[null,{}]', 'missing_tag at 0'],
  ] as const)('%s refuses %s', (style, json, issue) => {
    expect(issuesOf(() => mapper.fromJson(json, zoo({ style }).Animal))).toEqual([issue]);
  });

  test.each(['wrapper-object', 'wrapper-array'] as const)(
    '%s reads a bare object as the declared subclass',
    (style) => {
      const { Dog, rex } = zoo({ style });
      expect(mapper.fromJson('{"name":"Rex","ferocity":3}', Dog)).toStrictEqual(rex);
    },
  );
});

describe('tagFrom', () => {
  const { Animal, rex, tom } = zoo({ style: 'wrapper-array' });
  class Barn {
    @Field(t.nullable(Animal), { tagFrom: 'kind', optional: true }) animal?: object | null;
  }
  class LabelledBarn extends Barn {
    @Field(String) kind!: string;
  }
  const json = '{"kind":"cat","animal":{"name":"Tom"}}';

  test("takes the tag from a sibling key in either order, and not by the hierarchy's style", () => {
    expectRoundTrip(mapper, Barn, json, make(Barn, { animal: tom }));
    expect(mapper.fromJson('{"animal":{"name":"Tom"},"kind":"cat"}', Barn).animal).toStrictEqual(tom);
  });

  test('needs no tag for a null or absent value', () => {
    expectRoundTrip(mapper, Barn, '{"animal":null}', make(Barn, { animal: null }));
    expectRoundTrip(mapper, LabelledBarn, '{}', new LabelledBarn());
  });

  test("reports a bad tag at the tag's key", () => {
    expect(issuesOf(() => mapper.fromJson('{"animal":{}}', Barn))).toEqual(['missing_tag at kind']);
    expect(issuesOf(() => mapper.fromJson('{"kind":"cow","animal":{}}', Barn))).toEqual(['unknown_tag at kind']);
    expect(issuesOf(() => mapper.toJson(make(Barn, { animal: {} })))).toEqual(['unregistered at animal']);
  });

  test("fills the owner's field, also beside null, and refuses one that disagrees", () => {
    expectRoundTrip(mapper, LabelledBarn, json, make(LabelledBarn, { kind: 'cat', animal: tom }));
    expectRoundTrip(
      mapper,
      LabelledBarn,
      '{"kind":"cat","animal":null}',
      make(LabelledBarn, { kind: 'cat', animal: null }),
    );
    expect(mapper.toJson(make(LabelledBarn, { animal: tom }))).toBe(json);
    expect(issuesOf(() => mapper.toJson(make(LabelledBarn, { kind: 'dog', animal: tom })))).toEqual([
      'tag_conflict at kind',
    ]);
  });

  test('lets two fields share a tag only while they agree', () => {
    class Swap extends Barn {
      @Field(Animal, { tagFrom: 'kind' }) other!: object;
    }
    expectRoundTrip(
      mapper,
      Swap,
      '{"kind":"cat","animal":{"name":"Tom"},"other":{"name":"Tom"}}',
      make(Swap, { animal: tom, other: tom }),
    );
    expect(issuesOf(() => mapper.toJson(make(Swap, { animal: tom, other: rex })))).toEqual(['tag_conflict at kind']);
  });

  test("does not take the tag's key for an undeclared one", () => {
    expect(newMapper({ undeclared: 'error' }).fromJson(json, Barn).animal).toStrictEqual(tom);
  });
});

describe('t.oneOf', () => {
  const { Animal, Dog, rex } = zoo();
  class Car {
    wheels = 4;
  }

  test('tags its classes in its own way, whatever hierarchy they belong to', () => {
    const thing = t.oneOf({ hound: Dog, car: { type: () => Car, tag: 7 } }, { property: 'is' });
    expectRoundTrip(mapper, [thing], '[{"is":"hound","name":"Rex","ferocity":3},{"is":7,"wheels":4}]', [
      rex,
      new Car(),
    ]);
    expect(messageOf(() => mapper.toJson(new Date(), thing))).toContain('list its class in t.oneOf');
  });

  test('takes a base for its whole hierarchy', () => {
    const thing = t.oneOf({ animal: Animal, car: Car }, { property: 'is' });
    expectRoundTrip(mapper, thing, '{"is":"animal","type":"dog","name":"Rex","ferocity":3}', rex);
  });

  test('does not require the field that holds the tag of their own hierarchy', () => {
    @Polymorphic()
    class Tool {
      @Field(String) type!: string;
    }
    @SubType('saw')
    class Saw extends Tool {}
    expectRoundTrip(mapper, t.oneOf({ blade: Saw }, { property: 'is' }), '{"is":"blade"}', make(Saw, { type: 'saw' }));
  });
});
