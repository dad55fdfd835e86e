import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';
import { expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe('a property that is named as a tag key, but has another key,', () => {
  const { Animal, tom } = zoo();

  test('is neither set nor seen through tagFrom', () => {
    class Account {
      @Field(String, { name: 'account_kind', groups: ['admin'] }) kind = 'guest';
      @Field(Animal, { tagFrom: 'kind', optional: true }) pet?: object;
    }
    const account = mapper.fromJson('{"kind":"root"}', Account);
    expect([account.kind, mapper.toJson(account)]).toEqual(['guest', '{}']);
    expect(mapper.toJson(make(Account, { pet: tom }))).toBe('{"kind":"cat","pet":{"name":"Tom"}}');
  });

  test('is a field like any other', () => {
    @SubType('mutt')
    class Mutt extends Animal {
      @Field(Number, { name: 'breed' }) type!: number;
    }
    expect(issuesOf(() => mapper.fromJson('{"type":"mutt","name":"x"}', Animal))).toEqual(['missing at breed']);
    expectRoundTrip(mapper, Animal, '{"type":"mutt","name":"x","breed":7}', make(Mutt, { name: 'x', type: 7 }));
  });
});

test('a getter that is named as the tag key is not called', () => {
  const { Animal } = zoo();
  @SubType('fish')
  class Fish extends Animal {
    get type() {
      return this.name.toUpperCase();
    }
  }
  expectRoundTrip(mapper, Animal, '{"type":"fish","name":"Nemo"}', make(Fish, { name: 'Nemo' }));
});

test('what a hidden field holds under the tag key is in no output and no message', () => {
  @Polymorphic({ onUnknown: () => Other })
  class Base {
    @Field(String, { only: 'fromJson' }) type = 'secret';
  }
  @SubType('known')
  class Known extends Base {}
  class Other extends Base {}
  expect(mapper.toJson(new Known())).toBe('{"type":"known"}');
  expect(messageOf(() => mapper.toJson(new Other()))).not.toContain('secret');
});

describe('where the tag stands around the object', () => {
  @Polymorphic({ style: 'adjacent' })
  abstract class Event {}
  @SubType('note', { aliases: ['memo'] })
  class Note extends Event {
    @Field(t.nullable(String)) type: string | null = null;
  }

  test.each([null, '', 'memo', 'note'])('a nullable field of that name comes back holding %j', (type) => {
    for (const each of [mapper, newMapper({ omitNull: true })]) {
      expect(each.fromJson(each.toJson(make(Note, { type })), Event)).toStrictEqual(make(Note, { type }));
    }
  });

  test("a new instance's placeholder stands for the tag", () => {
    @SubType('ping')
    class Ping extends Event {
      @Field(String) type = '';
    }
    expect(mapper.toJson(new Ping())).toBe('{"type":"ping","value":{}}');
  });
});

test('under a naming function, an instance from a factory may hold its tag', () => {
  @Polymorphic('KIND')
  abstract class Base {}
  @SubType('a')
  @Mapped({ create: () => new Made() })
  class Made extends Base {
    kind = 'a';
  }
  const upper = newMapper({ naming: (property) => property.toUpperCase() });
  expectRoundTrip(upper, Base, '{"KIND":"a"}', new Made());
});

test('omitNull puts no null where a value class is required', () => {
  @Mapped({ value: 'json' })
  class Payload {
    @Field(t.json) json: unknown;
  }
  class Job {
    @Field(Payload) payload!: Payload;
  }
  const omitting = newMapper({ omitNull: true });
  expect(issuesOf(() => omitting.fromJson('{}', Job))).toEqual(['missing at payload']);
  expectRoundTrip(omitting, Job, '{"payload":null}', make(Job, { payload: make(Payload, { json: null }) }));
});

describe('a key that a tag or an id needs', () => {
  const { Animal } = zoo();

  test('is not written where its field could not read it', () => {
    @SubType('ant')
    class Ant extends Animal {
      @Field(t.int, { optional: true }) type?: number;
    }
    expect(issuesOf(() => mapper.toJson(make(Ant, { name: 'a' })))).toEqual(['tag_conflict at type']);
  });

  test('is no alias', () => {
    @SubType('bee')
    class Bee extends Animal {
      @Field(String, { aliases: ['type'] }) role!: string;
    }
    expectRoundTrip(mapper, Bee, '{"type":"bee","name":"b","role":"queen"}', make(Bee, { name: 'b', role: 'queen' }));
  });

  test('cannot serve both', () => {
    @Polymorphic()
    @Mapped({ identity: 'type' })
    @SubType('node')
    class Node {}
    class Pair {
      @Field(Animal, { tagFrom: 'b' }) a!: object;
      @Field(Animal, { tagFrom: 'a' }) b!: object;
    }
    expect(mistakeOf(() => mapper.toJson(new Node()))).toContain('both its id and a tag under "type"');
    expect(mistakeOf(() => mapper.check(Pair))).toContain("another field's tagFrom");
  });
});

test('the field that holds a tagFrom tag goes both ways, though the value beside it goes one', () => {
  const { Animal } = zoo();
  for (const only of ['fromJson', 'toJson'] as const) {
    class Order {
      @Field(String) kind!: string;
      @Field(Animal, { tagFrom: 'kind', only, optional: true }) pet?: object;
    }
    expectRoundTrip(mapper, Order, '{"kind":"cat"}', make(Order, { kind: 'cat' }));
  }
});

test('a slot that is also the id is written inside the object', () => {
  @Polymorphic({ style: 'adjacent' })
  @SubType('a')
  @Mapped({ identity: 'type' })
  class Node {
    @Field(String) type = 'a';
  }
  const node = new Node();
  expectRoundTrip(mapper, [Node], '[{"type":"a","value":{"type":"a"}},"a"]', [node, node]);
});

test("behind an adapter, a shared tag that its field's type cannot hold is refused on writing", () => {
  const { Animal } = zoo();
  @Polymorphic()
  @Mapped({ adapter: { write: (value, context) => context.writeDefault(value) } })
  abstract class Pen {
    @Field(Animal, { tagFrom: 'type', optional: true }) animal?: object;
  }
  @SubType('dog')
  class Kennel extends Pen {
    @Field(Date, { optional: true }) type?: Date;
  }
  expect(issuesOf(() => mapper.toJson(new Kennel(), Pen))).toEqual(['tag_conflict at type']);
});

test('a tag is not taken for a reference inside a value class', () => {
  @Polymorphic()
  @Mapped({ identity: true })
  abstract class Part {}
  @Mapped({ value: 'part' })
  class Box {
    @Field(Part) part!: Part;
  }
  @SubType(1)
  class Crate extends Part {
    @Field(Box, { optional: true }) type?: Box;
  }
  expect(issuesOf(() => mapper.fromJson('{"type":1,"@id":1}', Part))).toEqual(['type at type']);
});

test('an object under the key of an outer tag is written in full, though the mapper has looked for a tag there', () => {
  @Mapped({ identity: true })
  class Model {}
  @Polymorphic({ style: 'adjacent' })
  abstract class Event {}
  @SubType(['built', 'rebuilt'])
  class Built extends Event {
    @Field(Model) type = new Model();
  }
  expect(mapper.toJson(new Built())).toBe('{"type":"built","value":{"type":{"@id":1}}}');
});

describe('a field under the key of the tag, whose type skips that tag,', () => {
  function pets(style: 'property' | 'adjacent', optional: boolean) {
    class Known {}
    @Polymorphic({ style })
    abstract class Pet {
      @Field(t.oneOf({ Known }, { style: 'deduce', onUnknown: 'skip' }), { optional }) type?: any;
    }
    @SubType('dog')
    class Dog extends Pet {}
    return { Pet, Dog };
  }

  test.each(['property', 'adjacent'] as const)('is absent in the %s style', (style) => {
    const { Pet, Dog } = pets(style, true);
    expect(mapper.fromJson(mapper.toJson(new Dog()), Pet)).toStrictEqual(new Dog());
  });

  test('is refused both ways if it is required', () => {
    const { Pet, Dog } = pets('property', false);
    expect(issuesOf(() => mapper.fromJson('{"type":"dog"}', Pet))).toEqual(['missing at type']);
    expect(issuesOf(() => mapper.toJson(new Dog()))).toEqual(['tag_conflict at type']);
  });
});
