import Big from 'big.js';
import { Decimal128, ObjectId } from 'bson';
import dayjs, { type Dayjs } from 'dayjs';
import Decimal from 'decimal.js';
import { DateTime, Duration } from 'luxon';
import { Field, t } from 'polymapper';
import { validatorOf } from '../ajv';
import { errorOf, expectRoundTrip, issuesOf, make, messageOf, newMapper } from '../support';

const mapper = newMapper();
const hex = '507f1f77bcf86cd799439011';

describe('a value type', () => {
  class Payment {
    @Field(ObjectId) id!: ObjectId;
    @Field(Decimal) amount!: Decimal;
    @Field(t.nullable(Duration)) term!: Duration | null;
  }
  const json = `{"id":"${hex}","amount":"12345678901234567890.1","term":"P1M"}`;

  test('is its text, both ways, and passes its schema', () => {
    const [id, amount] = [new ObjectId(hex), new Decimal('12345678901234567890.1')];
    expectRoundTrip(mapper, Payment, json, make(Payment, { id, amount, term: Duration.fromISO('P1M') }));
    for (const direction of ['fromJson', 'toJson'] as const) {
      const isValid = validatorOf(mapper.jsonSchema(Payment, { direction }), 'draft-2020-12');
      expect([isValid(JSON.parse(json)), isValid({ ...JSON.parse(json), amount: {} })]).toEqual([true, false]);
    }
  });

  test.each(['utc', 'Asia/Kolkata', 'local'])('keeps its instant in the zone %s', (zone) => {
    const time = DateTime.fromMillis(1e12, { zone });
    expect(mapper.toPlain(time, DateTime)).toBe(time.toISO());
    expect(mapper.fromPlain(time.toISO(), DateTime).toMillis()).toBe(1e12);
  });

  test('takes a JSON number by its digits, if it keeps that number', () => {
    expect(String(mapper.fromJson('0.10000000000000000001', Decimal))).toBe('0.10000000000000000001');
    expect(issuesOf(() => mapper.fromJson('[2020,5]', t.tuple([DateTime, ObjectId])))).toEqual([
      'type at 0',
      'type at 1',
    ]);
  });

  test.each<[any, unknown]>([
    [Decimal, 'abc'],
    [DateTime, 'yesterday'],
    [ObjectId, 'short'],
    [ObjectId, {}],
    [ObjectId, { buffer: 'AA==' }],
    [ObjectId, { other: 1 }],
    [Decimal, null],
    [Decimal, true],
  ])('%p refuses %j, and works as before afterwards', (type, bad) => {
    expect(issuesOf(() => mapper.fromPlain([bad], [type]))).toEqual(['type at 0']);
    expect(mapper.toJson(mapper.fromJson(json, Payment))).toBe(json);
  });

  test('is not written when it is invalid', () => {
    expect(issuesOf(() => mapper.toJson(DateTime.invalid('no reason'), DateTime))).toEqual(['type']);
  });

  test('passes through fromPlain as it is', () => {
    const amount = new Decimal(1);
    expect(mapper.fromPlain([amount], [t.union(Boolean, Decimal)])[0]).toBe(amount);
  });

  test('serves as a key and as a member of a union', () => {
    class Other {}
    expectRoundTrip(mapper, t.map(ObjectId, Number), `{"${hex}":1}`, new Map([[new ObjectId(hex), 1]]));
    expectRoundTrip(mapper, [t.union(Decimal, Other)], '["1.5",{}]', [new Decimal(1.5), new Other()]);
  });

  test('with no declared type changes nothing for the plain objects after it', () => {
    expect(JSON.stringify(mapper.toPlain([new Decimal(1), { a: 1 }]))).toBe('["1",{"a":1}]');
  });
});

describe('a class whose text does not read back', () => {
  class Money {
    constructor(
      public amount = 0,
      public currency = 'EUR',
    ) {}
    toJSON() {
      return `${this.amount} ${this.currency}`;
    }
  }
  class Status {
    code = 'ok';
    toJSON() {
      return this.code;
    }
  }

  test('is mapped by its properties', () => {
    expectRoundTrip(mapper, Money, '{"amount":5,"currency":"USD"}', new Money(5, 'USD'));
    expectRoundTrip(mapper, Status, '{"code":"ok"}', new Status());
    expect(issuesOf(() => mapper.fromJson('["5 USD","bad"]', t.tuple([Money, Status])))).toEqual([
      'type at 0',
      'type at 1',
    ]);
  });

  test('is never written as its internals, or as {}', () => {
    class Moment {
      _d = new Date(5);
      toJSON() {
        return this._d.toISOString();
      }
    }
    class Sealed {
      #value = 1;
      get value() {
        return this.#value;
      }
    }
    for (const value of [new Moment(), new Sealed(), /a/]) {
      expect(messageOf(() => mapper.toJson(value, value.constructor))).toContain('t.custom(String');
    }
  });
});

test('a Buffer is base64, and is read as a Buffer', () => {
  expectRoundTrip(mapper, Buffer, '"aGk="', Buffer.from('hi'));
  expect(mapper.fromJson('{"0":104,"1":105}', Buffer)).toStrictEqual(Buffer.from('hi'));
});

test('a Date from fake timers is a Date, and follows the dates option', () => {
  jest.useFakeTimers({ now: 5 });
  class Event {
    @Field(Date) at = new Date();
  }
  const event = new Event();
  const check = () => {
    expectRoundTrip(newMapper(), Event, '{"at":"1970-01-01T00:00:00.005Z"}', event);
    expect(newMapper({ dates: t.date({ format: 'epoch-ms' }) }).toJson([event, event.at])).toBe('[{"at":5},5]');
  };
  try {
    check();
  } finally {
    jest.useRealTimers();
  }
  check();
});

test('a day alone is midnight UTC, and no other time', () => {
  const day = t.date({ format: 'date' });
  expectRoundTrip(mapper, day, '"1950-05-17"', new Date('1950-05-17T00:00:00Z'));
  for (const bad of ['1990-05-17T10:00:00Z', '1990-02-30', 5, new Date(1)]) {
    expect(issuesOf(() => mapper.fromPlain(bad, day))).toEqual(['type']);
  }
  expect(issuesOf(() => mapper.toJson(new Date(1), day))).toEqual(['type']);
});

describe('a class whose text would lose something', () => {
  class Address {
    constructor(
      public email = '',
      public displayName?: string,
    ) {}
    static from(email: string) {
      return new Address(email);
    }
    toJSON() {
      return this.email;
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
  const cases: [any, string, object][] = [
    [Address, '{"email":"a@example.com","displayName":"Ann"}', new Address('a@example.com', 'Ann')],
    [Address, '"a@example.com"', new Address('a@example.com')],
    [Price, '{"amount":0.0049}', new Price(0.0049)],
    [Price, '"1.50"', new Price(1.5)],
  ];

  test.each(cases)('%p goes round as %s, which passes its schema', (type, json, value) => {
    expectRoundTrip(mapper, type, json, value);
    for (const direction of ['fromJson', 'toJson'] as const) {
      expect(validatorOf(mapper.jsonSchema(type, { direction }), 'draft-2020-12')(JSON.parse(json))).toBe(true);
    }
  });

  test('is read from any text that it can parse', () => {
    expect(mapper.fromJson('["0.0049",0.25]', [Price])).toStrictEqual([new Price(0.0049), new Price(0.25)]);
  });

  test('is refused where an allow-list would leave its properties out', () => {
    const strict = newMapper({ undeclared: 'error' });
    expect(strict.toJson(new Price(1.5), Price)).toBe('"1.50"');
    expect(messageOf(() => strict.toJson(new Price(0.0049), Price))).toContain('t.custom(String');
  });

  test('keeps what a patch does not name', () => {
    class Contact {
      @Field(Address) address = new Address('a@example.com');
    }
    expect(mapper.update(new Contact(), { address: { displayName: 'Ann' } }).address).toStrictEqual(
      new Address('a@example.com', 'Ann'),
    );
  });
});

describe('a value type in a row', () => {
  class Invoice {
    @Field(String) id!: string;
    @Field([t.decimal()]) totals!: string[];
  }
  const row = { id: new ObjectId(hex), totals: [new Decimal('12.5')] };

  test('is its text where text is declared', () => {
    const json = `{"id":"${hex}","totals":["12.5"]}`;
    expect([mapper.toJson(row, Invoice), mapper.toJson(row, t.view(Invoice))]).toEqual([json, json]);
    expect(mapper.fromPlain(row, Invoice)).toStrictEqual(make(Invoice, JSON.parse(json)));
  });

  test('is read as its text where nothing is declared', () => {
    expect(mapper.fromPlain({ ...row, _id: new ObjectId(hex) }, Invoice)).toHaveProperty('_id', hex);
  });

  test('is refused where its text does not fit, and a date is no string', () => {
    expect(issuesOf(() => mapper.toJson({ id: new Date(0), totals: [row.id] }, Invoice))).toEqual([
      'type at id',
      'type at totals.0',
    ]);
  });
});

test('a class that is only bytes, and whose toJSON gives no text, is refused with the line to write', () => {
  const price = Decimal128.fromString('12.50');
  expect(messageOf(() => mapper.toJson(price, Decimal128))).toContain('read: (text) => Decimal128.fromString(text)');
  const advised = t.custom(String, { read: (text) => Decimal128.fromString(text), write: (value) => value.toString() });
  expectRoundTrip(mapper, advised, '"12.50"', price);
});

test('a number in another base has a limit, and one in decimal digits has none', () => {
  expect(issuesOf(() => mapper.fromPlain(`0x${'f'.repeat(99_000)}`, Decimal))).toEqual(['limit']);
  expect(String(mapper.fromPlain('0xff', Decimal))).toBe('255');
  const long = `0.${'1'.repeat(2000)}`;
  expect(mapper.toPlain(mapper.fromPlain(long, Decimal), Decimal)).toBe(long);
});

test('text that the constructor reads back as another value is not used', () => {
  class Tagline {
    constructor(
      public text = '',
      public since: Date | null = null,
    ) {}
    toJSON() {
      return this.text;
    }
  }
  expect(mapper.toJson(new Tagline('a'), Tagline)).toBe('"a"');
  expect(mapper.toJson(new Tagline('a', new Date(0)), Tagline)).toBe('{"text":"a","since":"1970-01-01T00:00:00.000Z"}');
});

describe('a constructor that can also be called', () => {
  class Quote {
    @Field(Big) price!: Big;
    @Field(dayjs) expires!: Dayjs;
  }
  const json = '{"price":"0.1","expires":"2026-03-04T10:30:00.000Z"}';

  test('reads and writes the values of big.js and Day.js', () => {
    const quote = mapper.fromJson(json, Quote);
    expect(quote.price.times(3).toString()).toBe('0.3');
    expect(quote.expires.add(1, 'hour').toISOString()).toBe('2026-03-04T11:30:00.000Z');
    expect(mapper.toJson(quote)).toBe(json);
    expect(mapper.toJson(mapper.fromPlain({ ...quote }, Quote))).toBe(json);
    expect(mapper.toJson(make(Quote, { price: Big('0.1'), expires: dayjs(1772620200000) }))).toBe(json);
  });

  test('works in a list, behind a function and in a patch', () => {
    expect(mapper.fromJson('[9007199254740993.5]', [() => Big])[0].toFixed()).toBe('9007199254740993.5');
    expect(mapper.fromJson('["2026-03-04T10:30:00Z"]', [() => dayjs])[0].valueOf()).toBe(1772620200000);
    const quote = mapper.update(mapper.fromJson(json, Quote), { price: '2', expires: '2027-03-04T10:30:00Z' });
    expect(mapper.toPlain(quote)).toEqual({ price: '2', expires: '2027-03-04T10:30:00.000Z' });
  });

  test.each([['soon'], [{}], [true]])('refuses %j', (bad) => {
    const { issues } = errorOf(() => mapper.fromPlain({ price: bad, expires: bad }, Quote));
    expect(issues.map(({ path }) => path[0])).toEqual(['price', 'expires']);
  });
});
