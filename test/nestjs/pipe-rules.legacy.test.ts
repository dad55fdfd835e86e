import { type ArgumentMetadata, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { getMetadataStorage, IsIn, IsInt, IsOptional, IsString, Min, MinLength, ValidateNested } from 'class-validator';
import { Field, Mapped, ModelError, Polymorphic, PostConstruct, SubType, t } from 'polymapper';
import { MapperPipe, MapperValidationPipe } from 'polymapper/nestjs';
import { newMapper } from '../support';

const mapper = newMapper();

/** The value that the handler gets, or the messages of the 400. */
async function answer(
  pipe: { transform(value: any, metadata: ArgumentMetadata): any },
  metatype: any,
  value: unknown,
  type: ArgumentMetadata['type'] = 'body',
) {
  try {
    return await pipe.transform(value, { type, metatype });
  } catch (error: any) {
    if (!error.getResponse) throw error;
    return error.getResponse().message;
  }
}
const read = (metatype: any, value: unknown, options: ValidationPipeOptions = {}, type?: 'query') =>
  answer(new MapperValidationPipe(mapper, { transform: true, ...options }), metatype, value, type);

describe('the validators speak first', () => {
  let hooks = 0;
  @Polymorphic()
  abstract class Pet {}
  @SubType('dog')
  class Dog extends Pet {
    @Field(String) @IsString({ message: 'Give a name' }) name!: string;
  }
  class Visit {
    @Field(t.int, { name: 'room_no' }) @IsInt({ message: 'Give a room' }) room!: number;
    @Field(Date) at!: Date;
    @Field([Pet]) pets!: Pet[];
    @PostConstruct() count() {
      hooks++;
    }
  }

  test('for every property, and the mapper where they are silent', async () => {
    const messages = await read(Visit, { room_no: 'a', pets: [{ type: 'dog' }, { type: 'yak' }] });
    expect(messages).toEqual([
      'Give a room',
      'pets.0.Give a name',
      expect.stringMatching(/^pets\.1\.type: /),
      expect.stringMatching(/^at: /),
    ]);
    expect(hooks).toBe(0);
  });

  test('about a bad tag too, where the declared class has a rule for it', async () => {
    @Polymorphic()
    class Auth {
      @IsIn(['key']) type!: string;
    }
    @SubType('key')
    class KeyAuth extends Auth {
      @Field(String) @IsString() key!: string;
    }
    const discriminator = { property: 'type', subTypes: [{ name: 'key', value: KeyAuth }] };
    class Before {
      @ValidateNested() @Type(() => Auth, { discriminator, keepDiscriminatorProperty: true }) auth!: Auth;
    }
    class After {
      @ValidateNested() @Field(Auth) auth!: Auth;
    }
    const options = { forbidUnknownValues: true };
    const expected = await answer(new ValidationPipe(options), Before, { auth: { type: 'z' } });
    expect(expected).toEqual(['auth.type must be one of the following values: key']);
    for (const type of [Before, After]) expect(await read(type, { auth: { type: 'z' } }, options)).toEqual(expected);
  });

  test('also for a class that a create function builds', async () => {
    @Mapped({ create: ({ cents }) => Object.assign(new Money(), { cents }) })
    class Money {
      @Field(t.int) @IsInt({ message: 'Give cents' }) cents!: number;
    }
    expect(await read(Money, {})).toEqual(['Give cents']);
  });
});

test('a transform gets what it gets under Nest, with no validator too', async () => {
  class Search {
    @Field(Boolean) @Transform(({ value }) => value === 'true') open!: boolean;
    @Field(Date) @Transform(({ value }) => new Date(value.getTime() + 1)) since!: Date;
  }
  expect(await read(Search, { open: 'true', since: '1970-01-01' }, {}, 'query')).toEqual({
    open: true,
    since: new Date(1),
  });
});

describe('a @Type that says more than the @Field', () => {
  class Pay {
    @Field(String) kind!: string;
  }
  class Gift extends Pay {
    @MinLength(4) code!: string;
  }
  class Order {
    @Field(Pay) pay!: Pay;
  }
  class Narrowed extends Order {
    @Type(() => Gift) declare pay: Gift;
  }
  class Chosen {
    @Field(Pay) @Type((about) => (about?.object.pay.kind === 'gift' ? Gift : Pay)) pay!: Pay;
  }
  class Discriminated {
    @Field(Pay)
    @Type(() => Pay, { discriminator: { property: 'kind', subTypes: [{ name: 'gift', value: Gift }] } })
    pay!: Pay;
  }

  test.each([Narrowed, Chosen, Discriminated])('is honoured in %p', async (type) => {
    expect((await read(type, { pay: { kind: 'gift', code: 'abcd' } })).pay).toBeInstanceOf(Gift);
    expect(await read(type, { pay: { kind: 'gift', code: 'a' } })).toEqual([
      expect.stringContaining('pay.code must be longer'),
    ]);
  });
});

describe('t.partial', () => {
  class User {
    @Field(String) @MinLength(2) name!: string;
    @Field(t.int) @Min(18) age!: number;
  }

  test('meets the rules of the fields that were sent, as a field', async () => {
    class Change {
      @Field(t.partial(User)) user!: Partial<User>;
    }
    expect(await read(Change, { user: { name: 'Al', role: 'root' } }, { whitelist: true })).toEqual({
      user: { name: 'Al' },
    });
    expect(await read(Change, { user: { age: 3 } })).toEqual(['user.age must not be less than 18']);
  });

  test("and as a pipe's type", async () => {
    const pipe = new MapperPipe(mapper, { type: t.partial(User), validate: { whitelist: true } });
    expect(await answer(pipe, Object, { age: 18, role: 'root' })).toEqual({ age: 18 });
    expect(await answer(pipe, Object, { age: 3 })).toEqual([expect.stringContaining('must not be less than 18')]);
  });
});

describe("the pipe's options", () => {
  class Account {
    @Field(String) @IsString({ groups: ['self', 'admin'] }) name!: string;
    @Field(String) @IsString({ groups: ['admin'] }) role!: string;
  }
  const body = { name: 'Al', role: 'root' };

  test('may be swapped by a subclass for one request', async () => {
    class Swapping extends MapperValidationPipe {
      with(groups: string[]) {
        this.validatorOptions = { ...this.validatorOptions, groups };
        return this;
      }
    }
    const pipe = new Swapping(mapper, { whitelist: true });
    expect(await answer(pipe.with(['admin']), Account, body)).toEqual(body);
    expect(await answer(pipe.with(['self']), Account, body)).toEqual({ name: 'Al' });
    expect(await answer(pipe, Account, { name: 'Al' })).toEqual({ name: 'Al' });
    expect(await answer(pipe.with(['admin']), Account, { name: 'Al' })).toEqual(['role must be a string']);
  });

  test("reach a subclass's validate, which may pass on others", async () => {
    class ForSelf extends MapperValidationPipe {
      protected override validate(object: object, options?: object) {
        return super.validate(object, { ...options, groups: ['self'] });
      }
    }
    expect(await answer(new ForSelf(mapper, { whitelist: true }), Account, body)).toEqual({ name: 'Al' });
  });

  test.each([
    ['a misspelt group', { groups: ['slef'], forbidUnknownValues: true }, body],
    ['skipUndefinedProperties', { skipMissingProperties: false, skipUndefinedProperties: true }, { name: 'Al' }],
    ['skipNullProperties', { skipMissingProperties: false, skipNullProperties: true }, { name: 'Al', role: null }],
  ])("give Nest's answer for %s", async (_, options, value) => {
    const expected = await answer(new ValidationPipe({ transform: true, ...options }), Account, value);
    expect(await read(Account, value, options)).toEqual(expected);
  });
});

test('a Buffer for a nested class is refused, as under Nest', async () => {
  class Photo {
    @IsString() title!: string;
  }
  class Upload {
    @Field(String) id!: string;
    @ValidateNested() @Type(() => Photo) photo!: Photo;
  }
  const value = { id: 'a', photo: Buffer.from('x') };
  expect(await read(Upload, value)).toEqual(['nested property photo must be either object or array']);
  expect(await read(Upload, value)).toEqual(await answer(new ValidationPipe(), Upload, value));
});

test('an object that implicit conversion makes an array has no gaps', async () => {
  class Plain {
    @IsString({ each: true }) tags!: string[];
  }
  class Declared extends Plain {
    @Field(String) @IsOptional() id?: string;
  }
  for (const type of [Plain, Declared]) {
    const { tags } = await read(
      type,
      { tags: { 20000000: 'a' } },
      { transformOptions: { enableImplicitConversion: true } },
    );
    expect([tags.length, tags[0]]).toEqual([1, 'a']);
  }
});

test('a long chain of references is validated', async () => {
  @Mapped({ identity: 'id' })
  class Step {
    @Field(t.int) @Min(0) id!: number;
    @Field(() => t.ref(Step), { optional: true }) next?: Step | null;
  }
  class Plan {
    @Field([Step]) steps!: Step[];
  }
  const steps = Array.from({ length: 5000 }, (_, id) => ({ id, next: id + 1 }));
  expect((await read(Plan, { steps: [...steps, { id: 5000 }] })).steps).toHaveLength(5001);
  const messages = await read(Plan, { steps: [...steps, { id: 5000, next: -1 }, { id: -1 }] });
  expect(messages).toEqual([expect.stringContaining('id must not be less than 0')]);
});

test('a kind of rule that is not known is a loud error', async () => {
  class Odd {
    @Field(String) name!: string;
  }
  getMetadataStorage().addValidationMetadata({ type: 'futureValidation', target: Odd, propertyName: 'name' } as any);
  await expect(read(Odd, { name: 'a' })).rejects.toThrow(ModelError);
});
