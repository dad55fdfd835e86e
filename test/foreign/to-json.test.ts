import { OmitType } from '@nestjs/mapped-types';
import { Field, Mapped, t, Transient } from 'polymapper';
import { make, newMapper, zoo } from '../support';

const mapper = newMapper();

class Card {
  @Field(String, { name: 'card_number' }) number = '4242424242424242';
  @Field(Date) expires = new Date(0);
  @Field([String]) tags = ['b', 'a'];
  @Transient() pin = '1234';
}
const expires = '1970-01-01T00:00:00.000Z';
const declared = { card_number: '4242424242424242', expires, tags: ['b', 'a'] };
const copied = { number: '4242424242424242', expires, tags: ['b', 'a'] };

/** What the mapper writes for `held`, inside an owner whose toJSON passes it through `show`. */
function written<T>(held: T, show: (held: T) => unknown) {
  class Receipt {
    held = held;
    toJSON() {
      return { held: show(this.held) };
    }
  }
  return (mapper.toPlain(new Receipt()) as any).held;
}

describe('an instance that a toJSON copied unchanged', () => {
  test.each<(card: Card) => unknown>([(card) => ({ ...card }), (card) => JSON.parse(JSON.stringify(card))])(
    'is written by its declarations',
    (copy) => {
      expect(written(new Card(), copy)).toStrictEqual(declared);
      expect(written([new Card(), new Card()], (cards) => cards.map(copy))).toStrictEqual([declared, declared]);
    },
  );

  test('has the getters that follow from what was copied', () => {
    class Named {
      @Field(String) name = 'Ann';
      @Field(String) get initial() {
        return this.name[0];
      }
    }
    expect(written(new Named(), (named) => ({ ...named }))).toStrictEqual({ name: 'Ann', initial: 'A' });
  });

  test('keeps the tag and the keys that it was read with', () => {
    const { Animal } = zoo({ onUnknown: () => Other });
    @Mapped({ naming: 'snake_case' })
    class Other extends Animal {}
    const json = { type: 'cow', name: 'Moo', legCount: 4, farm: { id: 1 } };
    expect(written(mapper.fromPlain(json, Animal), (cow) => ({ ...cow }))).toStrictEqual(json);
  });

  test('is found in a map with any keys, and among the entries of a map or record', () => {
    const cards = new Map([[1, new Card()]]);
    const spread = (entries: Iterable<[unknown, Card]>) => [...entries].map(([key, card]) => [key, { ...card }]);
    expect(written(cards, spread)).toStrictEqual([[1, declared]]);
    expect(written(cards, (map) => Object.fromEntries(spread(map)))).toStrictEqual({ 1: declared });
    expect(written({ a: new Card() }, (record) => spread(Object.entries(record)))).toStrictEqual([['a', declared]]);
  });

  test('keeps a way back as the id that the copy has', () => {
    class Line {
      @Field(String, { name: 'SKU' }) sku = 'a';
      order = new Card();
    }
    expect(written(new Line(), (line) => ({ ...line, order: 7 }))).toStrictEqual({ SKU: 'a', order: 7 });
  });
});

describe("what a toJSON chose stands, less the instance's hidden keys", () => {
  test.each<[string, (card: Card) => unknown, unknown]>([
    ['a mask', () => ({ number: '****4242' }), { number: '****4242' }],
    ['a mask among the rest', (card) => ({ ...card, number: '****4242' }), { ...copied, number: '****4242' }],
    ['no date', ({ number, tags, pin }) => ({ number, tags, pin }), { number: copied.number, tags: copied.tags }],
    ['no list', ({ number, expires }) => ({ number, expires }), { number: copied.number, expires }],
    ['an added key', (card) => ({ ...card, brand: 'visa' }), { ...copied, brand: 'visa' }],
    ['a sorted list', (card) => ({ ...card, tags: [...card.tags].sort() }), { ...copied, tags: ['a', 'b'] }],
  ])('%s', (_, show, expected) => expect(written(new Card(), show)).toStrictEqual(expected));

  test('a list of instances that is sorted or filtered', () => {
    const cards = ['2', '3', '1'].map((number) => make(Card, { number }));
    const shown = (...numbers: string[]) => numbers.map((number) => ({ ...copied, number }));
    const spread = (list: Card[]) => list.map((card) => ({ ...card }));
    expect(written(cards, (list) => spread(list).reverse())).toStrictEqual(shown('1', '3', '2'));
    expect(written(cards, (list) => spread(list).slice(1))).toStrictEqual(shown('3', '1'));
  });

  test('the values of a map or record, as a list', () => {
    const cards = new Map([[1, new Card()]]);
    const values = (map: typeof cards) => [...map.values()].map((card) => ({ ...card }));
    expect(written(cards, values)).toStrictEqual([copied]);
    expect(written({ a: new Card() }, ({ a }) => [{ ...a }])).toStrictEqual([copied]);
    expect(written([{ cards }], ([item]) => [{ cards: values(item.cards), count: 1 }])).toStrictEqual([
      { cards: [copied], count: 1 },
    ]);
  });

  test('a changed list in which only some of the items hide a key', () => {
    const show = (list: object[]) => list.map((item) => ({ ...item })).reverse();
    expect(written([new Card(), { cash: 5 }], show)).toStrictEqual([{ cash: 5 }, copied]);
  });

  test('a changed list of references', () => {
    class Ref {
      #card = new Card();
      unwrap() {
        return this.#card;
      }
    }
    const show = (refs: Ref[]) => refs.map((ref) => ({ ...ref.unwrap(), number: '*' }));
    expect(written([new Ref()], show)).toStrictEqual([{ ...copied, number: '*' }]);
  });

  test('a mask deep inside', () => {
    class Wallet {
      @Field(t.record(Card)) cards = { main: new Card() };
      @Transient() key = 'secret';
    }
    const show = (wallet: Wallet) => ({ ...wallet, cards: { main: { ...wallet.cards.main, number: '*' } } });
    expect(written(new Wallet(), show)).toStrictEqual({ cards: { main: { ...copied, number: '*' } } });
  });

  test("a mask that the instance's own toJSON puts on", () => {
    class Masking extends Card {
      toJSON() {
        return { ...this, number: '*' };
      }
    }
    expect(written(new Masking(), (card) => card.toJSON())).toStrictEqual({ ...copied, number: '*' });
  });

  test('a getter of private state that was left out', () => {
    class Vault {
      #code = 'secret';
      @Field(String) name = 'a';
      @Field(String) get code() {
        return this.#code;
      }
    }
    expect(written(new Vault(), ({ name }) => ({ name }))).toStrictEqual({ name: 'a' });
  });

  test('a property outside an allow-list stays out', () => {
    @Mapped({ undeclared: 'ignore' })
    class User {
      @Field(String) name = 'Ann';
      hash = 'secret';
    }
    expect(written(new User(), (user) => ({ ...user, url: '/ann' }))).toStrictEqual({ name: 'Ann', url: '/ann' });
  });
});

test('a spread that a toJSON moves under another key hides nothing, as with JSON.stringify', () => {
  class Page {
    items = [new Card()];
    toJSON() {
      return { data: this.items.map((item) => ({ ...item })) };
    }
  }
  expect(mapper.toJson(new Page())).toBe(JSON.stringify(new Page()));
});

describe('what a toJSON left out deep within an instance', () => {
  test('stays out of a map whose keys are numbers', () => {
    class Ledger {
      @Field(t.map(t.int, String)) notes = new Map([
        [1, 'open'],
        [2, 'secret'],
      ]);
    }
    expect(written(new Ledger(), () => ({ notes: { 1: 'open' } }))).toEqual({ notes: { 1: 'open' } });
  });

  class Holder {
    @Field(String, { name: 'holder_name' }) name = 'Ann';
    card = new Card();
  }

  test('stays out of an undeclared relation below a declared field', () => {
    class Account {
      @Field([Holder], { name: 'all_holders' }) holders = [new Holder()];
    }
    const shown = (holder: object) => written(new Account(), () => ({ holders: [holder] }));
    expect(shown({ name: 'Ann' })).toEqual({ all_holders: [{ holder_name: 'Ann' }] });
    expect(shown({ name: 'Ann', card: '****' })).toEqual({ all_holders: [{ holder_name: 'Ann', card: '****' }] });
  });

  test('stays out behind an adapter, where the copy then counts as changed', () => {
    @Mapped({ adapter: { write: (value, context) => context.writeDefault(value) } })
    class Account {
      @Field(Holder) holder = new Holder();
    }
    expect(written(new Account(), () => ({ holder: { name: 'Ann' } }))).toEqual({ holder: { holder_name: 'Ann' } });
  });
});

test('a copy of a mapped type lacks what that type leaves out, even if it keeps no field', () => {
  @Mapped({ fields: { role: String } })
  class User {
    role!: string;
  }
  class NewUser extends OmitType(User, ['role']) {}
  expect(written(make(NewUser, { role: 'root' }), (user) => ({ ...user }))).toEqual({});
});
