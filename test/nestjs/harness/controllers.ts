import {
  Body,
  type ClassSerializerContextOptions,
  Controller,
  Get,
  Param,
  ParseIntPipe,
  Post,
  Query,
  SerializeOptions,
  StreamableFile,
  type Type,
} from '@nestjs/common';
import { type Declaration, requestClasses, responseClasses } from './classes';

/** The classes are made anew for each application, so the compiler cannot name them as a parameter's type. */
export function taking(
  path: string,
  type: Type,
  Method: () => MethodDecorator,
  source: ParameterDecorator,
  record: (value: unknown) => void,
): Type {
  @Controller(path)
  class Taking {
    @Method() handle(@source value: unknown) {
      record(value);
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], Taking.prototype, 'handle');
  return Taking;
}

/** Controllers whose handlers tell `record` their arguments. */
export function readingControllers(declaration: Declaration, record: (...args: unknown[]) => void): Type[] {
  const { Signup, Search, Login, mapped, swagger } = requestClasses(declaration);

  @Controller()
  class Others {
    @Get('items/:id') item(@Param('id') id: number, @Query('on') on?: boolean, @Query('q') q?: string) {
      record(id, on, q);
    }
    @Get('parsed/:id') parsed(@Param('id', ParseIntPipe) id: number) {
      record(id);
    }
    @Get('since') since(@Query('at') at: Date) {
      record(at);
    }
    @Post('untyped') untyped(@Body() body: any, @Body('ids') ids: number[]) {
      record(body, ids);
    }
  }

  return [
    Others,
    taking('signup', Signup, Post, Body(), record),
    taking('wrapped', Signup, Post, Body('user'), record),
    taking('login', Login, Post, Body(), record),
    taking('login/:user/:pin', Login, Get, Param(), record),
    taking('search', Search, Get, Query(), record),
    ...Object.entries({ mapped, swagger }).flatMap(([from, types]) =>
      Object.entries(types).map(([name, type]) => taking(`${from}/${name}`, type, Post, Body(), record)),
    ),
  ];
}

/** For each path, what its handler returns, and its `@SerializeOptions`. */
export function responses(declaration: Declaration): Record<string, [() => unknown, ClassSerializerContextOptions?]> {
  const { User, Card, Article, Page, Public, Draft } = responseClasses(declaration);
  const user = () => Object.assign(new User(), { manager: new User(), loaded: 'later' });
  const row = () => ({ id: 3, name: 'Bob', password: 'secret', token: 'secret', email: 'bob@example.com', _row: 1 });
  return {
    user: [user],
    users: [() => [user(), null, user()]],
    article: [() => new Article()],
    'article-of-rows': [() => Object.assign(new Article(), { author: row(), editors: [row()] })],
    page: [() => new Page()],
    'plain-page': [() => ({ items: [user()], meta: { total: 1, _cursor: 'c', at: new Date(0) } })],
    map: [() => ({ byId: new Map([['a', user()]]) })],
    set: [() => ({ all: new Set([user()]) })],
    row: [row],
    'row-as-user': [row, { type: User }],
    'rows-as-cards': [() => [row(), row()], { type: Card }],
    'user-as-card': [user, { type: Card }],
    'row-as-omit-type': [row, { type: Public }],
    'row-as-partial-type': [row, { type: Draft }],
    'row-without-extras': [row, { type: User, excludeExtraneousValues: true }],
    'exclude-all': [user, { strategy: 'excludeAll' }],
    'exclude-all-page': [() => new Page(), { strategy: 'excludeAll' }],
    'version-1': [user, { version: 1 }],
    'version-2': [user, { version: 2 }],
    admin: [user, { groups: ['admin'] }],
    guest: [user, { groups: ['guest'] }],
    prefixes: [() => ({ user: user(), article: new Article(), _top: 1 }), { excludePrefixes: ['_'] }],
    text: [() => 'text'],
    number: [() => 1],
    null: [() => null],
    nothing: [() => undefined],
    'not-json': [() => ({ ratio: NaN, at: new Date(NaN), gone: undefined })],
    file: [() => new StreamableFile(Buffer.from('bytes'))],
  };
}

export function writingControllers(declaration: Declaration): Type[] {
  return Object.entries(responses(declaration)).map(([path, [respond, options]]) => returning(path, respond, options));
}

export function returning(path: string, respond: () => unknown, options?: ClassSerializerContextOptions): Type {
  const Options = options ? SerializeOptions(options) : () => {};
  @Controller(path)
  class Returning {
    @Get() @Options handle() {
      return respond();
    }
  }
  return Returning;
}
