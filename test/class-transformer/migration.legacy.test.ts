// The first table of docs/class-transformer.md, row by row, beside the real class-transformer.
import 'reflect-metadata';
import {
  type ClassTransformOptions,
  deserialize,
  Exclude,
  Expose,
  instanceToPlain,
  plainToClassFromExist,
  plainToInstance,
  serialize,
  Transform,
  Type,
} from 'class-transformer';
import { Field, mapping, Polymorphic, SubType } from 'polymapper';
import { issuesOf, make, newMapper } from '../support';

const mapper = newMapper();
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

class Card {
  @Expose() id?: number;
  @Exclude() pin?: string;
}
class User {
  name?: string;
  @Exclude() hash?: string;
  @Exclude({ toPlainOnly: true }) password?: string;
  @Exclude({ toClassOnly: true }) role?: string;
  @Expose({ groups: ['admin'] }) notes?: string;
  @Expose({ since: 2, until: 3 }) badge?: string;
  @Transform(({ value }) => value?.slice(-2), { toPlainOnly: true }) phone?: string;
  @Type(() => Card) card?: Card;
}
const scalars = { name: 'n', hash: 'h', password: 'p', role: 'r', notes: 'o', badge: 'b', phone: '5512' };
const plainUser = () => ({ ...scalars, card: { id: 1, pin: '0' } });
const user = () => make(User, { ...scalars, card: make(Card, { id: 1, pin: '0' }) });

describe('calls', () => {
  test('plainToInstance', () => {
    expect(mapper.fromPlain(plainUser(), User)).toStrictEqual(plainToInstance(User, plainUser()));
    expect(mapper.fromPlain([plainUser()], [User])).toStrictEqual(plainToInstance(User, [plainUser()]));
  });

  test('instanceToPlain', () => {
    for (const value of [user(), [user()], { page: [user()] }]) {
      expect(mapper.toPlain(value)).toStrictEqual(asJson(instanceToPlain(value)));
    }
  });

  test('instanceToPlain, where a @Type class narrows the entity or row that it holds', () => {
    @Exclude()
    class Author {
      @Expose() id?: number;
    }
    class Post {
      @Type(() => Author) author?: object;
    }
    class Entity {}
    for (const author of [make(Entity, { id: 1, hash: 'h' }), { id: 1, hash: 'h' }]) {
      expect(instanceToPlain(make(Post, { author }))).toEqual({ author: { id: 1 } });
      expect(mapper.toPlain(make(Post, { author }))).toEqual({ author: { id: 1 } });
    }
  });

  test('deserialize and serialize', () => {
    const json = JSON.stringify(plainUser());
    expect(mapper.fromJson(json, User)).toStrictEqual(deserialize(User, json));
    expect(JSON.parse(mapper.toJson(user()))).toStrictEqual(JSON.parse(serialize(user())));
  });

  test.each([
    { groups: [] },
    { groups: ['admin'] },
    { groups: ['guest'] },
    { version: 0 },
    { version: 2 },
    { version: 3, groups: ['admin'] },
  ])('groups and version: %j', (options) => {
    expect(mapper.fromPlain(plainUser(), User, options)).toEqual(plainToInstance(User, plainUser(), options));
    expect(mapper.toPlain(user(), User, options)).toStrictEqual(asJson(instanceToPlain(user(), options)));
  });
});

describe.each<ClassTransformOptions>([{ excludeExtraneousValues: true }, { strategy: 'excludeAll' }])(
  '%j',
  (options) => {
    function declare(isMoved: boolean) {
      class Address {
        @Expose() city?: string;
        @Type(() => Number) floor?: number;
      }
      class Account {
        @Expose() name?: string;
        @Expose() @Type(() => Address) address?: Address;
        @Type(() => Number) credit?: number;
        @Transform(({ value }) => value) role?: string;
        @Exclude({ toPlainOnly: true }) hash?: string;
      }
      if (isMoved) {
        for (const type of [Address, Account]) Exclude()(type);
        Field(String, { optional: true })(Account.prototype, 'name');
      }
      const address = { city: 'c', floor: 1, other: 1 };
      const plain = { name: 'n', address, credit: 9, role: 'r', hash: 'h', other: 1 };
      return { Account, plain, instance: make(Account, { ...plain, address: make(Address, address) }) };
    }
    const before = declare(false);
    const after = declare(true);
    const exposed = { name: 'n', address: { city: 'c' } };

    test('@Exclude() on each class lets the same properties pass', () => {
      expect(asJson(plainToInstance(before.Account, before.plain, options))).toEqual(exposed);
      expect(asJson(mapper.fromPlain(after.plain, after.Account))).toEqual(exposed);
      expect(instanceToPlain(before.instance, options)).toEqual(exposed);
      expect(mapper.toPlain(after.instance)).toEqual(exposed);
    });

    test('an exposed property needs a type to keep the keys of an object out', () => {
      const plain = { name: { other: 1 } };
      expect(plainToInstance(before.Account, plain, options).name).toEqual(options.strategy ? {} : plain.name);
      expect(mapper.fromPlain(plain, before.Account).name).toEqual({ other: 1 });
      expect(issuesOf(() => mapper.fromPlain(plain, after.Account))).toEqual(['type at name']);
    });

    test("undeclared: 'ignore' is wider", () => {
      const account = newMapper({ undeclared: 'ignore' }).fromPlain(before.plain, before.Account);
      expect(account).toMatchObject({ credit: 9, role: 'r' });
    });
  },
);

describe('other options', () => {
  test('excludePrefixes', () => {
    class Before {
      name?: string;
      _hash?: string;
    }
    @Exclude()
    class After {
      @Expose() @Field(String) name?: string;
      _hash?: string;
    }
    const plain = { name: 'n', _hash: 'h', _other: 1 };
    const options = { excludePrefixes: ['_'] };
    expect(asJson(mapper.fromPlain(plain, After))).toEqual(asJson(plainToInstance(Before, plain, options)));
    expect(mapper.toPlain(make(After, plain))).toEqual(instanceToPlain(make(Before, plain), options));
  });

  test('enableImplicitConversion', () => {
    class Query {
      @Field() page!: number;
      @Field() text!: string;
      @Field() all!: boolean;
      @Field() from!: Date;
    }
    const coercing = newMapper({ coerce: true });
    const options = { enableImplicitConversion: true };
    const plain = { page: '2', text: 3, all: 'true', from: '2026-01-02T00:00:00Z' };
    expect(coercing.fromPlain(plain, Query)).toStrictEqual(plainToInstance(Query, plain, options));
    expect(plainToInstance(Query, { ...plain, page: 'x' }, options).page).toBeNaN();
    expect(issuesOf(() => coercing.fromPlain({ ...plain, page: 'x' }, Query))).toEqual(['type at page']);
  });

  test('exposeDefaultValues and exposeUnsetFields', () => {
    class Query {
      @Expose() size?: number = 20;
      @Expose() @Transform(({ value }) => Number(value)) page?: number = 1;
    }
    expect(mapper.fromPlain({}, Query)).toStrictEqual(plainToInstance(Query, {}, { exposeDefaultValues: true }));
    class Bare {}
    Expose()(Bare.prototype, 'name');
    expect(mapper.fromPlain({}, Bare)).toStrictEqual(plainToInstance(Bare, {}, { exposeUnsetFields: false }));
  });

  test('enableCircularCheck', () => {
    class Link {
      @Type(() => Link) next?: Link;
      @Exclude() secret = 's';
    }
    const link = new Link();
    link.next = link;
    expect(asJson(instanceToPlain(link, { enableCircularCheck: true }))).toEqual({});
    expect(issuesOf(() => mapper.toPlain(link))).toEqual([expect.stringMatching(/^cycle/)]);
    const identifying = newMapper({ mappings: [mapping(Link, { identity: true })] });
    expect(identifying.toPlain(link)).toEqual({ '@id': 1, next: 1 });
  });

  test('ignoreDecorators still runs a @Transform, so classTransformer: false does not replace it', () => {
    const theirs = instanceToPlain(user(), { ignoreDecorators: true });
    expect(theirs).toMatchObject({ hash: 'h', phone: '12' });
    expect(newMapper({ classTransformer: false }).toPlain(user())).toEqual({ ...theirs, phone: '5512' });
  });

  test('plainToClassFromExist', () => {
    const patch = { name: 'x', badge: 'x', hash: 'x', role: 'x', notes: 'x', card: { id: 2, pin: 'x' } };
    expect(mapper.update(user(), patch)).toStrictEqual(plainToClassFromExist(user(), patch));
  });

  test('targetMaps', () => {
    class Wallet {
      card?: Card;
    }
    const options = { targetMaps: [{ target: Wallet, properties: { card: Card } }] };
    const mapped = newMapper({ mappings: [mapping(Wallet, { fields: { card: Card } })] });
    const plain = { card: { id: 1, pin: '0' } };
    expect(mapped.fromPlain(plain, Wallet)).toStrictEqual(plainToInstance(Wallet, plain, options));
    const wallet = make(Wallet, { card: make(Card, plain.card) });
    expect(mapped.toPlain(wallet)).toEqual(instanceToPlain(wallet, options));
  });
});

describe('discriminator', () => {
  class Pet {}
  class Cat extends Pet {
    @Exclude() chip?: string;
  }
  class Before {
    @Type(() => Pet, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } })
    pet?: Pet;
  }
  @Polymorphic('kind')
  abstract class Animal {}
  @SubType('cat')
  class Tabby extends Animal {
    @Exclude() chip?: string;
  }
  class After {
    @Field(Animal) pet?: Animal;
  }
  const plain = (kind: string) => ({ pet: { kind, name: 'n', chip: 'c' } });

  test.each([
    ['as it is', Before, Cat],
    ['as @Polymorphic', After, Tabby],
  ])('%s', (_, owner: new () => { pet?: object }, subtype) => {
    const theirs = plainToInstance(Before, plain('cat'));
    const ours = mapper.fromPlain(plain('cat'), owner);
    expect(ours.pet).toBeInstanceOf(subtype);
    expect(asJson(ours)).toEqual(asJson(theirs));
    Object.assign(ours.pet!, { chip: 'c' });
    expect(mapper.toPlain(ours)).toEqual(instanceToPlain(theirs));
    expect(issuesOf(() => mapper.fromPlain(plain('fox'), owner))).toHaveLength(1);
  });
});
