import { Field, mapping, t } from 'polymapper';
import { collect, issuesOf, make, messageOf, newMapper } from '../support';

const mapper = newMapper();
class Order {
  @Field(t.bigint({ as: 'number' })) id!: bigint;
  @Field(t.decimal({ as: 'number' })) price!: string;
  @Field(Number, { optional: true }) weight?: number;
}
const json = '{"id":9007199254740993,"price":12345678901234567890.10}';
const order = make(Order, { id: 9007199254740993n, price: '12345678901234567890.10' });

test('every digit is read, and written back bare', () => {
  expect(mapper.fromJson(json, Order)).toStrictEqual(order);
  expect(mapper.toJson(order)).toBe(json);
  expect(mapper.toJson(order, { indent: 1 })).toBe('{\n "id": 9007199254740993,\n "price": 12345678901234567890.10\n}');
});

test('in streams too', async () => {
  expect(await collect(mapper.readStream([`${json}\n`], Order))).toStrictEqual([order]);
  expect(await collect(mapper.readStream([...`[${json}]`], Order, { format: 'array' }))).toStrictEqual([order]);
  expect(await collect(mapper.writeStream([order]))).toEqual([`${json}\n`]);
});

test('numbers that round to one double stay apart', () => {
  expect(mapper.fromJson('[9007199254740992,9007199254740993]', [BigInt])).toEqual([2n ** 53n, 2n ** 53n + 1n]);
  expect(mapper.fromJson('{"a":1.0,"b":1.00,"a":1E+0}', t.record(t.decimal()))).toEqual({ a: '1E+0', b: '1.00' });
});

test('the other fields behave as usual', () => {
  const read = mapper.fromJson('{"id":1,"price":2,"weight":0.10,"note":"\\"1.0\\"","extra":[9007199254740993]}', Order);
  expect(read).toStrictEqual(make(Order, { id: 1n, price: '2', weight: 0.1, note: '"1.0"', extra: [2 ** 53] }));
});

test.each([
  ['1e3', 1000n],
  ['-12.50e1', -125n],
  ['0.0', 0n],
  ['1e400', 10n ** 400n],
])('%s is a whole number', (text, value) => {
  expect(mapper.fromJson(text, BigInt)).toBe(value);
});

test('a fraction that a double would hide is refused', () => {
  expect(issuesOf(() => mapper.fromJson('1.0000000000000000001', BigInt))).toEqual(['type']);
});

test('fromPlain refuses a number that has lost digits', () => {
  expect(mapper.fromPlain({ id: 5, price: 0.25 }, Order)).toMatchObject({ id: 5n, price: '0.25' });
  expect(issuesOf(() => mapper.fromPlain({ id: 2 ** 53, price: NaN }, Order))).toEqual(['type at id', 'type at price']);
});

test('toPlain refuses digits that a double cannot hold', () => {
  expect(mapper.toPlain(make(Order, { id: 5n, price: '12.50' }))).toEqual({ id: 5, price: 12.5 });
  expect(issuesOf(() => mapper.toPlain(order))).toEqual(['type at id', 'type at price']);
  expect(issuesOf(() => mapper.toPlain('0.10000000000000000001', t.decimal({ as: 'number' })))).toEqual(['type']);
});

test('coerce keeps the digits of a number that it turns into a string', () => {
  expect(newMapper({ coerce: true }).fromJson('[9007199254740993,1.10]', [String])).toEqual([
    '9007199254740993',
    '1.10',
  ]);
});

test('a map keeps long keys', () => {
  const type = t.map(t.bigint({ as: 'number' }), Number);
  expect(mapper.toJson(mapper.fromJson('{"9007199254740993":1}', type), type)).toBe('{"9007199254740993":1}');
});

describe('behind an adapter that moves them', () => {
  const unwrapped = (type: any) =>
    t.custom(t.json, {
      read: (wire: any, context) => context.read(wire.inner, type),
      write: (value, context) => ({ inner: context.write(value, type) }),
    });

  test('the digits are still found, and still written bare', () => {
    const text = `[{"inner":${json}},{"inner":${json.replace('993', '992')}}]`;
    const type = [unwrapped(Order)] as const;
    expect(mapper.toJson(mapper.fromJson(text, type), type)).toBe(text);
  });

  test("a number that takes another's place keeps its own digits", () => {
    const upgraded = t.custom(t.json, {
      read: (wire: any, context) => context.read({ id: wire.longId }, t.record(BigInt)),
      write: () => null,
    });
    expect(mapper.fromJson('{"id":1,"longId":9007199254740993}', upgraded)).toEqual({ id: 9007199254740993n });
  });

  test('a number that cannot be traced is refused, not guessed', () => {
    const text = '{"inner":9007199254740993,"other":9007199254740992}';
    expect(messageOf(() => mapper.fromJson(text, unwrapped(BigInt)))).toContain('cannot be traced');
  });

  test("JSON inside a string gives its own digits, never a sibling's", () => {
    const embedded = t.custom(String, {
      read: (text, context) => context.read(JSON.parse(text), t.record(BigInt)),
      write: () => '',
    });
    const text = '[1234567890123456789,"{\\"id\\":1234567890123456790}"]';
    expect(mapper.fromJson(text, t.tuple([BigInt, embedded]))).toEqual([
      1234567890123456789n,
      { id: 1234567890123456790n },
    ]);
  });

  test('JSON inside a string has them bare too', () => {
    const embedded = t.custom(String, {
      read: (text, context) => context.read(JSON.parse(text), Order),
      write: (value, context) => JSON.stringify(context.write(value)),
    });
    expect(mapper.toJson(order, embedded)).toBe(JSON.stringify(json));
    const beside = `[9007199254740992,${JSON.stringify(json)}]`;
    expect(mapper.fromJson(beside, t.tuple([BigInt, embedded]))).toStrictEqual([2n ** 53n, order]);
  });

  test('a part is told from the object around it, which has the same keys', () => {
    const text = `{"id":9007199254740992,"price":12345678901234567890.11,"inner":${json}}`;
    expect(mapper.fromJson(text, unwrapped(Order))).toStrictEqual(order);
  });

  test('a number may take the place of a string', () => {
    const read = (wire: any, context: any) => context.readDefault({ id: 1, price: wire.amount });
    const adapted = newMapper({ mappings: [mapping(Order, { adapter: { read } })] });
    expect(adapted.fromJson('{"price":"old","amount":1.50}', Order).price).toBe('1.50');
  });
});

test('1,000 digits are the limit, in both directions', () => {
  const most = '9'.repeat(1000);
  expect(mapper.fromJson(`-${most}`, BigInt)).toBe(-BigInt(most));
  for (const text of [`${most}9`, `"${most}9"`, '1e1000'])
    expect(issuesOf(() => mapper.fromJson(text, BigInt))).toEqual(['limit']);
  expect(issuesOf(() => mapper.fromJson(`0.${most}`, t.decimal()))).toEqual(['limit']);
  expect(issuesOf(() => mapper.toJson([10n ** 1000n, `${most}9`], t.tuple([BigInt, t.decimal()])))).toEqual([
    'limit at 0',
    'limit at 1',
  ]);
});

test('a key and its alias must agree in every digit', () => {
  class Row {
    @Field(t.union(BigInt, [BigInt]), { aliases: ['ID'] }) id!: bigint | bigint[];
  }
  for (const wrap of [(digits: string) => digits, (digits: string) => `[${digits}]`]) {
    const read = (other: string) => mapper.fromJson(`{"id":${wrap('9007199254740993')},"ID":${wrap(other)}}`, Row);
    expect(issuesOf(() => read('9007199254740992'))).toEqual(['ambiguous at ID']);
    expect([read('9007199254740993.0').id].flat()).toEqual([9007199254740993n]);
  }
});
