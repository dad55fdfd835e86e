import { Field, Mapped, mapping, Polymorphic, SubType, t, Transient } from 'polymapper';
import { expectRoundTrip, issuesOf, make, mistakeOf, newMapper, setup } from '../support';

const mapper = newMapper();

describe('an ES5 class whose prototype has no constructor', () => {
  class Base {}

  test.each([
    ['an object literal', { greet() {} }],
    ["its parent's", Object.create(Base.prototype)],
  ])('keeps its declarations, with %s as the prototype', (_name, prototype) => {
    function User(this: any) {
      this.name = 'ann';
      this.password = 'secret';
    }
    User.prototype = prototype;
    const mapped = newMapper({ mappings: [mapping(User, { transient: ['password'] })] });
    const user = new (User as any)();
    expect([mapped.toJson({ user }), mapped.toJson(user, User)]).toEqual(['{"user":{"name":"ann"}}', '{"name":"ann"}']);
  });
});

describe('a class decorator that replaces the class', () => {
  const Extending = (type: any, _context?: unknown): any => class extends type {};
  const Wrapping = (type: any, _context?: unknown): any => {
    function Wrapper() {
      return new type();
    }
    Wrapper.prototype = type.prototype;
    return Object.defineProperty(Wrapper, 'toString', { value: () => 'class' });
  };

  // Under experimentalDecorators nothing says that a subclass has taken the class's place.
  const decorators = setup.legacy ? [Wrapping] : [Wrapping, Extending];
  test.each(decorators)('keeps the declarations below it: %p', (Logged) => {
    @Polymorphic()
    abstract class Base {}
    @Logged
    @SubType()
    @Mapped({ naming: 'snake_case' })
    class User extends Base {
      @Field(Date) bornAt = new Date(0);
      @Transient() password = 'secret';
    }
    const json = '{"type":"User","born_at":"1970-01-01T00:00:00.000Z"}';
    expectRoundTrip(mapper, Base, json, new User());
    expect(mapper.fromJson('{"password":"x"}', User).password).toBe('secret');
  });

  test('keeps the declarations above it', () => {
    @Polymorphic()
    abstract class Base {}
    @SubType('u')
    @Extending
    class User extends Base {
      @Transient() password = 'secret';
    }
    expectRoundTrip(mapper, Base, '{"type":"u"}', new User());
  });
});

test("a user's class may have the name of a collection", () => {
  const values = [
    class Map {
      zoom = 1;
    },
    class Set {
      zoom = 1;
    },
    class Array {
      zoom = 1;
    },
  ].map((type) => new type());
  expect(mapper.toJson(values)).toBe('[{"zoom":1},{"zoom":1},{"zoom":1}]');
});

test('a numeric property is a field, however the compiler names it', () => {
  class Statuses {
    200?: Date;
  }
  (Field(Date) as any)(Statuses.prototype, 200);
  expectRoundTrip(mapper, Statuses, '{"200":"1970-01-01T00:00:00.000Z"}', make(Statuses, { 200: new Date(0) }));
});

test('an enum in the place of a type gives the line to write', () => {
  enum Level {
    Low,
  }
  enum Word {
    hello = 'hello',
  }
  for (const values of [Level, Word]) {
    class Row {
      @Field(values as any) level: unknown;
    }
    expect(mistakeOf(() => mapper.check(Row))).toContain('@Field(t.enum(MyEnum))');
  }
});

test('an undefined option takes away neither the allow-list nor a limit', () => {
  class Signup {}
  const strict = newMapper({ undeclared: 'error', limits: { maxDepth: 1 } });
  const derived = strict.with({ undeclared: undefined, limits: undefined });
  expect(issuesOf(() => derived.fromJson('{"isAdmin":true}', Signup))).toEqual(['undeclared at isAdmin']);
  expect(issuesOf(() => derived.fromJson('[[]]', t.json))).toEqual(['limit at 0']);
});
