// Each operation is compiled once. Writing uses `parseOrThrow` too, because `encodeOrThrow` trusts its input's types.
import * as S from 'sury';
import type { Calls, Size } from './events';

const order = {
  id: S.string,
  customer: S.string,
  total: S.number,
  paid: S.boolean,
  lines: S.array(S.schema({ sku: S.string, quantity: S.number, price: S.number })),
};
const event = S.union([
  S.schema({ type: 'placed', ...order, currency: S.string }),
  S.schema({ type: 'shipped', ...order, carrier: S.string }),
  S.schema({ type: 'refunded', ...order, refund: S.number }),
]);

export function sury(size: Size): Calls {
  const schema: S.Schema<unknown, unknown> = size === 'one' ? event : S.array(event);
  const copy = S.parseOrThrow(schema);
  return {
    fromPlain: copy,
    toPlain: copy,
    fromJson: S.parseOrThrow(S.jsonString, schema),
    toJson: S.parseOrThrow(schema, S.jsonString),
  };
}
