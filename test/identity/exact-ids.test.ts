import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';
import { issuesOf, make, messageOf, newMapper } from '../support';

const mapper = newMapper();

describe('subclasses with ids of their own', () => {
  @Polymorphic()
  abstract class Actor {
    @Field(Number) id = 1;
  }
  @SubType('user')
  @Mapped({ identity: 'id' })
  class User extends Actor {}
  @SubType('org')
  @Mapped({ identity: 'id' })
  class Org extends Actor {}
  const [user, org] = [new User(), new Org()];

  test('a reference that would read back as another object is refused', () => {
    expect(issuesOf(() => mapper.toJson([user, org, org], [Actor]))).toEqual(['reference at 2']);
  });

  test('a reference that the declared class settles is written', () => {
    const type = t.tuple([Actor, Actor, Org, Actor]);
    const read = mapper.fromJson(mapper.toJson([user, org, org, user], type), type);
    expect(read.map((actor) => read.indexOf(actor))).toEqual([0, 1, 1, 0]);
  });
});

describe('long ids', () => {
  @Mapped({ identity: 'id' })
  class Row {
    @Field(t.bigint({ as: 'number' })) id!: bigint;
    @Field(() => Row, { optional: true }) next?: Row;
  }

  test('that round to one double stay apart', () => {
    expect(issuesOf(() => mapper.fromJson('[{"id":9007199254740992},9007199254740993]', [Row]))).toEqual([
      'reference at 1',
    ]);
    const json = '[{"id":9007199254740992},{"id":9007199254740993},9007199254740993,9007199254740992]';
    const rows = mapper.fromJson(json, [Row]);
    expect(rows.map((row) => rows.indexOf(row))).toEqual([0, 1, 1, 0]);
    expect(mapper.toJson(rows)).toBe(json);
  });

  test('close a cycle', () => {
    const json = '{"id":9007199254740993,"next":9007199254740993}';
    expect(mapper.toJson(mapper.fromJson(json, Row))).toBe(json);
  });
});

describe('an id and a value', () => {
  @Mapped({ identity: 'id' })
  class Named {
    @Field(String) id = 'a';
  }
  const named = new Named();

  test('are not confused in a union', () => {
    expect(issuesOf(() => mapper.toJson([named, named], [t.union(Named, String)]))).toEqual(['reference at 1']);
    const type = [t.union(Named, Date)] as const;
    const [first, second] = mapper.fromJson(mapper.toJson([named, named], type), type);
    expect(second).toBe(first);
  });

  test('are not confused by deduction', () => {
    @Mapped({ value: 'text' })
    class Word {
      @Field(String) text = 'b';
    }
    const type = [t.oneOf({ named: Named, word: Word }, { style: 'deduce' })] as const;
    expect(mapper.fromJson(mapper.toJson([named, new Word()], type), type)).toEqual([named, new Word()]);
    expect(issuesOf(() => mapper.toJson([named, make(Word, { text: 'a' })], type))).toEqual(['reference at 1']);
  });
});

test('an id belongs to a class with its type arguments', () => {
  @Mapped({ identity: true })
  class Box<T> {
    @Field(t.param()) item!: T;
  }
  const json = '[{"@id":1,"item":"a"},1]';
  const boxes = (first: any, second: any) => t.tuple([t.generic(Box, first), t.generic(Box, second)]);
  expect(messageOf(() => mapper.fromJson(json, boxes(String, Number)))).toContain('other type arguments');
  const [first, second] = mapper.fromJson(json, boxes(String, t.nullable(String)));
  expect(second).toBe(first);
  expect(issuesOf(() => mapper.toJson([first, first], boxes(String, Number)))).toEqual(['reference at 1']);
});

test('a map with whole-number keys has each object before its references', () => {
  @Mapped({ identity: true })
  class Shared {}
  const [shared, type] = [new Shared(), t.map(t.int, Shared)];
  const json = mapper.toJson(new Map([2, 1].map((key) => [key, shared])), type);
  expect(json).toBe('{"1":{"@id":1},"2":1}');
});

describe('a step that an adapter takes back', () => {
  @Mapped({ identity: true })
  class Text {
    @Field(String) n!: string;
  }
  @Mapped({ identity: true })
  class Count {
    @Field(Number) n!: number;
  }
  const orElse = (first: any, second: any) =>
    t.custom(t.json, {
      read(json, context) {
        try {
          return context.read(json, first);
        } catch {
          return context.read(json, second);
        }
      },
      write(value, context) {
        try {
          return context.write(value, first);
        } catch {
          return 'spoilt';
        }
      },
    });

  test('leaves no half-built object to refer to', () => {
    const type = t.tuple([orElse(Text, t.json), Text]);
    expect(issuesOf(() => mapper.fromJson('[{"@id":1,"n":5},1]', type))).toEqual(['reference at 1']);
  });

  test('frees the id for the next try', () => {
    const [first, second] = mapper.fromJson('[{"@id":1,"n":5},1]', t.tuple([orElse(Text, Count), Count]));
    expect([first instanceof Count, first === second]).toEqual([true, true]);
  });

  test('on writing, leaves no id that the output lacks', () => {
    const inner = make(Count, { n: 1 });
    const type = t.tuple([orElse(t.tuple([Count, String]), t.json), Count]);
    expect(mapper.toJson([[inner, 5], inner], type)).toBe('["spoilt",{"@id":1,"n":1}]');
  });

  test('is the only way past an object that failed', () => {
    const type = t.tuple([Text, orElse(Text, t.json)]);
    expect(issuesOf(() => mapper.fromJson('[{"@id":1,"n":5},1]', type))).toEqual(['type at 0.n']);
  });
});

test('objects within ids are refused at once, however deep they nest', () => {
  let looks = 0;
  @Mapped({ identity: 'id' })
  class Link {
    constructor(readonly next: Link[] = []) {}
    @Field(() => [Link]) get id() {
      looks++;
      return this.next;
    }
  }
  let chain = new Link();
  for (let length = 0; length < 12; length++) chain = new Link([chain]);
  expect(issuesOf(() => mapper.toJson(chain))).toEqual(['reference at id']);
  expect(looks).toBe(1);
});

test('a reference in an object finds an id whose digits have another spelling', () => {
  @Mapped({ identity: { key: 'id', ref: '$ref' } })
  class Rate {
    @Field(t.decimal({ as: 'number' })) id = '1.50';
  }
  const rate = new Rate();
  const [first, second] = mapper.fromJson(mapper.toJson([rate, rate]), [Rate]);
  expect(second).toBe(first);
});

test("a hidden id's alias is not taken for an id", () => {
  @Mapped({ identity: 'id' })
  class Note {
    @Field(String, { aliases: ['code'], groups: ['admin'] }) id = '';
    @Field(String) code = '';
  }
  expect(mapper.fromJson('[{"code":"a"},{"code":"a"}]', [Note]).map(({ code }) => code)).toEqual(['a', 'a']);
});
