import { Field, Mapped, Polymorphic, PostConstruct, SubType, t, Transient } from 'polymapper';
import { validatorOf } from '../ajv';
import { deepFreeze, issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const { Animal, Dog, Cat } = zoo();

class Address {
  @Field(String) city = 'Oslo';
  @Field(String) street = 'Storgata';
}
class Order {
  @Field(Number, { only: 'toJson' }) id = 1;
  @Field(String, { groups: ['admin'] }) state = 'new';
  @Field(String, { name: 'ref' }) reference = 'a';
  @Field(t.nullable(Date)) paidAt: Date | null = new Date(0);
  @Field(String, { optional: true }) note?: string = 'hi';
  @Field(Address) address = new Address();
  @Field([Number]) lines = [1, 2];
  @Field(t.record(Address)) stops: Record<string, Address> = { a: new Address(), b: new Address() };
  @Field(t.map(t.int, String)) labels = new Map([[1, 'one']]);
  @Field(Animal) pet: object = make(Dog, { name: 'Rex', ferocity: 3 });
}

describe('update', () => {
  // Appendix A of RFC 7396.
  const examples = [
    ['{"a":"b"}', '{"a":"c"}', '{"a":"c"}'],
    ['{"a":"b"}', '{"b":"c"}', '{"a":"b","b":"c"}'],
    ['{"a":"b"}', '{"a":null}', '{}'],
    ['{"a":"b","b":"c"}', '{"a":null}', '{"b":"c"}'],
    ['{"a":["b"]}', '{"a":"c"}', '{"a":"c"}'],
    ['{"a":"c"}', '{"a":["b"]}', '{"a":["b"]}'],
    ['{"a":{"b":"c"}}', '{"a":{"b":"d","c":null}}', '{"a":{"b":"d"}}'],
    ['{"a":[{"b":"c"}]}', '{"a":[1]}', '{"a":[1]}'],
    ['["a","b"]', '["c","d"]', '["c","d"]'],
    ['{"a":"b"}', '["c"]', '["c"]'],
    ['{"a":"foo"}', 'null', 'null'],
    ['{"a":"foo"}', '"bar"', '"bar"'],
    ['{"e":null}', '{"a":1}', '{"e":null,"a":1}'],
    ['[1,2]', '{"a":"b","c":null}', '{"a":"b"}'],
    ['{}', '{"a":{"bb":{"ccc":null}}}', '{"a":{"bb":{}}}'],
  ];

  test.each(examples)('merges %s with %s as the RFC does', (original, patch, result) => {
    class Holder {
      @Field(t.json) json: unknown = deepFreeze(JSON.parse(original));
    }
    expect(mapper.toJson(mapper.update(new Holder(), deepFreeze({ json: JSON.parse(patch) })).json)).toBe(result);
    if (original[0] !== '{' || patch[0] !== '{') return;
    class Loose {}
    expect(mapper.toJson(mapper.update(mapper.fromJson(original, Loose), JSON.parse(patch)))).toBe(result);
  });

  test('changes only what was sent, and merges into the instances that are there', () => {
    const order = new Order();
    const { address, pet, stops } = order;
    const patch = {
      ref: 'b',
      paidAt: null,
      note: null,
      address: { city: 'Bergen' },
      lines: [3],
      stops: { a: { city: 'Bodø' }, b: null, c: {} },
      labels: { 1: null, 2: 'two' },
      pet: { ferocity: 9 },
    };
    expect(mapper.update(order, deepFreeze(patch))).toBe(order);
    expect([order.address === address, order.pet === pet, order.stops.a === stops.a]).toEqual([true, true, true]);
    expect(order).toStrictEqual(
      make(Order, {
        reference: 'b',
        paidAt: null,
        note: undefined,
        address: make(Address, { city: 'Bergen' }),
        lines: [3],
        stops: { a: make(Address, { city: 'Bodø' }), c: new Address() },
        labels: new Map([[2, 'two']]),
        pet: make(Dog, { name: 'Rex', ferocity: 9 }),
      }),
    );
  });

  test('reports every issue, and then has changed nothing', () => {
    const order = new Order();
    const patch = { note: 'new', ref: null, address: { city: 5 }, stops: { a: { street: null } }, Lines: [] };
    expect(issuesOf(() => mapper.update(order, patch))).toEqual([
      'type at ref',
      'type at address.city',
      'type at stops.a.street',
      'undeclared at Lines',
    ]);
    expect(order).toStrictEqual(new Order());
    expect(issuesOf(() => mapper.update(order, [1]))).toEqual(['type']);
  });

  test('keeps to hidden fields, naming and the allow-list', () => {
    expect(mapper.update(new Order(), { id: 9, state: 'paid', reference: 'x' })).toStrictEqual(new Order());
    expect(mapper.update(new Order(), { state: 'paid' }, { groups: ['admin'] }).state).toBe('paid');
    const strict = newMapper({ undeclared: 'error', naming: 'snake_case' });
    expect(strict.update(new Order(), { paid_at: null, pet: { type: 'dog' } }).paidAt).toBeNull();
    expect(issuesOf(() => strict.update(new Order(), { isAdmin: true, state: null }))).toEqual([
      'undeclared at isAdmin',
      'undeclared at state',
    ]);
  });

  test("another class's tag is read whole in a field, and is a conflict at the root", () => {
    expect(mapper.update(new Order(), { pet: { type: 'cat', name: 'Tom' } }).pet).toStrictEqual(
      make(Cat, { name: 'Tom' }),
    );
    expect(issuesOf(() => mapper.update(new Order(), { pet: { type: 'cat' } }))).toEqual(['missing at pet.name']);
    expect(issuesOf(() => mapper.update(new Order().pet, { type: 'cat' }))).toEqual(['tag_conflict at type']);
  });

  test.each([
    ['adjacent', { value: { name: 'Max' } }, { type: 'cat', value: { name: 'Tom' } }],
    ['wrapper-object', { dog: { name: 'Max' } }, { dog: null, cat: { name: 'Tom' } }],
    ['wrapper-array', { name: 'Max' }, ['cat', { name: 'Tom' }]],
  ] as const)('looks through the %s style', (style, same, other) => {
    const { Animal, rex, tom } = zoo({ style });
    class Home {
      @Field(Animal) pet: object = rex;
    }
    expect(mapper.update(new Home(), { pet: same }).pet).toMatchObject({ name: 'Max', ferocity: 3 });
    expect(mapper.update(new Home(), { pet: other }).pet).toStrictEqual(tom);
  });

  test('keeps a tagFrom value and its tag together', () => {
    class Barn {
      @Field(String) kind = 'dog';
      @Field(Animal, { tagFrom: 'kind' }) pet: object = make(Dog, { name: 'Rex', ferocity: 3 });
    }
    const after = (patch: object) => mapper.toJson(mapper.update(new Barn(), patch));
    expect(after({ pet: { name: 'Max' } })).toBe('{"kind":"dog","pet":{"name":"Max","ferocity":3}}');
    expect(after({ kind: 'cat', pet: { name: 'Tom' } })).toBe('{"kind":"cat","pet":{"name":"Tom"}}');
    expect(issuesOf(() => after({ kind: 'cat' }))).toEqual(['tag_conflict at kind']);
  });

  describe('with hooks and setters', () => {
    const log: string[] = [];
    class Line {
      @Field(Number) price = 1;
      @PostConstruct() check() {
        log.push('line');
      }
    }
    class Cart {
      #code = 'a';
      @Field(Line) first = new Line();
      @Field(Line) second = new Line();
      @Transient() history = [0];
      @Field(String) get code() {
        return this.#code;
      }
      set code(code) {
        log.push('setter');
        if (code === '') throw new Error('empty');
        this.#code = code;
      }
      @PostConstruct() total() {
        log.push('cart');
        this.history.push(this.first.price);
        if (this.first.price > 9) throw new Error('too dear');
      }
    }
    beforeEach(() => (log.length = 0));

    test('runs the hooks of the objects that changed, children first', () => {
      mapper.update(new Cart(), { first: { price: 2 }, second: { price: 1 } });
      expect(log).toEqual(['line', 'cart']);
    });

    test('runs none of them for a bad patch', () => {
      expect(issuesOf(() => mapper.update(new Cart(), { code: 'b', first: { price: 'x' } }))).toHaveLength(1);
      expect(log).toEqual([]);
    });

    test.each([
      { code: 'b', first: { price: 10 } },
      { code: '', first: { price: 2 } },
    ])('takes back %j, which throws', (patch) => {
      const cart = new Cart();
      expect(issuesOf(() => mapper.update(cart, patch))[0]).toMatch(/^custom/);
      expect([cart.code, cart.first.price, cart.history]).toEqual(['a', 1, [0]]);
    });
  });

  test('makes a class with a create function anew, with its hidden fields', () => {
    @Mapped({
      fields: { from: Number, to: Number, key: { type: String, groups: ['admin'] } },
      create: ({ from, to, key }) => Object.freeze(new Span(from, to, key)),
    })
    class Span {
      constructor(
        readonly from: number,
        readonly to: number,
        readonly key: string,
      ) {}
    }
    const span = Object.freeze(new Span(1, 2, 'k'));
    class Booking {
      @Field(Span) span: Span = span;
    }
    expect(mapper.update(new Booking(), { span: { to: 5 } }).span).toStrictEqual(new Span(1, 5, 'k'));
    expect(mistakeOf(() => mapper.update(span, {}))).toContain('create function');
  });

  test('merges through the JSON of an adapter, unless that would lose a hidden field', () => {
    const pair = t.custom(t.record(Number), { read: ({ x, y }) => [x, y], write: ([x, y]) => ({ x, y }) });
    const wrapped = t.custom(Order, { read: (order) => order, write: (order) => order });
    class Shape {
      @Field(pair) corner = [1, 2];
      @Field(wrapped) order = new Order();
    }
    expect(mapper.update(new Shape(), { corner: { y: 5 } }).corner).toEqual([1, 5]);
    expect(messageOf(() => mapper.update(new Shape(), { order: {} }))).toContain('would lose Order.id');
  });
});

describe('t.partial', () => {
  const Patch = t.partial(Order);

  test('has only the fields that were sent, by property name, and is written back the same', () => {
    const json = '{"ref":"b","paidAt":null,"note":null,"address":{"city":"Bergen","street":"x"}}';
    const address = make(Address, { city: 'Bergen', street: 'x' });
    const fields = mapper.fromJson(json, Patch);
    expect(fields).toStrictEqual({ reference: 'b', paidAt: null, note: undefined, address });
    expect(mapper.toJson(fields, Patch)).toBe(json);
    expect(newMapper({ omitNull: true }).fromJson('{"id":9,"state":"paid"}', Patch)).toStrictEqual({});
  });

  test('checks each field, as its schema does', () => {
    const strict = newMapper({ undeclared: 'error' });
    const isValid = validatorOf(strict.jsonSchema(Patch), 'draft-2020-12');
    for (const patch of [{ ref: null }, { lines: ['x'] }, { isAdmin: true }]) {
      expect([issuesOf(() => strict.fromPlain(patch, Patch)).length, isValid(patch)]).toEqual([1, false]);
    }
    expect([isValid({}), isValid({ note: null })]).toEqual([true, true]);
  });

  test('runs no constructor and no hook', () => {
    class Loud {
      @Field(Number) a = JSON.parse('');
    }
    expect(mapper.fromJson('{"a":1}', t.partial(Loud))).toEqual({ a: 1 });
  });

  test('takes a subtype, and names update for a base', () => {
    expect(mapper.fromJson('{"type":"dog","name":"Max"}', t.partial(Dog))).toEqual({ name: 'Max' });
    expect(issuesOf(() => mapper.fromJson('{"type":"cat"}', t.partial(Dog)))).toEqual(['tag_conflict at type']);
    expect(mistakeOf(() => mapper.fromJson('{}', t.partial(Animal)))).toContain('mapper.update');
  });
});

describe('writing a t.partial', () => {
  test('keeps the tag that a declared field holds', () => {
    @Polymorphic()
    abstract class Shape {}
    @SubType('dot')
    class Dot extends Shape {
      @Field(String) type!: string;
    }
    const type = t.partial(Dot);
    expect(mapper.toJson(mapper.fromJson('{"type":"dot"}', type), type)).toBe('{"type":"dot"}');
    expect(mapper.toJson({}, type)).toBe('{}');
    expect(issuesOf(() => mapper.toJson({ type: 'line' }, type))).toEqual(['tag_conflict at type']);
  });

  test('hands null to an adapter that reads null, and keeps null under omitNull', () => {
    const boxed = t.custom(t.json, { read: (json: any) => json.boxed, write: (value) => ({ boxed: value }) });
    class Form {
      @Field(boxed, { optional: true }) note?: unknown;
      @Field(t.nullable(String)) name!: string | null;
    }
    const fields = { note: null, name: null };
    expect(mapper.toPlain(fields, t.partial(Form))).toEqual({ note: { boxed: null }, name: null });
    expect(newMapper({ omitNull: true }).toPlain({ name: null }, t.partial(Form))).toEqual({ name: null });
  });
});
