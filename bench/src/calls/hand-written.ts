// Reading checks every field and builds the same instances as the mapper. Writing trusts the instances and copies them.
import type { Calls, PlainEvent, PlainLine, Size } from './events';
import { Line, type OrderEvent, Placed, Refunded, Shipped } from './polymapper';

function fail(expected: string): never {
  throw new TypeError(`expected ${expected}`);
}

const string = (value: unknown): string => (typeof value === 'string' ? value : fail('a string'));
const number = (value: unknown): number => (typeof value === 'number' ? value : fail('a number'));
const boolean = (value: unknown): boolean => (typeof value === 'boolean' ? value : fail('a boolean'));
const array = (value: unknown): unknown[] => (Array.isArray(value) ? value : fail('an array'));
const object = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : fail('an object');

function readLine(value: unknown): Line {
  const plain = object(value);
  const line = new Line();
  line.sku = string(plain.sku);
  line.quantity = number(plain.quantity);
  line.price = number(plain.price);
  return line;
}

function readOrder<T extends OrderEvent>(event: T, plain: Record<string, unknown>): T {
  event.id = string(plain.id);
  event.customer = string(plain.customer);
  event.total = number(plain.total);
  event.paid = boolean(plain.paid);
  event.lines = array(plain.lines).map(readLine);
  return event;
}

function readEvent(value: unknown): OrderEvent {
  const plain = object(value);
  switch (plain.type) {
    case 'placed': {
      const event = readOrder(new Placed(), plain);
      event.currency = string(plain.currency);
      return event;
    }
    case 'shipped': {
      const event = readOrder(new Shipped(), plain);
      event.carrier = string(plain.carrier);
      return event;
    }
    case 'refunded': {
      const event = readOrder(new Refunded(), plain);
      event.refund = number(plain.refund);
      return event;
    }
    default:
      return fail('a known type');
  }
}

const writeLine = ({ sku, quantity, price }: Line): PlainLine => ({ sku, quantity, price });

function writeEvent(event: OrderEvent): PlainEvent {
  const { id, customer, total, paid } = event;
  const lines = event.lines.map(writeLine);
  if (event instanceof Placed) return { type: 'placed', id, customer, total, paid, lines, currency: event.currency };
  if (event instanceof Shipped) return { type: 'shipped', id, customer, total, paid, lines, carrier: event.carrier };
  if (event instanceof Refunded) return { type: 'refunded', id, customer, total, paid, lines, refund: event.refund };
  return fail('a known class');
}

export function handWritten(size: Size): Calls {
  const fromPlain = size === 'one' ? readEvent : (plain: unknown) => array(plain).map(readEvent);
  const toPlain: Calls['toPlain'] =
    size === 'one' ? (writeEvent as Calls['toPlain']) : (events) => (events as OrderEvent[]).map(writeEvent);
  return {
    fromPlain,
    toPlain,
    fromJson: (text) => fromPlain(JSON.parse(text)),
    toJson: (value) => JSON.stringify(toPlain(value)),
  };
}
