import { ObjectId } from 'bson';
import { Field, Mapped, Polymorphic, SubType, t, Transient } from 'polymapper';
import { z } from 'zod';
import { issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();

class Account {
  id = 1;
  name = 'ann';
  hash = 'secret';
  @Transient() token = 'secret';
  @Field(String, { groups: ['admin'] }) role = 'root';
  friends: Account[] = [];
}
class Card {
  @Field(Number) id!: number;
}
class Profile extends Card {
  @Field(String, { name: 'display_name' }) name!: string;
  @Field([Card]) friends!: Card[];
  @Field(String) get initial() {
    return this.name[0];
  }
}

test('a view writes its declared fields of any object, at any depth, and nothing else', () => {
  const account = make(Account, { friends: [make(Account, { id: 2 })] });
  const json = '{"id":1,"display_name":"ann","friends":[{"id":2}],"initial":"a"}';
  for (const source of [account, { ...account }, make(Profile, { ...account })]) {
    expect(mapper.toPlain(source, t.view(Profile))).toStrictEqual(JSON.parse(json));
  }
  expect(mapper.fromJson(json, t.view(Profile))).toBeInstanceOf(Profile);
});

test("what the object's own class hides stays hidden", () => {
  class Greedy {
    @Field(String) token!: string;
    @Field(String) role!: string;
  }
  expect(mapper.toJson(new Account(), t.view(Greedy))).toBe('{}');
  expect(mapper.toJson(new Account(), t.view(Greedy), { groups: ['admin'] })).toBe('{"role":"root"}');
});

test('a missing or wrong value is an issue at its path', () => {
  expect(issuesOf(() => mapper.toJson([{ id: 'x' }, {}], [t.view(Card)]))).toEqual(['type at 0.id', 'missing at 1.id']);
});

test('writing an object as a class that it is not names the view', () => {
  expect(messageOf(() => mapper.toJson(new Account(), Card))).toContain('t.view(Card)');
});

describe('a member of a hierarchy keeps its tag', () => {
  const { Animal, rex } = zoo();
  @Polymorphic({ style: 'adjacent' })
  abstract class AnimalView {}
  @SubType('dog')
  class DogView extends AnimalView {
    @Field(String) name!: string;
  }

  test('in a field of its own hierarchy', () => {
    class Owner {
      @Field(Animal) pet!: object;
    }
    const pet = make(rex.constructor as any, { ...rex, secret: 1 });
    expect(mapper.toJson({ pet }, t.view(Owner))).toBe('{"pet":{"type":"dog","name":"Rex","ferocity":3}}');
  });

  test('in a hierarchy of views, by its class or by a property', () => {
    for (const source of [rex, { type: 'dog', name: 'Rex', ferocity: 3 }]) {
      expect(mapper.toJson(source, t.view(AnimalView))).toBe('{"type":"dog","value":{"name":"Rex"}}');
    }
    expect(issuesOf(() => mapper.toJson({ type: 'cow' }, t.view(AnimalView)))).toEqual(['unregistered']);
  });
});

test('a cycle in the source is an issue, unless the view has an identity', () => {
  class Node {
    @Field(() => [Node]) friends!: Node[];
  }
  @Mapped({ identity: true })
  class Known {
    @Field(() => [Known]) friends!: Known[];
  }
  const account = new Account();
  account.friends.push(account);
  expect(issuesOf(() => mapper.toJson(account, t.view(Node)))).toEqual(['cycle at friends.0']);
  expect(mapper.toJson(account, t.view(Known))).toBe('{"@id":1,"friends":[1]}');
});

test('a view with no fields is an issue, not {}', () => {
  class Empty {}
  expect(messageOf(() => mapper.toJson(new Account(), t.view(Empty)))).toContain('declares no fields');
});

test("a view is not recommended for an object that has none of the class's fields", () => {
  class Place {
    @Field(String, { optional: true }) city?: string;
  }
  class Box {
    value = { city: 'Oslo' };
  }
  class Row {
    city = 'Oslo';
  }
  expect(messageOf(() => mapper.toJson(new Box(), Place))).not.toContain('t.view');
  expect(messageOf(() => mapper.toJson(new Row(), Place))).toContain('t.view(Place)');
});

describe('a view shows nothing from outside its fields', () => {
  test('through an adapter that calls writeDefault', () => {
    @Mapped({ adapter: { write: (user, { writeDefault }) => ({ ...(writeDefault(user) as object), v: 1 }) } })
    class PublicUser {
      @Field(String) name = 'ann';
      @Field(String) email = 'a@example.com';
    }
    @Mapped({ transient: ['email'] })
    class StoredUser extends PublicUser {
      passwordHash = 'secret';
    }
    expect(mapper.toJson(new StoredUser(), t.view(PublicUser))).toBe('{"name":"ann","v":1}');
  });

  test("through a validator's schema", () => {
    class RepoView {
      @Field(z.object({ name: z.string(), keys: z.array(z.object({ at: z.date() })).optional() })) owner!: any;
    }
    const write = (owner: object) => mapper.toJson({ owner }, t.view(RepoView));
    expect(write({ name: 'ann', passwordHash: 'secret' })).toBe('{"owner":{"name":"ann"}}');
    expect(write(new Account())).toBe('{"owner":{"name":"ann"}}');
    expect(write({ name: 'ann', keys: [{ at: new Date(0), key: 'secret' }] })).toBe(
      '{"owner":{"name":"ann","keys":[{"at":"1970-01-01T00:00:00.000Z"}]}}',
    );
    expect(issuesOf(() => write({ passwordHash: 'secret' }))).toEqual(['rule at owner']);
  });

  test('through t.partial', () => {
    class ChangeView {
      @Field(t.partial(Card)) change!: object;
    }
    expect(mapper.toJson({ change: { id: 1, hash: 'secret' } }, t.view(ChangeView))).toBe('{"change":{"id":1}}');
  });
});

describe('a bare id in place of a relation', () => {
  const hex = '507f1f77bcf86cd799439011';
  class Writer {
    @Field(String, { optional: true }) name?: string;
  }

  test('is its text where the view allows a string', () => {
    class PostView {
      @Field(t.union(String, Writer)) author!: unknown;
    }
    const posts = [{ author: new ObjectId(hex) }, { author: { name: 'ann', hash: 'secret' } }];
    expect(mapper.toPlain(posts, [t.view(PostView)])).toEqual([{ author: hex }, { author: { name: 'ann' } }]);
  });

  test('is an issue where it does not', () => {
    expect(issuesOf(() => mapper.toJson(new ObjectId(hex), t.view(Writer)))).toEqual(['type']);
  });
});

test('a tagFrom field of a view is chosen by the tag beside it, or by its own class', () => {
  const { rex } = zoo();
  @Polymorphic()
  abstract class PetView {}
  @SubType('dog')
  class DogView extends PetView {
    @Field(String) name!: string;
  }
  class StallView {
    @Field(PetView, { tagFrom: 'kind' }) pet!: PetView;
  }
  class Entity {
    kind = 'dog';
    pet = { name: 'Rex', chip: 7 };
  }
  for (const source of [new Entity(), { ...new Entity() }, { pet: rex }]) {
    expect(mapper.toJson(source, t.view(StallView))).toBe('{"kind":"dog","pet":{"name":"Rex"}}');
  }
  expect(issuesOf(() => mapper.toJson({ kind: 'cow', pet: {} }, t.view(StallView)))).toEqual(['unregistered at pet']);
});

test('an object with an unwrap method of its own is no wrapper', () => {
  @Polymorphic()
  abstract class Result {}
  @SubType('ok')
  class Ok extends Result {
    @Field(Card) value = make(Card, { id: 1 });
    unwrap() {
      return this.value;
    }
  }
  class Undeclared {
    id = 1;
    unwrap() {
      return { other: 2 };
    }
  }
  expect(mapper.toJson(new Ok(), t.view(Result))).toBe('{"type":"ok","value":{"id":1}}');
  expect(mapper.toJson(new Undeclared(), t.view(Card))).toBe('{"id":1}');
});

test("a hidden property with the name of the view's tag is not taken for the tag", () => {
  @Polymorphic('kind')
  abstract class Pet {}
  @SubType('cat')
  class Kitten extends Pet {
    name = 'Tom';
    @Transient() type = 'secret';
  }
  expect(mapper.toJson(new Kitten(), t.view(zoo().Animal))).toBe('{"type":"cat","name":"Tom"}');
});

test('an untagged subclass of a subtype is shown as that subtype, and never as the default one', () => {
  const { Animal, Cat } = zoo({ defaultTag: 'dog' });
  class StoredCat extends Cat {
    ferocity = 9;
  }
  expect(mapper.toPlain(make(StoredCat, { name: 'Tom' }), t.view(Animal))).toEqual({ type: 'cat', name: 'Tom' });
});
