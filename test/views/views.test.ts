import { Field, Mapped, Polymorphic, SubType, t, Transient } from 'polymapper';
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
