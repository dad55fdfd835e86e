import { Field, Mapped, mapping, MappingError, Polymorphic, SubType, t } from 'polymapper';
import { errorOf, expectRoundTrip, issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const { Animal, tom } = zoo();
const cat = '{"type":"cat","name":"Tom"}';

describe('t.custom', () => {
  const pattern = t.custom(String, { read: (source) => new RegExp(source), write: (regexp) => regexp.source });

  test('reads the wire type first, and checks what the adapter writes', () => {
    expectRoundTrip(mapper, pattern, '"a+"', /a+/);
    expect(issuesOf(() => mapper.fromJson('[1,"("]', [pattern]))).toEqual(['type at 0', 'custom at 1']);
    expect(issuesOf(() => mapper.toJson([{}, null], [pattern]))).toEqual(['type at 0', 'type at 1']);
  });

  test("is handed the call's data", () => {
    const scaled = t.custom(Number, {
      read: (n, { data }) => n * (data as number),
      write: (n, { data }) => n / (data as number),
    });
    expect(mapper.fromJson('2', scaled, { data: 10 })).toBe(20);
    expect(mapper.toJson(20, scaled, { data: 10 })).toBe('2');
  });
});

describe('the context', () => {
  @Mapped({
    adapter: {
      read: (json, context) => make(Box, { item: context.read(json.wrapped.item, context.typeArguments[0]) }),
      write: (box: Box, context) => ({ wrapped: { item: context.write(box.item, context.typeArguments[0]) } }),
    },
  })
  class Box {
    item: unknown;
  }

  test('delegates with the type arguments', () => {
    expectRoundTrip(mapper, t.generic(Box, Animal), `{"wrapped":{"item":${cat}}}`, make(Box, { item: tom }));
    expectRoundTrip(mapper, t.generic(Box, [Date]), '{"wrapped":{"item":[]}}', make(Box, { item: [] }));
    expectRoundTrip(mapper, t.generic(Box, Number), '{"wrapped":{"item":1}}', make(Box, { item: 1 }));
  });

  test('reports what it finds at the path in the JSON', () => {
    const json = '[{"wrapped":{"item":{"type":"dog"}}}]';
    expect(issuesOf(() => mapper.fromJson(json, [t.generic(Box, Animal)]))).toEqual([
      'missing at 0.wrapped.item.name',
      'missing at 0.wrapped.item.ferocity',
    ]);
  });

  test('throws a MappingError that the adapter may catch, however many issues it has', () => {
    const either = t.custom(t.json, {
      read(json, context): unknown {
        try {
          return context.read(json, [Number]);
        } catch (error) {
          expect(error).toBeInstanceOf(MappingError);
          return context.read(json, [String]);
        }
      },
      write: (value, context) => context.write(value),
    });
    const words = Array(150).fill('a');
    expectRoundTrip(mapper, [either], JSON.stringify([words, [1]]), [words, [1]]);
  });

  test("keeps the call's groups", () => {
    class Secret {
      @Field(Number, { groups: ['owner'] }) pin = 1;
    }
    const box = make(Box, { item: new Secret() });
    expect(mapper.toJson(box)).toBe('{"wrapped":{"item":{}}}');
    expect(mapper.toJson(box, { groups: ['owner'] })).toBe('{"wrapped":{"item":{"pin":1}}}');
  });
});

describe("a class's adapter", () => {
  function adapted(adapter: object, undeclared: 'copy' | 'error' = 'error') {
    @Polymorphic()
    @Mapped({ adapter, undeclared })
    class Shape {
      @Field(String) type!: string;
    }
    @SubType('dot')
    class Dot extends Shape {
      @Field(Number) size = 1;
    }
    return { Shape, Dot };
  }

  test('handles the value inside the tag, and the tag still reaches the instance', () => {
    const read = jest.fn((_json, context) => new context.type());
    const { Shape, Dot } = adapted({ read, write: () => ({ s: 1 }) });
    expectRoundTrip(mapper, Shape, '{"type":"dot","s":1}', make(Dot, { type: 'dot' }));
    expect(read.mock.calls[0][0]).toEqual({ s: 1 });
    expect(issuesOf(() => mapper.toJson(make(Dot, { type: 'line' })))).toEqual(['tag_conflict at type']);
  });

  test('may leave either half to the default', () => {
    const reading = adapted({ read: (json: any, context: any) => context.readDefault({ size: json.size * 2 }) });
    expect(mapper.toJson(mapper.fromJson('{"type":"dot","size":2}', reading.Shape))).toBe('{"type":"dot","size":4}');
    const writing = adapted({ write: (dot: any, context: any) => ({ ...context.writeDefault(dot), v: 2 }) });
    expect(mapper.toJson(mapper.fromJson('{"type":"dot","size":2}', writing.Shape))).toBe(
      '{"type":"dot","size":2,"v":2}',
    );
  });

  test('must return an instance, and JSON that leaves the tag alone', () => {
    const { Shape, Dot } = adapted({ read: () => ({}), write: (dot: any) => [undefined, { type: 'x' }][dot.size] });
    expect(issuesOf(() => mapper.fromJson('{"type":"dot"}', Shape))).toEqual(['custom']);
    expect(issuesOf(() => mapper.toJson([make(Dot, { size: 0 }), new Dot()]))).toEqual([
      'custom at 0',
      'tag_conflict at 1.type',
    ]);
  });

  test('turns what it throws into a custom issue, with the first as the cause', () => {
    const thrown = [new Error('first\nline'), 'second'];
    let count = 0;
    const fail = () => {
      throw thrown[count++ % 2];
    };
    const { Shape, Dot } = adapted({ read: fail, write: fail });
    const error = errorOf(() => mapper.fromJson('[{"type":"dot"},{"type":"dot"}]', [Shape]));
    expect(error.message).toBe(
      '$[0]: the adapter of Dot threw: first\\u000aline\n$[1]: the adapter of Dot threw: second',
    );
    expect(error.cause).toBe(thrown[0]);
    expect(issuesOf(() => mapper.toJson(new Dot()))).toEqual(['custom']);
  });

  test('lets a class extend a collection', () => {
    @Mapped({
      adapter: { read: (json, context) => new Tags(context.read(json, [String])), write: (tags) => [...tags] },
    })
    class Tags extends Set<string> {}
    expectRoundTrip(mapper, Tags, '["a"]', new Tags(['a']));
    expect(mapper.toJson({ tags: new Tags(['a']) })).toBe('{"tags":["a"]}');
    expect(issuesOf(() => mapper.fromJson('null', Tags))).toEqual(['type']);
  });

  test('that calls itself ends in a limit', () => {
    const { Dot } = adapted({ write: (dot: any, context: any) => context.write(dot) });
    expect(messageOf(() => mapper.toJson(new Dot()))).toContain('an adapter that calls itself');
  });
});

test('a mapper may be called from inside its own call, and works as before after any error', () => {
  const embedded = t.custom(String, {
    read: (text) => mapper.fromJson(text, Animal),
    write: (animal) => mapper.toJson(animal),
  });
  const json = JSON.stringify([cat, cat]);
  expect(issuesOf(() => mapper.fromJson(JSON.stringify([cat, '{', 5]), [embedded]))).toEqual([
    'custom at 1',
    'type at 2',
  ]);
  expectRoundTrip(mapper, [embedded], json, [tom, tom]);
});

test('an adapter or a toJSON may use one array for all its results', () => {
  const buffer = [0];
  const fill = (value: number) => ((buffer[0] = value), buffer);
  const reusing = t.custom([Number], { read: ([value]) => value, write: fill });
  expect(mapper.toJson([1, 2], [reusing])).toBe('[[1],[2]]');
  expect(mapper.toJson([1, 2].map((value) => ({ toJSON: () => fill(value) })))).toBe('[[1],[2]]');
});

describe('nested adapters', () => {
  /** How often the mapper lists an object's keys. */
  function walksIn(action: () => unknown) {
    const { keys } = Object;
    let count = 0;
    Object.keys = (object: object) => (count++, keys(object));
    try {
      action();
    } finally {
      Object.keys = keys;
    }
    return count;
  }
  const nested = (depth: number) => '{"next":'.repeat(depth) + '{}' + '}'.repeat(depth);

  @Mapped({ adapter: { write: (link, context) => context.writeDefault(link) } })
  class Link {
    @Field(() => Link, { optional: true }) next?: Link;
  }
  const chain: any = t.custom(t.json, {
    read: (json: any, context) => json.next && context.read(json.next, chain),
    write: () => null,
  });

  test.each<[string, (depth: number) => unknown]>([
    ['reading text', (depth) => mapper.fromJson(nested(depth), chain)],
    ['reading plain values', (depth) => mapper.fromPlain(JSON.parse(nested(depth)), chain)],
    ['writing', (depth) => mapper.toJson(mapper.fromJson(nested(depth), Link))],
  ])('do work in proportion to their depth, %s', (_name, map) => {
    map(30);
    expect(walksIn(() => map(300)) / walksIn(() => map(30))).toBeLessThan(15);
  });

  test('hide the fields of an instance that one of them puts deep into its result', () => {
    class Secret {
      @Field(String, { only: 'fromJson' }) pin = '1';
    }
    const spoiling = (json: any) => {
      let last = json;
      while (last.next) last = last.next;
      last.secret = new Secret();
      return json;
    };
    const type = t.custom(t.json, { read: () => new Link(), write: (link, context) => context.write(link) });
    @Mapped({ adapter: { write: (outer: Outer, context) => spoiling(context.write(outer.link, type)) } })
    class Outer {
      link = mapper.fromJson(nested(30), Link);
    }
    expect(mapper.toJson(new Outer())).toBe(nested(30).replace('{}', '{"secret":{}}'));
  });

  test('list the keys once, however many errors they catch', () => {
    const lenient = t.custom(t.json, {
      read(json: any, context) {
        for (const key in json) expect(issuesOf(() => context.read(json[key], String))).toHaveLength(1);
      },
      write: () => null,
    });
    const wide = (count: number) => JSON.stringify({ ...Array.from({ length: count }, (_, index) => index) });
    const listings = jest.spyOn(Object, 'keys');
    mapper.fromJson(wide(200), lenient);
    const wideListings = listings.mock.results.filter(({ value }) => value.length === 200).length;
    listings.mockRestore();
    expect(wideListings).toBeLessThan(3);
  });
});

test('each half of an adapter is inherited by itself', () => {
  @Mapped({ adapter: { write: (pan) => `****${pan.digits.slice(-2)}` } })
  class Pan {
    digits = '123456';
  }
  const adapter = { read: (digits: string, { type }: any) => Object.assign(new type(), { digits }) };
  @Mapped({ adapter })
  class ReadablePan extends Pan {}
  const mapped = newMapper({ mappings: [mapping(Pan, { adapter })] });
  for (const type of [Pan, ReadablePan]) {
    const pan = mapped.fromJson('"654356"', type);
    expect([pan.digits, mapped.toJson(pan)]).toEqual(['654356', '"****56"']);
  }
  expect(mapper.toJson(new ReadablePan())).toBe('"****56"');
});

test('an adapter that reads undefined leaves its field absent', () => {
  const blankless = t.custom(String, { read: (text) => text || undefined, write: (text) => text! });
  class Form {
    @Field(blankless) name!: string;
    @Field(blankless) country = 'NO';
    @Field(blankless, { optional: true }) note?: string;
  }
  expect(issuesOf(() => mapper.fromJson('{"name":""}', Form))).toEqual(['missing at name']);
  expect(mapper.toJson(mapper.fromJson('{"name":"a","country":"","note":""}', Form))).toBe(
    '{"name":"a","country":"NO"}',
  );
});
