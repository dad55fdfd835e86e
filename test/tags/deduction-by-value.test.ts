import { Field, Mapped, Polymorphic, SubType, t, type TypeRef } from 'polymapper';
import { expectRoundTrip, issuesOf, make, messageOf, mistakeOf, newMapper, zoo } from '../support';

const mapper = newMapper();
const DEDUCE = { style: 'deduce' } as const;

class Opened {
  @Field(t.literal('opened')) action!: 'opened';
  @Field(t.int) number!: number;
}
class Closed {
  @Field(t.literal('closed', 'merged')) action!: 'closed' | 'merged';
  @Field(t.int) number!: number;
}
const Action = t.oneOf({ Opened, Closed }, DEDUCE);

/** A class with the one field `v`. */
function holding(type: TypeRef, options = {}) {
  @Mapped({ fields: { v: { type, ...options } } })
  class Holder {}
  return Holder;
}

test('a literal tells subtypes with the same keys apart', () => {
  expectRoundTrip(mapper, Action, '{"action":"opened","number":1}', make(Opened, { action: 'opened', number: 1 }));
  expectRoundTrip(mapper, Action, '{"action":"merged","number":1}', make(Closed, { action: 'merged', number: 1 }));
});

test('so does an enum, or the kind of a value', () => {
  const types: TypeRef[] = [
    t.enum({ Low: 'low' }, { ignoreCase: true }),
    t.int,
    Boolean,
    [String],
    t.record(String),
    t.literal(null),
  ];
  const classes = types.map((type) => holding(type));
  const type = t.oneOf({ ...classes } as any, DEDUCE);
  const read = ['LOW', 1, true, [], {}, null].map((v) => (mapper.fromPlain({ v }, type) as object).constructor);
  expect(read).toEqual(classes);
});

test('a literal rules out the subtype that knows more of the keys', () => {
  class Labelled {
    @Field(t.literal('labelled')) action!: string;
    @Field(t.int) number!: number;
    @Field(String) label!: string;
  }
  const json = { action: 'opened', number: 1, label: 'x' };
  expect(mapper.fromPlain(json, t.oneOf({ Opened, Labelled }, DEDUCE))).toBeInstanceOf(Opened);
});

test('a bad value does not turn the object into a subtype that has no field for it', () => {
  class Bare {
    @Field(t.int) number!: number;
  }
  expect(issuesOf(() => mapper.fromPlain({ action: 'pinned', number: 1 }, t.oneOf({ Opened, Bare }, DEDUCE)))).toEqual([
    'type at action',
  ]);
});

test('a value that no literal allows is an unknown tag at its key', () => {
  const json = { action: 'pinned', number: 1 };
  expect(issuesOf(() => mapper.fromPlain(json, Action))).toEqual(['unknown_tag at action']);
  expect(messageOf(() => mapper.fromPlain(json, Action))).toContain('expected "opened", "closed" or "merged"');
  class Other {}
  const Tolerant = t.oneOf({ Opened, Closed }, { ...DEDUCE, onUnknown: () => Other });
  expect(mapper.toPlain(mapper.fromPlain(json, Tolerant), Tolerant)).toEqual(json);
  expect(issuesOf(() => mapper.fromPlain({ action: 'opened', number: 'x' }, Tolerant))).toEqual(['type at number']);
});

test('where subtypes share one literal, the message is about the next', () => {
  const message = (role: string) => {
    @Mapped({ fields: { type: t.literal('message'), role: t.literal(role) } })
    class Message {}
    return Message;
  };
  const type = t.oneOf(
    { user: message('user'), bot: message('bot'), call: holding(t.literal('call'), { name: 'type' }) },
    DEDUCE,
  );
  expect(messageOf(() => mapper.fromPlain({ type: 'message', role: 'cat' }, type))).toMatch(
    /^\$\.role: .*"user" or "bot"$/,
  );
});

test('otherwise the issues are those of the nearest subtype', () => {
  expect(issuesOf(() => mapper.fromPlain({ action: 'closed' }, Action))).toEqual(['missing at number']);
  const type = t.oneOf({ text: holding(String), count: holding(t.int) }, DEDUCE);
  expect(issuesOf(() => mapper.fromPlain({ v: true }, type))).toEqual(['type at v']);
});

test.each([
  ['null for an optional field', holding(String, { optional: true }), null, {}],
  ['a value to coerce', holding(t.literal(1)), '1.0', { coerce: true }],
  ["an enum's fallback", holding(t.enum({ A: 'a' }, { fallback: 'a' })), 'z', {}],
  ['a value to skip', holding(zoo({ ...DEDUCE, onUnknown: 'skip' }).Animal, { optional: true }), 5, {}],
  ['an instance', holding(Date), new Date(0), {}],
])('a subtype is not ruled out by %s', (_, Wanted, v, options) => {
  class Empty {}
  expect(newMapper(options).fromPlain({ v }, t.oneOf({ Empty, Wanted }, DEDUCE))).toBeInstanceOf(Wanted);
});

test('a subtype with an upgrade is not ruled out by an old value', () => {
  @Mapped({ upgrade: (json) => ({ ...json, action: 'opened' }) })
  class Upgraded extends Opened {}
  expect(mapper.fromPlain({ action: 'open', number: 1 }, t.oneOf({ Upgraded, Closed }, DEDUCE))).toBeInstanceOf(
    Upgraded,
  );
});

test('a subtype with an upgrade needs a when test, if only its values tell it from another', () => {
  @Mapped({ upgrade: (json) => json })
  class Reopened {
    @Field(t.literal('reopened')) action!: 'reopened';
    @Field(t.int) number!: number;
  }
  const untested = t.oneOf({ Opened, Reopened }, DEDUCE);
  expect(issuesOf(() => mapper.fromPlain({ action: 'opened', number: 1 }, untested))).toEqual(['ambiguous']);
  const tested = t.oneOf(
    { Opened, Reopened: { type: Reopened, when: (json: any) => json.action === 'reopened' } },
    DEDUCE,
  );
  mapper.check(tested);
  expect(mapper.fromPlain({ action: 'opened', number: 1 }, tested)).toBeInstanceOf(Opened);
});

test('under coercion, a tie goes to the subtype that needs none', () => {
  const [text, count] = [holding(String), holding(t.int)];
  expect(newMapper({ coerce: true }).fromPlain({ v: 1 }, t.oneOf({ text, count }, DEDUCE))).toBeInstanceOf(count);
});

test('the tags of inner hierarchies tell them apart', () => {
  const [pets, guards] = [zoo(), zoo({}, ['mastiff', 'lion'])];
  const type = t.oneOf({ pets: pets.Animal, guards: guards.Animal }, DEDUCE);
  expect(mapper.fromPlain({ type: 'lion', name: 'Tom' }, type)).toStrictEqual(guards.tom);
});

describe("onAmbiguous: 'first'", () => {
  test('gives a tie to the entry that is listed first', () => {
    const [a, b] = [holding(String), holding(String)];
    expect(issuesOf(() => mapper.fromPlain({ v: '' }, t.oneOf({ a, b }, DEDUCE)))).toEqual(['ambiguous']);
    expect(mapper.fromPlain({ v: '' }, t.oneOf({ b, a }, { ...DEDUCE, onAmbiguous: 'first' }))).toBeInstanceOf(b);
  });

  test('is refused on a base class, whose subtypes come in the order of imports', () => {
    @Polymorphic({ ...DEDUCE, onAmbiguous: 'first' })
    class Shape {}
    @SubType()
    class Dot extends Shape {}
    expect(mistakeOf(() => mapper.fromPlain({}, Shape))).toContain('needs entries in an order of your own');
  });
});
