import { makeAutoObservable, reaction, runInAction } from 'mobx';
import { Field, Mapped, mapping, Polymorphic, SubType, t, Transient } from 'polymapper';
import { issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();

class User {
  @Field(String) name = 'ann';
  @Field(String) email = 'a@example.com';
  @Transient() password = 'secret';
}
const shown = '{"name":"ann","email":"a@example.com"}';

test('an observable object is read and written by its properties', () => {
  class Todo {
    title = 'a';
    tags: string[] = [];
    constructor() {
      makeAutoObservable(this);
    }
    get loud() {
      return this.title.toUpperCase();
    }
  }
  const todo = mapper.fromJson('{"title":"b","tags":["x"],"loud":"no"}', Todo);
  expect(mapper.toJson(todo)).toBe('{"title":"b","tags":["x"]}');
  const seen = jest.fn();
  reaction(() => todo.loud, seen);
  runInAction(() => (todo.title = 'c'));
  expect(seen.mock.calls[0][0]).toBe('C');
});

describe('a wrapper', () => {
  test('that is iterable is written as a declared array or set', () => {
    const users = {
      *[Symbol.iterator]() {
        yield new User();
      },
    };
    for (const type of [[User] as const, t.set(User)]) expect(mapper.toJson(users, type)).toBe(`[${shown}]`);
    expect(mapper.toJson([new Set([1]), [2]], t.tuple([[Number], t.set(Number)]))).toBe('[[1],[2]]');
  });

  test('with unwrap is looked into', () => {
    class Reference {
      constructor(private held: unknown) {}
      unwrap() {
        return this.held;
      }
    }
    const { Animal, tom } = zoo();
    expect(mapper.toJson([new Reference(new User()), new Reference(tom)], t.tuple([User, Animal]))).toBe(
      `[${shown},{"type":"cat","name":"Tom"}]`,
    );
  });

  test('that copies what it holds uncovers no hidden field, at any depth', () => {
    class Row {
      author = new User();
      readers = [new User()];
      toJSON() {
        return JSON.parse(JSON.stringify({ ...this }));
      }
    }
    expect(mapper.toJson(new Row())).toBe(`{"author":${shown},"readers":[${shown}]}`);
  });

  test('that picks what to show is written as it says', () => {
    class Names extends Array<User> {
      toJSON() {
        return [...this].map(({ name }) => ({ name }));
      }
    }
    expect(mapper.toJson(Names.of(new User()))).toBe('[{"name":"ann"}]');
  });

  test('that is a promise names the fix', () => {
    expect(messageOf(() => mapper.toJson({ user: Promise.resolve(new User()) }))).toContain('await it');
  });
});

describe("a class's own toJSON", () => {
  test('may call the mapper', () => {
    class Loose {
      child?: Loose;
      user = new User();
      toJSON(): unknown {
        return mapper.toPlain(this);
      }
    }
    const [loose, json] = [make(Loose, { child: new Loose() }), `{"user":${shown}}`];
    const expected = { user: JSON.parse(shown), child: JSON.parse(json) };
    for (const text of [JSON.stringify(loose), mapper.toJson(loose), mapper.toJson(loose, Loose)]) {
      expect(JSON.parse(text)).toEqual(expected);
    }
  });

  test('is not used once the class is a declared type', () => {
    class Secretive {
      password = 'x';
      toJSON() {
        return {};
      }
    }
    expect([mapper.toJson(new Secretive()), mapper.toJson(new Secretive(), Secretive)]).toEqual([
      '{}',
      '{"password":"x"}',
    ]);
  });
});

describe('an instance in plain input', () => {
  class Pal {
    @Field(String, { name: 'nick_name' }) nick = 'none';
    @Field(() => Pal, { optional: true }) pal?: Pal;
  }

  test('is copied with its fields and its class', () => {
    class BestPal extends Pal {}
    for (const pal of [make(Pal, { nick: 'kept' }), make(BestPal, { nick: 'kept' })]) {
      const copy = mapper.fromPlain({ pal }, Pal).pal;
      expect(copy).toStrictEqual(pal);
      expect(copy).not.toBe(pal);
    }
  });

  test.each(['property', 'adjacent', 'wrapper-array', 'deduce'] as const)('needs no tag in the %s style', (style) => {
    const { Animal, rex } = zoo({ style, defaultTag: 'cat' });
    expect(mapper.fromPlain([rex], [Animal])).toStrictEqual([rex]);
  });

  test('is refused where reading would convert it again', () => {
    class Price {
      @Field(t.custom(Number, { read: (cents) => cents / 100, write: (euros) => euros * 100 })) euros = 5;
    }
    @Mapped({ value: 'text' })
    class Word {
      @Field(t.json) text = 'a';
    }
    for (const value of [new Price(), new Word()]) {
      expect(messageOf(() => mapper.fromPlain(value, value.constructor))).toContain('mapper.toPlain(instance)');
      expect(mapper.fromPlain(mapper.toPlain(value), value.constructor)).toStrictEqual(value);
    }
  });

  test('sets no hidden field', () => {
    expect(mapper.fromPlain(make(User, { password: 'mine' }), User).password).toBe('secret');
  });
});

test("a subclass's module may run twice", () => {
  @Polymorphic()
  abstract class Widget {}
  const load = () => {
    @SubType('clock')
    class Clock extends Widget {}
    return Clock;
  };
  const [Old, New] = [load(), load()];
  expect(mapper.fromJson('{"type":"clock"}', Widget)).toBeInstanceOf(New);
  expect(mapper.toJson([new Old(), new New()], [Widget])).toBe('[{"type":"clock"},{"type":"clock"}]');
  expect(mistakeOf(() => mapper.check(Widget))).toContain('two classes named Clock share the tag "clock"');
  expect(issuesOf(() => mapper.fromJson('{"type":"watch"}', Widget))).toEqual(['unknown_tag at type']);
});

test('a class that keeps its values in a bag gives and takes those, and none of its internals', () => {
  class Row {
    values: any = { name: 'ann', password: 'secret' };
    isNew = true;
    toJSON() {
      return this.values;
    }
  }
  for (const column of ['name', 'password']) {
    Object.defineProperty(Row.prototype, column, {
      get() {
        return this.values[column];
      },
      set(value) {
        this.values[column] = value;
      },
    });
  }
  const mapped = newMapper({ mappings: [mapping(Row, { transient: ['password'] })] });
  const row = mapped.fromPlain({ name: 'bob', values: { password: 'mine' }, isNew: false }, Row);
  expect([mapped.toJson(row), row.values.password, row.isNew]).toEqual(['{"name":"bob"}', 'secret', true]);
});

test('a column whose accessor appears only once it is set is required like any other', () => {
  class Row {}
  Object.defineProperty(Row.prototype, 'name', {
    set(value) {
      Object.defineProperty(this, 'name', { get: () => value, enumerable: true });
    },
  });
  const mapped = newMapper({ mappings: [mapping(Row, { fields: { name: String } })] });
  expect(mapped.toJson(mapped.fromJson('{"name":"ann"}', Row))).toBe('{"name":"ann"}');
  expect(issuesOf(() => mapped.toJson(new Row()))).toEqual(['missing at name']);
});

test('a declared model with a bag keeps its undeclared columns inside an undeclared parent', () => {
  class Row {
    constructor(public values: any) {}
    toJSON() {
      return JSON.parse(JSON.stringify(this.values));
    }
  }
  class Member extends Row {}
  class Team extends Row {}
  for (const column of ['name', 'password', 'city', 'joined', 'lead']) {
    Object.defineProperty(Row.prototype, column, {
      get() {
        return this.values[column];
      },
      set(value) {
        this.values[column] = value;
      },
    });
  }
  const mapped = newMapper({
    mappings: [mapping(Member, { fields: { name: { type: String, name: 'NAME' } }, transient: ['password'] })],
  });
  const lead = new Member({ name: 'ann', password: 'secret', city: 'Bern', joined: new Date(0) });
  const alone = { NAME: 'ann', city: 'Bern', joined: '1970-01-01T00:00:00.000Z' };
  expect([mapped.toPlain(lead), mapped.toPlain(new Team({ lead }))]).toEqual([alone, { lead: alone }]);
});
