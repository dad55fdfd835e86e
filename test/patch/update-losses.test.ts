import { Field, Mapped, t } from 'polymapper';
import { issuesOf, make, messageOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const { Animal, Dog, Cat } = zoo();

class Keys {
  @Field(String, { groups: ['db'], optional: true }) secret?: string;
}
@Mapped({ naming: 'snake_case' })
class Prefs {
  @Field(String) theme = 'light';
  @Field(String) timeZone = 'UTC';
  @Field(String, { groups: ['db'], optional: true }) apiKey?: string;
  @Field([Keys], { optional: true }) keys?: Keys[];
}
class User {
  @Field(Prefs) prefs: any;
}

describe('a plain object where a class is declared', () => {
  test.each([{ time_zone: 'CET' }, { timeZone: 'CET' }])('keeps what the patch does not name, from %j', (stored) => {
    const user = mapper.update(make(User, { prefs: { ...stored, extra: 1 } }), { prefs: { theme: 'dark' } });
    expect(user.prefs).toStrictEqual(make(Prefs, { theme: 'dark', timeZone: 'CET', extra: 1 }));
  });

  test.each([
    [{ api_key: 's' }, 'Prefs.apiKey'],
    [{ apiKey: 's' }, 'Prefs.apiKey'],
    [{ keys: [{ secret: 's' }] }, 'Keys.secret'],
  ])('is refused where it would lose the hidden field in %j', (prefs, label) => {
    const user = make(User, { prefs });
    expect(messageOf(() => mapper.update(user, { prefs: { theme: 'dark' } }))).toContain(`would lose ${label}`);
    expect(user.prefs).toBe(prefs);
  });

  test('keeps that field in a call that names its group', () => {
    const user = make(User, { prefs: { api_key: 's' } });
    expect(mapper.update(user, { prefs: { theme: 'dark' } }, { groups: ['db'] }).prefs.apiKey).toBe('s');
  });

  test('beside its tag is replaced only for another tag', () => {
    class Stall {
      @Field(String) type = 'dog';
      @Field(Animal, { tagFrom: 'type' }) animal: any = { name: 'Rex', ferocity: 3, chip: 7 };
    }
    const animal = { name: 'Max', ferocity: 1 };
    expect(issuesOf(() => mapper.update(new Stall(), { type: 'dog', animal }))).toEqual(['type at animal']);
    expect(mapper.update(new Stall(), { type: 'cat', animal: { name: 'Tom' } }).animal).toBeInstanceOf(Cat);
  });
});

describe('an instance of another class', () => {
  class Subdocument {
    theme = 'blue';
    apiKey = 's';
  }

  test.each([Prefs, t.view(Prefs), t.nullable(Prefs), t.union(Prefs, String)])('is not replaced in silence', (type) => {
    @Mapped({ fields: { prefs: type } })
    class Owner {
      prefs = new Subdocument();
    }
    expect(messageOf(() => mapper.update(new Owner(), { prefs: { theme: 'dark' } }))).toMatch(
      /^\$\.prefs: the field holds an instance of Subdocument that is not of its declared class/,
    );
  });

  test('is replaced where it is another member of a union', () => {
    @Mapped({ value: 'id' })
    class DogId {
      @Field(String) id = 'd-1';
    }
    class Kennel {
      @Field(t.union(DogId, Dog)) dog: unknown = new DogId();
    }
    expect(mapper.update(new Kennel(), { dog: { name: 'Rex', ferocity: 3 } }).dog).toBeInstanceOf(Dog);
  });
});

test("what is merged into a getter's copy goes back through the setter", () => {
  class Row {
    column = '{"theme":"blue","time_zone":"CET"}';
    @Field(Prefs) get prefs() {
      return mapper.fromJson(this.column, Prefs);
    }
    set prefs(prefs) {
      this.column = mapper.toJson(prefs);
    }
  }
  expect(mapper.update(new Row(), { prefs: { theme: 'dark' } }).column).toBe('{"theme":"dark","time_zone":"CET"}');
});
