import { ApiProperty } from '@nestjs/swagger';
import { IsIBAN, Matches } from 'class-validator';
import { Field, Polymorphic, SubType } from 'polymapper';

@Polymorphic('kind')
export abstract class Method {}

@SubType('card')
export class Card extends Method {
  @ApiProperty({ description: 'The last four digits of the card', example: '4242' })
  @Matches(/^\d{4}$/)
  @Field(String)
  last4!: string;

  /** The provider's token: stored in the column, and hidden from the API. */
  @Field(String, { groups: ['db'], optional: true })
  token?: string;
}

@SubType('transfer')
export class Transfer extends Method {
  @ApiProperty({ example: 'NO9386011117947' })
  @IsIBAN()
  @Field(String)
  iban!: string;
}
