import { Field, Mapped, mapping, PostConstruct, Transient } from 'polymapper';
import { mistakeOf, newMapper } from '../support';

const mapper = newMapper();

class Account {
  @Field(Number) #balance = 0;
  @Field(String, { name: 'holder', optional: true }) #owner?: string;
  @Transient() #pin = 1234;
  ready = false;

  @PostConstruct() #open() {
    this.ready = true;
  }
  get summary() {
    return `${this.#owner}: ${this.#balance}, ${this.#pin}, ${typeof this.#open}`;
  }
}

test('#private fields are read and written under their names', () => {
  const account = mapper.fromJson('{"balance":5,"holder":"ann","pin":1}', Account);
  expect(account.summary).toBe('ann: 5, 1234, function');
  expect(mapper.toJson(account)).toBe('{"balance":5,"holder":"ann","ready":true}');
  expect(mapper.toJson({ balance: 1, pin: 2 }, Account)).toBe('{"balance":1}');
});

test('a factory gets them by name, and a value class may be one', () => {
  @Mapped({ value: '#code', create: ({ code }) => new Currency(code) })
  class Currency {
    @Field(String) readonly #code: string;
    constructor(code: string) {
      this.#code = code.toUpperCase();
    }
    toString() {
      return this.#code;
    }
  }
  expect(mapper.toJson(mapper.fromJson('["eur"]', [Currency]))).toBe('["EUR"]');
});

test('the same #name in a subclass is another field, which needs its own key', () => {
  class Savings extends Account {
    @Field(Number) #balance = 1;
    total() {
      return String(this.#balance);
    }
  }
  expect(mistakeOf(() => mapper.check(Savings))).toContain(
    'Account.balance and Savings.balance share the key "balance"',
  );
});

test("create: 'bypass' cannot serve them", () => {
  const bypassing = newMapper({ mappings: [mapping(Account, { create: 'bypass' })] });
  expect(mistakeOf(() => bypassing.check(Account))).toContain(
    'Account.balance exists only once the constructor has run',
  );
});

test('a compiler that passes no metadata object is told apart', () => {
  expect(mistakeOf(() => (Transient() as any)(undefined, { kind: 'field', name: 'x' }))).toContain('TypeScript 5.2');
});
