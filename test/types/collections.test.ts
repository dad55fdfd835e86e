import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';
import { expectRoundTrip, make, newMapper, zoo } from '../support';

// Maps and mixed lists, for which Gson users write an adapter by hand.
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

test('maps of maps', () => {
  const type = t.map(String, t.map(String, t.map(String, [String])));
  const value = new Map([['CA', new Map([['Central', new Map([['Valley', ['Fresno', 'Visalia']]])]])]]);
  expectRoundTrip(mapper, type, '{"CA":{"Central":{"Valley":["Fresno","Visalia"]}}}', value);
});

test('objects as map keys', () => {
  expectRoundTrip(mapper, t.map(Animal, Number), `[[${dog},1]]`, new Map([[rex, 1]]));
});
