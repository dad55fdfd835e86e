import { Field, Mapped, mapping, Polymorphic, PostConstruct, SubType, t, Transient } from 'polymapper';
import { errorOf, issuesOf, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe('a MappingError', () => {
  const { Animal } = zoo();

  test('has every issue of the call, one to a line, and no values', () => {
    const error = errorOf(() =>
      mapper.fromJson('{"my pets":[{"type":"dog","name":1,"ferocity":"secret"},{}]}', t.record([Animal])),
    );
    expect(error.name).toBe('MappingError');
    expect(error.issues[0]).toEqual({
      code: 'type',
      path: ['my pets', 0, 'name'],
      message: 'expected a string, found a number',
    });
    expect(error.message.split('\n')).toEqual([
      '$["my pets"][0].name: expected a string, found a number',
      '$["my pets"][0].ferocity: expected an integer, found a string',
      '$["my pets"][1].type: missing tag for Animal; expected "dog" or "cat"',
    ]);
  });

  test('escapes tags and keys, and cuts them short', () => {
    const hostile = `a\n\u2028\u001b[2J\u202e${'x'.repeat(10_000)}`;
    const message = messageOf(() => mapper.fromPlain({ [hostile]: { type: hostile } }, t.record(Animal)));
    expect(message).toMatch(/^[ -~…]{100,400}$/);
  });

  test('cuts a long list of tags short', () => {
    const many = t.oneOf(Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`t${index}`, class {}])));
    expect(messageOf(() => mapper.fromJson('{}', many))).toMatch(/^.{0,400}"t28" or 171 more$/);
  });
});

describe('a ModelError names the class and the fix', () => {
  const typed = (type: any, options?: any) => {
    class Holder {
      @Field(type, options) value: unknown;
    }
    return Holder;
  };
  const mapped = (options: any) => {
    @Mapped(options)
    class Thing {}
    return Thing;
  };
  const decorated = (decorator: any) => {
    class Thing {
      @decorator static shared = 1;
    }
    return Thing;
  };

  test.each<[string, () => any, string]>([
    [
      'a repeated tag',
      () => zoo({}, ['pet', 'pet']).Animal,
      'Animal: Dog and Cat share the tag "pet"; give each its own',
    ],
    ['tags equal but for case', () => zoo({ ignoreCase: true }, ['pet', 'PET']).Animal, 'share the tag "PET"'],
    [
      'two fields on one key',
      () => mapped({ fields: { a: String, b: { type: String, aliases: ['a'] } } }),
      'Thing.a and Thing.b share the key "a"',
    ],
    [
      'an undefined type',
      () => typed(undefined),
      'Holder.value: the type is undefined, which usually means a circular import; delay it',
    ],
    ['an undefined item type', () => typed([undefined]), 'circular import'],
    ['an undefined enum', () => typed(t.enum(undefined as any)), 'circular import'],
    ['an undefined entry', () => t.oneOf({ dog: undefined as any }), 't.oneOf, entry "dog": the type is undefined'],
    ['a type function that gives nothing', () => typed(() => undefined), 'returned undefined'],
    ['a type function that throws', () => typed(() => JSON.parse('')), 'its type function threw'],
    [
      'a misspelt field option',
      () => typed(String, { optinal: true }),
      'Holder.value: @Field: unknown option "optinal"; did you mean "optional"?',
    ],
    [
      'an unknown class option',
      () => mapped({ strict: true }),
      'Thing: @Mapped: unknown option "strict"; the options are fields,',
    ],
    ['a wrong option value', () => zoo({ style: 'internal' as any }).Animal, 'style must be "property", "adjacent",'],
    ['a wrong scalar option', () => t.date({ format: 'unix' as any }), 't.date: format must be'],
    ['options that are no object', () => typed(String, true), 'expected an object of options'],
    ['a vague type', () => typed(Array), 'Array says too little about the value; write [Item]'],
    ['two item types', () => [String, Number], 't.tuple'],
    ['a bare enum', () => mapped({ fields: { color: { Red: 'red' } } }), 't.enum(MyEnum)'],
    ['a fallback outside its enum', () => t.enum({ A: 'a' }, { fallback: 'b' }), 'fallback must be a member'],
    [
      'two object members',
      () => t.union(zoo().Dog, t.record(String)),
      'cannot tell two object members apart; use t.oneOf',
    ],
    ['two array members', () => t.union([String], t.set(Number)), 'cannot tell two array members apart'],
    ['an empty union', () => t.union(), 'needs members'],
    ['a tuple with no array', () => t.tuple(String as any), 'takes an array'],
    ['half an adapter', () => t.custom(String, { read: String } as any), 'read and write'],
    ['a generic that is no class', () => t.generic(String), 't.generic takes a class'],
    ['a list for t.oneOf', () => t.oneOf([Date] as any), 'classes by their tags'],
    ['a class twice in t.oneOf', () => t.oneOf({ a: Error, b: Error }), 'use aliases'],
    [
      'tagFrom on a plain type',
      () => typed(String, { tagFrom: 'kind' }),
      'Holder.value: tagFrom needs a @Polymorphic class',
    ],
    ['tagFrom on its own key', () => typed(zoo().Animal, { tagFrom: 'value' }), 'name a sibling key'],
    ['an unknown defaultTag', () => zoo({ defaultTag: 'cow' }).Animal, 'no subtype has the defaultTag "cow"'],
    ['a fallback outside the hierarchy', () => zoo({ onUnknown: () => Error }).Animal, 'make it extend Animal'],
    [
      'a fallback that is no class',
      () => zoo({ onMissing: () => undefined as any }).Animal,
      'onMissing gives no class',
    ],
    ['content without its style', () => zoo({ content: 'data' }).Animal, "need style: 'adjacent'"],
    ['one key for tag and content', () => zoo({ style: 'adjacent', content: 'type' }).Animal, 'give each its own key'],
    ['when without deduction', () => t.oneOf({ a: { type: Error, when: () => true } }), "when needs style: 'deduce'"],
    [
      'a value class with further fields',
      () => mapped({ value: 'a', fields: { a: String, b: String } }),
      'so b would be lost',
    ],
    ['a value class with an identity', () => mapped({ value: 'a', identity: true }), 'no room for an id'],
    ['a collection with no adapter', () => class Tags extends Set {}, 'Tags extends Set, so its items would be lost'],
    [
      'a property named __proto__',
      () => mapped({ fields: { ['__proto__']: String } }),
      "rename the property, and give it { name: '__proto__' }",
    ],
    ['a fallback function that throws', () => zoo({ onUnknown: () => JSON.parse('') }).Animal, 'gives no class'],
    ['a type from a newer copy', () => ({ '~polymapper': { kind: 'later' } }), 'install one version only'],
    ['a static field', () => decorated(Field(Number)), 'Thing.shared: @Field belongs on an instance member'],
    ['a class decorator on a member', () => decorated(SubType('x')), 'Thing: @SubType is on a member'],
  ])('for %s', (_name, declare, message) => {
    const type = declare();
    expect(mistakeOf(() => mapper.check(type))).toContain(message);
    expect(mistakeOf(() => mapper.fromJson('null', type))).toContain(message);
  });

  test('for @SubType with no base, as when implements stands for extends', () => {
    @Polymorphic()
    class Shape {}
    @SubType('circle')
    class Circle implements Shape {}
    expect(mistakeOf(() => mapper.toJson(new Circle()))).toContain(
      'Circle has @SubType but no @Polymorphic base class; make it extend one',
    );
    expect(mistakeOf(() => mapper.check(Shape))).toContain('Shape has no @SubType at or below it');
    expect(messageOf(() => mapper.fromJson('{"type":"circle"}', Shape))).toContain('it has no subtypes');
    expect(messageOf(() => mapper.toJson(new Circle(), Shape))).toContain('make Circle extend Shape');
  });

  test('for a base with no @Polymorphic, instead of reading the base itself', () => {
    class Shape {}
    @SubType('circle')
    class Circle extends Shape {}
    const actions = [
      () => mapper.fromJson('{"type":"circle"}', Shape),
      () => mapper.toJson(new Circle()),
      () => mapper.check(Shape),
    ];
    for (const action of actions) expect(mistakeOf(action)).toContain('add @Polymorphic to Shape');

    const completed = newMapper({ mappings: [mapping(Shape, { polymorphic: {} })] });
    expect(completed.fromJson('{"type":"circle"}', Shape)).toStrictEqual(new Circle());
  });

  test('for decorators in the wrong place, all in one error', () => {
    const loosely = (decorator: unknown) => decorator as any;
    const key = Symbol('key');
    @SubType('a')
    @SubType('b')
    class Wrong extends zoo().Animal {
      @loosely(Field(String)) method() {}
      @PostConstruct() field = 1;
      @Field(Number) @Transient() both = 1;
      @loosely(Field(Number)) [key] = 1;
      @Field() untyped = 1;
    }
    const lines = mistakeOf(() => mapper.check(Wrong)).split('\n');
    for (const part of [
      'is there twice',
      'cannot decorate a method',
      'belongs on a method',
      'keep one',
      'string name',
      'as in @Field(String)',
    ]) {
      expect(lines).toContainEqual(expect.stringContaining(part));
    }
  });

  test.each([Field, Transient, PostConstruct, SubType, Polymorphic])('for %p without its parentheses', (decorator) => {
    expect(mistakeOf(() => decorated(decorator))).toContain(`write @${decorator.name}(…)`);
  });

  test('for the options of a mapper or a call', () => {
    expect(mistakeOf(() => newMapper({ nameing: 'snake_case' } as any))).toBe(
      'new Mapper(): unknown option "nameing"; did you mean "naming"?',
    );
    expect(mistakeOf(() => newMapper({ limits: { maxDepth: 0 } }))).toContain(
      'maxDepth must be a whole number above 0',
    );
    expect(mistakeOf(() => newMapper({ mappings: [mapping(undefined as any, {})] }))).toContain(
      'a class that is defined',
    );
    expect(mistakeOf(() => mapper.toJson(1, { group: ['a'] } as any))).toContain('did you mean "groups"?');
  });

  test.each(['fromJson', 'fromPlain', 'readStream'])('for %s with no type, or with the type first', (method) => {
    const { Animal } = zoo();
    for (const args of [['1'], [Animal, '{}'], [Animal, {}], [[Animal], [{}]]]) {
      expect(mistakeOf(() => (mapper as any)[method](...args))).toContain(`write ${method}(data, MyClass)`);
    }
  });

  test('and check lists the mistakes of all its types and all they reach', () => {
    const lines = mistakeOf(() => mapper.check([typed(t.set(typed(Map)))], mapped({ strict: 1 }))).split('\n');
    expect(lines).toEqual([expect.stringContaining('t.map(Key, Value)'), expect.stringContaining('"strict"')]);
    expect(mapper.check(zoo().Animal, t.json)).toBeUndefined();
  });
});

test('an instance of an unrelated class is told to extend the declared one, and a sibling is not', () => {
  const { Dog, tom } = zoo();
  class Money {}
  class Price implements Money {}
  expect(messageOf(() => mapper.toJson(new Price(), Money))).toContain('make Price extend Money');
  expect(messageOf(() => mapper.toJson(tom, Dog))).toBe(
    '$: expected a tagged instance of Dog, found an instance of Cat',
  );
});

describe('what the data or a naming function throws', () => {
  const thrown = new Error('no');
  const fail = (): never => {
    throw thrown;
  };
  const spoilt = () => Object.defineProperty({}, 'a', { get: fail, enumerable: true });
  class Declared {
    @Field(Number) a = 1;
  }
  class Loose {
    a = 1;
  }

  test.each<[string, () => unknown, string]>([
    ['a getter, written as text', () => mapper.toJson([spoilt()]), 'custom at 0.a'],
    ['a getter, written as t.json', () => mapper.toPlain([spoilt()], t.json), 'custom at 0.a'],
    ['a getter, read into a class', () => mapper.fromPlain([spoilt()], [Declared]), 'custom at 0'],
    ['a proxy', () => mapper.toJson([new Proxy({}, { ownKeys: fail })]), 'custom at 0'],
    ['the naming of a field', () => newMapper({ naming: fail }).toJson(new Declared()), 'custom'],
    ['the naming of a property', () => newMapper({ naming: fail }).toJson([new Loose()]), 'custom at 0'],
    ['the naming, on reading', () => newMapper({ naming: fail }).fromJson('{"a":1}', Declared), 'custom'],
  ])('is a custom issue: %s', (_name, action, issue) => {
    expect([issuesOf(action), errorOf(action).cause]).toEqual([[issue], thrown]);
  });
});
