import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';
import { collect, deepFreeze, issuesOf, make, newMapper } from '../support';

const mapper = newMapper({ undeclared: 'error' });

describe('in a hierarchy', () => {
  const log: string[] = [];
  @Polymorphic({ style: 'adjacent' })
  @Mapped({
    upgrade(json) {
      log.push('base');
      return json.type === 'moved' ? { ...json, type: json.value.sum < 0 ? 'withdrawn' : 'deposited' } : json;
    },
  })
  abstract class Event {}
  @SubType('deposited')
  @Mapped({
    upgrade(json) {
      log.push(json.type);
      return 'sum' in json.value ? { ...json, value: { amount: json.value.sum } } : json;
    },
  })
  class Deposited extends Event {
    @Field(t.decimal()) amount!: string;
  }
  @SubType('withdrawn')
  class Withdrawn extends Event {
    @Field(Number) sum!: number;
  }
  const old = '{"type":"moved","value":{"sum":1.50}}';

  test.each([Event, Deposited, t.union(Deposited, Withdrawn)])(
    "the base's runs first, then the subtype's, once each, as %p",
    (type) => {
      log.length = 0;
      expect(mapper.fromJson(old, type)).toStrictEqual(make(Deposited, { amount: '1.50' }));
      expect(log).toEqual(['base', 'deposited']);
    },
  );

  test('a tag can be split, in streams and frozen input too', async () => {
    const [event] = await collect(mapper.readStream([old.replace('1.50', '-2')], Event));
    expect(event).toStrictEqual(make(Withdrawn, { sum: -2 }));
    expect(mapper.fromPlain(deepFreeze(JSON.parse(old)), Event)).toBeInstanceOf(Deposited);
  });

  test('what it throws is an issue at its place', () => {
    expect(issuesOf(() => mapper.fromJson('[{"type":"moved"}]', [Event]))).toEqual(['custom at 0']);
  });
});

test('it runs for a class on its own, beside a tagFrom tag, and after deduction', () => {
  @Mapped({ upgrade: ({ name, ...rest }) => ({ names: [name], ...rest }) })
  class Person {
    @Field([String], { optional: true }) names?: string[];
  }
  class Owner {
    @Field(t.oneOf({ person: Person }), { tagFrom: 'kind' }) who!: Person;
  }
  const ann = make(Person, { names: ['ann'] });
  expect(mapper.fromJson('{"name":"ann"}', Person)).toStrictEqual(ann);
  expect(mapper.fromJson('{"kind":"person","who":{"name":"ann"}}', Owner).who).toStrictEqual(ann);
  expect(mapper.fromJson('{"name":"ann"}', t.oneOf({ person: Person }, { style: 'deduce' }))).toStrictEqual(ann);
});

test('no instance shares a constant that it returns', () => {
  const constant = { tags: ['a'] };
  @Mapped({ upgrade: () => constant })
  class Note {
    @Field([String]) tags!: string[];
  }
  expect(mapper.fromJson('{}', Note).tags).not.toBe(constant.tags);
});
