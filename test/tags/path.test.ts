import { Field, Mapped, Polymorphic, SubType, t, type TypeRef } from 'polymapper';
import { z } from 'zod';
import { accepts } from '../ajv';
import { deepFreeze, expectRoundTrip, issuesOf, make, mistakeOf, newMapper, zoo } from '../support';

const [mapper, strict] = [newMapper(), newMapper({ undeclared: 'error' })];
const path = ['meta', 'kind'];

/** `Story` has a field `meta` of this type. */
function feed(type: TypeRef, field = {}, options = {}) {
  @Polymorphic({ path, ...options })
  abstract class Post {}
  @SubType('story', { aliases: ['tale'] })
  @Mapped({ fields: { meta: { type, ...field } } })
  class Story extends Post {
    meta?: any;
  }
  @SubType('clip')
  class Clip extends Post {}
  return { Post, Story, Clip };
}
class Kind {
  @Field(String) kind!: string;
}
class Credit {
  @Field(String) by!: string;
}
class Both extends Kind {
  @Field(String) by!: string;
}

describe('a class that declares nothing on the way', () => {
  const { Animal, rex } = zoo({ path: ['a', 'b', 'kind'] });
  const json = '{"a":{"b":{"kind":"dog"}},"name":"Rex","ferocity":3}';

  test('goes round, and the keys on the way are not undeclared', () => {
    for (const own of [mapper, strict]) {
      expectRoundTrip(own, Animal, json, rex);
      expect(accepts(own.jsonSchema(Animal), JSON.parse(json))).toBe(true);
    }
    expect(mapper.toJson(rex)).toBe(json);
    expect(mapper.tagOf(rex)).toBe('dog');
  });

  test('other keys beside the tag follow the policy', () => {
    const more = { a: { b: { kind: 'cat', x: 1 } }, name: 'Tom' };
    expect(mapper.toPlain(mapper.fromPlain(more, Animal))).toEqual(more);
    expect(issuesOf(() => strict.fromPlain(more, Animal))).toEqual(['undeclared at a.b.x']);
  });

  test('a bad tag is an issue where it stands', () => {
    const issuesFor = (a: unknown) => issuesOf(() => mapper.fromPlain({ a }, Animal));
    expect([{ b: { kind: 'yak' } }, undefined, { b: 1 }].flatMap(issuesFor)).toEqual([
      'unknown_tag at a.b.kind',
      'missing_tag at a.b.kind',
      'type at a.b',
    ]);
    expect(accepts(mapper.jsonSchema(Animal), { a: { b: { kind: 'yak' } }, name: 'Y' })).toBe(false);
  });
});

test.each([
  ['a class with the tag', Both, make(Both, { kind: 'story', by: 'Al' })],
  ['a class without it', Credit, make(Credit, { by: 'Al' })],
  ['any JSON', t.json, { kind: 'story', by: 'Al' }],
] as [string, TypeRef, unknown][])('the object on the way may be %s', (_, type, meta) => {
  const { Post, Story } = feed(type);
  const json = '{"meta":{"kind":"story","by":"Al"}}';
  expectRoundTrip(strict, Post, json, make(Story, { meta }));
  expect(strict.fromPlain({ meta: { kind: 'tale', by: 'Al' } }, Post)).toStrictEqual(make(Story, { meta }));
  for (const direction of ['fromJson', 'toJson'] as const) {
    expect(accepts(strict.jsonSchema(Post, { direction }), JSON.parse(json))).toBe(true);
  }
});

test('writing fills the tag in, makes missing objects, and changes no instance', () => {
  const written = (type: TypeRef, meta: unknown) => mapper.toJson(deepFreeze(make(feed(type).Story, { meta })));
  const outputs = [written(Kind, undefined), written(Kind, new Kind()), written(t.json, {})];
  expect(new Set(outputs)).toEqual(new Set(['{"meta":{"kind":"story"}}']));
  expect(issuesOf(() => written(Both, undefined))).toEqual(['missing at meta']);
});

test('an optional object that is absent comes back absent', () => {
  const { Post, Story } = feed(Both, { optional: true });
  expectRoundTrip(mapper, Post, '{"meta":{"kind":"story"}}', new Story());
});

test('another tag there is a conflict', () => {
  const story = make(feed(Kind).Story, { meta: make(Kind, { kind: 'clip' }) });
  expect(issuesOf(() => mapper.toJson(story))).toEqual(['tag_conflict at meta.kind']);
});

test('a default tag and a fallback class work as in the property style', () => {
  const { Post, Story } = feed(Kind, {}, { defaultTag: 'story', onUnknown: () => Other });
  class Other extends Post {}
  expect(mapper.fromPlain({}, Post)).toStrictEqual(make(Story, { meta: make(Kind, { kind: 'story' }) }));
  expect(mapper.toJson(mapper.fromJson('{"meta":{"kind":"poll","x":1}}', Post))).toBe('{"meta":{"kind":"poll","x":1}}');
});

test('two tags may share an object, and a class keeps one of its several tags there', () => {
  const { Post } = feed(Kind);
  @SubType('media')
  @Polymorphic({ path: ['meta', 'format'] })
  abstract class Media extends Post {}
  @SubType(['png', 'gif'])
  class Image extends Media {
    @Field(t.record(String)) meta!: Record<string, string>;
  }
  const meta = { kind: 'media', format: 'gif' };
  expectRoundTrip(strict, Post, JSON.stringify({ meta }), make(Image, { meta }));
});

test('a patch may repeat the tag, but not change it', () => {
  const story = make(feed(Credit).Story, { meta: make(Credit, { by: 'Al' }) });
  expect(strict.update(story, { meta: { kind: 'story', by: 'Bo' } }).meta).toStrictEqual(make(Credit, { by: 'Bo' }));
  expect(issuesOf(() => strict.update(story, { meta: { kind: 'clip' } }))).toEqual(['tag_conflict at meta.kind']);
});

test('a view finds the tag of a plain row', () => {
  const row = { meta: { kind: 'story', by: 'Al', secret: 1 } };
  expect(mapper.toPlain(row, t.view(feed(Credit).Post))).toEqual({ meta: { kind: 'story', by: 'Al' } });
});

test('what could not be read back is refused', () => {
  expect(mistakeOf(() => mapper.check(zoo({ path, property: 'type' }).Animal))).toContain(
    'path takes the place of property',
  );
  expect(mistakeOf(() => mapper.check(feed(String).Post))).toContain('Story.meta is on the way to the tag');
  expect(mistakeOf(() => mapper.check(t.partial(feed(Kind).Story)))).toContain('has its tag at a path');
  const several = t.oneOf({ a: { type: Credit, tag: ['a', 'b'] } }, { path });
  expect(mistakeOf(() => mapper.check(several))).toContain('declare the fields that lead to "meta.kind"');
});

test('check reports a default that contradicts the tag', () => {
  @Polymorphic()
  abstract class Move {}
  @SubType('jump')
  class Jump extends Move {
    readonly type = 'jmup';
  }
  expect(mistakeOf(() => mapper.check(Move))).toContain('Jump has the tag "jump", but a new instance holds "jmup"');
});

test.each([false, true])('an object keeps the data that stands beside a deeper tag (optional: %s)', (optional) => {
  class Charge {
    @Field(Number) amount!: number;
  }
  class Data {
    @Field(Charge) object!: Charge;
  }
  @Polymorphic({ path: ['data', 'object', 'kind'] })
  abstract class Notice {}
  @SubType('charge')
  class Charged extends Notice {
    @Field(Data, { optional }) data?: Data;
  }

  const mapper = newMapper();
  const json = { data: { object: { kind: 'charge', amount: 5 } } };
  const notice = mapper.fromPlain(json, Notice) as Charged;
  expect(notice.data?.object.amount).toBe(5);
  expect(mapper.toPlain(notice, Charged)).toEqual(json);
});

test('a field on the way needs a type whose required keys are known', () => {
  for (const type of [
    z.object({ name: z.string() }),
    t.oneOrMany(z.object({ name: z.string() })),
    zoo().Animal,
    t.custom(t.json, { read: (json) => json, write: (value) => value }),
  ]) {
    expect(mistakeOf(() => mapper.check(feed(type).Post))).toContain('may refuse an object that is made for the tag');
  }
});

test("an adapter's empty object on the way is refused, since it would not come back", () => {
  @Polymorphic({ path })
  abstract class Post {}
  @SubType('story')
  @Mapped({ adapter: { read: () => new Story(), write: () => ({ meta: {} }) } })
  class Story extends Post {}
  expect(issuesOf(() => mapper.toJson(new Story()))).toEqual(['tag_conflict at meta']);
});
