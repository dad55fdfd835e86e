import { PassThrough, Readable } from 'node:stream';
import type { ClassSerializerContextOptions, ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude } from 'class-transformer';
import { Decimal } from 'decimal.js';
import { Field, Mapped, MappingError, Transient } from 'polymapper';
import { MapperInterceptor, MapperSerializerInterceptor } from 'polymapper/nestjs';
import { firstValueFrom, of } from 'rxjs';
import { returning } from './harness/controllers';
import { serve } from './harness/serve';
import { collect, make, newMapper, zoo } from '../support';

async function sent(value: unknown, options?: ClassSerializerContextOptions, Serializer = MapperSerializerInterceptor) {
  const controllers = [returning('', () => value, options)];
  const server = await serve({ controllers }, (app) =>
    app.useGlobalInterceptors(new Serializer(newMapper(), new Reflector())),
  );
  const { status, body } = await server.send('/').finally(server.close);
  return status === 200 ? body : status;
}

class Member {
  @Field(String) name = 'Ann';
  @Transient() password = 'secret';
}

describe('MapperSerializerInterceptor', () => {
  test('calls an overridden transformToPlain for an object, and for each item of an array', async () => {
    class Censoring extends MapperSerializerInterceptor {
      override transformToPlain(value: unknown, options: object) {
        return { ...super.transformToPlain(value, options), token: undefined };
      }
    }
    const member = make(Member, { token: 'secret' });
    expect(await sent(member, undefined, Censoring)).toEqual({ name: 'Ann' });
    expect(await sent([member, member], undefined, Censoring)).toEqual([{ name: 'Ann' }, { name: 'Ann' }]);
  });

  test('keeps ids across an array in a subclass that does not override transformToPlain', async () => {
    @Mapped({ identity: 'id' })
    class Team {
      @Field(Number) id = 1;
    }
    const team = new Team();
    expect(await sent([team, team], undefined, class extends MapperSerializerInterceptor {})).toEqual([{ id: 1 }, 1]);
  });

  test.each([new Decimal('12.5'), '12.5', 12.5])(
    'writes %p in a plain row as the Decimal that its type declares',
    async (price) => {
      class Priced {
        @Field(Decimal) price!: Decimal;
      }
      expect(await sent([{ price }], { type: Priced })).toEqual([{ price: '12.5' }]);
    },
  );

  test('writes an undeclared bigint or Decimal in a declared class as its text', async () => {
    const member = make(Member, { id: 2n ** 60n, debt: new Decimal('12.5'), more: { counts: [1n] } });
    expect(await sent(member)).toEqual({
      name: 'Ann',
      id: '1152921504606846976',
      debt: '12.5',
      more: { counts: ['1'] },
    });
  });

  describe('with an instance of another class in a field', () => {
    class Role {
      @Field(String, { name: 'role_name' }) name!: string;
      @Field(String, { optional: true }) note?: string;
      @Field(String, { optional: true }) code?: string;
    }
    class RoleEntity {
      name = 'admin';
      secret = 'secret';
      @Exclude() note = 'secret';
      @Transient() code = 'secret';
    }
    class User {
      @Field(Role) role: object = new RoleEntity();
      @Field([Role]) others: object[] = [new RoleEntity(), make(Role, { name: 'guest', note: 'new' })];
    }

    test("writes only the declared class's fields, and none that the instance's class hides", async () => {
      expect(await sent(new User())).toEqual({
        role: { role_name: 'admin' },
        others: [{ role_name: 'admin' }, { role_name: 'guest', note: 'new' }],
      });
    });

    test('chooses the subtype of a hierarchy by the tag that the instance holds', async () => {
      const { Animal } = zoo();
      class Row {
        type = 'cat';
        name = 'Tom';
        secret = 'secret';
      }
      class Owner {
        @Field(Animal) pet: any = new Row();
      }
      expect(await sent(new Owner())).toEqual({ pet: { type: 'cat', name: 'Tom' } });
    });

    test('refuses an instance that has none of the fields', async () => {
      expect(await sent(make(User, { role: new Decimal(1) }))).toBe(500);
    });
  });
});

// Nest 11 does not send such streams, so these tests read what the interceptor hands to the router.
describe('MapperInterceptor with a stream', () => {
  const context = {
    getType: () => 'http',
    getHandler: () => sent,
    getClass: () => Member,
  } as unknown as ExecutionContext;
  const intercepted = (body: unknown) =>
    firstValueFrom(new MapperInterceptor(newMapper()).intercept(context, { handle: () => of(body) })) as Promise<any>;
  async function* members() {
    yield* [new Member(), 'text'];
  }

  test.each<[string, () => unknown]>([
    ['an async generator', members],
    ['an async iterable', () => ({ [Symbol.asyncIterator]: members })],
    ['a Readable', () => Readable.from(members())],
    ['a PassThrough', () => Readable.from(members()).pipe(new PassThrough({ objectMode: true }))],
    ['a web stream', () => Readable.toWeb(Readable.from(members()))],
  ])('maps each item of %s', async (_name, body) => {
    expect(await collect(await intercepted(body()))).toStrictEqual([{ name: 'Ann' }, 'text']);
  });

  test('passes a stream of bytes through', async () => {
    const bytes = Readable.from(['a'], { objectMode: false });
    expect(await intercepted(bytes)).toBe(bytes);
  });

  test('destroys the source when the result is destroyed unread', async () => {
    const source = Readable.from(members());
    const result = await intercepted(source);
    await new Promise((resolve) => result.destroy().on('close', resolve));
    expect(source.destroyed).toBe(true);
  });

  test('stops the source at an item that cannot be written', async () => {
    const source = Readable.from([make(Member, { name: undefined }), new Member()]);
    await expect(collect(await intercepted(source))).rejects.toThrow(MappingError);
    expect(source.destroyed).toBe(true);
  });
});
