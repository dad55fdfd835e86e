import { Field, Mapped, mapping, Polymorphic, SubType, t } from 'polymapper';
import { expectRoundTrip, make, mistakeOf, newMapper, zoo } from '../support';

function withLoudDogs(options = {}) {
  const animals = zoo(options);
  class LoudDog extends animals.Dog {
    speak() {
      return `${this.name}!`;
    }
  }
  const mapper = newMapper({ mappings: [mapping(animals.Dog, { as: () => LoudDog })] });
  return { ...animals, LoudDog, mapper, loud: make(LoudDog, { name: 'Rex', ferocity: 3 }) };
}
const REX = '{"type":"dog","name":"Rex","ferocity":3}';

test('builds the subclass wherever the class would be built, and writes it with the same tag', () => {
  const { mapper, Animal, Dog, Cat, LoudDog, loud, rex } = withLoudDogs();
  for (const type of [Animal, Dog, LoudDog, t.oneOf({ dog: Dog }), t.union(Dog, Cat, String)]) {
    expectRoundTrip(mapper, type, REX, loud);
    if (type !== LoudDog) expect(mapper.toJson(rex, type)).toBe(REX);
  }
  expect(mapper.toJson(loud)).toBe(REX);
  expect(mapper.fromPlain({ name: 'Rex', ferocity: 3 }, Dog)).toStrictEqual(loud);
  expect(mapper.fromPlain(rex, Animal)).toStrictEqual(loud);
  expect(() => mapper.check(Animal)).not.toThrow();
});

test.each(['adjacent', 'wrapper-object', 'wrapper-array', 'deduce'])('works in the style %s', (style) => {
  const { mapper, Animal, loud, rex } = withLoudDogs({ style });
  expectRoundTrip(mapper, Animal, newMapper().toJson(rex), loud);
});

test('another mapper still builds the class itself', () => {
  const { Animal, rex } = withLoudDogs();
  expect(newMapper().fromJson(REX, Animal)).toStrictEqual(rex);
});

test('a subclass does not inherit it', () => {
  const { mapper, Animal, Dog } = withLoudDogs();
  @SubType('puppy')
  class Puppy extends Dog {}
  expect(mapper.fromPlain({ type: 'puppy', name: 'Bo', ferocity: 0 }, Animal).constructor).toBe(Puppy);
});

test('gives an abstract class its implementation, with the fields and upgrade of both', () => {
  @Mapped({ as: () => Circle })
  abstract class Shape {
    @Field(String) id!: string;
  }
  @Mapped({ upgrade: ({ r, ...json }) => ({ radius: r, ...json }) })
  class Circle extends Shape {
    @Field(Number) radius!: number;
  }
  const [mapper, circle] = [newMapper(), make(Circle, { id: 'a', radius: 2 })];
  expectRoundTrip(mapper, Shape, '{"id":"a","radius":2}', circle);
  expect(mapper.fromPlain({ id: 'a', r: 2 }, Shape)).toStrictEqual(circle);
  expect(mapper.toJson(circle, t.view(Shape))).toBe('{"id":"a","radius":2}');
  expect(mapper.jsonSchema(Shape).required).toEqual(['id', 'radius']);
});

test('what the subclass hides is neither set through t.partial nor written from a row', () => {
  @Mapped({ as: () => Safe })
  class Account {
    @Field(String) name!: string;
    @Field(String) role!: string;
  }
  @Mapped({ transient: ['role'] })
  class Safe extends Account {}
  const [mapper, row] = [newMapper(), { name: 'Al', role: 'root' }];
  expect(mapper.fromPlain(row, t.partial(Account))).toEqual({ name: 'Al' });
  for (const type of [Account, t.view(Account), t.partial(Account)])
    expect(mapper.toPlain(row, type)).toEqual({ name: 'Al' });
});

test('applies to a fallback class', () => {
  @Polymorphic({ onUnknown: () => Other })
  class Event {}
  @Mapped({ as: () => LoggedOther })
  class Other extends Event {}
  class LoggedOther extends Other {}
  const mapper = newMapper();
  const event = mapper.fromJson('{"type":"new"}', Event);
  expect([event.constructor, mapper.toJson(event)]).toEqual([LoggedOther, '{"type":"new"}']);
});

test('a patch merges into either class, and builds the subclass for a new value', () => {
  const { mapper, Animal, rex, loud, tom } = withLoudDogs();
  class Home {
    @Field(Animal) pet!: InstanceType<typeof Animal>;
  }
  expect(mapper.update(make(Home, { pet: rex }), { pet: { type: 'dog', ferocity: 4 } }).pet).toBe(rex);
  expect(mapper.update(make(Home, { pet: tom }), { pet: JSON.parse(REX) }).pet).toStrictEqual(loud);
});

test('refuses a class that is no subclass, or has a tag of its own', () => {
  const { Animal, Dog, Cat } = zoo();
  @SubType('puppy')
  class Puppy extends Dog {}
  const mistakeWith = (type: typeof Cat) =>
    mistakeOf(() => newMapper({ mappings: [mapping(Dog, { as: () => type })] }).fromJson(REX, Animal));
  expect(mistakeWith(Cat)).toContain('Dog: as gives no subclass of Dog');
  expect(mistakeWith(Puppy)).toContain('Puppy is written with the tag of Dog');
});
