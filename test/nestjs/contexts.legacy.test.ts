import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { AddressInfo, Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApolloDriver } from '@nestjs/apollo';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  type ModuleMetadata,
  type NestInterceptor,
  type PipeTransform,
  Render,
  SerializeOptions,
  Sse,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import * as gql from '@nestjs/graphql';
import { ClientProxyFactory, MessagePattern, Payload, RpcException, Transport } from '@nestjs/microservices';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Exclude } from 'class-transformer';
import { IsOptional, MinLength } from 'class-validator';
import { Keyv } from 'keyv';
import { Field, Polymorphic, SubType, t } from 'polymapper';
import { MapperInterceptor, MapperPipe, MapperSerializerInterceptor, MapperValidationPipe } from 'polymapper/nestjs';
import { firstValueFrom, of } from 'rxjs';
import { moduleOf, serve } from './harness/serve';
import { make, newMapper } from '../support';

const strict = newMapper({ undeclared: 'error' });
const options = { whitelist: true, transform: true };
const OURS: [string, () => PipeTransform, () => NestInterceptor][] = [
  [
    'the drop-ins',
    () => new MapperValidationPipe(newMapper(), options),
    () => new MapperSerializerInterceptor(newMapper(), new Reflector()),
  ],
  [
    'MapperPipe and MapperInterceptor',
    () => new MapperPipe(strict, { validate: true }),
    () => new MapperInterceptor(strict),
  ],
];
const ALL: typeof OURS = [
  ["Nest's own classes", () => new ValidationPipe(options), () => new ClassSerializerInterceptor(new Reflector())],
  ...OURS,
];

class User {
  @Field(String) @MinLength(2) name: string = 'Ann';
  @Field(Date) @IsOptional() joined: Date = new Date(0);
  @Exclude() password = 'secret';
}
const ann = { name: 'Ann', joined: '1970-01-01T00:00:00.000Z' };

@Polymorphic()
abstract class Animal {}
@SubType('dog')
class Dog extends Animal {
  @Field(String) name = 'Rex';
  @Field(String, { only: 'fromJson' }) chip = 'secret';
}

const dataOf = (stream: string) => [...stream.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));

async function ask(metadata: ModuleMetadata, configure: (app: NestExpressApplication) => unknown, body?: object) {
  const server = await serve(metadata, (app) => configure(app as NestExpressApplication));
  return server.send('/', body).finally(server.close);
}

@gql.ObjectType()
class Meeting {
  @gql.Field(() => Date) @Field(Date) at!: Date;
  @gql.Field(() => String, { nullable: true }) @Field(t.nullable(String), { optional: true }) note?: string | null;
}
@gql.InputType()
class MeetingInput {
  @gql.Field(() => Date) @Field(Date) @IsOptional() at!: Date;
}
@gql.Resolver()
class Meetings {
  @gql.Query(() => Meeting)
  meeting(@gql.Args('at') at: Date, @gql.Args('note', { nullable: true }) note?: string) {
    return make(Meeting, { at, note });
  }
  @gql.Query(() => Meeting)
  planned(@gql.Args('input') input: MeetingInput) {
    return make(Meeting, { at: input.at });
  }
  @gql.Query(() => Date)
  epoch() {
    return new Date(0);
  }
}

describe.each(ALL)('with %s', (name, pipe, interceptor) => {
  const configure = (app: NestExpressApplication) => app.useGlobalPipes(pipe()).useGlobalInterceptors(interceptor());

  test('a server-sent event keeps its type and id, and hides excluded fields', async () => {
    @Controller()
    class Events {
      @Sse() events() {
        return of({ type: 'joined', id: '7', data: new User() });
      }
    }
    const { body } = await ask({ controllers: [Events] }, configure);
    expect(body).toMatch(/event: joined\nid: 7\n/);
    expect(dataOf(body)).toEqual([ann]);
  });

  test('a template gets dates, and no excluded field', async () => {
    const views = mkdtempSync(join(tmpdir(), 'polymapper-'));
    writeFileSync(
      join(views, 'user.ejs'),
      '<%= user.name %> <%= user.joined.getUTCFullYear() %> <%= now.getTime() %> [<%= user.password %>]',
    );
    @Controller()
    class Pages {
      @Get() @Render('user') page() {
        return { user: new User(), now: new Date(5) };
      }
    }
    const answer = ask({ controllers: [Pages] }, (app) => configure(app).setBaseViewsDir(views).setViewEngine('ejs'));
    expect(await answer.finally(() => rmSync(views, { recursive: true }))).toEqual({
      status: 200,
      type: 'text/html',
      body: 'Ann 1970 5 []',
    });
  });

  test.each([
    [
      'date arguments and results',
      `meeting(at: "${ann.joined}", note: "n") { at note }`,
      { at: ann.joined, note: 'n' },
    ],
    ['a null argument', `meeting(at: "${ann.joined}", note: null) { note }`, { note: null }],
    ['a date inside an input', `planned(input: { at: "${ann.joined}" }) { at }`, { at: ann.joined }],
    ['a date as the whole result', 'epoch', ann.joined],
  ])('GraphQL takes %s', async (_, query, result) => {
    const imports = [
      gql.GraphQLModule.forRoot({
        driver: ApolloDriver,
        autoSchemaFile: true,
        path: '/',
        includeStacktraceInErrorResponses: false,
      }),
    ];
    const { body } = await ask({ imports, providers: [Meetings] }, configure, { query: `{ result: ${query} }` });
    expect(body).toEqual({ data: { result } });
  });

  async function call(pipe: PipeTransform, payload: object) {
    @Controller()
    class Users {
      @MessagePattern('echo') echo(@Payload() user: User) {
        return user;
      }
    }
    const host = '127.0.0.1';
    const service = await NestFactory.createMicroservice(moduleOf({ controllers: [Users] }), {
      transport: Transport.TCP,
      options: { host, port: 0 },
      logger: false,
    });
    await service.useGlobalPipes(pipe).useGlobalInterceptors(interceptor()).listen();
    const { port } = service.unwrap<Server>().address() as AddressInfo;
    const client = ClientProxyFactory.create({ transport: Transport.TCP, options: { host, port } });
    try {
      return await firstValueFrom(client.send('echo', payload)).catch((error) => ({ error }));
    } finally {
      client.close();
      await service.close();
    }
  }

  test('a microservice answers good input, and refuses bad input', async () => {
    expect(await call(pipe(), { name: 'Bob' })).toEqual({ ...ann, name: 'Bob' });
    expect(await call(pipe(), { name: 'B' })).toEqual({ error: { status: 'error', message: 'Internal server error' } });
  });

  if (name === 'the drop-ins') {
    test("a microservice sends what exceptionFactory makes of the mapper's issues", async () => {
      const factory = new MapperValidationPipe(newMapper(), {
        exceptionFactory: (errors) => new RpcException({ bad: errors.map(({ property }) => property) }),
      });
      expect(await call(factory, { name: 'Bob', joined: 'never' })).toEqual({ error: { bad: ['joined'] } });
    });
  }
});

describe('a type on a route of server-sent events', () => {
  test("describes each event's data, for MapperInterceptor", async () => {
    @Controller()
    class Events {
      @Sse() @UseInterceptors(new MapperInterceptor(strict, { type: Animal })) events() {
        return of({ type: 'born', data: new Dog() });
      }
    }
    const { body } = await ask({ controllers: [Events] }, () => {});
    expect(body).toMatch(/event: born\n/);
    expect(dataOf(body)).toEqual([{ type: 'dog', name: 'Rex' }]);
  });

  test('describes the whole event in @SerializeOptions, as it does for Nest', async () => {
    class Event {
      @Exclude() id?: string;
    }
    @Controller()
    class Events {
      @Sse() @SerializeOptions({ type: Event }) events() {
        return of({ type: 'joined', id: 'secret', data: { id: 1 } });
      }
    }
    const [nest, dropIn] = ALL.map(
      ([, , interceptor]) =>
        (app: NestExpressApplication) =>
          app.useGlobalInterceptors(interceptor()),
    );
    expect(await ask({ controllers: [Events] }, dropIn)).toEqual(await ask({ controllers: [Events] }, nest));
  });
});

describe.each(OURS)('a cache whose store serialises, with %s', (_, _pipe, interceptor) => {
  test.each([
    ['alone', false],
    ['under a global one', true],
  ])('holds mapped JSON when the interceptor comes after CacheInterceptor, %s', async (_, isGlobalToo) => {
    let calls = 0;
    @Controller()
    class Dogs {
      @Get() @UseInterceptors(CacheInterceptor, interceptor()) dog() {
        calls++;
        return new Dog();
      }
    }
    const imports = [CacheModule.register({ stores: [new Keyv()] })];
    const server = await serve(
      { imports, controllers: [Dogs] },
      (app) => isGlobalToo && app.useGlobalInterceptors(interceptor()),
    );
    try {
      const [miss, hit] = [await server.send('/'), await server.send('/')];
      expect(miss.body).toEqual({ type: 'dog', name: 'Rex' });
      expect([hit, calls]).toEqual([miss, 1]);
    } finally {
      await server.close();
    }
  });
});
