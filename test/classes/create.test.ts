import { Field, Mapped, mapping, Polymorphic, PostConstruct, SubType, t, Transient } from 'polymapper';
import { issuesOf, make, mistakeOf, newMapper } from '../support';

const mapper = newMapper();

@Polymorphic('kind')
abstract class Payment {
  @Field(String) kind!: string;
  @Field(String, { only: 'toJson' }) id!: string;
}

@SubType('card')
class Card extends Payment {
  @Field(String, { name: 'last_4' }) last4!: string;
  @Field(Date) at = new Date(0);
  @Field(String, { groups: ['admin'], optional: true }) token?: string;
  @Transient() label = '';

  @PostConstruct()
  describe() {
    this.label ||= `ending ${this.last4}`;
  }
}

test('makes an instance by property name, with its tag, defaults and hooks', () => {
  expect(mapper.create(Card, { last4: '4242' })).toStrictEqual(
    make(Card, { kind: 'card', last4: '4242', label: 'ending 4242' }),
  );
});

test('takes values as they are, hidden ones too', () => {
  const at = new Date(5);
  const card = mapper.create(Card, { last4: '1', at, token: 'secret', label: 'mine', id: 'c1' });
  expect(card).toMatchObject({ token: 'secret', label: 'mine', id: 'c1' });
  expect(card.at).toBe(at);
});

test('a required field that is left out is an issue', () => {
  expect(issuesOf(() => mapper.create(Card, { last4: undefined }))).toEqual(['missing at last4']);
});

test('never replaces a method or the prototype', () => {
  const values = JSON.parse('{"last4":"1","describe":1,"__proto__":{}}');
  expect(issuesOf(() => mapper.create(Card, values))).toEqual(['undeclared at describe', 'undeclared at __proto__']);
});

test('goes through a create function', () => {
  @Mapped({ fields: { cents: t.int }, create: ({ cents }) => new Money(cents) })
  class Money {
    constructor(readonly cents: number) {
      Object.freeze(this);
    }
  }
  expect(mapper.create(Money, { cents: 5 })).toStrictEqual(new Money(5));
  expect(issuesOf(() => mapper.create(Money, {}))).toEqual(['missing at cents']);
});

test('builds the subclass that as names', () => {
  class MyCard extends Card {}
  const own = newMapper({ mappings: [mapping(Card, { as: () => MyCard })] });
  expect(own.create(Card, { last4: '1' }).constructor).toBe(MyCard);
});

test('takes nothing but a class', () => {
  expect(mistakeOf(() => mapper.create(Date, {}))).toContain('create takes a class');
});

export function misspeltOrMistypedPropertiesDoNotCompile() {
  // @ts-expect-error -- no such property
  mapper.create(Card, { last5: '1' });
  // @ts-expect-error -- the wrong type
  mapper.create(Card, { last4: 1 });
  // @ts-expect-error -- a method
  mapper.create(Card, { describe() {} });
}
