import { Field, mapping, t } from 'polymapper';
import { issuesOf, make, messageOf, newMapper } from '../support';

class Bill {
  @Field(t.decimal({ as: 'number' })) price = '1.50';
  @Field(Number) weight = 1.5;
  @Field([t.bigint({ as: 'number' })]) ids = [9007199254740992n, 9007199254740993n];
  @Field(t.bigint({ as: 'number' })) id = 1234567890123456789n;
}
const keys = '"price":1.50,"weight":1.5,"ids":[9007199254740992,9007199254740993]';
const json = `{${keys},"id":1234567890123456789}`;
const writing = (change: (json: any) => unknown) =>
  newMapper({ mappings: [mapping(Bill, { adapter: { write: (bill, c) => change(c.writeDefault(bill)) } })] });

describe('an adapter that writes bare long numbers', () => {
  test('is handed plain JSON', () => {
    const change = jest.fn((plain) => plain);
    expect(writing(change).toJson(new Bill())).toBe(json);
    expect(change.mock.calls[0][0]).toStrictEqual(JSON.parse(json));
  });

  test.each<[string, (json: any) => unknown, string]>([
    ['wraps', (plain) => [plain], `[${json}]`],
    ['spreads', (plain) => ({ ...plain, ratio: 1.5 }), `${json.slice(0, -1)},"ratio":1.5}`],
    ['renames', ({ id, price }) => ({ n: id, price }), '{"n":1234567890123456789,"price":1.50}'],
    ['drops', ({ id: _id, ...rest }) => rest, `{${keys}}`],
    ['quotes', ({ id }) => String(id), '"1234567890123456789"'],
    ['stringifies', (plain) => JSON.stringify(plain), JSON.stringify(json)],
  ])('keeps the digits when it %s them', (_name, change, expected) => {
    expect(writing(change).toJson(new Bill())).toBe(expected);
  });

  test('keeps the digits of a clone', () => {
    expect(writing(structuredClone).toJson(make(Bill, { ids: [] }))).toBe(json.replace(/\[.*\]/, '[]'));
  });

  test.each<[string, (json: any) => unknown]>([
    ['reorders two that share a double', ({ ids }) => [...ids].reverse()],
    ['encodes them', (plain) => btoa(JSON.stringify(plain))],
    ['puts one in a sentence', (plain) => ({ ...plain, label: `bill ${plain.id}` })],
  ])('gets an issue when it %s', (_name, change) => {
    expect(messageOf(() => writing(change).toJson(new Bill()))).toContain('cannot be traced');
  });

  test('gets an issue when its wire type would round them', () => {
    const type = t.custom(Number, {
      read: BigInt,
      write: (id, c) => c.write(id, t.bigint({ as: 'number' })) as number,
    });
    expect(newMapper().toJson(5n, type)).toBe('5');
    expect(issuesOf(() => newMapper().toJson(9007199254740993n, type))).toEqual(['type']);
  });
});

test('a union gives a number that a double would round to the member that keeps it', () => {
  const type = [t.union(Number, t.bigint({ as: 'number' }))] as const;
  expect(newMapper().fromJson('[9007199254740993,1.50,7]', type)).toEqual([9007199254740993n, 1.5, 7]);
  expect(newMapper().fromJson('0.10000000000000000001', t.union(Number, t.decimal()))).toBe('0.10000000000000000001');
});
