import { Field, Mapped, Polymorphic, SubType, t, Transient } from 'polymapper';
import { validatorOf } from '../ajv';
import { expectRoundTrip, issuesOf, make, mistakeOf, newMapper, zoo } from '../support';

const [mapper, strict] = [newMapper(), newMapper({ undeclared: 'error', naming: 'snake_case' })];

function expectSchemaAgrees(type: any, good: string[], bad: string[]) {
  const isValid = validatorOf(strict.jsonSchema(type), 'draft-2020-12');
  for (const json of good)
    expect([json, isValid(JSON.parse(json)), typeof strict.fromJson(json, type)]).toEqual([json, true, 'object']);
  for (const json of bad)
    expect([json, isValid(JSON.parse(json)), issuesOf(() => strict.fromJson(json, type)).length > 0]).toEqual([
      json,
      false,
      true,
    ]);
}

describe('an inline class', () => {
  class Address {
    @Field(String) postCode!: string;
    @Field(t.decimal({ as: 'number' }), { optional: true }) height?: string;
    @Field(String, { groups: ['admin'] }) key = 'secret';
  }
  class Order {
    @Field(Address, { inline: true }) shipping!: Address;
    @Field(Address, { inline: 'bill_', optional: true }) billing?: Address;
  }
  const shipping = make(Address, { postCode: 'a' });

  test("has its keys among its owner's, behind its prefix", () => {
    const json = '{"post_code":"a","bill_post_code":"b","bill_height":1.50}';
    const order = strict.fromJson(json, Order);
    expect(order).toStrictEqual(make(Order, { shipping, billing: make(Address, { postCode: 'b', height: '1.50' }) }));
    expect(strict.toJson(order)).toBe(json);
    expectRoundTrip(strict, Order, '{"post_code":"a"}', make(Order, { shipping }));
    expectSchemaAgrees(
      Order,
      [json, '{"post_code":"a"}'],
      ['{}', '{"post_code":"a","bill_height":1}', '{"post_code":"a","x":1}'],
    );
  });

  test('has issues at the paths of the real JSON', () => {
    expect(issuesOf(() => strict.fromJson('[{"bill_post_code":1,"shipping":{}}]', [Order]))).toEqual([
      'missing at 0.post_code',
      'type at 0.bill_post_code',
      'undeclared at 0.shipping',
    ]);
    expect(issuesOf(() => strict.toJson(make(Order, { shipping, billing: new Address() })))).toEqual([
      'missing at bill_post_code',
    ]);
  });

  test('keeps its hidden fields hidden, and its keys from being copied', () => {
    expectRoundTrip(mapper, Order, '{"postCode":"a","other":1}', make(Order, { shipping, other: 1 }));
    expect(mapper.fromJson('{"postCode":"a","key":"mine"}', Order)).toStrictEqual(make(Order, { shipping }));
  });

  test('is merged by update, and read whole by t.partial', () => {
    const order = mapper.update(mapper.fromJson('{"postCode":"a","height":2}', Order), {
      height: null,
      bill_postCode: 'b',
    });
    expect(mapper.toJson(order)).toBe('{"postCode":"a","bill_postCode":"b"}');
    expect(mapper.fromJson('{"bill_postCode":"a"}', t.partial(Order))).toStrictEqual({ billing: shipping });
  });

  test('may be a hierarchy, with its tag', () => {
    const { Animal, rex } = zoo();
    class Home {
      @Field(Animal, { inline: 'pet_' }) pet!: object;
    }
    const json = '{"pet_type":"dog","pet_name":"Rex","pet_ferocity":3}';
    expectRoundTrip(strict, Home, json, make(Home, { pet: rex }));
    expectSchemaAgrees(Home, [json], ['{"pet_type":"dog","pet_name":"Rex"}']);
  });
});

describe('an inline choice', () => {
  @Polymorphic({ style: 'wrapper-object' })
  abstract class Value {}
  @SubType('Text')
  @Mapped({ value: 'text' })
  class Text extends Value {
    @Field(String) text!: string;
  }
  @SubType('Range')
  class Range extends Value {
    @Field(Number) low!: number;
  }
  class Reading {
    @Field(Value, { inline: 'value', optional: true }) value?: Value;
  }

  test('is the one key that is a tag', () => {
    expectRoundTrip(mapper, Reading, '{"valueText":"a"}', make(Reading, { value: make(Text, { text: 'a' }) }));
    expect(issuesOf(() => mapper.fromJson('[{"valueText":"a","valueRange":{}},{"valueRange":{}}]', [Reading]))).toEqual(
      ['ambiguous at 0.valueRange', 'missing at 1.valueRange.low'],
    );
    expectSchemaAgrees(
      Reading,
      ['{}', '{"valueRange":{"low":1}}'],
      ['{"valueText":1}', '{"valueText":"a","valueRange":{"low":1}}'],
    );
  });

  test.each([
    [{ valueText: null, valueRange: { low: 1 } }, '{"valueRange":{"low":1}}'],
    [{ valueText: 'b' }, '{"valueText":"b"}'],
    [{ valueText: null }, '{}'],
    [{ valueRange: null }, '{"valueText":"a"}'],
  ])('takes the patch %j', (patch, json) => {
    expect(mapper.toJson(mapper.update(mapper.fromJson('{"valueText":"a"}', Reading), patch))).toBe(json);
  });
});

describe('an inline rest', () => {
  class Counts {
    @Field(String) name = '';
    @Field(String, { only: 'toJson', optional: true }) id?: string;
    @Transient() secret = 's';
    @Field(t.map(String, t.int), { inline: true }) rest!: Map<string, number>;
  }

  test('takes every key that nothing else takes or hides', () => {
    const rest = new Map([
      ['rest', 1],
      ['__proto__', 2],
    ]);
    expectRoundTrip(strict, Counts, '{"name":"a","rest":1,"__proto__":2}', make(Counts, { name: 'a', rest }));
    expect(mapper.fromJson('{"id":1,"secret":2}', Counts)).toStrictEqual(make(Counts, { rest: new Map() }));
    expectSchemaAgrees(Counts, ['{"a":1}'], ['{"a":"x"}']);
  });

  test('does not overwrite another key', () => {
    const rest = new Map([
      ['name', 1],
      ['secret', 2],
    ]);
    expect(issuesOf(() => mapper.toJson(make(Counts, { rest })))).toEqual([
      'undeclared at name',
      'undeclared at secret',
    ]);
  });

  test("cannot pass for the tag that is added to an adapter's JSON", () => {
    const { Animal } = zoo();
    @SubType('stray')
    @Mapped({ adapter: { write: (value, context) => context.writeDefault(value) } })
    class Stray extends Animal {
      @Field(t.record(String), { inline: true }) rest!: Record<string, string>;
    }
    const stray = (rest: Record<string, string>) => make(Stray, { name: 'a', rest });
    expectRoundTrip(mapper, Animal, '{"type":"stray","name":"a","kind":"stray"}', stray({ kind: 'stray' }));
    for (const type of ['stray', 'other'])
      expect(issuesOf(() => mapper.toJson(stray({ type })))).toEqual(['tag_conflict at type']);
  });

  test('keeps a key that repeats the tag around its object', () => {
    const { Animal } = zoo({ style: 'adjacent', content: 'data' });
    @SubType('stray')
    class Stray extends Animal {
      type = 'stray';
      @Field(t.record(String), { inline: true }) rest!: Record<string, string>;
    }
    const stray = make(Stray, { name: 'a', rest: { type: 'stray' } });
    expectRoundTrip(strict, Animal, '{"type":"stray","data":{"name":"a","type":"stray"}}', stray);
  });
});

test('what could not be read back is a mistake', () => {
  const { Animal } = zoo();
  @SubType('nest')
  class Nest extends Animal {
    @Field(zoo().Animal, { inline: true }) inner!: object;
    @Field(t.record(String), { inline: true }) first!: Record<string, string>;
    @Field(t.record(String), { inline: 'x' }) second!: Record<string, string>;
    @Field([String], { inline: true }) list!: string[];
  }
  class Loop {
    @Field(() => Loop, { inline: 'next' }) next!: object;
  }
  const mistakes = mistakeOf(() => mapper.check(Animal, Loop));
  for (const part of [
    'the key "name"',
    'the key "type"',
    'any other key',
    'inline needs a class',
    'contains itself inline',
  ]) {
    expect(mistakes).toContain(part);
  }
});

test('one object may stand in an inline field and in an ordinary one', () => {
  class Place {
    @Field(String) city = 'Oslo';
  }
  class Parcel {
    @Field(Place, { inline: true }) from = new Place();
    @Field(Place) to = this.from;
  }
  expect(mapper.toJson(new Parcel())).toBe('{"city":"Oslo","to":{"city":"Oslo"}}');
});

test('an inline choice follows ignoreCase', () => {
  class Range {
    @Field(Number) low = 0;
  }
  class Reading {
    @Field(t.oneOf({ Range }, { style: 'wrapper-object', ignoreCase: true }), { inline: 'value' }) value!: Range;
  }
  expect(mapper.toJson(mapper.fromJson('{"valueRANGE":{"low":1}}', Reading))).toBe('{"valueRange":{"low":1}}');
});

test("an inline class's upgrade sees today's keys, and any other key is a mistake", () => {
  @Mapped({ upgrade: ({ town, city = town }) => ({ city: city.trim() }) })
  class Place {
    @Field(String) city = 'Oslo';
  }
  class Parcel {
    @Field(Place, { inline: true }) from = new Place();
  }
  expect(mapper.fromJson('{"city":" Bern "}', Parcel).from.city).toBe('Bern');
  expect(mistakeOf(() => mapper.fromJson('{"town":"Bern"}', Parcel))).toContain('move the upgrade to Parcel');
});
