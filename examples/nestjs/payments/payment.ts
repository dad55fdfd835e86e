import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional, MaxLength, Min, ValidateNested } from 'class-validator';
import { Field, t } from 'polymapper';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { stored } from './mapper';
import { Method } from './method';

@Entity()
export class Payment {
  @PrimaryGeneratedColumn()
  @Field(t.int, { only: 'toJson' })
  id!: number;

  @ApiProperty({ description: 'The amount, in cents', example: 1250, minimum: 1 })
  @Min(1)
  @Column()
  @Field(t.int)
  cents!: number;

  // Nullable, since TypeORM takes undefined for "unchanged" and a patch could not clear it.
  @ApiPropertyOptional({ type: String, maxLength: 140 })
  @IsOptional()
  @MaxLength(140)
  @Column('text', { nullable: true })
  @Field(t.nullable(String))
  note: string | null = null;

  @ValidateNested()
  @Column('simple-json', { transformer: stored(Method) })
  @Field(Method)
  method!: Method;
}
