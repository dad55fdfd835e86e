// The models of the JSON in v2/: those of v1/, and these.
import { ObjectId } from 'bson';
import Decimal from 'decimal.js';
import { DateTime, Duration } from 'luxon';
import { mapping, type PolymorphicOptions, t } from 'polymapper';
import { CASES, listed, make, type StoredCase } from './models';

const id = new ObjectId('507f1f77bcf86cd799439011');

class Version {
  constructor(
    public major = 0,
    public minor = 0,
  ) {}
  static parse(text: string) {
    return new Version(...text.split('.').map(Number));
  }
  toJSON() {
    return `${this.major}.${this.minor}`;
  }
}

class Price {
  constructor(public amount = 0) {}
  static parse(text: string) {
    return new Price(Number(text));
  }
  toJSON() {
    return this.amount.toFixed(2);
  }
}

class Address {
  constructor(
    public email = '',
    public displayName = '',
  ) {}
  static from(text: string) {
    return new Address(text);
  }
  toJSON() {
    return this.email;
  }
}

/** It has no parser, so its text does not read back. */
class Money {
  constructor(
    public amount = 0,
    public currency = 'EUR',
  ) {}
  toJSON() {
    return `${this.amount} ${this.currency}`;
  }
}

class Invoice {}
const invoice = (fields: object) => make(Invoice, fields);

class Order {}
class Place {}
class Pet {}
class Dog extends Pet {}
class Reading {}
class Value {}
class Text extends Value {}
class Range extends Value {}

class Event {}
class Settled extends Event {}
function severalTags(style: PolymorphicOptions['style']): StoredCase {
  const mappings = [
    mapping(Event, { polymorphic: { style, property: 'type' } }),
    mapping(Settled, { subType: ['paid', 'voided'], fields: { type: String, total: Number } }),
  ];
  const value = [make(Settled, { type: 'paid', total: 1 }), make(Settled, { type: 'voided', total: 2 })];
  return { options: { mappings }, type: [Event], value };
}

class Command {}
class Quit extends Command {}
class Move extends Command {}
function units(style: PolymorphicOptions['style']): StoredCase {
  const mappings = [
    mapping(Command, { polymorphic: { style } }),
    mapping(Quit, { subType: { tag: 'Quit', unit: true } }),
    mapping(Move, { subType: 'Move', fields: { x: Number } }),
  ];
  return { options: { mappings }, type: [Command], value: [new Quit(), make(Move, { x: 1 })] };
}

class Employee {}
function staff(): StoredCase {
  const boss = make(Employee, { name: 'Ada', boss: null });
  const report = make(Employee, { name: 'Bob', boss, team: [] });
  Object.assign(boss, { team: [report] });
  const fields = { name: String, boss: t.nullable(Employee), team: [Employee] as const };
  const mappings = [
    mapping(Employee, { polymorphic: '$type', subType: 'employee', identity: { key: '$id', ref: '$ref' }, fields }),
  ];
  return { options: { mappings }, type: [Employee], value: [boss, report] };
}

class Stop {}
function route(identity: true | string): StoredCase {
  const first = make(Stop, { id: 9007199254740993n });
  const second = make(Stop, { id: 9007199254740992n, next: first });
  Object.assign(first, { next: second });
  const mappings = [mapping(Stop, { identity, fields: { id: t.bigint({ as: 'number' }), next: t.ref(Stop) } })];
  return { options: { mappings }, type: [Stop], value: [first, second] };
}

const times = ['2025-03-04T10:30:00.250Z', '2025-03-04T10:30:00.000+05:30'];
const day = t.date({ format: 'date' });

/** By the name of the file. */
export const CASES_V2: Record<string, StoredCase> = {
  ...CASES,
  'value-types-of-libraries': listed([
    [Decimal, new Decimal('12345678901234567890.1')],
    [Decimal, new Decimal('-1.5e-30')],
    [ObjectId, id],
    [Duration, Duration.fromISO('P1M2DT3H')],
    [t.map(ObjectId, Decimal), new Map([[id, new Decimal('0.1')]])],
    [[t.union(Boolean, Decimal)], [true, new Decimal(2)]],
  ]),
  // Luxon reads a time into the machine's zone.
  'value-types-times': {
    options: {},
    type: [DateTime],
    original: times.map((time) => DateTime.fromISO(time, { setZone: true })),
    value: times.map((time) => DateTime.fromISO(time)),
  },
  'value-types-own': listed(
    [
      [Version, new Version(1, 20)],
      [Price, new Price(12.5)],
      [Address, new Address('ada@example.com')],
      [Money, new Money(5, 'USD')],
      [t.map(Version, Price), new Map([[new Version(2, 0), new Price(3)]])],
      [Invoice, invoice({ total: new Price(0.25), to: [new Address('bob@example.com')] })],
    ],
    [mapping(Invoice, { fields: { total: Price, to: [Address] } })],
  ),
  'value-types-rounded': {
    options: {},
    type: [Price],
    original: [new Price(0.0049), new Price(19.999)],
    value: [new Price(0), new Price(20)],
  },
  'value-types-partial': {
    options: { mappings: [mapping(Invoice, { fields: { to: Address } })] },
    type: Invoice,
    original: invoice({ to: new Address('ada@example.com', 'Ada Lovelace') }),
    value: invoice({ to: new Address('ada@example.com') }),
  },
  buffers: listed([
    [Buffer, Buffer.of(0, 251, 255, 104)],
    [Buffer, Buffer.alloc(0)],
  ]),
  'inline-classes': {
    options: {
      naming: 'snake_case',
      mappings: [
        mapping(Place, { fields: { postCode: String } }),
        mapping(Pet, { polymorphic: {} }),
        mapping(Dog, { subType: 'dog', fields: { name: String } }),
        mapping(Order, {
          fields: {
            shipping: { type: Place, inline: true },
            billing: { type: Place, inline: 'bill_', optional: true },
            pet: { type: Pet, inline: 'pet_', optional: true },
          },
        }),
      ],
    },
    type: [Order],
    value: [
      make(Order, { shipping: make(Place, { postCode: 'a' }) }),
      make(Order, {
        shipping: make(Place, { postCode: 'a' }),
        billing: make(Place, { postCode: 'b' }),
        pet: make(Dog, { name: 'Rex' }),
      }),
    ],
  },
  'inline-choice': {
    options: {
      mappings: [
        mapping(Value, { polymorphic: { style: 'wrapper-object' } }),
        mapping(Text, { subType: 'Text', value: 'text', fields: { text: String } }),
        mapping(Range, { subType: 'Range', fields: { low: Number } }),
        mapping(Reading, { fields: { value: { type: Value, inline: 'value', optional: true } } }),
      ],
    },
    type: [Reading],
    value: [
      make(Reading, { value: make(Text, { text: 'a' }) }),
      make(Reading, { value: make(Range, { low: 1 }) }),
      new Reading(),
    ],
  },
  'inline-rest': {
    options: { mappings: [mapping(Order, { fields: { id: t.int, rest: { type: t.record(Number), inline: true } } })] },
    type: Order,
    value: make(Order, { id: 1, rest: { width: 2, height: 3 } }),
  },
  'units-adjacent': units('adjacent'),
  'units-wrapper-object': units('wrapper-object'),
  'units-wrapper-array': units('wrapper-array'),
  'several-tags-property': severalTags('property'),
  'several-tags-adjacent': severalTags('adjacent'),
  'several-tags-wrapper-object': severalTags('wrapper-object'),
  'several-tags-wrapper-array': severalTags('wrapper-array'),
  'identity-dotnet': staff(),
  'ref-generated': route(true),
  'ref-own-field': route('id'),
  'long-numbers': listed([
    [[t.bigint({ as: 'number' })], [9007199254740992n, 9007199254740993n, -(10n ** 40n) - 1n]],
    [[t.decimal({ as: 'number' })], ['0.10000000000000000001', '1.50', '1e400']],
    [[t.union(Number, t.bigint({ as: 'number' }))], [1, 9007199254740993n]],
    [t.map(BigInt, t.bigint({ as: 'number' })), new Map([[9007199254740993n, 9007199254740995n]])],
  ]),
  days: listed([
    [day, new Date('1950-05-17T00:00:00Z')],
    [t.map(day, Number), new Map([[new Date('2024-02-29T00:00:00Z'), 1]])],
  ]),
};
