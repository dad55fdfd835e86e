// One compiled schema checks and copies in both directions. `strict` throws if Zod cannot compile the schema.
import { z } from 'zod';
import type { Calls, Size } from './events';

const order = {
  id: z.string(),
  customer: z.string(),
  total: z.number(),
  paid: z.boolean(),
  lines: z.array(z.object({ sku: z.string(), quantity: z.number(), price: z.number() })),
};
const event = z.discriminatedUnion('type', [
  z.object({ type: z.literal('placed'), ...order, currency: z.string() }),
  z.object({ type: z.literal('shipped'), ...order, carrier: z.string() }),
  z.object({ type: z.literal('refunded'), ...order, refund: z.number() }),
]);

export function zod(size: Size): Calls {
  const schema = z.compile(size === 'one' ? event : z.array(event), { strict: true });
  return {
    fromPlain: (plain) => schema.parse(plain),
    toPlain: (value) => schema.parse(value),
    fromJson: (text) => schema.parse(JSON.parse(text)),
    toJson: (value) => JSON.stringify(schema.parse(value)),
  };
}
