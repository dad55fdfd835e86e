// Classes that are the same in every model.
import { ObjectId } from 'bson';
import Decimal from 'decimal.js';
import { Field } from 'polymapper';

/** Its text says all that it holds. */
export class Sku {
  constructor(readonly code = '') {}
  static parse = (text: string) => new Sku(text);
  toJSON() {
    return this.code;
  }
}

/** Its text leaves a property out. */
export class Mailbox {
  constructor(
    readonly email = '',
    readonly displayName = '',
  ) {}
  static from = (text: string) => new Mailbox(text);
  toJSON() {
    return this.email;
  }
}

/** Its text is rounded. */
export class Price {
  constructor(readonly amount = 0) {}
  static parse = (text: string) => new Price(Number(text));
  toJSON() {
    return this.amount.toFixed(2);
  }
}

export const isValueType = (value: unknown) =>
  [Decimal, ObjectId, Sku, Mailbox, Price].some((type) => value instanceof type);

/** The base of the value classes, which are written as their one field. */
export class Bare {}

/** Its hidden field is no property, so a spread or a clone lacks it. */
export class Vault {
  @Field(String, { groups: ['admin'], optional: true }) #pin?: string;
  get pin() {
    return this.#pin;
  }
  set pin(pin) {
    this.#pin = pin;
  }
}
