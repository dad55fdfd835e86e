import { Field, Polymorphic, SubType, t } from 'polymapper';
import { validatorOf } from '../ajv';
import { expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();

describe('several tags for one class', () => {
  function events(options: object) {
    @Polymorphic({ property: 'type', ...options })
    abstract class Event {}
    @SubType(['paid', 'voided'], { aliases: ['settled'] })
    class Invoice extends Event {
      @Field(String) type!: string;
      @Field(Number) total = 1;
    }
    return { Event, Invoice };
  }

  test.each([
    ['property', '{"type":"voided","total":1}'],
    ['adjacent', '{"type":"voided","value":{"total":1}}'],
    ['wrapper-object', '{"voided":{"total":1}}'],
    ['wrapper-array', '["voided",{"total":1}]'],
  ])('are kept as they came, in the %s style', (style, json) => {
    const { Event, Invoice } = events({ style, ignoreCase: true });
    expectRoundTrip(mapper, Event, json, make(Invoice, { type: 'voided' }));
    expect(mapper.toJson(mapper.fromJson(json.replace('voided', 'VOIDED'), Event))).toBe(json);
    for (const first of [new Invoice(), mapper.fromJson(json.replace('voided', 'settled'), Event)]) {
      expect(mapper.toJson(first)).toBe(json.replace('voided', 'paid'));
    }
    expect(issuesOf(() => mapper.toJson(make(Invoice, { type: 'lost' })))).toEqual(['tag_conflict at type']);
    expect(mapper.update(new Invoice(), JSON.parse(json)).type).toBe('voided');
    expect(validatorOf(mapper.jsonSchema(Event, { direction: 'toJson' }), 'draft-2020-12')(JSON.parse(json))).toBe(
      true,
    );
  });

  test('are kept by the owner under tagFrom, and need a place', () => {
    class Invoice {}
    const Payload = t.oneOf({ invoice: { type: Invoice, tag: ['paid', 'voided'] } });
    class Hook {
      @Field(String) kind!: string;
      @Field(Payload, { tagFrom: 'kind' }) data!: Invoice;
    }
    class Careless {
      @Field(Payload, { tagFrom: 'kind' }) data!: Invoice;
    }
    expectRoundTrip(mapper, Hook, '{"kind":"voided","data":{}}', make(Hook, { kind: 'voided', data: new Invoice() }));
    expect(mistakeOf(() => mapper.fromJson('{}', Payload))).toContain('declare @Field(String) type on Invoice');
    expect(mistakeOf(() => mapper.fromJson('{}', Careless))).toContain('declare @Field(String) kind on Careless');
  });

  test('are what a message offers before aliases, which it says are rewritten', () => {
    class Invoice {}
    expect(mistakeOf(() => mapper.check(t.oneOf({ paid: Invoice, voided: Invoice })))).toMatch(/list.*rewritten/);
  });
});

describe('a unit', () => {
  test.each([
    ['wrapper-object', '"Quit"', '{"Quit":{}}'],
    ['wrapper-array', '"Quit"', '["Quit",{}]'],
    ['adjacent', '{"type":"Quit"}', '{"type":"Quit","value":{}}'],
  ] as const)('is its tag alone in the %s style, and its long form is read', (style, short, long) => {
    @Polymorphic({ style })
    abstract class Command {}
    @SubType('Quit', { unit: true })
    class Quit extends Command {}
    @SubType('Move')
    class Move extends Command {
      @Field(Number) x!: number;
    }
    expectRoundTrip(mapper, [t.union(Number, Command)], `[${short},1]`, [new Quit(), 1]);
    expect(mapper.fromJson(long, Command)).toStrictEqual(new Quit());
    expect(issuesOf(() => mapper.fromJson('"Move"', Command))).toEqual(['type']);
    expect(validatorOf(mapper.jsonSchema(Command, { direction: 'toJson' }), 'draft-2020-12')(JSON.parse(short))).toBe(
      true,
    );
  });

  test('has no fields', () => {
    const { Animal } = zoo();
    @SubType('ghost', { unit: true })
    class Ghost extends Animal {}
    expect(mistakeOf(() => mapper.check(Animal))).toContain('Ghost is a unit');
  });
});

test.each(['property', 'wrapper-array'] as const)(
  'a union tells members of one hierarchy apart by tag, in the %s style',
  (style) => {
    const { Animal, Dog, Cat, rex, tom } = zoo({ style });
    @SubType('cow')
    class Cow extends Animal {}
    const [type, cow] = [[t.union(Dog, String, Cat)] as const, make(Cow, { name: 'Bess' })];
    expectRoundTrip(mapper, type, mapper.toJson([rex, 'a', tom]), [rex, 'a', tom]);
    expect(messageOf(() => mapper.fromJson(mapper.toJson([cow]), type))).toContain(
      'means Cow, but Dog or Cat is declared',
    );
    expect(issuesOf(() => mapper.toJson([cow], type))).toHaveLength(1);
  },
);
