import { ApiHideProperty, ApiProperty, getSchemaPath } from '@nestjs/swagger';
import { IsOptional, MaxLength } from 'class-validator';
import { Field, Polymorphic, SubType, t } from 'polymapper';

export enum Network {
  Visa = 'visa',
  Amex = 'amex',
}

export class Chip {
  serial!: string;
}

export class Vault {
  shelf!: number;
}

@Polymorphic('kind')
export abstract class Method {
  /** What the customer calls it. */
  @Field(String) @IsOptional() label?: string;
}

@SubType('card')
export class Card extends Method {
  /** The last digits. */
  @Field(String) @MaxLength(4) last4!: string;
  network!: Network;
  limits?: { daily: number }[];
  @ApiProperty({ type: () => Chip }) chip!: object;
  @ApiProperty({ oneOf: [{ type: 'string' }, { type: 'integer' }] }) branch!: string | number;
  @ApiHideProperty() @Field(Vault, { optional: true }) vault?: Vault;
  @ApiHideProperty() attempts = 0;

  @Field(String) get masked(): string {
    return `****${this.last4}`;
  }
}

@SubType('cash')
export class Cash extends Method {
  @ApiHideProperty() @Field(String) kind!: string;
  @ApiHideProperty() @Field(Number) till = 1;
}

export class Order {
  @Field(Date) placed!: Date;
  @Field(Number, { aliases: ['gratuity'] }) @IsOptional() tip?: number;
  @Field(Method) method!: Method;
  @ApiProperty({ oneOf: [{ $ref: getSchemaPath(Cash) }] }) @Field(Method) refund!: Method;
}

export class Book {
  @Field(String) title!: string;
  @Field(Number, { only: 'fromJson' }) cost!: number;
}

export class Page<Item> {
  @ApiProperty({ type: [Object], description: 'At most twenty.' }) @Field([t.param()]) items!: Item[];
}
