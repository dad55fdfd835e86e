import { Expose, Transform } from 'class-transformer';
import { Field, Transient } from 'polymapper';
import { make, messageOf, newMapper } from '../support';

const mapper = newMapper();

class Prefs {
  @Field(String) theme = 'light';
  @Field(String) zone = 'UTC';
  @Transient() token?: string;
}

test('an instance under a bare @Expose is merged by its own class, or refused if that declares nothing', () => {
  class Plain {
    zone = 'CET';
  }
  class User {
    @Expose() prefs: any = make(Prefs, { zone: 'CET', token: 'secret' });
    @Expose() other: any = new Plain();
  }
  expect(mapper.update(new User(), { prefs: { theme: 'dark' } }).prefs).toStrictEqual(
    make(Prefs, { theme: 'dark', zone: 'CET', token: 'secret' }),
  );
  expect(messageOf(() => mapper.update(new User(), { other: { a: 1 } }))).toContain('holds an instance of Plain');
});

test('a field with a @Transform is read whole, unless that would lose what the patch does not name', () => {
  class User {
    @Field(Prefs) @Transform(({ value }) => value) prefs: Prefs = make(Prefs, { zone: 'CET' });
  }
  expect(mapper.update(new User(), { prefs: { theme: 'dark', zone: 'EET' } }).prefs.zone).toBe('EET');
  expect(messageOf(() => mapper.update(new User(), { prefs: { theme: 'dark' } }))).toContain('would lose Prefs.zone');
});

test('to send the key of a hidden field is not to name it', () => {
  class Login {
    @Field(String) name = 'ann';
    @Field(String, { only: 'toJson' }) id = 'new';
  }
  class User {
    @Field(Login) @Transform(({ value }) => value) login: Login = make(Login, { id: 'saved' });
  }
  const patch = { login: { name: 'bob', id: 'other' } };
  expect(messageOf(() => mapper.update(new User(), patch))).toContain('would lose Login.id');
});
