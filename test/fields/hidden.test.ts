import { Field, Mapped, t, Transient } from 'polymapper';
import { issuesOf, make, messageOf, newMapper, zoo } from '../support';

class User {
  @Field(String) userName = 'ann';
  @Field(String, { only: 'fromJson', name: 'pass', aliases: ['pw'] }) password = 'secret';
  @Field(Number, { only: 'toJson' }) serverId = 7;
  @Field(Boolean, { groups: ['admin', 'audit'], name: 'admin' }) isAdmin = false;
  @Transient() sessionKey = 'secret';
}
const mapper = newMapper();

test('only limits a field to one direction', () => {
  expect(mapper.fromJson('{"pass":"new","serverId":1}', User)).toStrictEqual(make(User, { password: 'new' }));
  expect(mapper.toJson(new User())).toBe('{"userName":"ann","serverId":7}');
});

test('a field with groups is mapped only in a call that names one of them', () => {
  expect(mapper.fromJson('{"admin":true}', User, { groups: ['audit'] }).isAdmin).toBe(true);
  expect(mapper.fromJson('{"admin":true}', User, { groups: ['other'] }).isAdmin).toBe(false);
  expect(mapper.toPlain(new User(), { groups: ['admin'] })).toHaveProperty('admin', false);
  expect(mapper.toPlain(new User(), { groups: [] })).not.toHaveProperty('admin');
});

test('stays right through more choices of groups than it keeps codecs for', () => {
  for (let index = 0; index < 150; index++) {
    const groups = [index % 2 ? 'admin' : 'guest', `g${index % 75}`];
    expect(mapper.toJson(new User(), { groups }).includes('admin')).toBe(index % 2 === 1);
  }
});

describe.each([undefined, 'snake_case', 'PascalCase'] as const)('under the naming %s', (naming) => {
  const keys = [
    'admin',
    'isAdmin',
    'is_admin',
    'IsAdmin',
    'serverId',
    'server_id',
    'ServerId',
    'sessionKey',
    'session_key',
    'SessionKey',
  ];

  test.each(['copy', 'ignore'] as const)('no key sets a hidden property with undeclared: %s', (undeclared) => {
    for (const key of keys) {
      const user = newMapper({ naming, undeclared }).fromPlain({ [key]: 'set' }, User);
      expect([user.isAdmin, user.serverId, user.sessionKey]).toEqual([false, 7, 'secret']);
    }
  });

  test('no container, subclass or row shows one', () => {
    @Mapped({ fields: { password: String, isAdmin: Boolean } })
    class Redeclared extends User {}
    class Holder {
      anything: unknown;
    }
    const user = new User();
    const values = [
      [user],
      { user },
      new Set([user]),
      new Map([[user, user]]),
      make(Holder, { anything: [{ user }] }),
      new Redeclared(),
    ];
    const json = newMapper({ naming }).toJson(values) + newMapper({ naming }).toJson({ ...user }, User);
    expect(json).toContain('ann');
    expect(json).not.toMatch(/secret|admin/i);
  });
});

test("a transient property's key is neither copied nor written under a naming function", () => {
  const shouting = newMapper({ naming: (property) => property.toUpperCase() });
  expect(shouting.fromJson('{"SESSIONKEY":"set"}', User)).toStrictEqual(new User());
  expect(shouting.toJson(make(User, { SESSIONKEY: 'set' }))).not.toContain('SESSIONKEY');
});

test('an instance is neither t.json nor a record, which would show all of it', () => {
  expect(issuesOf(() => mapper.toJson([new User()], t.json))).toEqual(['type at 0']);
  expect(issuesOf(() => mapper.toJson(new User(), t.record(t.json)))).toEqual(['type']);
});

test("a class's own toJSON does not get round its declarations", () => {
  class Chatty extends User {
    toJSON() {
      return { ...this };
    }
  }
  expect(mapper.toJson(new Chatty())).not.toContain('secret');
});

test("undeclared: 'error' refuses a hidden key like any other, and does not suggest it", () => {
  const strict = newMapper({ undeclared: 'error' });
  expect(issuesOf(() => strict.fromJson('{"admin":true,"serverId":1}', User))).toEqual(['undeclared at admin']);
  expect(messageOf(() => strict.fromJson('{"admim":true}', User))).not.toContain('"admin"');
});

test('a hidden field is not required, and its tagFrom key is hidden with it', () => {
  const { Animal, tom } = zoo();
  class Vault {
    @Field(Animal, { groups: ['owner'], tagFrom: 'kind' }) guard!: object;
  }
  expect(mapper.fromJson('{"kind":"cat","guard":{"name":"Tom"}}', Vault)).toStrictEqual(new Vault());
  expect(mapper.toJson(make(Vault, { guard: tom, kind: 'cat' }))).toBe('{}');
});

test('a value class whose one field is hidden is refused', () => {
  @Mapped({ value: 'text' })
  class Secret {
    @Field(String, { groups: ['owner'] }) text = 'secret';
  }
  expect(messageOf(() => mapper.toJson(new Secret()))).toContain('this call hides it');
  expect(messageOf(() => mapper.fromJson('"x"', Secret))).toContain('this call hides it');
});

test('nothing is copied under an alias of a hidden field, in either direction', () => {
  class Member {
    @Field(String, { groups: ['admin'], aliases: ['rank'] }) role = 'guest';
  }
  expect(mapper.fromJson('{"rank":"root"}', Member)).toStrictEqual(new Member());
  expect(mapper.toJson(make(Member, { rank: 'root' }))).toBe('{}');
});

test('a hidden field under the key of a tagFrom tag is not written as that tag', () => {
  const { Animal } = zoo();
  class Stall {
    @Field(String, { only: 'fromJson' }) kind = 'dog';
    @Field(Animal, { tagFrom: 'kind', optional: true }) animal?: object;
  }
  expect(mapper.toJson(new Stall())).toBe('{}');
});
