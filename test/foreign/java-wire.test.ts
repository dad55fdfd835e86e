import { Field, Mapped, mapping, Polymorphic, SubType, t } from 'polymapper';
import { issuesOf, make, newMapper, zoo } from '../support';

// Each text is what Jackson 2.14 or Gson 2.10 writes for the value. Key order aside, we write the same.
type Row = [name: string, type: any, value: unknown, json: string];

function expectSameWire(rows: Row[], mapper = newMapper()) {
  test.each(rows)('%s', (_name, type, value, json) => {
    expect(mapper.fromJson(json, type)).toStrictEqual(value);
    expect(JSON.parse(mapper.toJson(value, type))).toEqual(JSON.parse(json));
  });
}

function holderOf(type: any, key: string, options = {}) {
  @Mapped({ fields: { [key]: { type, ...options } } })
  class Holder {}
  return Holder;
}

const inField = (name: string, type: any, key: string, value: unknown, json: string, options = {}): Row => {
  const Holder = holderOf(type, key, options);
  return [name, Holder, make(Holder, { [key]: value }), json];
};

function everyPosition({ Animal, Dog, rex, tom }: ReturnType<typeof zoo>, dog: string, cat: string): Row[] {
  return [
    ['at the root', Animal, rex, dog],
    ['at the root, declared as Dog', Dog, rex, dog],
    ['in a list', [t.nullable(Animal)], [rex, tom, null], `[${dog},${cat},null]`],
    ['in a map', t.map(String, Animal), new Map([['a', rex]]), `{"a":${dog}}`],
    inField('in a field', Animal, 'animal', rex, `{"animal":${dog}}`),
    inField('in a field declared as Dog', Dog, 'dog', rex, `{"dog":${dog}}`),
  ];
}

const [rexBody, tomBody] = ['{"name":"Rex","ferocity":3}', '{"name":"Tom"}'];
const [dog, cat] = ['{"type":"dog","name":"Rex","ferocity":3}', '{"type":"cat","name":"Tom"}'];
const { Animal, Dog, Cat, rex, tom } = zoo();

describe.each([
  ['As.PROPERTY, and As.EXTERNAL_PROPERTY on a class', zoo(), dog, cat],
  ['As.WRAPPER_OBJECT', zoo({ style: 'wrapper-object' }), `{"dog":${rexBody}}`, `{"cat":${tomBody}}`],
  ['As.WRAPPER_ARRAY', zoo({ style: 'wrapper-array' }), `["dog",${rexBody}]`, `["cat",${tomBody}]`],
  ['Id.DEDUCTION', zoo({ style: 'deduce' }), rexBody, tomBody],
  [
    'Id.CLASS',
    zoo({ property: '@class' }, ['zoo.Dog', 'zoo.Cat']),
    '{"@class":"zoo.Dog","name":"Rex","ferocity":3}',
    '{"@class":"zoo.Cat","name":"Tom"}',
  ],
])("Jackson's %s", (_name, animals, dogJson, catJson) => {
  expectSameWire([
    ...everyPosition(animals, dogJson, catJson),
    inField('a null field', t.nullable(animals.Animal), 'animal', null, '{"animal":null}'),
  ]);
});

describe("Jackson's other tags", () => {
  const tagged = (name: string, property: string, tag: string): Row => {
    const animals = zoo({ property }, [tag, 'cat']);
    return [name, animals.Animal, animals.rex, `{"${property}":"${tag}","name":"Rex","ferocity":3}`];
  };
  @SubType('puppy')
  class Puppy extends Dog {
    @Field(t.int) age = 1;
  }
  const other = zoo();
  @SubType('Puppy')
  class NamedPuppy extends other.Dog {
    @Field(t.int) age = 1;
  }
  @Polymorphic()
  @SubType('J$Base')
  class Base {
    name = 'b';
  }
  class Box {
    @Field(t.param()) value: unknown;
  }
  const bit = { name: 'Bit', ferocity: 0 };
  const puppy = '{"type":"puppy","name":"Bit","ferocity":0,"age":1}';

  expectSameWire([
    tagged('the default key', '@type', 'dog'),
    tagged('Id.MINIMAL_CLASS', '@c', '.Dog'),
    tagged('a numeric name', 'type', '1'),
    ['a subtype of a subtype', Animal, make(Puppy, bit), puppy],
    inField('a subtype of a subtype, in a field', Animal, 'animal', make(Puppy, bit), `{"animal":${puppy}}`),
    [
      'a class named as its tag',
      other.Animal,
      make(NamedPuppy, bit),
      '{"type":"Puppy","name":"Bit","ferocity":0,"age":1}',
    ],
    ['an instance of the base', Base, new Base(), '{"type":"J$Base","name":"b"}'],
    ['a generic box', t.generic(Box, Animal), make(Box, { value: rex }), `{"value":${dog}}`],
    ['null at the root', t.nullable(Animal), null, 'null'],
  ]);

  const named = zoo({ property: 'animalType' });
  expectSameWire(
    [['under a naming', named.Animal, named.rex, '{"animalType":"dog","NAME":"Rex","FEROCITY":3}']],
    newMapper({ naming: 'SCREAMING_SNAKE_CASE' }),
  );
  expectSameWire(
    [
      [
        'a null member',
        Animal,
        make(Dog, { name: null as any, ferocity: 0 }),
        '{"type":"dog","name":null,"ferocity":0}',
      ],
    ],
    newMapper({ mappings: [mapping(Animal, { fields: { name: t.nullable(String) } })] }),
  );
});

describe("Jackson's As.EXTERNAL_PROPERTY", () => {
  const Barn = holderOf(t.nullable(Animal), 'animal', { tagFrom: 'type' });
  const barn = (animal: unknown) => make(Barn, { animal });
  const withDog = `{"animal":${rexBody},"type":"dog"}`;
  expectSameWire([
    ['a field', Barn, barn(rex), withDog],
    ['null', Barn, barn(null), '{"animal":null}'],
    inField('a field declared as Dog', Dog, 'animal', rex, withDog, { tagFrom: 'type' }),
    ['in a list', [Barn], [barn(rex), barn(tom)], `[${withDog},{"animal":${tomBody},"type":"cat"}]`],
    ['in a map', t.map(String, Barn), new Map([['a', barn(rex)]]), `{"a":${withDog}}`],
  ]);
});

describe("Jackson's As.EXISTING_PROPERTY", () => {
  const mapper = newMapper({ mappings: [mapping(Animal, { fields: { type: String } })] });
  const typed = {
    ...zoo(),
    Animal,
    Dog,
    rex: make(Dog, { ...rex, type: 'dog' }),
    tom: make(Cat, { ...tom, type: 'cat' }),
  };
  expectSameWire(everyPosition(typed, '{"name":"Rex","type":"dog","ferocity":3}', cat), mapper);

  test('unlike Jackson, an unset tag is filled in and a wrong one is refused', () => {
    expect(mapper.toJson(make(Dog, { ...rex, type: null }))).toBe(dog);
    expect(issuesOf(() => mapper.toJson(make(Dog, { ...rex, type: 'cat' })))).toEqual(['tag_conflict at type']);
  });
});

describe("Jackson's @JsonIdentityInfo", () => {
  const cycle =
    '{"type":"dog","@id":1,"name":"Rex","friend":{"type":"cat","@id":2,"name":"Tom","friend":1},"ferocity":3}';
  function friends(style: any, json: string, inList = false) {
    const { Animal, rex, tom } = zoo({ style });
    Object.assign(rex, { friend: Object.assign(tom, { friend: rex }) });
    const mapper = newMapper({ mappings: [mapping(Animal, { identity: true, fields: { friend: Animal } })] });
    expectSameWire([inList ? ['in a list', [Animal], [rex, tom, rex], json] : [style, Animal, rex, json]], mapper);
  }
  friends('property', cycle);
  friends('property', `[${cycle},2,1]`, true);
  friends(
    'wrapper-object',
    '{"dog":{"@id":1,"name":"Rex","friend":{"cat":{"@id":2,"name":"Tom","friend":1}},"ferocity":3}}',
  );
  friends(
    'wrapper-array',
    '["dog",{"@id":1,"name":"Rex","friend":["cat",{"@id":2,"name":"Tom","friend":1}],"ferocity":3}]',
  );
});

describe("Gson's RuntimeTypeAdapterFactory", () => {
  const gsonDog = '{"type":"dog","ferocity":3,"name":"Rex"}';
  class Containers {
    @Field([Animal]) list = [rex, tom];
    @Field(t.map(String, Animal)) map = new Map([['a', rex]]);
    @Field([Animal]) array = [rex];
  }
  const labelled = zoo({}, ['1', 'Cat']);
  expectSameWire(
    [
      ...everyPosition({ Animal, Dog, Cat, rex, tom }, gsonDog, cat),
      inField('a null field', t.nullable(Animal), 'animal', null, '{}'),
      [
        'in container fields',
        Containers,
        new Containers(),
        `{"list":[${gsonDog},${cat}],"map":{"a":${gsonDog}},"array":[${gsonDog}]}`,
      ],
      ['a numeric label', labelled.Animal, labelled.rex, '{"type":"1","ferocity":3,"name":"Rex"}'],
      ['the default label', labelled.Animal, labelled.tom, '{"type":"Cat","name":"Tom"}'],
    ],
    newMapper({ omitNull: true }),
  );
  expectSameWire(
    [['under a naming', Animal, rex, '{"type":"dog","Ferocity":3,"Name":"Rex"}']],
    newMapper({ naming: 'PascalCase' }),
  );

  test('the tag that Gson leaves out for a declared subclass is not needed', () => {
    expect(newMapper().fromJson('{"ferocity":3,"name":"Rex"}', Dog)).toStrictEqual(rex);
  });
});

describe('maps', () => {
  class Point {
    x = 1;
    y = 2;
  }
  const pointKey = t.custom(String, {
    read: (text) => make(Point, { x: Number(text[1]), y: Number(text[3]) }),
    write: ({ x, y }) => `(${x},${y})`,
  });
  expectSameWire([
    ['keyed by objects', t.map(Point, String), new Map([[new Point(), 'a']]), '[[{"x":1,"y":2},"a"]]'],
    ['keyed by subtypes', t.map(Animal, t.int), new Map([[rex, 1]]), '[[{"type":"dog","ferocity":3,"name":"Rex"},1]]'],
    ['keyed by integers', t.map(t.int, String), new Map([[1, 'a']]), '{"1":"a"}'],
    ['keyed by an enum', t.map(t.enum({ RED: 0 }, { by: 'name' }), String), new Map([[0, 'a']]), '{"RED":"a"}'],
    ['keyed by toString()', t.map(pointKey, String), new Map([[new Point(), 'a']]), '{"(1,2)":"a"}'],
  ]);

  test("Gson's {} for an empty map of pairs is read, and written as []", () => {
    const [mapper, type] = [newMapper(), t.map(Point, String)];
    expect(mapper.toJson(mapper.fromJson('{}', type), type)).toBe('[]');
  });
});
