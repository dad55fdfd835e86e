import { Field, Mapped, mapping, Polymorphic, PostConstruct, SubType, t, Transient } from 'polymapper';
import { expectRoundTrip, make, messageOf, newMapper, zoo } from '../support';
import { tz } from '@date-fns/tz';
import { format, parse } from 'date-fns';

// Problems that Gson users solve with a hand-written adapter: those about values and classes.
const mapper = newMapper();
const { Animal, rex } = zoo();
const dog = '{"type":"dog","name":"Rex","ferocity":3}';

test('keys that are data', () => {
  class ElementDefinition {
    @Field(String) type!: string;
    @Field([String]) attrs!: string[];
  }
  class Composition {
    @Field(String) date!: string;
    @Field([String]) cols!: string[];
  }
  @Mapped({ value: 'byId' })
  class Compositions {
    @Field(t.map(String, Composition)) byId!: Map<string, Composition>;
  }
  const Result = t.oneOf({ ElementDefinition, Compositions }, { style: 'deduce' });
  class Response {
    @Field([t.map(String, Result)]) results!: Map<string, ElementDefinition | Compositions>[];
  }
  const json =
    '{"results":[{"a/b[1]":{"type":"DV_TEXT","attrs":["value"]}},{"p-1":{"c-7":{"date":"2020-08-06 09:45:31","cols":[]}}}]}';
  const byId = new Map([['c-7', make(Composition, { date: '2020-08-06 09:45:31', cols: [] })]]);
  const results = [
    new Map([['a/b[1]', make(ElementDefinition, { type: 'DV_TEXT', attrs: ['value'] })]]),
    new Map([['p-1', make(Compositions, { byId })]]),
  ];
  expectRoundTrip(mapper, Response, json, make(Response, { results }));
});

test('mixed scalars', () => {
  const json = '["foo",1,"bar","2",3]';
  expectRoundTrip(mapper, [t.union(String, t.int)], json, ['foo', 1, 'bar', '2', 3]);

  @Polymorphic({ style: 'deduce' })
  @Mapped({ value: 'value' })
  abstract class Item {}
  @SubType()
  class StringItem extends Item {
    @Field(String) value!: string;
  }
  @SubType()
  class IntItem extends Item {
    @Field(t.int) value!: number;
  }
  const items = ['foo', 1, 'bar', '2', 3].map((value) =>
    typeof value === 'string' ? make(StringItem, { value }) : make(IntItem, { value }),
  );
  expectRoundTrip(mapper, [Item], json, items);
});

test('a count, then objects', () => {
  class Post {
    id = 0;
    text = '';
  }
  class Wall {
    @Field(t.tuple([t.int], Post)) response!: [number, ...Post[]];
  }
  const json = '{"response":[8091,{"id":1,"text":"a"},{"id":2,"text":"b"}]}';
  expectRoundTrip(
    mapper,
    Wall,
    json,
    make(Wall, { response: [8091, make(Post, { id: 1, text: 'a' }), make(Post, { id: 2, text: 'b' })] }),
  );
});

test('a list, or one string', () => {
  const Keywords = t.custom(t.union(String, [String]), {
    read: (wire) => (typeof wire === 'string' ? wire.split(',') : wire),
    write: (list) => list,
  });
  class Meta {
    @Field(Keywords) keywords!: string[];
  }
  class Page {
    @Field(Meta) meta!: Meta;
  }
  const page = (...keywords: string[]) => make(Page, { meta: make(Meta, { keywords }) });
  expectRoundTrip(mapper, Page, '{"meta":{"keywords":["a","b"]}}', page('a', 'b'));
  expect(mapper.fromJson('[{"meta":{"keywords":"a,b"}},{"meta":{"keywords":"a"}}]', [Page])).toStrictEqual([
    page('a', 'b'),
    page('a'),
  ]);
});

test('maps of maps', () => {
  const type = t.map(String, t.map(String, t.map(String, [String])));
  const value = new Map([['CA', new Map([['Central', new Map([['Valley', ['Fresno', 'Visalia']]])]])]]);
  expectRoundTrip(mapper, type, '{"CA":{"Central":{"Valley":["Fresno","Visalia"]}}}', value);
});

test('objects as map keys', () => {
  expectRoundTrip(mapper, t.map(Animal, Number), `[[${dog},1]]`, new Map([[rex, 1]]));
});

test('a generic box', () => {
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

test('reshaping the default output', () => {
  @Mapped({
    adapter: {
      read({ eventID, ...rest }, context) {
        const [[key, value]] = Object.entries(rest);
        return context.readDefault({ eventID, key, value });
      },
      write(event, context) {
        const { key, value, ...rest } = context.writeDefault(event) as Record<string, string>;
        return { ...rest, [key]: value };
      },
    },
  })
  class Event {
    @Field(String) eventID!: string;
    @Field(String) key!: string;
    @Field(String) value!: string;
  }
  expectRoundTrip(
    mapper,
    Event,
    '{"eventID":"e1","session_id":"s9"}',
    make(Event, { eventID: 'e1', key: 'session_id', value: 's9' }),
  );
});

test('adapters along a hierarchy', () => {
  const { Animal, Dog, tom } = zoo();
  @SubType('puppy')
  class Puppy extends Dog {}
  const under = (key: string) => ({
    adapter: {
      read: (json: any, context: any) => context.readDefault(json[key]),
      write: (value: any, context: any) => ({ [key]: context.writeDefault(value) }),
    },
  });
  const adapting = newMapper({ mappings: [mapping(Animal, under('animal')), mapping(Dog, under('dog'))] });
  const json = '[{"type":"puppy","dog":{"name":"Bit","ferocity":0}},{"type":"cat","animal":{"name":"Tom"}}]';
  expectRoundTrip(adapting, [Animal], json, [make(Puppy, { name: 'Bit', ferocity: 0 }), tom]);
});

test('a key that does not match', () => {
  class Search {
    @Field([String]) entryList: string[] = [];
  }
  const json = '{"result_count":1,"entry_list":[]}';
  expect(messageOf(() => mapper.fromJson(json, Search))).toBe(
    '$.entry_list: "entry_list" looks like "entryList", the key of Search.entryList; ' +
      'correct the key, set a naming, or declare the field with { name: "entry_list" }',
  );
  const snake = newMapper({ naming: 'snake_case' });
  expect(snake.fromJson(json, Search)).toStrictEqual(make(Search, { resultCount: 1 }));
  expect(snake.toPlain(snake.fromJson(json, Search))).toEqual(JSON.parse(json));
});

test('enums from CSV rows', () => {
  enum Type {
    SALE = 'SALE',
    REFUND = 'REFUND',
  }
  class Transaction {
    @Field(t.enum(Type, { ignoreCase: true })) type!: Type;
    @Field(Number) amount!: number;
  }
  const transaction = newMapper({ coerce: true }).fromPlain({ type: 'refund', amount: '12.5' }, Transaction);
  expect(transaction).toStrictEqual(make(Transaction, { type: Type.REFUND, amount: 12.5 }));
  expect(mapper.toJson(transaction)).toBe('{"type":"REFUND","amount":12.5}');
});

test('exposed fields only, with Java dates', () => {
  @Polymorphic('className')
  class Task {
    attempts = 0;
  }
  @SubType('com.example.Job')
  class Job extends Task {
    @Field(Date) at!: Date;
  }
  const json = '{"className":"com.example.Job","at":"2023-11-15T03:43:20+0530"}';
  const job = make(Job, { at: new Date('2023-11-14T22:13:20Z') });
  const exposed = newMapper({ undeclared: 'ignore' });
  expect(exposed.fromJson(json, Task)).toStrictEqual(job);

  const pattern = "yyyy-MM-dd'T'HH:mm:ssxx";
  const dates = t.custom(String, {
    read: (text) => parse(text, pattern, 0),
    write: (date) => format(date, pattern, { in: tz('Asia/Kolkata') }),
  });
  expectRoundTrip(exposed.with({ dates }), Task, json, job);
});
