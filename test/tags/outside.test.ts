import { Field, Mapped, Polymorphic, SubType, t, type TypeRef } from 'polymapper';
import { accepts } from '../ajv';
import { collect, expectRoundTrip, issuesOf, make, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const [REX, TOM] = [{ name: 'Rex', ferocity: 3 }, { name: 'Tom' }];

describe("a call's tag", () => {
  test.each(['property', 'adjacent', 'wrapper-object', 'wrapper-array'] as const)(
    'takes the place of the %s style',
    (style) => {
      const { Animal, rex } = zoo({ style });
      expect(mapper.fromPlain(REX, Animal, { tag: 'dog' })).toStrictEqual(rex);
      expect(mapper.toPlain(rex, Animal, { tag: 'dog' })).toEqual(REX);
      expect(mapper.toJson(rex, { tag: mapper.tagOf(rex) })).toBe(JSON.stringify(REX));
    },
  );

  test('is checked against the value and the known tags', () => {
    const { Animal, rex } = zoo();
    expect(issuesOf(() => mapper.toJson(rex, { tag: 'cat' }))).toEqual(['tag_conflict']);
    expect(issuesOf(() => mapper.fromPlain([REX, REX], [Animal], { tag: 'yak' }))).toEqual(['unknown_tag']);
  });

  test('leaves an inner tag in the body, and keeps kinds that are not known', () => {
    @Polymorphic({ onUnknown: () => Other })
    abstract class Event {}
    class Other extends Event {}
    @SubType('issues')
    @Polymorphic('action')
    abstract class Issues extends Event {}
    @SubType('opened')
    class Opened extends Issues {}
    for (const [tag, type] of [
      ['issues', Opened],
      ['star', Other],
    ] as const) {
      const event = mapper.fromJson('{"action":"opened","type":"x"}', Event, { tag });
      expect([event.constructor, mapper.tagOf(event)]).toEqual([type, tag]);
      expect(mapper.toJson(event, { tag })).toBe('{"action":"opened","type":"x"}');
    }
  });

  test('chooses among several tags, and the instance keeps it', () => {
    @Polymorphic()
    abstract class Event {
      @Field(String) type!: string;
    }
    @SubType(['paid', 'voided'])
    class Invoice extends Event {}
    const event = mapper.fromPlain({}, Event, { tag: 'voided' });
    expect([mapper.tagOf(event), mapper.toPlain(event, { tag: 'voided' })]).toEqual(['voided', {}]);
  });

  test('holds for streams, patches and schemas', async () => {
    const { Animal, tom } = zoo({ style: 'adjacent' });
    const options = { tag: 'cat' };
    expect(await collect(mapper.readStream(['{"name":"Tom"}\n'], Animal, options))).toStrictEqual([tom]);
    expect(await collect(mapper.writeStream([tom], undefined, options))).toEqual(['{"name":"Tom"}\n']);
    expect(mapper.schema(Animal, options)['~standard'].validate(TOM)).toEqual({ value: tom });
    expect([REX, TOM].map((json) => accepts(mapper.jsonSchema(Animal, { tag: 'dog' }), json))).toEqual([true, false]);
    expect(issuesOf(() => mapper.update(tom, TOM, { tag: 'dog' }))).toEqual(['tag_conflict']);
    expect(mapper.update(tom, { name: 'Kit' }, options).name).toBe('Kit');
  });

  test('selects an entry of t.oneOf that is no class', () => {
    const type = t.oneOf({ count: t.int, names: [String] });
    expect([mapper.fromJson('3', type, { tag: 'count' }), mapper.tagOf(['a'], type)]).toEqual([3, 'names']);
  });

  test('needs a hierarchy', () => {
    class Note {}
    const calls = [
      () => mapper.fromPlain({}, Note, { tag: 'a' }),
      () => mapper.toPlain({}, { tag: 'a' }),
      () => mapper.update(new Note(), {}, { tag: 'a' }),
      () => mapper.jsonSchema(Note, { tag: 'a' }),
    ];
    for (const call of calls) expect(mistakeOf(call)).toContain('the option tag needs');
  });
});

test('tagOf is undefined where no tag would be written', () => {
  const { Animal, Dog, rex, tom } = zoo();
  class Stray extends Dog {}
  const values = [null, 'dog', { type: 'dog' }, new Stray(), zoo({ style: 'deduce' }).rex];
  expect(values.map((value) => mapper.tagOf(value))).toEqual(values.map(() => undefined));
  expect([mapper.tagOf([rex, rex], [Animal]), mapper.tagOf([rex, tom], [Animal])]).toEqual(['dog', undefined]);
  expect([mapper.tagOf(rex, t.oneOf({ hound: Dog })), mapper.tagOf(rex, t.view(Animal))]).toEqual(['hound', 'dog']);
});

describe('tagFrom on a collection', () => {
  const { Animal, Dog, rex, tom } = zoo();
  function pen(type: TypeRef) {
    @Mapped({ fields: { pets: { type, tagFrom: 'sort' } } })
    class Pen {
      pets!: any;
    }
    return Pen;
  }

  test.each([
    [[Animal], [rex, rex], [REX, REX]],
    [t.set(Animal), new Set([rex]), [REX]],
    [t.record([t.nullable(Animal)]), { a: [null, rex] }, { a: [null, REX] }],
    [t.nullable(t.map(t.int, Animal)), new Map([[1, rex]]), { 1: REX }],
  ] as [TypeRef, unknown, unknown][])('gives every item the tag (%#)', (type, pets, json) => {
    const Pen = pen(type);
    expectRoundTrip(mapper, Pen, JSON.stringify({ sort: 'dog', pets: json }), make(Pen, { pets }));
    const schema = mapper.jsonSchema(Pen);
    expect(['dog', 'yak', undefined].map((sort) => accepts(schema, { sort, pets: json }))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('an empty one needs no tag, and a mixed one has none', () => {
    const Pen = pen([Animal]);
    expectRoundTrip(mapper, Pen, '{"pets":[]}', make(Pen, { pets: [] }));
    expect(accepts(mapper.jsonSchema(Pen), { pets: [] })).toBe(true);
    expect(issuesOf(() => mapper.toPlain(make(Pen, { pets: [rex, tom] })))).toEqual(['tag_conflict at pets.1']);
  });

  test('reports a bad tag once, and a bad item at its path', () => {
    const Pen = pen([Animal]);
    expect(issuesOf(() => mapper.fromPlain({ sort: 'yak', pets: [TOM, TOM] }, Pen))).toEqual(['unknown_tag at sort']);
    expect(issuesOf(() => mapper.fromPlain({ sort: 'dog', pets: [REX, TOM] }, Pen))).toEqual([
      'missing at pets.1.ferocity',
    ]);
  });

  test('a patch merges by key, and changes the tag only with every item', () => {
    const [a, b] = [make(Dog, REX), make(Dog, REX)];
    const owner = make(pen(t.record(Animal)), { pets: { a, b } });
    mapper.update(owner, { pets: { a: { ferocity: 9 }, c: REX } });
    expect([owner.pets.a === a, a.ferocity, owner.pets.b === b, owner.pets.c]).toEqual([true, 9, true, rex]);
    expect(issuesOf(() => mapper.update(owner, { sort: 'cat', pets: { a: TOM } }))).toEqual(['tag_conflict at sort']);
    expect(issuesOf(() => mapper.update(owner, { sort: 'cat' }))).toEqual(['tag_conflict at sort']);
    expect(mapper.update(owner, { sort: 'cat', pets: { a: TOM, b: null, c: null } }).pets).toStrictEqual({ a: tom });
  });

  test("a view shows plain rows by their owner's tag", () => {
    const row = { sort: 'cat', pets: [{ ...TOM, secret: 1 }] };
    expect(mapper.toPlain(row, t.view(pen([Animal])))).toEqual({ sort: 'cat', pets: [TOM] });
  });
});
