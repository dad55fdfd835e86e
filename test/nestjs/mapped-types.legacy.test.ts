import { Field, Mapped, mapping, Transient } from 'polymapper';
import { issuesOf, make, mistakeOf, newMapper } from '../support';
import * as plain from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { instanceToPlain } from 'class-transformer';

const { defaultMetadataStorage } = jest.requireActual('class-transformer/cjs/storage');

class Account {
  @Field(String, { name: 'user_name' }) name!: string;
  @Field(Date) since!: Date;
  @Field(String, { groups: ['admin'] }) role: string = 'guest';
  @Field(String, { only: 'fromJson', optional: true }) password?: string;
  @Transient() session?: string;
}
const body = { user_name: 'ann', since: '2020-01-01T00:00:00.000Z', role: 'root', password: 'secret', session: 's' };
const shown = { user_name: 'ann', since: body.since };

describe.each([
  ['@nestjs/mapped-types', plain],
  ['@nestjs/swagger', swagger as unknown as typeof plain],
])('the mapped types of %s', (_name, { PartialType, PickType, OmitType, IntersectionType }) => {
  class Other {
    @Field(String, { optional: true }) role?: string;
  }

  test.each<[string, any]>([
    ['PartialType', PartialType(Account)],
    ['OmitType', OmitType(Account, [])],
    ['PickType', PickType(Account, ['name', 'since', 'role', 'password', 'session'])],
    ['IntersectionType', IntersectionType(Account, Other)],
    ['nested ones', OmitType(PartialType(PickType(Account, ['name', 'since', 'role', 'password', 'session'])), [])],
  ])('%s keeps names, types and hidden fields, with any mapper', (_kind, Base) => {
    class Dto extends Base {}
    for (const mapper of [newMapper(), newMapper({ classTransformer: false })]) {
      const dto = mapper.fromPlain(body, Dto);
      expect([dto.since instanceof Date, dto.role, dto.password, dto.session]).toEqual([
        true,
        'guest',
        'secret',
        undefined,
      ]);
      expect(mapper.toPlain(Object.assign(dto, { session: 's' }))).toEqual(shown);
    }
  });

  test('open what format version 1 stored by property name, unless there is an allow-list', () => {
    const [Picked, Partial] = [PickType(Account, ['name']), PartialType(Account)];
    for (const type of [Picked, Partial]) {
      expect(newMapper().fromJson('{"name":"ann"}', type).name).toBe('ann');
      expect(newMapper().fromJson('{"name":"old","user_name":"new"}', type).name).toBe('new');
      expect(newMapper({ naming: 'PascalCase' }).fromJson('{"Name":"ann"}', type).name).toBe('ann');
    }
    expect(newMapper({ undeclared: 'ignore' }).fromJson('{"name":"ann"}', Partial).name).toBeUndefined();
    expect(issuesOf(() => newMapper({ undeclared: 'error' }).fromJson('{"name":"ann"}', Partial))).toEqual([
      'undeclared at name',
    ]);
  });

  test('never set what they leave out', () => {
    class Member extends Account {
      isAdmin = false;
      @Field(Number, { optional: true }) age?: number;
    }
    const sent = { ...body, isAdmin: true, other: 1 };
    const left = ['since', 'role', 'password', 'session', 'isAdmin'] as const;
    for (const type of [OmitType(Member, left), PickType(Member, ['name', 'age'])]) {
      expect({ ...newMapper().fromPlain(sent, type) }).toEqual({ name: 'ann', other: 1 });
      expect({ ...newMapper().update(new type(), sent) }).toEqual({ name: 'ann', other: 1 });
    }
  });

  test('map a property again that a subclass declares anew', () => {
    class Invitation extends OmitType(Account, ['role', 'since']) {
      role: string = 'none';
      @Field(Number) since!: number;
    }
    expect(newMapper().fromPlain({ ...body, since: 5 }, Invitation)).toMatchObject({ role: 'root', since: 5 });
  });

  test('keep the storage behind a hidden accessor hidden', () => {
    class Guarded {
      _role = 'guest';
      @Field(String, { groups: ['admin'] }) get role(): string {
        return this._role;
      }
      set role(role: string) {
        this._role = role;
      }
    }
    const dto = newMapper().fromJson('{"_role":"root"}', PartialType(Guarded));
    expect([dto._role, newMapper().toJson(dto)]).toEqual(['guest', '{}']);
  });

  test('only PartialType makes fields optional, at any depth', () => {
    const mapper = newMapper();
    const Named = PickType(Account, ['name']);
    expect(mapper.toJson(mapper.fromJson('{}', OmitType(PartialType(Named), [])))).toBe('{}');
    expect(issuesOf(() => mapper.fromJson('{}', OmitType(Named, [])))).toEqual(['missing at user_name']);
  });

  test("keep a subclass's restrictions, a mapping's, and the allow-list", () => {
    @Mapped({ undeclared: 'error', fields: { since: { type: Date, only: 'toJson' } } })
    class Frozen extends Account {
      pin = 1;
    }
    const mapper = newMapper({ mappings: [mapping(Frozen, { transient: ['pin'] })] });
    const Dto = IntersectionType(Frozen, class {});
    expect(mapper.fromPlain(shown, Dto).since).toBeUndefined();
    expect(issuesOf(() => mapper.fromPlain({ ...shown, pin: 2, other: 1 }, Dto))).toEqual([
      'undeclared at pin',
      'undeclared at other',
    ]);
  });
});

test('class-transformer does not notice what our decorators leave for mapped types', () => {
  const account = make(Account, { name: 'ann' });
  for (const groups of [undefined, ['admin']]) expect(instanceToPlain(account, { groups })).toEqual({ ...account });
});

test.each<[string, (entry: any) => object]>([
  ['in a loop', (entry) => ({ ...entry })],
  ['without the keys that it does not know', ({ transformFn, options }) => ({ transformFn, options })],
])('a mapped type that copies the metadata %s is refused on first use', (_way, copy) => {
  class Copied {}
  const table: Map<unknown, Map<string, object[]>> = defaultMetadataStorage._transformMetadatas;
  table.set(Copied, new Map([...table.get(Account)!].map(([key, entries]) => [key, Array.from(entries, copy)])));
  expect(mistakeOf(() => newMapper().fromPlain(body, Copied))).toContain('its hidden fields would be lost');
});
