import { Field, Mapped } from 'polymapper';
import { validatorOf } from '../ajv';
import { deepFreeze, expectRoundTrip, issuesOf, make, mistakeOf, newMapper, zoo } from '../support';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';

const mapper = newMapper();
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Drops the undefined properties that class-transformer leaves for absent keys. */
function expectSameInstance(ours: any, theirs: any) {
  expect(ours).toEqual(theirs);
  if (typeof theirs !== 'object' || theirs === null) return;
  expect(ours.constructor).toBe(theirs.constructor);
  const partsOf = (value: any) => (value instanceof Set || value instanceof Map ? { ...[...value.values()] } : value);
  for (const [key, part] of Object.entries(partsOf(theirs))) expectSameInstance(partsOf(ours)[key], part);
}

/** Runs the real class-transformer beside the mapper, in both directions. */
function expectSameAsClassTransformer(type: any, plain: object, options: { groups?: string[]; version?: number } = {}) {
  const theirs = plainToInstance(type, asJson(plain), options);
  const ours = mapper.fromPlain(deepFreeze(plain), type, options);
  expectSameInstance(ours, theirs);
  expectSameInstance(mapper.fromJson(JSON.stringify(plain), type, options), theirs);
  expect(mapper.toPlain(ours, options)).toEqual(asJson(instanceToPlain(theirs, options)));
}

class Photo {
  url?: string;
  @Exclude() secret?: string;
}
class Portrait extends Photo {}
class Landscape extends Photo {}
const discriminator = {
  property: 'kind',
  subTypes: [
    { name: 'portrait', value: Portrait },
    { name: 'landscape', value: Landscape },
  ],
};

describe('agrees with class-transformer on', () => {
  test('@Type, for values, arrays at any depth, sets and maps', () => {
    class Album {
      @Type(() => Photo) cover?: Photo;
      @Type(() => Photo) absent?: Photo;
      @Type(() => Photo) nothing?: Photo;
      @Type(() => Photo) grid?: Photo[][];
      @Type(() => Photo) set?: Set<Photo>;
      @Type(() => Photo) map?: Map<string, Photo>;
      @Type() reflected?: Photo;
      @Type(() => Object) bag?: object;
    }
    const photo = { url: 'a', secret: 's' };
    const plain = {
      cover: photo,
      nothing: null,
      grid: [[photo], []],
      set: [photo],
      map: { a: photo },
      reflected: photo,
      bag: { a: [1] },
      other: 1,
    };
    expectSameAsClassTransformer(Album, plain);
  });

  test('@Type of scalars, which coerces', () => {
    class Query {
      @Type(() => Number) numbers?: number[];
      @Type(() => String) text?: string;
      @Type(() => Boolean) flags?: boolean[];
      @Type(() => Date) dates?: Date[];
    }
    expectSameAsClassTransformer(Query, {
      numbers: ['1.5', 2, true],
      text: 7,
      flags: ['true', 1, 0],
      dates: ['2020-01-02', 5],
    });
    const unconverted = make(Query, { numbers: ['3'] as any });
    expect(mapper.toPlain(unconverted)).toEqual(asJson(instanceToPlain(unconverted)));
  });

  test('the nearest @Type, and one that looks at the data', () => {
    class Frame {
      @Type(() => Photo) photo?: Photo;
      @Type((about) => (about!.object.tall ? Portrait : Landscape)) chosen?: Photo;
    }
    class TallFrame extends Frame {
      @Type(() => Portrait) override photo?: Portrait = undefined;
    }
    for (const tall of [true, false])
      expectSameAsClassTransformer(TallFrame, { tall, photo: {}, chosen: { url: 'a' } });
  });

  test('a discriminator, kept or not', () => {
    class Gallery {
      @Type(() => Photo, { discriminator }) photos?: Photo[];
      @Type(() => Photo, { discriminator, keepDiscriminatorProperty: true }) kept?: Photo;
    }
    expectSameAsClassTransformer(Gallery, {
      photos: [{ kind: 'portrait', url: 'a' }, { kind: 'landscape' }],
      kept: { kind: 'landscape' },
    });
  });

  test.each([{}, { groups: ['admin'] }, { groups: ['other'] }, { version: 1 }, { version: 2 }, { version: 3 }])(
    '@Expose with %j',
    (options) => {
      class User {
        @Expose({ name: 'user_name' }) name?: string;
        @Expose({ groups: ['admin'] }) role?: string;
        @Expose({ since: 2, until: 3 }) beta?: boolean;
        @Expose() get upper() {
          return this.name!.toUpperCase();
        }
        @Expose({ name: 'len' }) length() {
          return this.name!.length;
        }
        get hidden() {
          return 1;
        }
      }
      expectSameAsClassTransformer(User, { user_name: 'ann', role: 'root', beta: true }, options);
    },
  );

  test('@Exclude, in one direction, along the chain, and over @Expose', () => {
    class Base {
      @Exclude() both?: number;
      @Exclude({ toPlainOnly: true }) password?: string;
      @Exclude({ toClassOnly: true }) id?: number = 7;
    }
    class Derived extends Base {
      @Expose() override both?: number = 0;
    }
    expectSameAsClassTransformer(Derived, { both: 1, password: 'p', id: 2 });
  });

  test('@Exclude on a class', () => {
    @Exclude()
    class Dto {
      @Expose() shown?: number;
      @Expose({ toClassOnly: true }) input?: number;
      @Expose({ toPlainOnly: true }) output?: number = 3;
      @Type(() => Photo) typed?: Photo;
      other?: number = 4;
    }
    expectSameAsClassTransformer(Dto, { shown: 1, input: 2, output: 9, typed: {}, other: 9, extra: 9 });
  });

  test.each([{}, { groups: ['loud'] }, { version: 5 }])('the order and conditions of @Transform with %j', (options) => {
    const append =
      (text: string) =>
      ({ value }: any) =>
        `${value}${text}`;
    class Base {
      @Transform(append('1')) @Transform(append('2')) text?: string;
    }
    class Derived extends Base {
      @Transform(append('3'), { toClassOnly: true })
      @Transform(append('4'), { toPlainOnly: true })
      @Transform(append('5'), { groups: ['loud'] })
      @Transform(append('6'), { until: 5 })
      override text?: string = '';
    }
    expectSameAsClassTransformer(Derived, { text: '0' }, options);
  });

  test('what @Transform receives, and when it runs for an absent key', () => {
    class Row {
      @Expose({ name: 'json_key' })
      @Type(() => Number)
      @Transform(({ value, key, obj, type }) => [typeof value, key, 'json_key' in obj, type].join(), {
        toClassOnly: true,
      })
      seen?: unknown;
      @Expose() @Transform(({ value, obj }) => value ?? `from ${obj.other}`) exposed?: string;
      @Transform(() => 'ran', { toClassOnly: true }) silent?: string;
      @Type(() => Photo) @Transform(({ value }) => value.slice(0, 1)) photos?: Photo[];
    }
    const plain = { json_key: '1', other: 'x', photos: [{ url: 'a' }, {}] };
    expectSameInstance(mapper.fromPlain(plain, Row), plainToInstance(Row, plain));
    const row = make(Row, { other: 'y', photos: [make(Photo, { secret: 's' }), new Photo()] });
    expect(mapper.toPlain(row)).toEqual(asJson(instanceToPlain(row)));
  });
});

describe("differs on purpose from class-transformer's faults:", () => {
  class Gallery {
    @Type(() => Photo, { discriminator }) photos?: Photo[];
    @Type(() => Photo, { discriminator }) byName?: Map<string, Photo>;
  }

  test('an unknown or missing tag is an error, not the base class', () => {
    const plain = { photos: [{ kind: 'selfie' }, {}] };
    expect(plainToInstance(Gallery, asJson(plain) as object).photos![0].constructor).toBe(Photo);
    expect(issuesOf(() => mapper.fromPlain(plain, Gallery))).toEqual([
      'unknown_tag at photos.0.kind',
      'missing_tag at photos.1.kind',
    ]);
  });

  test('neither the input nor the instance is changed', () => {
    const plain = { photos: [{ kind: 'portrait' }] };
    const gallery = deepFreeze(mapper.fromPlain(deepFreeze(plain), Gallery));
    expect(mapper.toPlain(gallery)).toEqual(plain);
    expect(() => plainToInstance(Gallery, plain)).toThrow(TypeError);
  });

  test('a null item, a polymorphic Map and a constructor key work, and an unlisted subclass is a MappingError', () => {
    for (const plain of [{ photos: [null] }, { byName: { a: { kind: 'portrait' } } }, { meta: { constructor: 'x' } }]) {
      expect(mapper.toPlain(mapper.fromPlain(plain, Gallery))).toEqual(plain);
      expect(() => instanceToPlain(plainToInstance(Gallery, asJson(plain) as object))).toThrow(TypeError);
    }
    expect(issuesOf(() => mapper.toPlain(make(Gallery, { photos: [new Photo()] })))).toEqual([
      'unregistered at photos.0',
    ]);
  });

  test("a subclass's excluded fields stay out behind @Type(() => Base)", () => {
    class Selfie extends Photo {
      @Exclude() place = 'home';
    }
    class Frame {
      @Type(() => Photo) photo: Photo = new Selfie();
    }
    expect(instanceToPlain(new Frame()).photo.place).toBe('home');
    expect(mapper.toPlain(new Frame())).toEqual({ photo: {} });
  });

  test('@Exclude on a class is inherited', () => {
    @Exclude()
    class Base {
      secret = 's';
    }
    class Derived extends Base {}
    expect(instanceToPlain(new Derived())).toEqual({ secret: 's' });
    expect(mapper.toPlain(new Derived())).toEqual({});
  });

  test('a renamed property keeps its groups and its @Exclude', () => {
    class User {
      @Expose({ name: 'is_admin', groups: ['admin'] }) admin?: boolean;
      @Exclude() @Expose({ name: 'user_id' }) id?: number;
    }
    expect(plainToInstance(User, { is_admin: true, user_id: 1 })).toEqual({ admin: true, id: 1 });
    expect(mapper.fromPlain({ is_admin: true, admin: true, user_id: 1, id: 1 }, User)).toEqual({});
  });

  test('an exposed but absent key keeps the default', () => {
    class Page {
      @Expose() size: number = 20;
    }
    expect(plainToInstance(Page, {}).size).toBeUndefined();
    expect(mapper.fromPlain({}, Page).size).toBe(20);
  });

  test('coercion is exact', () => {
    class Query {
      @Type(() => Number) count?: number;
      @Type(() => Boolean) flag?: boolean;
      @Type(() => Date) day?: Date;
    }
    const plain = { count: 'abc', flag: 'false', day: '2025-02-30' };
    expect(plainToInstance(Query, plain)).toEqual({ count: NaN, flag: true, day: new Date('2025-03-02') });
    expect(issuesOf(() => mapper.fromPlain(plain, Query))).toEqual(['type at count', 'type at day']);
    expect(mapper.fromPlain({ flag: 'false' }, Query).flag).toBe(false);
  });

  test("plain output holds JSON only, and a transform's result stands", () => {
    class Event {
      @Type(() => Date) at: Date = new Date(0);
      @Type(() => Date) @Transform(({ value }) => value.toISOString().slice(0, 10)) day: Date = new Date(0);
    }
    expect(instanceToPlain(new Event())).toEqual({ at: new Date(0), day: new Date(0) });
    expect(mapper.toPlain(new Event())).toEqual({ at: '1970-01-01T00:00:00.000Z', day: '1970-01-01' });
  });

  test('the Map keys size, get and constructor are kept', () => {
    class Counts {
      @Type(() => Number) byWord?: Map<string, number>;
    }
    const plain = { byWord: { size: 1, get: 2, constructor: 3 } };
    expect(plainToInstance(Counts, plain).byWord!.size).toBe(0);
    expect(mapper.toPlain(mapper.fromPlain(plain, Counts))).toEqual(plain);
  });
});

describe('mixed with our decorators', () => {
  const { Animal, tom } = zoo();

  test('@Field decides the type, and never undoes an @Exclude', () => {
    class Mixed {
      @Field(Number) @Type(() => String) @Expose({ name: 'n' }) count!: number;
      @Field(String) @Exclude() secret: string = 's';
      @Field(String) @Transform(({ value }) => value.trim()) name: string = '';
    }
    expect(mapper.toJson(mapper.fromJson('{"n":1,"secret":"x","name":" a "}', Mixed))).toBe('{"n":1,"name":"a"}');
    expect(issuesOf(() => mapper.fromJson('{}', Mixed))).toEqual(['missing at n']);
    @Exclude()
    class Closed extends Mixed {}
    expect(mapper.toJson(make(Closed, { count: 1 }))).toBe('{"n":1}');
  });

  test('@Transform runs on the field of a value class', () => {
    @Mapped({ value: 'digits' })
    class Card {
      @Field(String)
      @Transform(({ value }) => value.trim(), { toClassOnly: true })
      @Transform(({ value }) => `*${value.slice(-2)}`, { toPlainOnly: true })
      digits!: string;
    }
    const card = mapper.fromJson('" 1234 "', Card);
    expect([card.digits, mapper.toJson(card)]).toEqual(['1234', '"*34"']);
  });

  test("@Type writes an entity by its own class's rules and by those of the class that it names", () => {
    @Exclude()
    class Card {
      @Expose() id?: number;
      @Expose() token?: string;
    }
    class Entity {
      id = 1;
      email = 'a@example.com';
      @Exclude() token = 'secret';
    }
    class Post {
      @Type(() => Card) author: object = new Entity();
      @Type(() => Card) readers: object[] = [new Entity()];
    }
    expect(mapper.toJson(new Post())).toBe('{"author":{"id":1},"readers":[{"id":1}]}');
  });

  test('a @Transform gets a scalar that the type refuses, and its result is read as the type', () => {
    class Filter {
      @Field(String) city!: string;
    }
    const parsed = Transform(({ value }) => (typeof value === 'string' ? JSON.parse(value) : value));
    class Query {
      @Type(() => Filter) @parsed where?: Filter;
      @Field([Number], { optional: true }) @parsed ids?: number[];
    }
    expect(mapper.fromPlain({ where: '{"city":"c"}', ids: '[1]' }, Query)).toStrictEqual(
      make(Query, { where: make(Filter, { city: 'c' }), ids: [1] }),
    );
    expect(issuesOf(() => mapper.fromPlain({ where: '{"city":1}', ids: '[' }, Query)).sort()).toEqual([
      'custom at ids',
      'type at where.city',
    ]);
  });

  test('a default stays where an exposed @Transform has no value to work on', () => {
    class Page {
      @Expose() @Transform(({ value }) => Number(value)) size: number = 20;
      @Expose() @Transform(({ value }) => value.trim()) sort: string = 'id';
      @Expose() @Transform(({ obj }) => `p${obj.n}`) label: string = '';
    }
    expect(mapper.fromPlain({ n: 1 }, Page)).toMatchObject({ size: 20, sort: 'id', label: 'p1' });
  });

  test('@Transform runs on a tagFrom field', () => {
    const rename = ({ value }: any) => make(value.constructor, { name: `${value.name}!` });
    class Home {
      @Field(Animal, { tagFrom: 'kind' }) @Transform(rename) pet!: object;
      @Field(Animal, { tagFrom: 'other' }) @Transform(() => '***', { toPlainOnly: true }) masked: object = tom;
    }
    expect(mapper.toJson(mapper.fromJson('{"kind":"cat","pet":{"name":"a"}}', Home))).toBe(
      '{"kind":"cat","pet":{"name":"a!!"},"other":"cat","masked":"***"}',
    );
  });

  test('@Type may name a @Polymorphic base, or Buffer', () => {
    class Home {
      @Type(() => Animal) pets?: object[];
      @Type(() => Buffer) key?: Buffer;
    }
    expectRoundTrip(
      mapper,
      Home,
      '{"pets":[{"type":"cat","name":"Tom"}],"key":"AQ=="}',
      make(Home, { pets: [tom], key: Buffer.of(1) }),
    );
  });

  test('what a @Transform or a @Type function throws is a custom issue', () => {
    class Fragile {
      @Transform(() => JSON.parse('')) a?: number;
      @Type((_about) => JSON.parse('')) b?: number;
    }
    expect(issuesOf(() => mapper.fromPlain({ a: 1, b: 1 }, Fragile)).sort()).toEqual(['custom at a', 'custom at b']);
    expect(issuesOf(() => mapper.toPlain(make(Fragile, { a: 1, b: 1 }))).sort()).toEqual([
      'custom at a',
      'custom at b',
    ]);
  });

  test('a @Type function that gives no class is a mistake', () => {
    class Early {
      @Type(() => undefined as any) a?: number;
    }
    expect(mistakeOf(() => mapper.check(Early))).toContain('Early.a: its @Type function gives no class');
  });

  test('a schema follows @Type and the collection that design:type names', () => {
    class Shelf {
      @Type(() => Number) one?: number;
      @Type(() => Number) list?: number[];
      @Type(() => Number) byName?: Map<string, number>;
      @Type(() => Number) either?: number | number[];
    }
    const isValid = validatorOf(mapper.jsonSchema(Shelf), 'draft-2020-12');
    const valid = [{}, { one: 1, list: [1], byName: { a: 1 }, either: 1 }, { one: null, either: [1] }];
    const invalid = [{ one: 'x' }, { list: ['x'] }, { byName: { a: 'x' } }, { either: ['x'] }];
    for (const plain of valid)
      expect([isValid(plain), mapper.toPlain(mapper.fromPlain(plain, Shelf))]).toEqual([true, plain]);
    for (const plain of invalid)
      expect([isValid(plain), issuesOf(() => mapper.fromPlain(plain, Shelf)).length]).toEqual([false, 1]);
  });

  test('plainToInstance can hand one property to a mapper', () => {
    class Home {
      @Transform(({ obj, key }) => mapper.fromPlain(obj[key], Animal), { toClassOnly: true })
      @Transform(({ obj, key }) => mapper.toPlain(obj[key]), { toPlainOnly: true })
      pet?: object;
    }
    const plain = { pet: { type: 'cat', name: 'Tom' } };
    expect(plainToInstance(Home, plain).pet).toStrictEqual(tom);
    expect(instanceToPlain(make(Home, { pet: tom }))).toEqual(plain);
  });

  test('its decorators are ignored on request, and its storage may be passed in', () => {
    const photo = make(Photo, { secret: 's' });
    const { defaultMetadataStorage } = jest.requireActual('class-transformer/cjs/storage.js');
    expect(newMapper({ classTransformer: false }).toJson(photo)).toBe('{"secret":"s"}');
    expect(newMapper({ classTransformer: defaultMetadataStorage }).toJson(photo)).toBe('{}');
    expect(mistakeOf(() => newMapper({ classTransformer: {} }))).toContain('defaultMetadataStorage');
  });
});

describe('update, where a @Type function has a parameter,', () => {
  class Photo {}
  class Video {}
  class Post {
    kind = 'photo';
    @Type((_type) => Photo) cover: any = make(Photo, { meta: 'kept' });
    @Type((about) => (about!.object.kind === 'video' ? Video : Photo)) media: any = make(Photo, { meta: 'kept' });
  }

  test('merges into the instance that the field holds', () => {
    const post = mapper.update(new Post(), { cover: { id: 1 }, media: { id: 2 } });
    expect([post.cover, post.media]).toStrictEqual([1, 2].map((id) => make(Photo, { meta: 'kept', id })));
  });

  test('chooses the class by the owner as it will be', () => {
    const post = mapper.update(new Post(), { kind: 'video', media: { id: 2 } });
    expect(post.media).toStrictEqual(make(Video, { id: 2 }));
    expect(mapper.update(post, { media: { length: 9 } }).media).toStrictEqual(make(Video, { id: 2, length: 9 }));
  });
});
