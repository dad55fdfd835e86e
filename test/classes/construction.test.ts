import { Field, Mapped, mapping, Polymorphic, PostConstruct, SubType, t, Transient } from 'polymapper';
import {
  deepFreeze,
  errorOf,
  expectRoundTrip,
  issuesOf,
  make,
  messageOf,
  mistakeOf,
  newMapper,
  summaryOf,
  zoo,
} from '../support';

const mapper = newMapper();

describe('the constructor', () => {
  test('runs once for each object, also when a field is bad', () => {
    let count = 0;
    class Counted {
      @Field(Number) serial = ++count;
    }
    errorOf(() => mapper.fromJson('[{},{"serial":"x"},{}]', [Counted]));
    expect(count).toBe(3);
  });

  test('that needs arguments gives an issue that names create', () => {
    class Upper {
      constructor(public text: string) {
        this.text = text.toUpperCase();
      }
    }
    const error = errorOf(() => mapper.fromJson('[{"text":"a"}]', [Upper]));
    expect(summaryOf(error)).toEqual(['custom at 0']);
    expect(error.message).toContain('@Mapped({ create');
    expect(error.cause).toBeInstanceOf(TypeError);
    const bypassing = newMapper({ mappings: [mapping(Upper, { create: 'bypass' })] });
    expect(bypassing.fromJson('{"text":"A"}', Upper)).toStrictEqual(new Upper('a'));
  });

  test('that freezes gives an issue that names create', () => {
    class Frozen {
      @Field(Number) declared = 0;
      constructor() {
        Object.freeze(this);
      }
    }
    const { issues } = errorOf(() => mapper.fromJson('{"declared":1,"other":2}', Frozen));
    expect(issues.map(({ code, message }) => [code, message.includes('create')])).toEqual([
      ['custom', true],
      ['custom', true],
    ]);
  });
});

describe('a create function', () => {
  const create = jest.fn();
  @Mapped({ create, naming: 'snake_case', fields: { dueAt: Date, note: { type: String, optional: true } } })
  class Task {
    @Field(Number) get cost() {
      return 1;
    }
  }
  beforeEach(() => create.mockReset());

  test('gets converted fields and copied keys by property name, and its result is final', () => {
    const made = Object.freeze(new Task());
    create.mockReturnValue(made);
    expect(mapper.fromJson('{"due_at":"1970-01-01","extra_key":1,"cost":2}', Task)).toBe(made);
    expect(create.mock.calls).toStrictEqual([[{ dueAt: new Date(0), extraKey: 1, cost: 2 }]]);
  });

  test('is not called with bad fields', () => {
    expect(issuesOf(() => mapper.fromJson('{}', Task))).toEqual(['missing at due_at']);
    expect(create).not.toHaveBeenCalled();
  });

  test('must return an instance', () => {
    create.mockReturnValue({});
    expect(messageOf(() => mapper.fromJson('{"due_at":"1970-01-01"}', Task))).toContain(
      'must return an instance of Task',
    );
  });

  test('is not inherited for reading, though the other options are', () => {
    class Subtask extends Task {}
    expect(mistakeOf(() => mapper.fromJson('{}', Subtask))).toContain('Subtask inherits a create function');
    expect(mapper.toPlain(make(Subtask, { dueAt: new Date(0) }))).toEqual({
      cost: 1,
      due_at: '1970-01-01T00:00:00.000Z',
    });
  });
});

describe('@PostConstruct', () => {
  let log: string[];
  beforeEach(() => (log = []));
  class Base {
    @Field(String) name!: string;
    @PostConstruct() first() {
      log.push(`first ${this.name}`);
    }
    @PostConstruct() overridden() {
      log.push('never');
    }
  }
  class Derived extends Base {
    @Field(() => Derived, { optional: true }) child?: Derived;
    @PostConstruct() last() {
      if (this.name === 'bad') throw new Error('bad name');
      log.push(`last ${this.name}`);
    }
    @PostConstruct() override overridden() {
      log.push(`overridden ${this.name}`);
    }
  }

  test('runs children first, base class first, and an overridden method once', () => {
    mapper.fromJson('{"child":{"name":"c"},"name":"p"}', Derived);
    expect(log).toEqual(['first c', 'overridden c', 'last c', 'first p', 'overridden p', 'last p']);
  });

  test('does not run on an object with a bad field, or above one', () => {
    errorOf(() => mapper.fromJson('{"name":"p","child":{}}', Derived));
    expect(log).toEqual([]);
  });

  test('turns what it throws into a custom issue', () => {
    expect(messageOf(() => mapper.fromJson('{"name":"p","child":{"name":"bad"}}', Derived))).toBe(
      '$.child: the post-construct hook of Derived threw: bad name',
    );
  });
});

describe('a value class', () => {
  @Mapped({ value: 'address' })
  class Email {
    @Field(String) address!: string;
    @PostConstruct() check() {
      if (!this.address.includes('@')) throw new Error('no @');
    }
  }

  test('is written as its one field, also as the key of a map', () => {
    const email = make(Email, { address: 'a@b' });
    expectRoundTrip(mapper, [Email], '["a@b"]', [email]);
    expectRoundTrip(mapper, t.map(Email, Number), '{"a@b":1}', new Map([[email, 1]]));
  });

  test('is checked like any class', () => {
    expect(issuesOf(() => mapper.fromJson('[1,"ab"]', [Email]))).toEqual(['type at 0', 'custom at 1']);
    expect(issuesOf(() => mapper.toJson(new Email()))).toEqual(['missing']);
  });

  test('has no room for a tag key', () => {
    const email = make(Email, { address: 'a@b' });
    expect(mistakeOf(() => mapper.toJson(email, t.oneOf({ email: Email })))).toContain('no room for the tag key');
    expectRoundTrip(mapper, t.oneOf({ email: Email }, { style: 'adjacent' }), '{"type":"email","value":"a@b"}', email);
  });
});

describe('generics', () => {
  const { Animal, tom } = zoo();
  const cat = '{"type":"cat","name":"Tom"}';
  class Pair<A, B> {
    @Field(t.param(0)) first!: A;
    @Field([t.param(1)]) rest!: B[];
    @Field(() => t.generic(Pair, t.param(1), t.param(0)), { optional: true }) flipped?: Pair<B, A>;
  }

  test('bind each parameter, through recursion too', () => {
    const flipped = make(Pair, { first: new Date(0), rest: [tom] });
    const json = `{"first":${cat},"rest":[],"flipped":{"first":"1970-01-01T00:00:00.000Z","rest":[${cat}]}}`;
    expectRoundTrip(mapper, t.generic(Pair, Animal, Date), json, make(Pair, { first: tom, rest: [], flipped }));
  });

  test('an unbound parameter is a mistake on reading, and goes by runtime type on writing', () => {
    expect(mistakeOf(() => mapper.fromJson('{"first":1,"rest":[]}', Pair))).toContain('t.generic(Pair, SomeType)');
    expect(mapper.toJson(make(Pair, { first: tom, rest: [1] }))).toBe(`{"first":${cat},"rest":[1]}`);
  });

  test('the subtypes of a generic base share its arguments', () => {
    @Polymorphic()
    class Result {}
    @SubType('ok')
    class Ok extends Result {
      @Field(t.param()) value: unknown;
    }
    expectRoundTrip(mapper, t.generic(Result, Animal), `{"type":"ok","value":${cat}}`, make(Ok, { value: tom }));
  });

  test('a class may use itself with ever larger arguments', () => {
    class Nest {
      @Field(t.param()) value: unknown;
      @Field(() => t.generic(Nest, [t.param()]), { optional: true }) next?: Nest;
    }
    const type = t.generic(Nest, Number);
    expect(issuesOf(() => mapper.fromJson('{"value":1,"next":{"value":[1],"next":{"value":[1]}}}', type))).toEqual([
      'type at next.next.value.0',
    ]);
    expect(mistakeOf(() => mapper.jsonSchema(type))).toContain('ever larger type arguments');
  });
});

describe('mappings', () => {
  test("add to a class's decorators and win over them, for their own mapper only", () => {
    const { Animal, Dog, rex } = zoo({ property: 'kind' });
    const mappings = [
      mapping(Animal, { polymorphic: { onUnknown: 'skip' } }),
      mapping(Dog, { subType: 'hound', transient: ['ferocity'] }),
    ];
    const mapped = mapper.with({ mappings });
    expect(mapped.toJson(rex)).toBe('{"kind":"hound","name":"Rex"}');
    expect(mapped.fromJson('[{"kind":"dog"}]', [Animal])).toEqual([]);
    expect(mapper.toJson(rex)).toBe('{"kind":"dog","name":"Rex","ferocity":3}');
  });

  test('add up under with, whose other options are laid over', () => {
    class Point {
      xValue = 1;
    }
    const postConstruct = jest.fn();
    const first = newMapper({
      naming: 'snake_case',
      limits: { maxIssues: 1 },
      mappings: [mapping(Point, { postConstruct })],
    });
    const second = first.with({ limits: { maxDepth: 9 }, mappings: [mapping(Point, { fields: { xValue: Number } })] });
    expect(issuesOf(() => second.fromJson('[{},{"x_value":""},1]', [Point]))).toEqual(['type at 1.x_value']);
    expect(postConstruct.mock.calls).toEqual([[new Point()]]);
    expect(second.with({ naming: undefined }).toJson(new Point())).toBe('{"xValue":1}');
  });

  test('may give a built-in class an adapter', () => {
    const adapter = { read: (time: number) => new Date(time), write: (date: Date) => date.getTime() };
    const mapped = newMapper({ mappings: [mapping(Date, { adapter })] });
    expectRoundTrip(mapped, [Date], '[5]', [new Date(5)]);
    expect(mapped.toJson({ at: new Date(5) })).toBe('{"at":5}');
  });
});

test('no argument is changed, and results share nothing with it', () => {
  const { Animal, rex } = zoo();
  class Kennel {
    @Field([Animal]) dogs!: object[];
    @Field([Number]) sizes!: number[];
    @Field(t.json) extra!: object;
  }
  const kennel = deepFreeze(make(Kennel, { dogs: [rex], sizes: [1], extra: { a: [1] } }));
  const plain: any = deepFreeze(mapper.toPlain(kennel));
  const copy = mapper.fromPlain(plain, Kennel);
  expect(copy).toStrictEqual(kennel);
  expect(mapper.fromPlain(plain, Kennel)).toStrictEqual(copy);
  for (const key of ['sizes', 'extra'] as const) expect(new Set([kennel[key], plain[key], copy[key]]).size).toBe(3);
});

test('a type function may be written with `function`, as in ES5', () => {
  class Pet {}
  class Other extends Pet {}
  class Home {}
  function Basket(this: any) {
    this.size = 0;
  }
  function other() {
    return Other;
  }
  const mapper = newMapper({
    mappings: [
      mapping(Pet, { polymorphic: { onUnknown: other } }),
      mapping(Home, { fields: { pet: other, basket: Basket as any } }),
    ],
  });
  expect(mapper.fromJson('{"pet":{"type":"x"},"basket":{}}', Home)).toStrictEqual(
    make(Home, { pet: new Other(), basket: new (Basket as any)() }),
  );
});

test('a generic box', () => {
  const { Animal, rex } = zoo();
  const dog = '{"type":"dog","name":"Rex","ferocity":3}';
  @Mapped({ value: 'value' })
  class Property<T> {
    @Field(t.param()) value!: T;
  }
  class Owner {
    @Field(t.generic(Property, Animal)) pet!: Property<object>;
    @Field(t.generic<Property<number>>(Property, Number)) age!: Property<number>;
  }
  const owner = make(Owner, { pet: make(Property<object>, { value: rex }), age: make(Property<number>, { value: 3 }) });
  expectRoundTrip(mapper, Owner, `{"pet":${dog},"age":3}`, owner);

  class Page<T> {
    @Field([t.param()]) items!: T[];
  }
  expectRoundTrip(mapper, t.generic(Page, Animal), `{"items":[${dog}]}`, make(Page, { items: [rex] }));
});

test('derived fields', () => {
  @Polymorphic()
  class BaseClass {}
  @SubType()
  class DerivedClass extends BaseClass {
    @Field(Number) number = 0;
    @Transient() doubled = 0;
    @PostConstruct() derive() {
      this.doubled = 2 * this.number;
    }
  }
  class Container {
    @Field(BaseClass) dc!: BaseClass;
  }
  expectRoundTrip(
    mapper,
    Container,
    '{"dc":{"type":"DerivedClass","number":8}}',
    make(Container, { dc: make(DerivedClass, { number: 8, doubled: 16 }) }),
  );
});

test('immutable classes', () => {
  @Polymorphic()
  abstract class Expression {}
  @SubType('simple')
  @Mapped({ fields: { content: String }, create: ({ content }) => new Simple(content) })
  class Simple extends Expression {
    constructor(readonly content: string) {
      super();
      if (content === '') throw new RangeError('no content');
      Object.freeze(this);
    }
  }
  @SubType('complicated')
  @Mapped({ fields: { params: [Expression] }, create: ({ params }) => new Complicated(params) })
  class Complicated extends Expression {
    constructor(readonly params: readonly Expression[]) {
      super();
      Object.freeze(this);
    }
  }
  const json = '{"type":"complicated","params":[{"type":"simple","content":"x"}]}';
  expectRoundTrip(mapper, Expression, json, new Complicated([new Simple('x')]));
  expect(Object.isFrozen(mapper.fromJson(json, Expression))).toBe(true);
  expect(messageOf(() => mapper.fromJson(json.replace('"x"', '""'), Expression))).toBe(
    '$.params[0]: the create function of Simple threw: no content',
  );
});
