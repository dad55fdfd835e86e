import {
  Body,
  Controller,
  Get,
  type PipeTransform,
  Post,
  Query,
  type Type as Class,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import * as mappedTypes from '@nestjs/mapped-types';
import { NoFilesInterceptor } from '@nestjs/platform-express';
import * as swagger from '@nestjs/swagger';
import { Expose, Transform, Type } from 'class-transformer';
import { Allow, IsOptional, IsString, MinLength, ValidateNested } from 'class-validator';
import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';
import { MapperPipe, MapperValidationPipe } from 'polymapper/nestjs';
import { serve } from './harness/serve';
import { newMapper } from '../support';

const mapper = newMapper({ undeclared: 'error' });
const dropIn = (options: object = { whitelist: true }) => new MapperValidationPipe(newMapper(), options);
const validating = () => new MapperPipe(mapper, { validate: { whitelist: true } });
const BOTH: [string, () => PipeTransform][] = [
  ['MapperValidationPipe', dropIn],
  ['MapperPipe', validating],
];

async function ask(controller: Class, pipe: PipeTransform, path: string, body?: unknown, contentType?: string) {
  const server = await serve({ controllers: [controller] }, (app) => app.useGlobalPipes(pipe));
  return server.send(path, body, contentType).finally(server.close);
}

/** Posts a body, or gets a query string, and gives the answer with what the handler received. */
async function read(pipe: PipeTransform, type: Class, input: object | string) {
  let received: any;
  @Controller()
  class Reader {
    @Post() post(@Body() value: unknown) {
      received = value;
    }
    @Get() get(@Query() value: unknown) {
      received = value;
    }
  }
  for (const method of ['post', 'get']) Reflect.defineMetadata('design:paramtypes', [type], Reader.prototype, method);
  const answer = await (typeof input === 'string' ? ask(Reader, pipe, `/?${input}`) : ask(Reader, pipe, '/', input));
  return { ...answer, received };
}

describe('MapperValidationPipe', () => {
  test('takes a class that has only validators', async () => {
    class Signup {
      @IsString() name!: string;
    }
    expect(await read(dropIn(), Signup, { name: 'a' })).toMatchObject({ status: 201, received: { name: 'a' } });
  });

  test.each(['__proto__', 'constructor', 'prototype'])('strips %s at any depth, as Nest does', async (key) => {
    class Note {
      @Field(t.json) data!: unknown;
    }
    const body = JSON.parse(`{"data":[{"a":1,"${key}":{"b":2}}]}`);
    const note = await dropIn({ transform: true }).transform(body, { type: 'body', metatype: Note });
    expect(JSON.stringify(note)).toBe('{"data":[{"a":1}]}');
  });

  test('answers as Nest does to an async @Transform, NaN and an invalid date', async () => {
    class Odd {
      @Allow() @Transform(async ({ value }) => value) later!: unknown;
      @Allow() @Type(() => Number) count!: number;
      @Allow() @Type(() => Date) at!: Date;
    }
    const [options, body] = [
      { whitelist: true, transform: true },
      { later: 1, count: 'x', at: 'x' },
    ];
    for (const pipe of [new ValidationPipe(options), dropIn(options)]) {
      const { status, received } = await read(pipe, Odd, body);
      expect([status, await received.later, received.count, received.at.getTime()]).toEqual([201, 1, NaN, NaN]);
    }
  });

  test('lets only exposed properties in under excludeExtraneousValues', async () => {
    class Order {
      @Field(String) @Expose() item!: string;
      @Type(() => Number) credit?: number;
      @Transform(({ value }) => value) role?: string;
    }
    const pipe = dropIn({ transformOptions: { excludeExtraneousValues: true } });
    expect((await read(pipe, Order, { item: 'a', credit: 9, role: 'admin' })).received).toEqual({ item: 'a' });
  });
});

describe.each(BOTH)('%s with whitelist', (_, pipe) => {
  class Address {
    @Field(String) @MinLength(2) city!: string;
  }

  test('strips a property that has only @Type, and keeps one that has only @Field', async () => {
    class Order {
      @Field(String) item!: string;
      @Type(() => Number) credit?: number;
    }
    expect((await read(pipe(), Order, { item: 'a', credit: 9 })).received).toEqual({ item: 'a' });
  });

  test.each([
    ['@nestjs/mapped-types', mappedTypes],
    ['@nestjs/swagger', swagger as unknown as typeof mappedTypes],
  ])('does not set a hidden field through the mapped types of %s', async (_, { PartialType, OmitType }) => {
    class Account {
      @Field(String) name!: string;
      @Field(String) email!: string;
      @Field(String, { groups: ['admin'] }) @Allow() role?: string;
      @Field(Number, { only: 'toJson' }) @Allow() id?: number;
    }
    class Patch extends PartialType(Account) {}
    class Rename extends OmitType(Account, ['email']) {}
    for (const type of [Patch, Rename]) {
      expect((await read(pipe(), type, { name: 'a' })).received).toEqual({ name: 'a' });
      const { status, received } = await read(pipe(), type, { name: 'a', role: 'admin', id: 1 });
      expect([status, received]).toEqual(status === 400 ? [400, undefined] : [201, { name: 'a' }]);
    }
  });

  test('lets a @Transform parse text for a property that has a @Type', async () => {
    class Filter {
      @Expose() @IsString() city!: string;
    }
    @Mapped({ naming: (key) => key })
    class Search {
      @Allow() @Type(() => Filter) @Transform(({ value }) => JSON.parse(value)) where!: Filter;
    }
    const answer = await read(pipe(), Search, `where=${encodeURIComponent('{"city":"c"}')}`);
    expect(answer).toMatchObject({ status: 200, received: { where: { city: 'c' } } });
  });

  test('keeps the default of an absent key that has a @Transform', async () => {
    @Mapped({ naming: (key) => key })
    class Paging {
      @Allow() @Expose() @Transform(({ value }) => Number(value)) size: number = 20;
    }
    expect((await read(pipe(), Paging, {})).received).toEqual({ size: 20 });
  });

  test('gives the tag to a validated property of its name', async () => {
    @Polymorphic({ property: 'kind' })
    abstract class Shape {
      @IsString() kind!: string;
    }
    @SubType('dot')
    class Dot extends Shape {}
    const { status, received } = await read(pipe(), Shape as any, { kind: 'dot' });
    expect([status, received?.constructor, received?.kind]).toEqual([201, Dot, 'dot']);
  });

  test('runs the rules of records and nested fields without @ValidateNested', async () => {
    class Person {
      @Field(Address, { optional: true }) home?: Address;
      @Field(t.record(Address), { optional: true }) others?: Record<string, Address>;
    }
    const [good, bad] = [{ city: 'Oslo' }, { city: 'x' }];
    expect((await read(pipe(), Person, { home: good, others: { a: good } })).received).toEqual({
      home: good,
      others: { a: good },
    });
    expect((await read(pipe(), Person, { home: bad })).status).toBe(400);
    expect((await read(pipe(), Person, { others: { a: bad } })).status).toBe(400);
  });
});

test('MapperPipe reports at most 100 of the faults inside one instance', async () => {
  class Address {
    @Field(String) @MinLength(2) city!: string;
  }
  class Route {
    @Field([Address]) @ValidateNested() stops!: Address[];
  }
  const { status, body } = await read(validating(), Route, { stops: Array(8000).fill({ city: '' }) });
  expect(status).toBe(400);
  expect(body.issues.length).toBe(100);
  expect(JSON.stringify(body).length).toBeLessThan(30_000);
});

describe.each(BOTH)("a parameter's own MapperPipe beside a global %s", (_, pipe) => {
  @Polymorphic()
  abstract class Animal {}
  @SubType('dog')
  class Dog extends Animal {}
  class Page<T> {
    @Field([t.param(0)]) items!: T[];
  }
  class Upload {
    @Field(Number) size!: number;
    @Field(Boolean) shared!: boolean;
  }
  const own = (options: object) => new MapperPipe(mapper, options);

  // For Readonly<T> the compiler emits Object, which a global pipe leaves alone.
  @Controller()
  class Own {
    @Post('page') page(@Body(own({ type: t.generic(Page, Animal) })) page: Page<Animal>) {
      return [page.items[0] instanceof Dog];
    }
    @Get('since') since(@Query('at', own({ type: t.date({ format: 'epoch-ms' }) })) at: Readonly<Date>) {
      return [at.toISOString()];
    }
    @Post('upload') @UseInterceptors(NoFilesInterceptor()) upload(
      @Body(own({ type: Upload, coerce: true })) upload: Readonly<Upload>,
    ) {
      return [upload instanceof Upload, upload.size, upload.shared];
    }
  }

  test('reads a generic class', async () => {
    expect((await ask(Own, pipe(), '/page', { items: [{ type: 'dog' }] })).body).toEqual([true]);
  });

  test('reads a date in its own format', async () => {
    expect((await ask(Own, pipe(), '/since?at=1000')).body).toEqual(['1970-01-01T00:00:01.000Z']);
  });

  test('coerces a multipart body', async () => {
    const part = (name: string, value: string) =>
      `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
    const body = `${part('size', '3')}${part('shared', 'false')}--b--\r\n`;
    expect((await ask(Own, pipe(), '/upload', body, 'multipart/form-data; boundary=b')).body).toEqual([true, 3, false]);
  });
});

describe("beside Nest's own pipe,", () => {
  function queryClass(field: PropertyDecorator) {
    class Search {
      @IsOptional() @Transform(({ value }) => value.trim()) q?: string;
      @field @IsOptional() @Transform(({ value }) => (value ? Number(value) : 1)) page?: number;
      @field @IsOptional() @Type(() => Number) take?: number;
    }
    return Search;
  }
  const options = { transform: true, whitelist: true };

  async function through(pipes: PipeTransform[], metatype: Class, query: object) {
    let value = query;
    for (const pipe of pipes) value = await pipe.transform(value, { type: 'query', metatype });
    return JSON.parse(JSON.stringify(value));
  }

  test.each([
    [
      'a second pipe takes the instance of the first',
      2,
      { q: ' a', page: '2', take: '5' },
      { q: 'a', page: 2, take: 5 },
    ],
    ['a blank reaches its transform', 1, { page: '' }, { page: 1 }],
  ])('%s', async (_, length, query, expected) => {
    const theirs = Array.from({ length }, () => new ValidationPipe(options));
    const ours = Array.from({ length }, () => dropIn(options));
    expect(
      await through(
        theirs,
        queryClass(() => undefined),
        query,
      ),
    ).toEqual(expected);
    expect(await through(ours, queryClass(Field(Number) as PropertyDecorator), query)).toEqual(expected);
  });
});
