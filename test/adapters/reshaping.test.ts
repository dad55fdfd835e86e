import { tz } from '@date-fns/tz';
import { format, parse } from 'date-fns';
import { Field, Mapped, mapping, Polymorphic, SubType, t } from 'polymapper';
import { expectRoundTrip, make, newMapper, zoo } from '../support';

// JSON whose shape is not its class's.
const mapper = newMapper();

test('a list, or one string', () => {
  const Keywords = t.custom(t.union(String, [String]), {
    read: (wire) => (typeof wire === 'string' ? wire.split(',') : wire),
    write: (list) => list,
  });
  class Meta {
    @Field(Keywords) keywords!: string[];
  }
  class Page {
    @Field(Meta) meta!: Meta;
  }
  const page = (...keywords: string[]) => make(Page, { meta: make(Meta, { keywords }) });
  expectRoundTrip(mapper, Page, '{"meta":{"keywords":["a","b"]}}', page('a', 'b'));
  expect(mapper.fromJson('[{"meta":{"keywords":"a,b"}},{"meta":{"keywords":"a"}}]', [Page])).toStrictEqual([
    page('a', 'b'),
    page('a'),
  ]);
});

test('reshaping the default output', () => {
  @Mapped({
    adapter: {
      read({ eventID, ...rest }, context) {
        const [[key, value]] = Object.entries(rest);
        return context.readDefault({ eventID, key, value });
      },
      write(event, context) {
        const { key, value, ...rest } = context.writeDefault(event) as Record<string, string>;
        return { ...rest, [key]: value };
      },
    },
  })
  class Event {
    @Field(String) eventID!: string;
    @Field(String) key!: string;
    @Field(String) value!: string;
  }
  expectRoundTrip(
    mapper,
    Event,
    '{"eventID":"e1","session_id":"s9"}',
    make(Event, { eventID: 'e1', key: 'session_id', value: 's9' }),
  );
});

test('adapters along a hierarchy', () => {
  const { Animal, Dog, tom } = zoo();
  @SubType('puppy')
  class Puppy extends Dog {}
  const under = (key: string) => ({
    adapter: {
      read: (json: any, context: any) => context.readDefault(json[key]),
      write: (value: any, context: any) => ({ [key]: context.writeDefault(value) }),
    },
  });
  const adapting = newMapper({ mappings: [mapping(Animal, under('animal')), mapping(Dog, under('dog'))] });
  const json = '[{"type":"puppy","dog":{"name":"Bit","ferocity":0}},{"type":"cat","animal":{"name":"Tom"}}]';
  expectRoundTrip(adapting, [Animal], json, [make(Puppy, { name: 'Bit', ferocity: 0 }), tom]);
});

test('exposed fields only, with Java dates', () => {
  @Polymorphic('className')
  class Task {
    attempts = 0;
  }
  @SubType('com.example.Job')
  class Job extends Task {
    @Field(Date) at!: Date;
  }
  const json = '{"className":"com.example.Job","at":"2023-11-15T03:43:20+0530"}';
  const job = make(Job, { at: new Date('2023-11-14T22:13:20Z') });
  const exposed = newMapper({ undeclared: 'ignore' });
  expect(exposed.fromJson(json, Task)).toStrictEqual(job);

  const pattern = "yyyy-MM-dd'T'HH:mm:ssxx";
  const dates = t.custom(String, {
    read: (text) => parse(text, pattern, 0),
    write: (date) => format(date, pattern, { in: tz('Asia/Kolkata') }),
  });
  expectRoundTrip(exposed.with({ dates }), Task, json, job);
});
