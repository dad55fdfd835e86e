import { PickType } from '@nestjs/mapped-types';
import { Field, Mapped, Polymorphic, PostConstruct, SubType, t, Transient } from 'polymapper';
import { z } from 'zod';
import { issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();

/** An instance with one field, `value`, of this type. */
function holding(type: any, value: unknown, options = {}): { value: any } {
  @Mapped({ fields: { value: { type, ...options } } })
  class Holder {
    value = value;
  }
  return new Holder();
}
const patched = (type: any, value: unknown, patch: unknown, options = {}) =>
  mapper.update(holding(type, value, options), { value: patch }).value;

/** The patch is refused for this reason, and the field still holds what it did. */
function expectRefused(type: any, value: unknown, patch: unknown, reason: string) {
  const holder = holding(type, value);
  expect(messageOf(() => mapper.update(holder, { value: patch }))).toContain(reason);
  expect(holder.value).toBe(value);
}

class Prefs {
  @Field(String) theme = 'light';
  @Field(t.nullable(String)) bell: string | null = 'ding';
  @Field(t.json, { optional: true }) extra?: unknown;
  @Transient() token?: string;
}

describe('a collection that is stored in another form', () => {
  test('keeps its entries', () => {
    expect(patched(t.map(String, Number), { a: 1 }, { c: 3 })).toEqual(new Map(Object.entries({ a: 1, c: 3 })));
    expect(patched(t.map(t.int, Date), [[1, '2020-01-01']], { 2: null })).toEqual(
      new Map([[1, new Date('2020-01-01')]]),
    );
    expect(patched(t.record(Number), new Map([['a', 1]]), { c: 3 })).toEqual({ a: 1, c: 3 });
  });

  test('is refused where nothing says what its entries are', () => {
    for (const type of [t.record(t.json), t.map(String, t.json), t.json])
      expectRefused(type, new Prefs(), { c: 3 }, 'holds an instance of Prefs');
  });
});

describe('a plain column', () => {
  @Mapped({ undeclared: 'ignore' })
  class Strict extends Prefs {}

  test('is refused where loading it would drop a key', () => {
    expectRefused(Prefs, { theme: 'a', token: 'secret' }, { theme: 'b' }, 'would lose the key "token"');
    expectRefused(Strict, { theme: 'a', legacy: 1 }, { theme: 'b' }, 'would lose the key "legacy"');
    const { Animal } = zoo({ style: 'adjacent', onUnknown: 'skip' });
    expectRefused(Animal, { type: 'cat', value: { name: 'a' }, v: 2 }, { value: { name: 'b' } }, 'the key "v"');
    expectRefused(t.map(String, Animal), { a: { type: 'cow' } }, { b: null }, 'no known Animal');
  });

  test('takes null for a nullable field, and drops the keys that reading drops from the patch', () => {
    expect(patched(Strict, { bell: 'dong' }, { bell: null, other: 1 })).toStrictEqual(make(Strict, { bell: null }));
  });

  test('is refused where an instance within it has a hidden field', () => {
    class Login {
      #id = 'new';
      @Field(String, { only: 'toJson' }) get id() {
        return this.#id;
      }
      set id(id) {
        this.#id = id;
      }
    }
    class Team {
      @Field(String) name = 'a';
      @Field(Login, { optional: true }) lead?: Login;
      @Field(t.map(String, Login), { optional: true }) logins?: Map<string, Login>;
    }
    const login = make(Login, { id: 'saved' });
    expectRefused(Team, { lead: login }, { name: 'b' }, 'would lose Login.id');
    expectRefused(Team, { logins: new Map([['ann', login]]) }, { name: 'b' }, 'would lose Login.id');
  });

  test('may be completed or corrected by the patch', () => {
    expect(patched(Prefs, { theme: 5, bell: 'dong' }, { theme: 'a', bell: null })).toMatchObject({
      theme: 'a',
      bell: null,
    });
  });
});

describe('a value behind an adapter or a schema', () => {
  const adapted = (type: any) => t.custom(type, { read: (value) => value, write: (value) => value });

  test('is refused where it would lose what is hidden, undeclared or masked', () => {
    @Mapped({ undeclared: 'ignore' })
    class Strict extends Prefs {}
    class Vault extends Prefs {
      #code = '';
      get code() {
        return this.#code;
      }
      lock(code: string) {
        return ((this.#code = code), this);
      }
    }
    expectRefused(adapted(Prefs), make(Prefs, { token: 'secret' }), { theme: 'b' }, 'the property "token"');
    expectRefused(adapted(Strict), make(Strict, { legacy: 1 }), { theme: 'b' }, 'the property "legacy"');
    expectRefused(adapted(Vault), new Vault().lock('1'), { theme: 'b' }, 'the property "code"');
    expectRefused(z.object({ a: z.number() }), { a: 1, b: 2 }, { a: 3 }, 'the property "b"');
    const masking = t.custom(t.record(String), {
      read: (card) => card,
      write: (card) => ({ ...card, number: '****' }),
    });
    expectRefused(masking, { number: '4242', name: 'a' }, { name: 'b' }, 'the property "number"');
    expect(patched(masking, { number: '4242', name: 'a' }, { number: '5555' })).toEqual({ number: '5555', name: 'a' });
  });

  test('takes null for a nullable field', () => {
    expect(patched(adapted(Prefs), new Prefs(), { bell: null }).bell).toBeNull();
  });

  test('is refused where it would lose a part of an object that the patch goes into', () => {
    const value = { ann: make(Prefs, { token: 'secret' }) };
    expectRefused(adapted(t.record(Prefs)), value, { ann: { theme: 'b' } }, 'the property "token"');
  });

  test('keeps every digit of the numbers that are not named', () => {
    class Sale {
      @Field(t.decimal({ as: 'number' })) price = '12.50';
      @Field(t.decimal({ as: 'number' })) tax = '1.0';
      @Field(t.bigint({ as: 'number' })) id = 9007199254740993n;
    }
    expect(patched(adapted(Sale), new Sale(), { tax: 12.5 })).toStrictEqual(make(Sale, { tax: '12.5' }));
  });

  test('keeps __proto__ as data', () => {
    const value = patched(adapted(t.json), { a: 1 }, JSON.parse('{"__proto__":{"polluted":true}}'));
    expect([Object.keys(value), value.polluted]).toEqual([['a', '__proto__'], undefined]);
  });

  test('is merged beside its tag too', () => {
    @Polymorphic()
    abstract class Shape {}
    @SubType('point')
    @Mapped({ adapter: { read: (json, { readDefault }) => readDefault(json) } })
    class Point extends Shape {
      @Field(Number) x = 0;
      @Field(Number) y = 0;
    }
    expect(patched(Shape, make(Point, { x: 1 }), { y: 2 }, { tagFrom: 'kind' })).toStrictEqual(
      make(Point, { x: 1, y: 2 }),
    );
  });
});

test('a partial keeps a grouped field, or is refused', () => {
  class User {
    @Field(String) name!: string;
    @Field(String, { groups: ['admin'] }) role!: string;
  }
  expectRefused(t.partial(User), { role: 'root' }, { name: 'a' }, 'would lose User.role');
  const holder = holding(t.partial(User), { role: 'root' });
  expect(mapper.update(holder, { value: { name: 'a' } }, { groups: ['admin'] }).value).toEqual({
    name: 'a',
    role: 'root',
  });
});

test('a declared class with an unwrap method is an ordinary class', () => {
  class Quota {
    @Field(Number) amount = 0;
    @Field(String) unit = 'MB';
    unwrap() {
      return this.amount;
    }
  }
  expect(patched(Quota, make(Quota, { amount: 500 }), { unit: 'GB' })).toStrictEqual(
    make(Quota, { amount: 500, unit: 'GB' }),
  );
});

test('null removes a key from a new object, except that of a declared field', () => {
  const patch = { bell: null, extra: { a: [null], b: null }, other: null };
  const expected = make(Prefs, { bell: null, extra: { a: [null] } });
  expect(patched(Prefs, undefined, patch)).toStrictEqual(expected);
  const tagged = t.oneOf({ prefs: Prefs }, { style: 'adjacent' });
  expect(patched(tagged, undefined, { type: 'prefs', value: patch })).toStrictEqual(expected);
});

describe('upgrades', () => {
  @Mapped({ upgrade: (json) => ('unit' in json ? json : { amount: json.amount * 100, unit: 'cent' }) })
  class Price {
    @Field(Number) amount!: number;
    @Field(String) unit = 'cent';
  }

  test('never run on a patch', () => {
    expect(patched(Price, undefined, { amount: 500 }).amount).toBe(500);
    expect(patched([Price], [], [{ amount: 500 }])[0].amount).toBe(500);
  });

  test('run on a plain column before the patch is merged', () => {
    expect(patched(Price, { amount: 5 }, { amount: 700 }).amount).toBe(700);
    expect(patched(Price, { amount: 5 }, { unit: 'penny' })).toStrictEqual(make(Price, { amount: 500, unit: 'penny' }));
  });
});

describe('an object that is held in two places', () => {
  const tickets = (identity: any) => {
    @Mapped({ identity })
    class User {
      @Field(t.int) id!: number;
      @Field(String) name!: string;
      @Field(Date) joined = new Date(0);
    }
    class Ticket {
      @Field(User) author = make(User, { id: 1, name: 'Ann' });
      @Field(User) assignee = this.author;
    }
    return Ticket;
  };

  test('stays as it is where the patch has another id', () => {
    const { author, assignee } = mapper.update(new (tickets('id'))(), { assignee: { id: 2, name: 'Bob' } });
    expect([author.id, author.name, assignee.id, assignee.name]).toEqual([1, 'Ann', 2, 'Bob']);
  });

  test('is changed where it has an identity', () => {
    expect(mapper.update(new (tickets('id'))(), { assignee: { id: 1, name: 'Anne' } }).author.name).toBe('Anne');
  });

  test('is not changed through one place where it has none', () => {
    const ticket = new (tickets(false))();
    expect(issuesOf(() => mapper.update(ticket, { assignee: { name: 'Bob' } }))).toEqual(['reference at assignee']);
    expect(ticket.author.name).toBe('Ann');
    const shelf = { a: make(Prefs) };
    const holder = holding(t.record(t.record(Prefs)), { left: shelf, right: shelf });
    expect(issuesOf(() => mapper.update(holder, { value: { left: { a: { theme: 'b' } } } }))).toEqual([
      'reference at value.left',
    ]);
  });

  test.each<[string, (prefs: Prefs) => unknown]>([
    ['a list', (prefs) => [prefs]],
    ['a set', (prefs) => new Set([prefs])],
    ['a map', (prefs) => new Map([['a', prefs]])],
  ])('is not changed where its other place is in %s', (_, around) => {
    const prefs = new Prefs();
    const holder = Object.assign(holding(Prefs, prefs), { other: around(prefs) });
    expect(issuesOf(() => mapper.update(holder, { value: { theme: 'b' } }))).toEqual(['reference at value']);
    expect(prefs.theme).toBe('light');
  });

  test('is not made a second time by its create function', () => {
    @Mapped({ identity: 'id', create: (fields) => Object.assign(new User(), fields) })
    class User {
      @Field(t.int) id = 1;
      @Field(String) name = 'Ann';
    }
    const user = new User();
    expectRefused(t.record(User), { a: user, b: user }, { a: { name: 'Anne' } }, 'a second object with the same id');
  });

  test.each([false, true, 'id', { key: '$id', ref: '$ref' }])(
    "takes the mapper's own output, with identity %j",
    (identity) => {
      const ticket = new (tickets(identity))();
      const [{ author }, json] = [ticket, mapper.toJson(ticket)];
      mapper.update(ticket, JSON.parse(json));
      expect([ticket.author === author, ticket.assignee === author, mapper.toJson(ticket)]).toEqual([true, true, json]);
    },
  );

  test('may be referred to before it stands in the patch', () => {
    const ticket = mapper.update(new (tickets('id'))(), { author: 2, assignee: { id: 2, name: 'Bob' } });
    expect([ticket.author.name, ticket.author === ticket.assignee]).toEqual(['Bob', true]);
  });

  test('becomes two where the patch gives it two generated ids', () => {
    const patch = { author: { '@id': 1 }, assignee: { '@id': 2, id: 7, name: 'Bob' } };
    const { author, assignee } = mapper.update(new (tickets(true))(), patch);
    expect([author.name, assignee.name]).toEqual(['Ann', 'Bob']);
  });
});

test('no result depends on an earlier patch', () => {
  class Profile {}
  const snake = newMapper({ naming: 'snake_case' });
  snake.update(new Profile(), { other_key: 1 });
  const profile = make(Profile, { avatarURL: 'old' });
  expect({ ...snake.update(profile, { avatar_url: 'new' }) }).toEqual({ avatarURL: 'new' });
  expect({ ...snake.update(new Profile(), { avatar_url: 'new' }) }).toEqual({ avatarUrl: 'new' });
});

test('a patch may be as deep as maxDepth allows', () => {
  class Link {
    @Field(Number) value = 0;
    @Field(t.nullable(() => Link)) next: Link | null = null;
  }
  const nested = (value: number) => JSON.parse(`${'{"next":'.repeat(498)}{"value":${value}}${'}'.repeat(498)}`);
  const root = mapper.update(mapper.fromPlain(nested(1), Link), nested(2));
  expect(mapper.toJson(root)).toContain('"value":2');
  expect(mapper.toJson(mapper.update(new Link(), nested(3)))).toContain('"value":3');
});

test('a hidden tagFrom field is neither set by a patch nor written by t.partial', () => {
  const { Animal, rex } = zoo();
  class Stall {
    @Field(String) kind = 'dog';
    @Field(Animal, { tagFrom: 'kind', only: 'toJson' }) shown: object = rex;
    @Field(Animal, { tagFrom: 'kind', only: 'fromJson', optional: true }) secret?: object;
  }
  expect(mapper.update(new Stall(), { shown: { name: 'Max' } }).shown).toMatchObject({ name: 'Rex' });
  expect(mapper.fromPlain({ kind: 'cat', shown: { name: 'Tom' } }, t.partial(Stall))).toEqual({ kind: 'cat' });
  expect(mapper.toJson({ secret: rex }, t.partial(Stall))).not.toContain('Rex');
});

test('a hidden tagFrom field stays hidden where its tag is sent, or where it is empty', () => {
  const { Animal, rex } = zoo();
  class Stall {
    @Field(String) kind = 'dog';
    @Field(Animal, { tagFrom: 'kind', only: 'toJson' }) shown: object = rex;
    @Field(Animal, { tagFrom: 'kind', only: 'fromJson', optional: true }) secret?: object;
  }
  expect(mapper.update(new Stall(), { kind: 'dog', shown: { name: 'Max' } }).shown).toMatchObject({ name: 'Rex' });
  expect(mapper.toJson({ secret: undefined }, t.partial(Stall))).toBe('{}');
});

test('a key of a map that is an object is found by its JSON', () => {
  const [first, second] = [new Date(0), new Date(1000)];
  const days = new Map([first, second].map((day) => [day, make(Prefs, { token: 'secret' })]));
  const patch = { [first.toJSON()]: { theme: 'b' }, [second.toJSON()]: null };
  expect([...patched(t.map(Date, Prefs), days, patch)]).toEqual([
    [first, make(Prefs, { theme: 'b', token: 'secret' })],
  ]);
});

describe('a class with a create function', () => {
  function spans(pick: (fields: any) => object) {
    @Mapped({ create: (fields) => Object.assign(new Span(), pick(fields)) })
    class Span {
      @Field(Number) to = 0;
      @Field(String, { optional: true }) note?: string;
      @Field(String, { optional: true, groups: ['db'] }) key?: string;
      @Transient() _token?: string;
    }
    return Span;
  }

  test('is given what is undeclared or transient too', () => {
    const [Span, held] = [spans((fields) => fields), { key: 'k', _token: 'secret', legacy: 1 }];
    expect(patched(Span, make(Span, held), { to: 5 })).toStrictEqual(make(Span, { ...held, to: 5 }));
  });

  test('is refused where the function drops what the patch does not name', () => {
    const Span = spans(({ to }) => ({ to }));
    expectRefused(Span, make(Span, { key: 'k' }), { to: 5 }, 'would lose Span.key');
    expectRefused(Span, make(Span, { _token: 'secret' }), { to: 5 }, 'would lose the property "_token"');
    expectRefused(Span, make(Span, { legacy: 1 }), { to: 5 }, 'would lose the property "legacy"');
  });

  test('may lose what the patch clears, and work out other values anew', () => {
    const Span = spans(({ to }) => ({ to, double: 2 * to }));
    const span = make(Span, { note: 'a', double: 0, legacy: 1 });
    expect(patched(Span, span, { to: 5, note: null, legacy: null })).toStrictEqual(make(Span, { to: 5, double: 10 }));
  });
});

test('a hook that throws leaves no new property and no changed date', () => {
  class Visit {
    @Field(Date) seen = new Date(0);
    @PostConstruct() check() {
      this.seen.setTime(1000);
      throw new Error('closed');
    }
  }
  const visit = new Visit();
  expect(messageOf(() => mapper.update(visit, { added: 1 }))).toContain('closed');
  expect({ ...visit }).toStrictEqual({ seen: new Date(0) });
});

test('an object is shared where its other place is in a class with no declarations', () => {
  class Draft {
    constructor(public prefs?: Prefs) {}
  }
  class Editor {
    @Field(Prefs) prefs = new Prefs();
    @Field(Draft) draft = new Draft(this.prefs);
  }
  expect(issuesOf(() => mapper.update(new Editor(), { prefs: { theme: 'b' } }))).toEqual(['reference at prefs']);
});

test("a patch may use a field's alias behind an adapter", () => {
  class Room {
    @Field(Prefs, { aliases: ['settings'] }) prefs = make(Prefs, { bell: 'dong' });
  }
  const adapted = t.custom(Room, { read: (room) => room, write: (room) => room });
  expect(patched(adapted, new Room(), { settings: { theme: 'b' } }).prefs).toMatchObject({ theme: 'b', bell: 'dong' });
});

describe('stored JSON that an adapter reads', () => {
  const adapter = {
    read: (json: any) => make(Point, { x: json.x ?? json.left, y: json.y }),
    write: ({ x, y }: any) => ({ x, y }),
  };
  @Mapped({ adapter })
  class Point {
    x = 0;
    y = 0;
  }

  test.each<any>([Point, t.custom(t.json, adapter)])('is refused where the adapter passes over a key', (type) => {
    @Mapped({ fields: { start: type } })
    class Route {}
    const stored = { start: { x: 1, y: 2, label: 'home' } };
    expectRefused(Route, stored, { start: { y: 3 } }, 'would lose the key "label"');
  });

  test('is merged where the adapter only writes a key under another name', () => {
    expect(patched(Point, { left: 1, y: 2 }, { y: 3 })).toEqual({ x: 1, y: 3 });
  });
});

describe('a key of stored JSON that is also the name of a property', () => {
  test('stays in an inline record', () => {
    @Mapped({ naming: 'PascalCase' })
    class Tally {
      @Field(t.record(t.int), { inline: true }) counts!: Record<string, number>;
    }
    expect(patched(Tally, { counts: 1, others: 2 }, { others: 3 }).counts).toEqual({ counts: 1, others: 3 });
  });

  test("is not dropped beside the present key of a mapped type's field", () => {
    @Mapped({ fields: { name: { type: String, name: 'full_name' }, rank: Number } })
    class User {
      name!: string;
      rank!: number;
    }
    class Ranked extends PickType(User, ['name', 'rank']) {}
    expectRefused(Ranked, { name: 'Ann', full_name: 'Ann Lee', rank: 1 }, { rank: 2 }, 'would lose the key "name"');
    expect(patched(Ranked, { name: 'Ann', rank: 1 }, { rank: 2 })).toEqual({ name: 'Ann', rank: 2 });
  });

  test('stays with the field that has this key', () => {
    class Name {
      @Field(String, { name: 'short', optional: true }) name?: string;
      @Field(String, { name: 'name', optional: true }) fullName?: string;
      @Field(Number) rank = 0;
    }
    expect(patched(Name, { name: 'Ann Lee' }, { rank: 1 })).toEqual({ fullName: 'Ann Lee', rank: 1 });
  });
});

describe('a value that is read anew', () => {
  class Draft {
    @Field(String, { name: 'token' }) text = '';
    @Transient() token = '';
    @Field(String, { groups: ['admin'] }) role = '';
  }
  @Mapped({ undeclared: 'ignore' })
  class Reading {
    @Field(Number, { name: 'value', optional: true }) degrees?: number;
  }
  const boxOf = (type: any) => {
    @Mapped({ value: 'value', fields: { value: type } })
    class Box {
      value: unknown;
    }
    return Box;
  };

  test('does not lose a hidden property whose name is the key of another field', () => {
    expectRefused(t.partial(Draft), { text: 'a', token: 'secret' }, { token: 'b' }, 'would lose the property "token"');
  });

  test("does not take a key within a value class for that class's own field", () => {
    const Box = boxOf(Reading);
    const box = make(Box, { value: make(Reading, { degrees: 1, sensor: 'roof' }) });
    expectRefused(Box, box, { value: null }, 'would lose the property "sensor"');
  });

  test('does not lose a hidden key of a stored partial body', () => {
    expectRefused(boxOf(t.partial(Draft)), { token: 'a', role: 'root' }, { token: 'b' }, 'would lose Draft.role');
  });

  test('does not part an object with an identity from the other places that hold it', () => {
    @Mapped({ identity: 'id' })
    class User {
      @Field(Number) id = 1;
    }
    @Mapped({ adapter: { read: (json, context) => context.readDefault(json) } })
    class Review {
      @Field(User) by = new User();
      @Field(Number) stars = 1;
    }
    class Book {
      @Field(Review) review = new Review();
      @Field(User) owner = this.review.by;
    }
    const book = new Book();
    expect(issuesOf(() => mapper.update(book, { review: { stars: 5 } }))).toEqual(['reference at review']);
    expect(mapper.update(book, { review: { stars: 1 } }).review.by).toBe(book.owner);
    book.owner = make(User, { id: 2 });
    expect(mapper.update(book, { review: { stars: 5 } }).review.stars).toBe(5);
  });
});

test("a wrapper's tag does not replace the object's own data in the field that would keep it", () => {
  @Polymorphic({ style: 'wrapper-object', property: 'kind' })
  abstract class Pet {}
  @SubType(['dog', 'hound'])
  class Dog extends Pet {
    @Field(String) kind = '';
    @Field(Number) age = 1;
  }
  const kindAfter = (kind: string, tag: string) => patched(Pet, make(Dog, { kind }), { [tag]: { age: 2 } }).kind;
  expect([kindAfter('collie', 'dog'), kindAfter('hound', 'dog'), kindAfter('dog', 'hound')]).toEqual([
    'collie',
    'dog',
    'hound',
  ]);
});

test('a patch that names a field settles stored JSON in which its key and its alias disagree', () => {
  class User {
    @Field(String, { aliases: ['login'] }) name = '';
    @Field(Number) rank = 0;
  }
  const stored = { name: 'Ann', login: 'ann', rank: 1 };
  expect(patched(User, stored, { name: 'Anne' })).toEqual({ name: 'Anne', rank: 1 });
  expectRefused(User, stored, { rank: 2 }, 'alias');
});
