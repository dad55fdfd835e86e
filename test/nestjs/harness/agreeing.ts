// Classes that are validated throughout, with a `@Field` on every validated property or on none, and requests for them.
import { Body, Get, Param, Post, Query, type Type as NestType } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import * as is from 'class-validator';
import { Field, t, type TypeRef } from 'polymapper';
import type { Declaration } from './classes';
import { taking } from './controllers';
import type { Request } from './requests';

enum Size {
  Small = 'small',
  Large = 'large',
}

export function agreeingControllers(declaration: Declaration, record: (...args: unknown[]) => void): NestType[] {
  const F = (type: TypeRef): PropertyDecorator => (declaration === 'every @Field' ? (Field(type) as any) : () => {});
  const trim = ({ value }: { value: unknown }) => (typeof value === 'string' ? value.trim() : value);

  class Line {
    @F(String) @is.IsString({ message: 'Give a SKU' }) @is.Length(2, 8) sku!: string;
    @F(t.int) @is.IsInt() @is.Min(1, { message: 'At least $constraint1, not $value' }) count!: number;
  }

  class Order {
    @F(String) @Transform(trim) @is.IsString({ message: 'Give a name' }) @is.IsNotEmpty() name!: string;
    @F(t.enum(Size)) @is.IsEnum(Size) size: Size = Size.Small;
    @F(Boolean) @is.IsOptional() @is.IsBoolean() gift?: boolean;
    @F(Number) @is.IsOptional() @Type(() => Number) @is.IsNumber() tip?: number;
    @F(Date) @is.IsOptional() @Type(() => Date) @is.IsDate() due?: Date;
    @F(Date) @is.IsOptional() @Transform(({ value }) => value && new Date(`${value}T00:00Z`)) @is.IsDate() day?: any;
    @F([String]) @is.IsOptional() @is.IsArray() @is.IsString({ each: true }) notes?: string[];
    @F(String) @is.ValidateIf(({ gift }) => gift === true) @is.IsString() card?: string;
    @F(String) @is.IsString({ groups: ['admin'] }) @is.IsOptional({ groups: ['admin'] }) role: string = 'guest';
    @F(Line) @is.IsOptional() @is.IsObject() @is.ValidateNested() @Type(() => Line) first?: Line;
    @F([Line]) @is.IsOptional() @is.IsArray() @is.ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
  }

  class Filter {
    @F(t.int) @Type(() => Number) @is.IsInt() @is.Min(1) page: number = 1;
    @F(Boolean) @is.IsOptional() @Transform(({ value }) => value === 'true') @is.IsBoolean() open?: any;
    @F(t.int)
    @is.IsOptional()
    @Transform(({ value }) => parseInt(value))
    @is.IsInt({ message: 'Count' })
    limit?: number;
    @F([String])
    @is.IsOptional()
    @Transform(({ value }) => String(value).split(','))
    @is.IsString({ each: true })
    tag?: any;
    @F(t.enum(Size)) @is.IsOptional() @is.IsEnum(Size) size?: Size;
  }

  class Place {
    @F(String) @is.IsUUID() shop!: string;
    @F(t.int) @Type(() => Number) @is.IsInt() shelf!: number;
  }

  return [
    taking('orders', Order, Post, Body(), record),
    taking('orders', Filter, Get, Query(), record),
    taking('shops/:shop/:shelf', Place, Get, Param(), record),
  ];
}

const LINE = { sku: 'ab', count: 1 };
const VALUES: Record<string, unknown[]> = {
  name: [' Ann ', '', '  ', null, 12, ['a'], undefined],
  size: ['large', 'huge', null, 1],
  gift: [true, false, null, 'yes', 0],
  tip: [1.5, '2', 'x', null],
  due: ['2026-03-04T10:30:00Z', 'never', null],
  day: ['2026-03-04', 'never'],
  notes: [['a'], [], 'a', [1], null],
  role: ['root'],
  first: [LINE, {}, { sku: 1, count: 0.5 }, { ...LINE, other: 1 }, 'a', [{}], null],
  lines: [[LINE, LINE], [LINE, { count: 0 }], [1, {}, null], LINE, 'a'],
  other: [1],
};
const SHOP = '123e4567-e89b-42d3-a456-426614174000';

/** The manual lists these: under implicit conversion the mapper coerces, which differs for booleans and for items. */
export function isCoercedOtherwise({ body }: Request): boolean {
  const { gift, notes } = (body ?? {}) as { gift?: unknown; notes?: unknown };
  return gift === 'yes' || gift === 0 || (Array.isArray(notes) && notes[0] === 1);
}

export const AGREEING_REQUESTS: Request[] = [
  ...Object.entries(VALUES).flatMap(([key, values]) =>
    // Each value alone, and beside another that fails.
    values.flatMap((value) =>
      [{ name: 'Ann' }, { size: 'x' }].map((rest) => ({ path: '/orders', body: { ...rest, [key]: value } })),
    ),
  ),
  ...[{}, [], [{ name: 'Ann' }]].map((body) => ({ path: '/orders', body })),
  ...[
    '',
    'page=2',
    'page=0',
    'page=x',
    'open=true',
    'open=false',
    'open=1',
    'limit=5x',
    'limit=x',
    'tag=a,b',
    'tag=a&tag=b',
    'size=large',
    'size=x&page=x&other=1',
  ].map((query) => ({ path: `/orders?${query}` })),
  ...[`${SHOP}/3`, `${SHOP}/x`, `${SHOP}/1.5`, 'x/3', 'x/x'].map((rest) => ({ path: `/shops/${rest}` })),
];
