import { Field } from 'polymapper';
import { expectRoundTrip, make, mistakeOf, newMapper } from '../support';

const mapper = newMapper();

test('@Field() takes its type from the compiler', () => {
  class Owner {}
  class Pet {
    @Field() name!: string;
    @Field({ name: 'born' }) birthday!: Date;
    @Field() owner!: Owner;
  }
  const pet = make(Pet, { name: 'Rex', birthday: new Date(0), owner: new Owner() });
  expectRoundTrip(mapper, Pet, '{"name":"Rex","born":"1970-01-01T00:00:00.000Z","owner":{}}', pet);
});

test('an emitted type that says too little shows what to write', () => {
  class Vague {
    @Field() list!: string[];
    @Field() map!: Map<string, number>;
    @Field() set!: Set<string>;
    @Field() either!: string | number;
  }
  expect(mistakeOf(() => mapper.check(Vague)).split('\n')).toEqual([
    'Vague.list: @Field() has no type, and the emitted one is only Array; write @Field([Item])',
    expect.stringContaining('@Field(t.map(Key, Value))'),
    expect.stringContaining('@Field(t.set(Item))'),
    expect.stringContaining('only Object'),
  ]);
});

test('a decorator on a parameter points to @Mapped', () => {
  class Point {
    constructor(@(Field(Number) as any) public x: number) {}
  }
  expect(mistakeOf(() => mapper.check(Point))).toContain(
    'cannot decorate a parameter; declare it on the class, as in @Mapped',
  );
});
