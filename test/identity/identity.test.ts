import { Field, Mapped, mapping, Polymorphic, SubType, t } from 'polymapper';
import { issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe('without identity', () => {
  class Node {
    @Field(() => [Node], { optional: true }) list?: Node[];
    @Field(() => t.map(String, Node), { optional: true }) map?: Map<string, Node>;
    @Field(() => t.set(Node), { optional: true }) set?: Set<Node>;
  }

  test('a shared object is written twice', () => {
    const shared = new Node();
    expect(mapper.toJson(make(Node, { list: [shared, shared] }))).toBe('{"list":[{},{}]}');
  });

  test.each([
    ['list.0', (node: Node) => ({ list: [node] })],
    ['map.k', (node: Node) => ({ map: new Map([['k', node]]) })],
    ['set.0', (node: Node) => ({ set: new Set([node]) })],
    ['other', (node: Node) => ({ other: node })],
    ['other.a.0.0.1', (node: Node) => ({ other: { a: [new Map([[{}, node]])] } })],
  ])('a cycle is an error at %s, where it first closes', (path, link) => {
    const node = new Node();
    Object.assign(node, link(node));
    expect(issuesOf(() => mapper.toJson({ deep: [[node]] }))).toEqual([`cycle at deep.0.0.${path}`]);
  });

  test('a cycle is found in plain JSON and through wrappers, and its other issues come once', () => {
    const plain: any = { bad: NaN };
    plain.self = plain;
    expect(issuesOf(() => mapper.toJson([[[plain]]], t.json))).toEqual(['type at 0.0.0.bad', 'cycle at 0.0.0.self']);
    const { rex } = zoo({ style: 'wrapper-array' });
    expect(issuesOf(() => mapper.toPlain(Object.assign(rex, { self: rex })))).toEqual(['cycle at 1.self.1']);
  });
});

describe('with identity', () => {
  @Polymorphic()
  @Mapped({ identity: true })
  class Pet {
    @Field(() => Pet, { optional: true }) friend?: Pet;
  }
  @SubType('dog')
  class Dog extends Pet {}
  @SubType('cat')
  class Cat extends Pet {}

  test('shared objects and cycles come back as they were', () => {
    const json = '[{"type":"dog","@id":1,"friend":{"type":"cat","@id":2,"friend":1}},2,1]';
    const [dog, cat, again] = newMapper({ undeclared: 'error' }).fromJson(json, [Pet]);
    expect([dog.friend === cat, cat.friend === dog, again === dog]).toEqual([true, true, true]);
    expect(dog).not.toHaveProperty('@id');
    for (let call = 0; call < 2; call++) expect(mapper.toJson([dog, cat, dog])).toBe(json);
  });

  test('an id may be absent, or a string', () => {
    const pets = mapper.fromJson('[{"type":"dog"},{"@id":"a","type":"cat"},"a"]', [Pet]);
    expect(pets[2]).toBe(pets[1]);
  });

  test.each([
    ['[2,{"type":"dog","@id":1}]', 'reference at 0'],
    ['[{"type":"dog","@id":1},{"type":"cat","@id":1}]', 'reference at 1.@id'],
    ['[{"type":"dog","@id":{}}]', 'reference at 0.@id'],
  ])('%s has a dangling, repeated or malformed id', (json, issue) => {
    expect(issuesOf(() => mapper.fromJson(json, [Pet]))).toEqual([issue]);
  });

  test('a reference is checked against the declared type', () => {
    const [type, dog] = [t.tuple([Pet, Cat]), new Dog()];
    expect(messageOf(() => mapper.fromJson('[{"type":"dog","@id":1},1]', type))).toBe(
      '$[1]: the id 1 belongs to an instance of Dog; expected Cat',
    );
    expect(issuesOf(() => mapper.toJson([dog, dog], type))).toEqual(['type at 1']);
  });

  test('works beside a tagFrom key, and inside a union', () => {
    class Basket {
      @Field(Pet, { tagFrom: 'kind' }) pet!: Pet;
    }
    const json = '[{"kind":"dog","pet":{"@id":1}},{"kind":"dog","pet":1}]';
    expect(mapper.toJson(mapper.fromJson(json, [Basket]))).toBe(json);
    const [first, second] = mapper.fromJson('[{"type":"dog","@id":1},1]', [t.union(Boolean, Pet)]);
    expect(second).toBe(first);
  });

  test('a reference is not written where a tagFrom field would look for its tag', () => {
    class Basket {
      @Field(Pet) first!: Pet;
      @Field(Pet) kind!: Pet;
      @Field(Pet, { tagFrom: 'kind', optional: true }) pet?: Pet;
    }
    const dog = new Dog();
    expect(issuesOf(() => mapper.toJson(Object.assign(new Basket(), { first: dog, kind: dog })))).toEqual([
      'tag_conflict at kind',
    ]);
  });

  test('a path may pass twice through a list that its members share', () => {
    const [pack, dog] = [[] as Pet[], new Dog()];
    pack.push(Object.assign(dog, { pack }));
    expect(mapper.toJson({ pack })).toBe('{"pack":[{"type":"dog","@id":1,"pack":[1]}]}');
  });

  test('a factory allows shared objects, and says why it cannot close a cycle', () => {
    const built = newMapper({ mappings: [mapping(Dog, { create: (fields) => make(Dog, fields) })] });
    const [first, second] = built.fromJson('[{"type":"dog","@id":1},1]', [Pet]);
    expect(second).toBe(first);
    expect(messageOf(() => built.fromJson('{"type":"dog","@id":1,"friend":1}', Pet))).toContain(
      '$.friend: the id 1 closes a cycle through the create function of Dog',
    );
  });
});

describe('with a declared field as the id', () => {
  @Mapped({ identity: 'id' })
  class Author {
    @Field(Number) id!: number;
    @Field(() => [Book]) books: Book[] = [];
  }
  @Mapped({ identity: 'id' })
  class Book {
    @Field(Number) id!: number;
    @Field(Author) author!: Author;
  }

  test('each class has ids of its own', () => {
    const json = '{"id":1,"books":[{"id":1,"author":1},1]}';
    const author = mapper.fromJson(json, Author);
    expect(author.books[1].author).toBe(author);
    expect(mapper.toJson(author)).toBe(json);
  });

  test('two objects with one id are not written, since they would not read back', () => {
    expect(issuesOf(() => mapper.toJson([make(Author, { id: 1 }), make(Author, { id: 1 })]))).toEqual([
      'reference at 1.id',
    ]);
  });
});
