import { type ClassSerializerContextOptions, ClassSerializerInterceptor, type NestInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Field, Mapped } from 'polymapper';
import { MapperInterceptor, MapperSerializerInterceptor } from 'polymapper/nestjs';
import { returning } from './harness/controllers';
import { type Platform, PLATFORMS, serve } from './harness/serve';
import { make, newMapper } from '../support';

const dropIn = () => new MapperSerializerInterceptor(newMapper(), new Reflector());
const BOTH: [string, () => NestInterceptor][] = [
  ['MapperSerializerInterceptor', dropIn],
  ['MapperInterceptor', () => new MapperInterceptor(newMapper({ undeclared: 'error' }))],
];

async function answer(
  interceptor: NestInterceptor,
  value: unknown,
  options?: ClassSerializerContextOptions,
  platform?: Platform,
) {
  const controllers = [returning('', () => value, options)];
  const server = await serve({ controllers }, (app) => app.useGlobalInterceptors(interceptor), platform);
  return server.send('/').finally(server.close);
}

describe('MapperSerializerInterceptor', () => {
  test('sends the undecorated properties of a class, and no excluded one', async () => {
    class Account {
      id = 1;
      @Exclude() password = 'secret';
    }
    expect((await answer(dropIn(), new Account())).body).toEqual({ id: 1 });
  });

  test('does not run a @Transform for a property that a row lacks', async () => {
    class Editor {
      @Field(Number) id!: number;
      @Transform(({ value }) => value.slice(-2)) phone?: string;
    }
    class Article {
      @Type(() => Editor) editor: object = { id: 1 };
    }
    expect((await answer(dropIn(), new Article())).body).toEqual({ editor: { id: 1 } });
  });

  describe('with instances of a declared class in a Map', () => {
    class Member {
      @Field(Number) @Expose() id = 1;
      @Exclude() password = 'secret';
    }
    const members = () => ({ byId: new Map([['a', new Member()]]) });

    test('hides their excluded properties, which Nest sends', async () => {
      expect((await answer(dropIn(), members())).body).toEqual({ byId: { a: { id: 1 } } });
    });

    test('shows no more than Nest does under excludeExtraneousValues', async () => {
      const options = { excludeExtraneousValues: true };
      const nest = await answer(new ClassSerializerInterceptor(new Reflector()), members(), options);
      expect(await answer(dropIn(), members(), options)).toEqual(nest);
    });
  });

  test('answers as Nest does to an async @Transform, NaN and an invalid date', async () => {
    class Odd {
      @Transform(async ({ value }) => value) later = 1;
      ratio = NaN;
      at = new Date(NaN);
    }
    expect((await answer(dropIn(), new Odd())).body).toEqual({ later: {}, ratio: null, at: null });
  });
});

describe.each(BOTH)('%s', (_, interceptor) => {
  const sent = async (value: unknown, options?: ClassSerializerContextOptions) =>
    (await answer(interceptor(), value, options)).body;

  @Exclude()
  class Card {
    @Expose() id!: number;
  }
  class User {
    @Field(Number) @Expose() id = 1;
    @Field(String) name = 'Ann';
    @Field(Number) _revision = 7;
    @Expose({ groups: ['admin'] }) email = 'e';
    @Expose({ since: 2 }) handle = 'h';
  }

  test.each<[ClassSerializerContextOptions, object]>([
    [{ type: Card }, { id: 1 }],
    [{ strategy: 'excludeAll' }, { id: 1, handle: 'h' }],
    [{ version: 1 }, { id: 1, name: 'Ann', _revision: 7 }],
    [{ groups: ['admin'] }, { id: 1, name: 'Ann', _revision: 7, email: 'e', handle: 'h' }],
    [{ excludePrefixes: ['_'] }, { id: 1, name: 'Ann', handle: 'h' }],
  ])('honours @SerializeOptions(%p)', async (options, expected) => {
    expect(await sent(new User(), options)).toEqual(expected);
  });

  test('writes plain rows as the type of @SerializeOptions', async () => {
    expect(await sent([{ id: 1, password: 'secret' }], { type: Card })).toEqual([{ id: 1 }]);
  });

  test('writes an entity as the narrower class that @Type names', async () => {
    class Article {
      @Field(String) title = 't';
      @Type(() => Card) author: object = new User();
    }
    expect(await sent(new Article())).toEqual({ title: 't', author: { id: 1 } });
  });

  test.each([
    ['@nestjs/mapped-types', mappedTypes],
    ['@nestjs/swagger', swagger as unknown as typeof mappedTypes],
  ])('keeps fields hidden through the mapped types of %s', async (_, { PartialType, OmitType }) => {
    class Account {
      @Field(String) name = 'Ann';
      @Field(String) email = 'e';
      @Field(String, { groups: ['admin'] }) role = 'admin';
      @Field(String, { only: 'fromJson' }) password = 'secret';
    }
    class Patch extends PartialType(Account) {}
    class Short extends OmitType(Account, ['email']) {}
    expect(await sent([new Patch(), new Short()])).toEqual([{ name: 'Ann', email: 'e' }, { name: 'Ann' }]);
  });

  test.each(PLATFORMS)('sends a value class that maps to a string as JSON, on %s', async (platform) => {
    @Mapped({ adapter: { write: (note: Note) => note.text, read: (text: any) => make(Note, { text }) } })
    class Note {
      text = '<b>hi</b>';
    }
    expect(await answer(interceptor(), new Note(), undefined, platform)).toEqual({
      status: 200,
      type: 'application/json',
      body: '<b>hi</b>',
    });
  });

  test('maps an instance that has a method named pipe', async () => {
    class Plumber {
      @Field(Number) id = 1;
      @Exclude() password = 'secret';
      pipe() {}
    }
    expect(await sent(new Plumber())).toEqual({ id: 1 });
  });
});
