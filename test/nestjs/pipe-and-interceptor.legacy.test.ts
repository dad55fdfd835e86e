import { Field, Polymorphic, SubType, t } from 'polymapper';
import { newMapper, summaryOf } from '../support';
import {
  Body,
  Controller,
  createParamDecorator,
  Get,
  type INestApplication,
  Module,
  Param,
  Post,
  Query,
  Res,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MaxLength, Min, ValidateNested } from 'class-validator';
import { MapperInterceptor, MapperPipe } from 'polymapper/nestjs';
import { createApp } from '../../examples/nestjs/app';

function serving(create: () => Promise<INestApplication>) {
  let app: INestApplication;
  beforeAll(async () => {
    app = await create();
    await app.listen(0, '127.0.0.1');
  });
  afterAll(() => app.close());
  return async (path: string, body?: unknown): Promise<{ status: number; body: any }> => {
    const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const response = await fetch(`${await app.getUrl()}${path}`, body === undefined ? {} : post);
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, body: await (isJson ? response.json() : response.text()) };
  };
}

describe('the chat service', () => {
  const request = serving(createApp);
  const message = { msgType: 'image', id: '1', url: 'a.png', size: '64x64' };

  test('takes a subclass, and returns it tagged in wrappers and arrays', async () => {
    expect(await request('/messages', message)).toEqual({ status: 201, body: { preview: '[image, 64x64]', message } });
    expect((await request('/messages')).body).toEqual([message]);
    expect((await request('/messages?limit=0')).body).toEqual([]);
  });

  test('answers bad input with a 400 that lists the issues and their paths', async () => {
    const { status, body } = await request('/messages', { ...message, id: 1, admin: true });
    expect(status).toBe(400);
    expect(summaryOf(body)).toEqual(['type at id', 'undeclared at admin']);
    expect(body.message[0]).toBe('$.id: expected a string, found a number');
  });

  test('has an OpenAPI document in which every reference resolves', async () => {
    const { body: document } = await request('/openapi.json');
    const names = [...JSON.stringify(document).matchAll(/"#\/components\/schemas\/(\w+)"/g)].map(([, name]) => name);
    expect(new Set(names)).toEqual(new Set(Object.keys(document.components.schemas)));
    expect(names).toEqual(expect.arrayContaining(['TextMessage', 'TextMessageOutput']));
  });
});

describe('the pipe and the interceptor', () => {
  const mapper = newMapper();

  class Collar {
    @Min(1) size: number = 1;
  }
  @Polymorphic()
  abstract class Pet {
    @Field(String, { groups: ['vet'] }) chip: string = 'c1';
  }
  @SubType('dog')
  class Dog extends Pet {
    @MaxLength(3) name: string = '';
    @Field([Collar], { optional: true }) @ValidateNested() collars?: Collar[];
  }
  @SubType('cat')
  class Cat extends Pet {}
  class Robot {}
  const Companion = t.oneOf({ robot: Robot, cat: Cat }, { property: 'is' });
  const Caller = createParamDecorator(() => ({ not: 'a pet' }));
  const names = (...values: unknown[]) =>
    values.map((value) => (value as object | undefined)?.constructor.name ?? null);

  @Controller()
  class Pets {
    @Post('validated') validated(@Body(new MapperPipe(mapper, { validate: true })) pet: Pet) {
      return names(pet);
    }
    @Post('list') list(
      @Body(new MapperPipe(mapper, { type: t.record([Pet]), validate: {} })) pets: Record<string, Pet[]>,
    ) {
      return names(...pets.all);
    }
    @Post('one-of') oneOf(@Body('friend', new MapperPipe(mapper, { type: Companion })) friend: Robot | Cat) {
      return names(friend);
    }
    @Post('vet')
    @UseInterceptors(new MapperInterceptor(mapper, { groups: ['vet'] }))
    vet(@Body(new MapperPipe(mapper, { groups: ['vet'] })) pet: Pet) {
      return pet;
    }
    @Post('others') others(@Body() untyped: any, @Caller() caller: Pet) {
      return names(untyped, caller);
    }
    @Get('coerced/:id') coerced(@Param('id') id: number, @Query('on') on: boolean, @Query('since') since?: Date) {
      return [id, on, ...names(since)];
    }
    @Get('wrapped') wrapped() {
      return { data: [{ pet: new Cat() }] };
    }
    @Get('robot') @UseInterceptors(new MapperInterceptor(mapper, { type: Companion })) robot() {
      return new Robot();
    }
    @Get('raw/:kind') raw(@Param('kind') kind: string) {
      return { text: 'plain', file: new StreamableFile(Buffer.from('plain')), buffer: Buffer.of(1) }[kind];
    }
    @Get('own') own(@Res() response: any) {
      return response.send('plain');
    }
  }
  @Module({ controllers: [Pets] })
  class PetModule {}

  const request = serving(async () => {
    const app = await NestFactory.create(PetModule, { logger: ['error'] });
    return app.useGlobalPipes(new MapperPipe(mapper)).useGlobalInterceptors(new MapperInterceptor(mapper));
  });
  const issuesAt = async (path: string, body?: unknown) => summaryOf((await request(path, body)).body);

  test("validate checks the subclass's own rules, in collections too", async () => {
    expect((await request('/validated', { type: 'cat' })).body).toEqual(['Cat']);
    expect(await issuesAt('/validated', { type: 'dog', name: 'Rufus', collars: [{ size: 0 }] })).toEqual([
      'custom at name',
      'custom at collars.0.size',
    ]);
    expect(await issuesAt('/list', { all: [{ type: 'cat' }, { type: 'dog', name: 'Rufus' }] })).toEqual([
      'custom at all.1.name',
    ]);
  });

  test('arrays and t.oneOf work through type', async () => {
    expect((await request('/list', { all: [{ type: 'cat' }, { type: 'dog' }] })).body).toEqual(['Cat', 'Dog']);
    expect((await request('/one-of', { friend: { is: 'robot' } })).body).toEqual(['Robot']);
    expect(await issuesAt('/one-of', { friend: { is: 'dog' } })).toEqual(['unknown_tag at friend.is']);
    expect((await request('/robot')).body).toEqual({ is: 'robot' });
  });

  test('query and route parameters are coerced, and an absent one is left alone', async () => {
    expect((await request('/coerced/7?on=false')).body).toEqual([7, false, null]);
    expect((await request('/coerced/7?on=true&since=2020-01-01')).body).toEqual([7, true, 'Date']);
    expect(await issuesAt('/coerced/seven')).toEqual(['type at id']);
  });

  test('the global pipe leaves alone what is not its own', async () => {
    expect((await request('/others', { type: 'dog' })).body).toEqual(['Object', 'Object']);
    const upload = Buffer.of(1);
    expect(await new MapperPipe(mapper).transform(upload, { type: 'body', metatype: Buffer as any })).toBe(upload);
  });

  test("hidden fields stay hidden, unless a route's own pipe and interceptor name their group", async () => {
    expect((await request('/wrapped')).body).toEqual({ data: [{ pet: { type: 'cat' } }] });
    expect((await request('/vet', { type: 'cat', chip: 'c2' })).body).toEqual({ type: 'cat', chip: 'c2' });
  });

  test('strings, files, buffers, nothing and a response sent by hand pass through', async () => {
    for (const path of ['/raw/text', '/raw/file', '/own'])
      expect(await request(path)).toEqual({ status: 200, body: 'plain' });
    expect((await request('/raw/buffer')).body).toEqual({ type: 'Buffer', data: [1] });
    expect(await request('/raw/none')).toEqual({ status: 200, body: '' });
  });
});
