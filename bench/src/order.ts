// One order with five lines, and ordinary rules for it.
import { Type } from 'class-transformer';
import {
  ArrayMinSize,
  IsBoolean,
  IsDate,
  IsIn,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  Length,
  Matches,
  Min,
  ValidateNested,
} from 'class-validator';
import { z } from 'zod';
import { Field, t, type TypeRef } from '../..';

export const PIPE_OPTIONS = { whitelist: true, transform: true };
const EMAIL = /^[^@\s]+@[^@\s]+\.[a-z]+$/;
const CURRENCIES = ['EUR', 'USD'] as const;

export const ORDER = {
  email: 'ann@example.com',
  currency: 'EUR',
  placedAt: '2026-03-04T10:30:00.000Z',
  isGift: false,
  note: 'Leave it at the door',
  address: { street: 'Storgata 1', city: 'Oslo', postCode: '0155' },
  lines: Array.from({ length: 5 }, (_, index) => ({ sku: `SKU-${index}`, quantity: index + 1, price: 9.5 + index })),
};

/** The same classes, with or without `@Field`. */
export function orderClass(isDeclared: boolean) {
  const field = (type: TypeRef): PropertyDecorator =>
    isDeclared ? (Field(type) as PropertyDecorator) : () => undefined;
  class Address {
    @field(String) @IsString() @Length(1, 100) street!: string;
    @field(String) @IsString() @Length(1, 100) city!: string;
    @field(String) @Matches(/^\d{4}$/) postCode!: string;
  }
  class Line {
    @field(String) @IsString() @Length(1, 20) sku!: string;
    @field(t.int) @IsInt() @Min(1) quantity!: number;
    @field(Number) @IsNumber() @Min(0) price!: number;
  }
  class Order {
    @field(String) @Matches(EMAIL) email!: string;
    @field(String) @IsIn(CURRENCIES) currency!: string;
    @field(Date) @Type(() => Date) @IsDate() placedAt!: Date;
    @field(Boolean) @IsBoolean() isGift!: boolean;
    @field(String) @IsOptional() @IsString() note?: string;
    @field(Address) @Type(() => Address) @ValidateNested() address!: Address;
    @field([Line]) @Type(() => Line) @ArrayMinSize(1) @ValidateNested({ each: true }) lines!: Line[];
  }
  return Order;
}

export function orderSchema(date: z.ZodType): z.ZodType {
  const text = (most: number) => z.string().min(1).max(most);
  return z.object({
    email: z.string().regex(EMAIL),
    currency: z.enum(CURRENCIES),
    placedAt: date,
    isGift: z.boolean(),
    note: z.string().optional(),
    address: z.object({ street: text(100), city: text(100), postCode: z.string().regex(/^\d{4}$/) }),
    lines: z.array(z.object({ sku: text(20), quantity: z.int().min(1), price: z.number().min(0) })).min(1),
  });
}
