import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { Field, Mapped, type Mapper, Polymorphic, SubType, t } from 'polymapper';
import { TARGETS, validatorOf } from '../ajv';
import { make, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const { Animal, Dog, rex } = zoo();
const dog = { type: 'dog', name: 'Rex', ferocity: 3 };

/** For every target, the schema and the mapper both accept the valid documents and both refuse the others. */
function expectAgreement(
  reader: Mapper,
  type: any,
  valid: unknown[],
  invalid: unknown[],
  targets: readonly any[] = TARGETS,
) {
  const reads = (plain: unknown) => !(reader.schema(type)['~standard'].validate(plain) as any).issues;
  const expected = [...valid.map((plain) => [plain, true]), ...invalid.map((plain) => [plain, false])];
  expect(expected.map(([plain]) => [plain, reads(plain)])).toEqual(expected);
  for (const target of targets) {
    const validate = validatorOf(reader.jsonSchema(type, { target }), target, { strictTuples: false });
    expect(expected.map(([plain]) => [plain, validate(plain)])).toEqual(expected);
    const written = validatorOf(reader.jsonSchema(type, { target, direction: 'toJson' }), target, {
      strictTuples: false,
    });
    for (const plain of valid)
      expect([plain, written(reader.toPlain(reader.fromPlain(plain, type), type))]).toEqual([plain, true]);
  }
}

describe('jsonSchema', () => {
  test('has a named definition for each class', () => {
    const tagged = (tag: string, properties: object) => ({
      type: 'object',
      properties: { type: { type: 'string', enum: [tag] }, name: { type: 'string' }, ...properties },
      required: ['type', 'name', ...Object.keys(properties)],
    });
    expect(mapper.jsonSchema(Animal)).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      oneOf: [{ $ref: '#/$defs/Dog' }, { $ref: '#/$defs/Cat' }],
      $defs: { Dog: tagged('dog', { ferocity: expect.objectContaining({ type: 'integer' }) }), Cat: tagged('cat', {}) },
    });
  });

  test('has a discriminator for OpenAPI that maps each tag and alias', () => {
    const { Animal } = zoo({ property: 'kind' });
    @SubType('cow', { aliases: ['ox'] })
    class Cow extends Animal {}
    const at = (name: string) => `#/components/schemas/${name}`;
    const schema: any = mapper.jsonSchema(Animal, { target: 'openapi-3.0' });
    expect(schema.discriminator).toEqual({
      propertyName: 'kind',
      mapping: { dog: at('Dog'), cat: at('Cat'), cow: at('Cow'), ox: at('Cow') },
    });
    expect(Object.keys(schema.components.schemas)).toEqual(['Dog', 'Cat', 'Cow']);
    expect(mapper.jsonSchema(zoo({ style: 'adjacent' }).Animal, { target: 'openapi-3.0' })).toHaveProperty(
      'discriminator.mapping.dog',
      at('DogEnvelope'),
    );
  });

  test('keeps two classes of one name apart, and names a generic after its arguments', () => {
    class Page {
      @Field([t.param()]) items!: unknown[];
    }
    const type = t.tuple([
      Animal,
      zoo({}, ['hound', 'puss']).Animal,
      t.generic(Page, [Number]),
      t.generic(Page, Animal),
    ]);
    const names = Object.keys(mapper.jsonSchema(type).$defs!);
    expect(names).toEqual(expect.arrayContaining(['Animal', 'Animal2', 'Dog', 'PageOfNumberList', 'PageOfAnimal']));
    const hound = { ...dog, type: 'hound' };
    expectAgreement(
      mapper,
      type,
      [[dog, hound, { items: [[1]] }, { items: [dog] }]],
      [[dog, dog, { items: [] }, { items: [] }]],
      TARGETS.slice(0, 2),
    );
  });

  test('follows recursion', () => {
    class Tree {
      @Field(() => [Tree]) children: Tree[] = [];
    }
    const list: any = t.union(Number, [() => list]);
    expectAgreement(mapper, Tree, [{}, { children: [{ children: [{}] }] }], [{ children: [{ children: [1] }] }]);
    expectAgreement(mapper, list, [[1, [[2]]]], [[[['a']]]]);
  });

  test('shows only what a direction and its groups map', () => {
    class User {
      @Field(String, { only: 'fromJson' }) password!: string;
      @Field(Number, { only: 'toJson' }) id = 1;
      @Field(Boolean, { groups: ['admin'] }) admin = false;
      note = '';
    }
    const keys = (options: object) => Object.keys(mapper.jsonSchema(User, options).properties!);
    expect(keys({})).toEqual(['password', 'note']);
    expect(keys({ direction: 'toJson', groups: ['admin'] })).toEqual(['id', 'admin', 'note']);
    expectAgreement(
      newMapper({ undeclared: 'error' }),
      User,
      [{ password: '', id: 'any' }],
      [{ password: '', admin: true }, {}],
    );
  });

  test('follows the choices for odd tags', () => {
    const [cow, bare] = [{ type: 'cow', name: 'Moo' }, { name: 'Moo' }];
    const fallingBack: any = zoo({ onUnknown: () => Other, onMissing: () => Other }).Animal;
    class Other extends fallingBack {}
    expectAgreement(mapper, fallingBack, [dog, cow, bare], [{ type: 'cow' }, { type: 'dog', name: 'Rex' }]);
    expectAgreement(mapper, [zoo({ onUnknown: 'skip' }).Animal], [[cow]], [[bare]]);
    expectAgreement(mapper, zoo({ onUnknown: 'skip' }).Animal, [dog], [cow]);
    expectAgreement(mapper, t.nullable(zoo({ onMissing: 'null' }).Animal), [bare, null], [cow]);
    expectAgreement(
      mapper,
      zoo({ defaultTag: 'cat', ignoreCase: true }, ['d.g', 'cat']).Animal,
      [bare, { ...dog, type: 'D.G' }],
      [dog],
    );
    expectAgreement(mapper, Dog, [dog, { name: 'Rex', ferocity: 3 }], [{ ...dog, type: 'cat' }]);
  });

  test.each([
    ['adjacent', { type: 'cow', value: { name: 'Moo' } }, { value: { name: 'Moo' } }],
    ['wrapper-object', { cow: { name: 'Moo' } }, { name: 'Moo', legs: 4 }],
    ['wrapper-array', ['cow', { name: 'Moo' }], { name: 'Moo' }],
  ] as const)('follows fallback classes in the %s style', (style, unknown, missing) => {
    const { Animal } = zoo({ style, onUnknown: () => Other, onMissing: () => Other });
    class Other extends Animal {}
    const asDog = JSON.parse(JSON.stringify(unknown).replace('cow', 'dog'));
    expectAgreement(mapper, Animal, [unknown, missing], [asDog], TARGETS.slice(0, 2));
  });

  test.each([
    [{ property: 'breed' }, { type: 'dog', breed: 'pug' }],
    [
      { style: 'adjacent', property: 'breed' },
      { type: 'dog', breed: 'pug', value: {} },
    ],
    [{ style: 'wrapper-object' }, { type: 'dog', pug: {} }],
  ] as const)('follows an inner hierarchy with %j', (options, valid) => {
    @Polymorphic()
    class Pet {}
    @SubType('dog')
    @Polymorphic(options)
    class Hound extends Pet {}
    @SubType('pug')
    class Pug extends Hound {}
    expectAgreement(
      mapper,
      Pet,
      [valid],
      [{ ...valid, type: 'cat' }, { type: 'dog' }, { type: 'dog', breed: 'lab' }],
      TARGETS.slice(0, 2),
    );
  });

  test('follows identity, value classes, custom types, maps and tuples with a rest', () => {
    @Mapped({ identity: true })
    class Shared {}
    @Mapped({ value: 'url' })
    class Link {
      @Field(URL) url!: URL;
    }
    expectAgreement(mapper, [Shared], [[{ '@id': 1 }, 1]], [[true]]);
    expectAgreement(mapper, Link, ['https://example.com/'], ['example', {}]);
    expectAgreement(mapper, t.custom(Boolean, { read: Number, write: Boolean }), [true], [1]);
    expectAgreement(mapper, t.map(Animal, Number), [[[dog, 1]]], [[[dog]]]);
    expectAgreement(mapper, t.tuple([Number], String), [[1], [1, 'a']], [[], [1, 2]], TARGETS.slice(0, 2));
    for (const [key, name] of [
      [t.int, '1'],
      [Number, '1.5'],
      [Boolean, 'true'],
      [t.literal('k'), 'k'],
    ] as const) {
      expectAgreement(mapper, t.map(key, Number), [{ [name]: 1 }], [{ x: 1 }], TARGETS.slice(0, 2));
    }
  });

  test('leaves an adapted class open, but for its tag', () => {
    @Mapped({ adapter: { read: () => new Opaque() } })
    class Opaque {}
    expectAgreement(mapper, Opaque, [1, {}], []);
    expectAgreement(mapper, t.oneOf({ opaque: Opaque }), [{ type: 'opaque', any: 1 }], [{ type: 'other' }]);
  });

  test('follows t.oneOf, and names it after its classes', () => {
    const { Dog, Cat } = zoo();
    const pets = [t.oneOf({ d: Dog, c: Cat }, { property: 'kind' })] as const;
    const tom = { kind: 'c', name: 'Tom' };
    expectAgreement(mapper, pets, [[tom]], [[{ ...tom, kind: 'd' }], [{ type: 'cat', name: 'Tom' }]]);
    expect(mapper.jsonSchema(pets).items).toEqual({ $ref: '#/$defs/DogOrCat' });
  });

  test('describes a class whose constructor needs arguments', () => {
    class Sku {
      @Field(String) code: string;
      constructor(code: string) {
        this.code = code.trim();
      }
    }
    expect(mapper.jsonSchema(Sku, { direction: 'toJson' })).toMatchObject({ required: ['code'] });
  });

  test('refuses an unknown target', () => {
    expect(mistakeOf(() => mapper.schema(Animal)['~standard'].jsonSchema.input({ target: 'draft-04' }))).toContain(
      'target must be',
    );
  });
});

describe('schema', () => {
  test('validates a plain value into an instance, or gives issues with paths', () => {
    const { validate, vendor, version } = mapper.schema([Animal])['~standard'];
    expect([vendor, version]).toEqual(['polymapper', 1]);
    expect(validate([dog])).toStrictEqual({ value: [rex] });
    expect(validate([{ ...dog, name: 1 }])).toEqual({
      issues: [{ code: 'type', path: [0, 'name'], message: 'expected a string, found a number' }],
    });
    expect(mistakeOf(() => mapper.schema(Array)['~standard'].validate([]))).toContain('[Item]');
  });

  test("with direction 'toJson' writes an instance", () => {
    const { validate } = mapper.schema(Animal, { direction: 'toJson' })['~standard'];
    expect(validate(rex)).toEqual({ value: dog });
    expect(validate(make(Dog))).toHaveProperty('issues.length', 2);
  });

  test('names its definitions apart across directions and schemas, and the same each time', () => {
    const names = (type: any, side: 'input' | 'output') =>
      Object.keys(mapper.schema(type)['~standard'].jsonSchema[side]({ target: 'openapi-3.0' }).$defs!);
    const all = [names(Animal, 'input'), names(Animal, 'output'), names(zoo().Animal, 'input')];
    expect(new Set(all.flat()).size).toBe(6);
    expect(names(Animal, 'input')).toEqual(all[0]);
  });

  test("works with Hono's standard validator", async () => {
    const app = new Hono().post('/', sValidator('json', mapper.schema(Animal)), (context) =>
      context.text(context.req.valid('json').constructor.name),
    );
    const post = (body: object) =>
      app.request('/', { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
    expect(await (await post(dog)).text()).toBe('Dog');
    const refused = await post({ type: 'cow' });
    expect([refused.status, await refused.json()]).toMatchObject([400, { error: [{ path: ['type'] }] }]);
  });
});

describe('a schema accepts what the mapper reads', () => {
  test('beside an inline record, under the keys that are only written', () => {
    class Stock {
      @Field(String, { only: 'toJson' }) label = 'all';
      @Field(t.record(t.int), { inline: true }) counts!: Record<string, number>;
    }
    class Report {
      @Field(t.record(t.int), { inline: true, only: 'toJson' }) totals = {};
    }
    expectAgreement(mapper, Stock, [{ label: 'all', pens: 1 }], [{ pens: 'one' }]);
    expectAgreement(mapper, Report, [{ pens: 'one' }], []);
  });

  test('where an adjacent tag has no content, and an inline field needs no key', () => {
    @Polymorphic({ style: 'adjacent' })
    abstract class Note {}
    @SubType('free')
    class Free extends Note {
      @Field(t.record(t.int), { inline: true }) rest!: Record<string, number>;
    }
    @SubType('pet')
    class Pet extends Note {
      @Field(Dog, { inline: 'pet_' }) pet!: InstanceType<typeof Dog>;
    }
    expectAgreement(mapper, Note, [{ type: 'free' }], [{ type: 'pet' }]);
  });

  test.each(['wrapper-object', 'wrapper-array'] as const)('where the default subtype has no %s around it', (style) => {
    expectAgreement(mapper, zoo({ style, defaultTag: 'dog' }).Animal, [{ name: 'Rex', ferocity: 3 }], [{}]);
  });

  test('where two wrapper-array subtypes have the same content, which OpenAPI 3.0 cannot tell apart', () => {
    @Polymorphic({ style: 'wrapper-array' })
    abstract class Event {}
    @SubType('start')
    class Start extends Event {}
    @SubType('stop')
    @Mapped({ adapter: { read: () => new Stop(), write: () => ({}) } })
    class Stop extends Event {}
    expectAgreement(
      mapper,
      Event,
      [
        ['start', {}],
        ['stop', {}],
      ],
      [['start']],
    );
  });

  test('where a wrapper-object hierarchy skips unknown tags', () => {
    const { Animal } = zoo({ style: 'wrapper-object', onUnknown: 'skip' });
    expectAgreement(mapper, [Animal], [[{ cat: { name: 'Tom' } }, { fox: 1 }]], [[{ cat: null }]]);
  });
});

describe('tags that stand among other keys', () => {
  function shapes(options: object = {}) {
    @Polymorphic({ property: 'kind', ...options })
    abstract class Shape {}
    @SubType('circle', { aliases: ['round'] })
    class Circle extends Shape {
      @Field(Number) radius!: number;
    }
    @SubType(4)
    class Square extends Shape {
      @Field(Number) side!: number;
    }
    class Sign {
      @Field(Shape, { inline: true }) shape!: Shape;
    }
    return { Circle, Square, Sign };
  }

  test('an inline hierarchy takes every spelling of a tag, and needs one', () => {
    const valid = [
      { kind: 'round', radius: 1 },
      { kind: '4', side: 1 },
    ];
    expectAgreement(mapper, shapes().Sign, valid, [
      { radius: 1 },
      { kind: 'ROUND', radius: 1 },
      { kind: 4, radius: 1 },
    ]);
    expectAgreement(mapper, shapes({ ignoreCase: true }).Sign, [{ kind: 'ROUND', radius: 1 }], [{ radius: 1 }]);
  });

  test("an inline hierarchy with no tag is its defaultTag's subtype", () => {
    const valid = [{ radius: 1 }, { kind: null, radius: 1 }];
    expectAgreement(mapper, shapes({ defaultTag: 'circle' }).Sign, valid, [{ side: 1 }]);
  });

  test('t.partial takes every spelling of its own tag, or none', () => {
    const valid = [{}, { kind: null }, { kind: 'round' }, { kind: 'CIRCLE', radius: 1 }];
    expectAgreement(mapper, t.partial(shapes({ ignoreCase: true }).Circle), valid, [{ kind: 4 }]);
    expectAgreement(mapper, t.partial(shapes().Square), [{ kind: 4 }, { kind: '4' }], [{ kind: 'round' }]);
  });
});

test(".NET's collections may have ids, at the root too", () => {
  @Mapped({ identity: { key: '$id', ref: '$ref' } })
  class Employee {
    @Field(t.record(Number), { optional: true }) hours?: Record<string, number>;
  }
  const [ann, bob] = [
    { $id: '2', hours: { $id: '3', monday: 8 } },
    { $id: '4', hours: { $ref: '3' } },
  ];
  const invalid = [{ $id: '1', $values: [true] }, { $values: [], other: 1 }, [{ hours: { monday: 'all' } }]];
  expectAgreement(mapper, [Employee], [[ann], { $id: '1', $values: [ann, bob] }, { $values: [] }], invalid);
});
