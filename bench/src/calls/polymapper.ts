import { Field, Mapper, Polymorphic, SubType, type TypeRef } from '../../..';
import type { Calls, Size } from './events';

export class Line {
  @Field(String) sku!: string;
  @Field(Number) quantity!: number;
  @Field(Number) price!: number;
}

@Polymorphic('type')
export abstract class OrderEvent {
  @Field(String) id!: string;
  @Field(String) customer!: string;
  @Field(Number) total!: number;
  @Field(Boolean) paid!: boolean;
  @Field([Line]) lines!: Line[];
}

@SubType('placed')
export class Placed extends OrderEvent {
  @Field(String) currency!: string;
}

@SubType('shipped')
export class Shipped extends OrderEvent {
  @Field(String) carrier!: string;
}

@SubType('refunded')
export class Refunded extends OrderEvent {
  @Field(Number) refund!: number;
}

/** The mapper's policy for undeclared properties. */
export type Policy = 'ignore' | 'default';

export function polymapper(size: Size, policy: Policy): { typed: Calls; untyped: Calls } {
  const mapper = new Mapper(policy === 'ignore' ? { undeclared: 'ignore' } : {});
  const type: TypeRef = size === 'one' ? OrderEvent : [OrderEvent];
  const typed: Calls = {
    fromPlain: (plain) => mapper.fromPlain(plain, type),
    toPlain: (value) => mapper.toPlain(value, type),
    fromJson: (text) => mapper.fromJson(text, type),
    toJson: (value) => mapper.toJson(value, type),
  };
  return {
    typed,
    untyped: { ...typed, toPlain: (value) => mapper.toPlain(value), toJson: (value) => mapper.toJson(value) },
  };
}
