import { Field, Mapped, t } from 'polymapper';
import { accepts } from '../ajv';
import { expectRoundTrip, issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe('t.oneOrMany', () => {
  class Mail {
    @Field(t.oneOrMany(String)) to!: string[];
  }

  test('reads a list or one item, and writes a list', () => {
    expectRoundTrip(mapper, Mail, '{"to":["a","b"]}', make(Mail, { to: ['a', 'b'] }));
    expect(mapper.toJson(mapper.fromJson('{"to":"a"}', Mail))).toBe('{"to":["a"]}');
  });

  test('reports a bad item where it stands', () => {
    expect(issuesOf(() => mapper.fromPlain({ to: 1 }, Mail))).toEqual(['type at to']);
    expect(issuesOf(() => mapper.fromPlain({ to: ['a', 1] }, Mail))).toEqual(['type at to.1']);
    expect(issuesOf(() => mapper.fromPlain({ to: null }, Mail))).toEqual(['type at to']);
    expect(issuesOf(() => mapper.toPlain(make(Mail, { to: 'a' as any })))).toEqual(['type at to']);
  });

  test('a skipped item leaves an empty list', () => {
    const { Animal, tom } = zoo({ onUnknown: 'skip' });
    expect(mapper.fromPlain({ type: 'cat', name: 'Tom' }, t.oneOrMany(Animal))).toStrictEqual([tom]);
    expect(mapper.fromPlain({ type: 'yak' }, t.oneOrMany(Animal))).toEqual([]);
  });

  test('one item may be a reference to a later object', () => {
    @Mapped({ identity: true })
    class Node {}
    const [list, node] = mapper.fromJson('[1,{"@id":1}]', t.tuple([t.oneOrMany(Node), Node]));
    expect(list[0]).toBe(node);
  });

  test('a patch replaces the list with its one item', () => {
    expect(mapper.update(make(Mail, { to: ['a', 'b'] }), { to: 'c' }).to).toEqual(['c']);
  });

  test('its schema accepts what is read, and describes what is written', () => {
    const type = t.oneOrMany(t.nullable([Number]));
    const inputs = [[[1], null], [1], null];
    expect(inputs.map((json) => accepts(mapper.jsonSchema(type), json))).toEqual([true, false, false]);
    expect(accepts(mapper.jsonSchema(Mail), { to: 'a' })).toBe(true);
    expect(accepts(mapper.jsonSchema(Mail, { direction: 'toJson' }), { to: 'a' })).toBe(false);
  });
});

describe('t.literal(null)', () => {
  class Reply {
    @Field(t.literal(null)) error!: null;
    @Field(t.literal('auto', null)) mode!: 'auto' | null;
  }

  test('maps null, alone or among other values', () => {
    expectRoundTrip(mapper, Reply, '{"error":null,"mode":"auto"}', make(Reply, { error: null, mode: 'auto' }));
    expectRoundTrip(mapper, Reply, '{"error":null,"mode":null}', make(Reply, { error: null, mode: null }));
  });

  test('names null among the values that it expects', () => {
    expect(messageOf(() => mapper.fromPlain({ error: {}, mode: 'x' }, Reply))).toBe(
      '$.error: expected null, found an object\n$.mode: expected "auto" or null, found another string',
    );
  });

  test('has the schema of null', () => {
    expect(mapper.jsonSchema(t.literal(null))).toMatchObject({ type: 'null' });
  });
});
