// A bank account that is rebuilt from its events. The classes describe today's events; `upgrade` reads the older ones.
//   Version 1: opened { name }, and moved { amount }, which is negative for a withdrawal.
//   Version 2: `name` is renamed `owner`, and the tag `moved` is split into `deposited` and `withdrawn`.
//   Version 3: `amount`, as in "12.50 EUR", is split into `cents` and `currency`.
// An upgrade sees unchecked JSON. It returns what it does not recognize as it is, for the mapper to report.
import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';

const isObject = (json: unknown): json is Record<string, unknown> => typeof json === 'object' && json !== null;

function splitMoved(json: unknown): unknown {
  if (!isObject(json) || json.type !== 'moved' || typeof json.amount !== 'string') return json;
  return json.amount.startsWith('-')
    ? { ...json, type: 'withdrawn', amount: json.amount.slice(1) }
    : { ...json, type: 'deposited' };
}

function renameOwner(json: unknown): unknown {
  if (!isObject(json) || !('name' in json)) return json;
  const { name, ...rest } = json;
  return { owner: name, ...rest };
}

function splitAmount(json: unknown): unknown {
  if (!isObject(json)) return json;
  const { amount, ...rest } = json;
  const parts = typeof amount === 'string' && /^(\d+)\.(\d\d) ([A-Z]{3})$/.exec(amount);
  return parts ? { ...rest, cents: Number(parts[1] + parts[2]), currency: parts[3] } : json;
}

/** The base's upgrade runs before the subtype is chosen, so it may change the tag. The subtype's own runs next. */
@Polymorphic('type')
@Mapped({ upgrade: splitMoved })
export abstract class AccountEvent {
  @Field(Date) at!: Date;

  abstract applyTo(account: Account): void;
}

@SubType('opened')
@Mapped({ upgrade: renameOwner })
export class Opened extends AccountEvent {
  @Field(String) owner!: string;

  applyTo(account: Account): void {
    account.owner = this.owner;
  }
}

@SubType('deposited')
@Mapped({ upgrade: splitAmount })
export class Deposited extends AccountEvent {
  @Field(t.int) cents!: number;
  @Field(String) currency!: string;

  applyTo(account: Account): void {
    account.add(this.cents, this.currency);
  }
}

@SubType('withdrawn')
@Mapped({ upgrade: splitAmount })
export class Withdrawn extends AccountEvent {
  @Field(t.int) cents!: number;
  @Field(String) currency!: string;

  applyTo(account: Account): void {
    account.add(-this.cents, this.currency);
  }
}

export class Account {
  owner?: string;
  /** In cents, by currency. */
  readonly balances = new Map<string, number>();

  add(cents: number, currency: string): void {
    this.balances.set(currency, (this.balances.get(currency) ?? 0) + cents);
  }
}
