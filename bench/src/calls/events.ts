// The order events that the `calls` part maps. They hold no dates, because the peers would not build any.
export interface PlainLine {
  sku: string;
  quantity: number;
  price: number;
}

interface PlainOrder {
  id: string;
  customer: string;
  total: number;
  paid: boolean;
  lines: PlainLine[];
}

export type PlainEvent =
  | ({ type: 'placed'; currency: string } & PlainOrder)
  | ({ type: 'shipped'; carrier: string } & PlainOrder)
  | ({ type: 'refunded'; refund: number } & PlainOrder);

export type Size = 'one' | 'list';

/** A contender's functions for one event or for a list. The writers are given what the same contender has read. */
export interface Calls {
  fromPlain(plain: unknown): unknown;
  toPlain(value: unknown): unknown;
  fromJson(text: string): unknown;
  toJson(value: unknown): string;
}

function eventOf(index: number): PlainEvent {
  const order: PlainOrder = {
    id: `order-${100_000 + index}`,
    customer: `customer-${index % 500}`,
    total: 44.5 + (index % 90),
    paid: index % 4 !== 3,
    lines: [
      { sku: `book-${index % 70}`, quantity: 2, price: 12.5 },
      { sku: `lamp-${index % 30}`, quantity: 1, price: 19.5 + (index % 90) },
    ],
  };
  if (index % 3 === 0) return { type: 'placed', ...order, currency: 'EUR' };
  if (index % 3 === 1) return { type: 'shipped', ...order, carrier: 'post' };
  return { type: 'refunded', ...order, refund: 12.5 };
}

export function textOf(size: Size): string {
  return JSON.stringify(size === 'one' ? eventOf(0) : Array.from({ length: 6000 }, (_, index) => eventOf(index)));
}
