// The classes of an application that was written for class-validator and class-transformer.
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  IsBoolean,
  IsDate,
  IsEmail,
  IsInt,
  IsOptional,
  IsString,
  Min,
  MinLength,
  ValidateNested,
} from 'class-validator';
import { Field, Mapped, type TypeRef } from 'polymapper';

/** What each class has gained: nothing, a `@Mapped` that changes no key, or one `@Field` that fits. */
export type Declaration = 'none' | '@Mapped' | '@Field' | 'every @Field';

const nothing = () => {};

function decorators(declaration: Declaration) {
  return {
    Declared: (): ClassDecorator => (declaration === '@Mapped' ? (Mapped({ naming: (key) => key }) as any) : nothing),
    Fitting: (type: TypeRef): PropertyDecorator =>
      declaration === '@Field' ? (Field(type, { optional: true }) as any) : nothing,
  };
}

export function requestClasses(declaration: Declaration) {
  const { Declared, Fitting } = decorators(declaration);

  @Declared()
  class Address {
    @Fitting(String) @Expose() @IsString() @MinLength(2) city!: string;
    @IsOptional() @IsString() zip?: string;
    verified?: boolean;
  }

  @Declared()
  class Signup {
    @Fitting(String) @Expose() @IsString() @MinLength(2, { groups: ['strict'], always: true }) name!: string;
    @Expose()
    @IsEmail()
    @Transform(({ value }) => (typeof value === 'string' ? value.toLowerCase() : value))
    email!: string;
    @IsOptional() @IsInt() @Min(18, { groups: ['strict'] }) age?: number;
    @Expose({ name: 'nick_name' }) @IsOptional() @IsString() nick?: string;
    @Expose({ groups: ['admin'] }) @IsOptional() @IsString() role?: string;
    @Exclude() @IsOptional() isAdmin?: boolean;
    @Type(() => Number) credit?: number;
    @Expose() @IsOptional() @Type(() => Date) @IsDate() born?: Date;
    @Expose() @IsOptional() @ValidateNested() @Type(() => Address) home?: Address;
    @IsOptional() @ValidateNested({ each: true }) @Type(() => Address) others?: Address[];
    @IsOptional() @IsString({ each: true }) tags?: string[];
    @IsOptional() extra?: Record<string, unknown>;
  }

  @Declared()
  class Search {
    @Fitting(String) @Expose() @IsOptional() @IsString() text?: string;
    @IsOptional() @Type(() => Number) @IsInt() @Min(1) page: number = 1;
    @IsOptional() @IsInt() limit?: number;
    @IsOptional() @Transform(({ obj }) => obj.open === 'true') @IsBoolean() open?: boolean;
    @IsOptional() @Transform(({ value }) => [value].flat()) @IsString({ each: true }) tag?: string[];
    @IsOptional() @Type(() => Date) @IsDate() since?: Date;
    @IsOptional()
    @Type(() => Address)
    @Transform(({ value }) => JSON.parse(value), { toClassOnly: true })
    where?: Address;
  }

  @Declared()
  class Login {
    @Fitting(String) @Expose() @IsString() user!: string;
    @Expose() @Type(() => Number) @IsInt() pin!: number;
    @IsOptional() @IsBoolean() remember?: boolean;
  }

  const derived = ({ PartialType, PickType, OmitType, IntersectionType }: typeof mappedTypes) => {
    class Partial extends PartialType(Signup) {}
    class Pick extends PickType(Signup, ['name', 'home']) {}
    class Omit extends OmitType(Signup, ['email']) {}
    class Intersection extends IntersectionType(Signup, Address) {}
    class Nested extends PartialType(IntersectionType(OmitType(Signup, ['age']), PickType(Address, ['city']))) {}
    return { Partial, Pick, Omit, Intersection, Nested };
  };

  return { Signup, Search, Login, mapped: derived(mappedTypes), swagger: derived(swagger as any) };
}

export function responseClasses(declaration: Declaration) {
  const { Declared, Fitting } = decorators(declaration);

  @Declared()
  class User {
    @Fitting(Number) @Expose() id: number = 1;
    name = 'Ann';
    joined = new Date(0);
    manager: User | null = null;
    _revision = 7;
    @Exclude() password = 'secret';
    @Exclude({ toPlainOnly: true }) token = 'secret';
    @Expose({ groups: ['admin'] }) email = 'ann@example.com';
    @Expose({ since: 2 }) handle = 'ann';
    @Expose({ until: 2 }) login = 'ann1';
    @Expose({ name: 'time_zone' }) zone = 'UTC';
    @Transform(({ value }) => `***${String(value).slice(-2)}`, { toPlainOnly: true }) phone = '555123';
    @Expose() get label() {
      return `#${this.id}`;
    }
  }

  @Declared()
  @Exclude()
  class Card {
    @Fitting(Number) @Expose() id!: number;
  }

  @Declared()
  class Article {
    @Fitting(Number) @Expose() id: number = 2;
    @Expose() @Type(() => Card) author: object = new User();
    @Type(() => User) editors: object[] = [new User()];
    reviewer: object = new User();
    settings = { public: true, _draft: 1 };
  }

  @Declared()
  class Page {
    @Fitting(Number) @Expose() total: number = 1;
    @Expose() items: object[] = [new User()];
  }

  class Public extends mappedTypes.OmitType(User, ['name']) {}
  class Draft extends swagger.PartialType(User) {}

  return { User, Card, Article, Page, Public, Draft };
}
