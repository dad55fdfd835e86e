import { Field, Mapped, mapping, Polymorphic, SubType, t } from 'polymapper';
import { collect, deepFreeze, expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe('matching', () => {
  @Polymorphic()
  class Reply {}
  @SubType('ok', { aliases: ['success'] })
  class Ok extends Reply {}
  @SubType(1)
  class One extends Reply {}
  @SubType('2')
  class Two extends Reply {}
  @SubType(false)
  class No extends Reply {}

  test.each([
    ['"success"', Ok, '"ok"'],
    ['1', One, '1'],
    ['"1"', One, '1'],
    ['2', Two, '"2"'],
    ['false', No, 'false'],
  ])('the tag %s selects its class, which writes its main tag', (tag, type, written) => {
    const value = mapper.fromJson(`{"type":${tag}}`, Reply);
    expect(value).toStrictEqual(new type());
    expect(mapper.toJson(value)).toBe(`{"type":${written}}`);
  });

  test('letter case counts, unless ignoreCase is set', () => {
    const { Animal, tom } = zoo({ ignoreCase: true });
    expect(issuesOf(() => mapper.fromJson('{"type":"OK"}', Reply))).toEqual(['unknown_tag at type']);
    expect(mapper.fromJson('{"type":"CAT","name":"Tom"}', Animal)).toStrictEqual(tom);
  });

  test('a null tag is missing, and an object is no tag', () => {
    expect(issuesOf(() => mapper.fromJson('[{"type":null},{},{"type":["ok"]}]', [Reply]))).toEqual([
      'missing_tag at 0.type',
      'missing_tag at 1.type',
      'type at 2.type',
    ]);
  });

  test('an unknown tag lists the known ones, and says how a subclass registers', () => {
    expect(messageOf(() => mapper.fromJson('{"type":"cow"}', zoo().Animal))).toBe(
      '$.type: unknown tag "cow" for Animal; expected "dog" or "cat" ' +
        '(a subclass registers when its module is imported, if it has @SubType and extends Animal)',
    );
  });

  test("a class's name is no tag, unless @SubType has no other", () => {
    expect(issuesOf(() => mapper.fromJson('{"type":"Ok"}', Reply))).toEqual(['unknown_tag at type']);
  });

  test('naming never touches the tag key', () => {
    const { Animal, tom } = zoo({ property: 'animalType' });
    expectRoundTrip(newMapper({ naming: 'SCREAMING_SNAKE_CASE' }), Animal, '{"animalType":"cat","NAME":"Tom"}', tom);
  });
});

describe('reading as a subclass', () => {
  const { Animal, Dog, rex } = zoo({ onUnknown: 'skip', defaultTag: 'cat' });
  abstract class Young extends Dog {}
  @SubType('puppy')
  class Puppy extends Young {}

  test('accepts its own subclasses, at any depth', () => {
    const json = '{"type":"puppy","name":"Bit","ferocity":0}';
    for (const type of [Animal, Dog, Young])
      expectRoundTrip(mapper, type, json, make(Puppy, { name: 'Bit', ferocity: 0 }));
  });

  test("refuses a sibling's tag, whatever onUnknown says", () => {
    expect(messageOf(() => mapper.fromJson('[{"type":"cat","name":"Tom"}]', [Dog]))).toBe(
      '$[0].type: the tag "cat" means Cat, but Dog is declared here; expected "dog" or "puppy"',
    );
  });

  test('takes a missing tag for that class, before the defaultTag, if it has a tag', () => {
    expect(mapper.fromJson('{"name":"Rex","ferocity":3}', Dog)).toStrictEqual(rex);
    expect(issuesOf(() => mapper.fromJson('{"name":"Rex","ferocity":3}', Young))).toEqual(['missing_tag at type']);
  });

  test('does not do so for a root base that is its own subtype', () => {
    @Polymorphic()
    @SubType('node')
    class Node {}
    expectRoundTrip(mapper, Node, '{"type":"node"}', new Node());
    expect(issuesOf(() => mapper.fromJson('{}', Node))).toEqual(['missing_tag at type']);
  });

  test('refuses to write a sibling', () => {
    expect(issuesOf(() => mapper.toJson(rex, Puppy))).toEqual(['type']);
  });
});

describe('nested hierarchies', () => {
  function nested(outer: object, inner: object) {
    @Polymorphic(outer)
    class Animal {}
    @SubType('dog')
    @Polymorphic(inner)
    class Dog extends Animal {}
    @SubType('pug')
    class Pug extends Dog {
      @Field(Number) age = 1;
    }
    return { Animal, Dog, Pug };
  }

  test.each([
    [{}, { property: 'breed' }, '{"type":"dog","breed":"pug","age":1}'],
    [{}, { style: 'wrapper-object' }, '{"type":"dog","pug":{"age":1}}'],
    [{}, { style: 'adjacent', property: 'breed' }, '{"type":"dog","breed":"pug","value":{"age":1}}'],
    [{}, { style: 'deduce' }, '{"type":"dog","age":1}'],
    [{ style: 'adjacent' }, {}, '{"type":"dog","value":{"type":"pug","age":1}}'],
    [{ style: 'wrapper-array' }, { style: 'wrapper-array' }, '["dog",["pug",{"age":1}]]'],
    [{ style: 'deduce' }, {}, '{"type":"pug","age":1}'],
    [{ style: 'deduce' }, { style: 'wrapper-array' }, '["pug",{"age":1}]'],
  ])('%j around %j reads and writes both tags', (outer, inner, json) => {
    const { Animal, Dog, Pug } = nested(outer, inner);
    for (const type of [Animal, Dog, Pug]) expectRoundTrip(newMapper({ undeclared: 'error' }), type, json, new Pug());
  });

  test('the inner tag is needed too', () => {
    const { Animal, Dog } = nested({}, { property: 'breed' });
    expect(issuesOf(() => mapper.fromJson('{"type":"dog"}', Animal))).toEqual(['missing_tag at breed']);
    expect(issuesOf(() => mapper.toJson(new Dog()))).toEqual(['unregistered']);
  });

  test('two tags cannot share a place', () => {
    expect(mistakeOf(() => mapper.check(nested({}, {}).Animal))).toContain('both keep their tag under "type"');
    expect(mistakeOf(() => mapper.check(nested({}, { style: 'wrapper-array' }).Animal))).toContain(
      'no room for the tag',
    );
  });
});

describe('the tag on the instance', () => {
  enum Kind {
    Text,
    Image,
  }
  @Polymorphic('kind')
  class Post {
    @Field(t.enum(Kind, { by: 'name' })) kind!: Kind;
  }
  @SubType('Text', { aliases: ['txt'] })
  class Text extends Post {}

  @Polymorphic('msgType')
  class Note {
    msgType: unknown = '';
  }
  @SubType('memo', { aliases: ['m'] })
  class Memo extends Note {}

  test("goes through a declared field's type, as the main tag", () => {
    expectRoundTrip(mapper, Post, '{"kind":"Text"}', make(Text, { kind: Kind.Text }));
    expect(mapper.fromJson('{"kind":"txt"}', Post).kind).toBe(Kind.Text);
    expect(mapper.fromJson('{}', Text).kind).toBe(Kind.Text);
  });

  test('lands on a property that the new instance has, under any naming or allow-list', () => {
    for (const options of [{}, { naming: 'snake_case' }, { undeclared: 'error' }] as const) {
      expectRoundTrip(newMapper(options), Note, '{"msgType":"memo"}', make(Memo, { msgType: 'memo' }));
    }
  });

  test('is not put on an instance that has no place for it, or a transient one', () => {
    @SubType('draft')
    @Mapped({ transient: ['msgType'] })
    class Draft extends Note {}
    expect(mapper.fromJson('{"type":"cat","name":"Tom"}', zoo().Animal)).not.toHaveProperty('type');
    expectRoundTrip(mapper, Note, '{"msgType":"draft"}', new Draft());
  });

  test.each([undefined, null, '', 'm'])('may be %p on writing', (msgType) => {
    expect(mapper.toJson(make(Memo, { msgType }))).toBe('{"msgType":"memo"}');
  });

  test('must not be anything else', () => {
    expect(issuesOf(() => mapper.toJson(make(Memo, { msgType: 'other' })))).toEqual(['tag_conflict at msgType']);
    expect(issuesOf(() => mapper.toJson(make(Memo, { msgType: {} })))).toEqual(['tag_conflict at msgType']);
    expect(issuesOf(() => mapper.toJson(make(Text, { kind: Kind.Image })))).toEqual(['tag_conflict at kind']);
  });
});

describe.each([
  ['onUnknown', '{"type":"cow","name":"Moo"}', 'unknown_tag'],
  ['onMissing', '{"name":"Moo"}', 'missing_tag'],
])('%s', (option, odd, code) => {
  const cat = '{"type":"cat","name":"Tom"}';

  test("'null' reads null where the type is nullable, and says so elsewhere", () => {
    const { Animal } = zoo({ [option]: 'null' });
    expect(mapper.fromJson(`[${odd}]`, [t.nullable(Animal)])).toEqual([null]);
    expect(mapper.fromJson(odd, t.nullable(t.union(String, Animal)))).toBeNull();
    expect(messageOf(() => mapper.fromJson(`[${odd}]`, [Animal]))).toContain('t.nullable');
    expect(issuesOf(() => mapper.fromJson(`[${odd}]`, t.nullable([Animal])))).toEqual([`${code} at 0.type`]);
  });

  test("'skip' drops the item from an array, set, record, map, rest of a tuple or stream", async () => {
    const { Animal, tom } = zoo({ [option]: 'skip' });
    expect(mapper.fromJson(`[${odd},${cat},${odd}]`, [Animal])).toStrictEqual([tom]);
    expect(mapper.fromJson(`[${odd},${cat}]`, t.set(Animal))).toEqual(new Set([tom]));
    expect(mapper.fromJson(`{"a":${odd},"b":${cat}}`, t.record(Animal))).toStrictEqual({ b: tom });
    expect(mapper.fromJson(`{"a":${odd},"b":${cat}}`, t.map(String, Animal))).toEqual(new Map([['b', tom]]));
    expect(mapper.fromJson(`[[${odd},1]]`, t.map(Animal, Number))).toEqual(new Map());
    expect(mapper.fromJson(`[1,${odd},${cat}]`, t.tuple([Number], Animal))).toStrictEqual([1, tom]);
    expect(await collect(mapper.readStream([`${odd}\n${cat}`], Animal))).toStrictEqual([tom]);
  });

  test("'skip' counts as absent in a field, and is an error at the root or a tuple's position", () => {
    const { Animal } = zoo({ [option]: 'skip' });
    class Home {
      @Field(Animal, { optional: true }) guest?: object;
      @Field(Animal) pet!: object;
    }
    expect(mapper.fromJson(`{"guest":${odd},"pet":${cat}}`, Home).guest).toBeUndefined();
    expect(messageOf(() => mapper.fromJson(`{"pet":${odd}}`, Home))).toContain(
      'Home.pet is required, but its value was skipped',
    );
    expect(issuesOf(() => mapper.fromJson(odd, Animal))).toEqual([code]);
    expect(issuesOf(() => mapper.fromPlain(JSON.parse(odd), Animal))).toEqual([code]);
    expect(issuesOf(() => mapper.fromJson(`[${odd}]`, t.tuple([Animal])))).toEqual([`${code} at 0`]);
  });

  test('a class is read and written back as it came, also by another mapper', () => {
    const { Animal, Dog } = zoo({ [option]: () => Other });
    class Other extends Animal {}
    const other = mapper.fromJson(odd, Animal);
    expect(other).toStrictEqual(make(Other, { name: 'Moo' }));
    expect(newMapper().toJson(deepFreeze(other))).toBe(odd);
    expect(mapper.fromJson(odd, Other)).toBeInstanceOf(Other);
    expect(issuesOf(() => mapper.fromJson('{"type":"cow"}', Dog))).toEqual(['unknown_tag at type']);
  });

  test.each(['adjacent', 'wrapper-object', 'wrapper-array'] as const)(
    'a class round-trips in the %s style',
    (style) => {
      const { Animal } = zoo({ style, [option]: () => Other });
      class Other extends Animal {}
      const body = '{"name":"Moo","legs":4}';
      const tagged = {
        adjacent: `{"type":"cow","value":${body}}`,
        'wrapper-object': `{"cow":${body}}`,
        'wrapper-array': `["cow",${body}]`,
      };
      const json = option === 'onUnknown' ? tagged[style] : style === 'adjacent' ? `{"value":${body}}` : body;
      const other = mapper.fromJson(json, Animal);
      expect(other).toBeInstanceOf(Other);
      expect(mapper.toJson(other)).toBe(json);
    },
  );
});

describe('a fallback class', () => {
  const json = '{"type":"cow","name":"Moo","legs":4}';

  test("drops undeclared keys under an allow-list, unless it sets 'copy'", () => {
    const { Animal } = zoo({ onUnknown: () => Other });
    class Other extends Animal {}
    const strict = newMapper({ undeclared: 'error' });
    const copying = strict.with({ mappings: [mapping(Other, { undeclared: 'copy' })] });
    expect(strict.toJson(strict.fromJson(json, Animal))).toBe('{"type":"cow","name":"Moo"}');
    expect(copying.toJson(copying.fromJson(json, Animal))).toBe(json);
  });

  test('that was not read is written with the tag that it holds', () => {
    const { Animal } = zoo({ onUnknown: () => Other });
    class Other extends Animal {
      @Field(String) type!: string;
    }
    expect(mapper.fromJson(json, Animal)).toHaveProperty('type', 'cow');
    expect(mapper.toJson(make(Other, { type: 'yak', name: 'Y' }))).toBe('{"type":"yak","name":"Y"}');
    expect(issuesOf(() => mapper.toJson(make(Other, { name: 'Y' })))).toEqual(['unregistered']);
    expect(issuesOf(() => mapper.toJson(make(Other, { type: 'dog', name: 'Y' })))).toEqual(['unregistered']);
  });

  test('may be a subtype too', () => {
    const { Animal, Cat, tom } = zoo({ onUnknown: () => Cat as any, onMissing: () => Cat as any }) as any;
    for (const text of [json, '{"name":"Moo"}']) expect(mapper.toJson(mapper.fromJson(text, Animal))).toBe(text);
    expect(mapper.toJson(tom)).toBe('{"type":"cat","name":"Tom"}');
  });
});

test('defaultTag stands in for a missing tag, and is then written', () => {
  const { Animal, tom } = zoo({ defaultTag: 'cat' });
  expect(mapper.fromJson('{"name":"Tom"}', Animal)).toStrictEqual(tom);
  expect(mapper.toJson(tom)).toBe('{"type":"cat","name":"Tom"}');
});

test('a copy of a fallback instance keeps the tag that it came with', () => {
  @Polymorphic({ onUnknown: () => Unknown })
  abstract class Event {}
  class Unknown extends Event {}
  const copy = mapper.fromPlain(mapper.fromJson('{"type":"new","size":1}', Event), Event);
  expect(mapper.toJson(copy)).toBe('{"type":"new","size":1}');
});
