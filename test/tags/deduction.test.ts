import { Field, Mapped, t } from 'polymapper';
import { errorOf, expectRoundTrip, issuesOf, make, messageOf, newMapper, summaryOf } from '../support';

const mapper = newMapper();
const deduced = (subtypes: Parameters<typeof t.oneOf>[0], options = {}) =>
  t.oneOf(subtypes, { style: 'deduce', ...options });

class Named {
  @Field(String) name!: string;
}
class Aged extends Named {
  @Field(Number, { aliases: ['years'] }) age!: number;
}
class Tinted extends Named {
  tint = 'none';
}

test.each([
  ['{"name":"a"}', Named],
  ['{"name":"a","age":1}', Aged],
  ['{"years":1,"name":"a"}', Aged],
  ['{"tint":"red","name":"a"}', Tinted],
  ['{"name":"a","other":1}', Named],
])('%s goes to the class that knows most of its keys, then fewest, in any order of classes', (json, type) => {
  expect(mapper.fromJson(json, deduced({ Named, Aged, Tinted }))).toHaveProperty('constructor', type);
  expect(mapper.fromJson(json, deduced({ Tinted, Aged, Named }))).toHaveProperty('constructor', type);
});

test('a tie is ambiguous', () => {
  expect(messageOf(() => mapper.fromJson('{"name":"a","age":1,"tint":"red"}', deduced({ Tinted, Aged })))).toBe(
    '$: Aged and Tinted fit equally well; tell them apart with a required field or a when test',
  );
});

test('no match is an unknown tag that says what each class needs', () => {
  const error = errorOf(() => mapper.fromJson('{"age":1}', deduced({ Named, Aged })));
  expect(summaryOf(error)).toEqual(['unknown_tag']);
  expect(error.message).toContain('Named needs "name" and Aged needs "name" + "age"');
  expect(mapper.fromJson('[{"age":1}]', [deduced({ Named, Aged }, { onUnknown: 'skip' })])).toEqual([]);
});

test('no match goes to a fallback class, which writes back', () => {
  class Other {}
  expectRoundTrip(mapper, deduced({ Named }, { onUnknown: () => Other }), '{"age":1}', make(Other, { age: 1 }));
});

test('a field with a default is not needed for a match', () => {
  class Sized {
    @Field(Number) size = 1;
  }
  expect(mapper.fromJson('{}', deduced({ Named, Sized }))).toBeInstanceOf(Sized);
});

test('a when test goes first, and alone decides for its class', () => {
  const type = deduced({ Aged, Named: { type: Named, when: (json) => json.name === 'x' } });
  expect(mapper.fromJson('{"name":"x","age":1}', type)).toHaveProperty('constructor', Named);
  expect(issuesOf(() => mapper.fromJson('{"name":"y"}', type))).toEqual(['unknown_tag']);
});

test('two true tests are ambiguous, and a test that throws is a custom issue', () => {
  const when = (json: any) => json.a.b;
  const type = deduced({ Aged: { type: Aged, when }, Named: { type: Named, when } });
  expect(issuesOf(() => mapper.fromJson('[{"a":{"b":true}},{}]', [type]))).toEqual(['ambiguous at 0', 'custom at 1']);
});

test('value classes come last, by the kind of their JSON', () => {
  @Mapped({ value: 'entries' })
  class Dictionary {
    @Field(t.record(String)) entries!: Record<string, string>;
  }
  @Mapped({ value: 'words' })
  class Words {
    @Field([String]) words!: string[];
  }
  const values = mapper.fromJson('[{"name":"a"},{"x":"y"},["z"]]', [deduced({ Dictionary, Words, Named })]);
  expect(values.map((value) => value!.constructor)).toEqual([Named, Dictionary, Words]);
});

test('constructs each class at most once more than it reads it', () => {
  let constructed = 0;
  class Counted {
    count = ++constructed;
  }
  const type = [deduced({ Counted, Named })] as const;
  for (const reader of [mapper, newMapper()]) reader.fromJson('[{"count":1},{"count":2}]', type);
  expect(constructed).toBe(5);
});
