// What each construct of a description becomes. `check` gets the exports of the generated module.
import { Mapper, MappingError } from 'polymapper';
import { arrayOf, carriedRound, type Dialect, INTEGER, object, only, ref, STRING } from './support';

interface Construct {
  name: string;
  /** By default all of them. */
  dialects?: Dialect[];
  isLenient?: boolean;
  schemas: object;
  check(api: any): void;
}

const OPENAPI_3: Dialect[] = ['OpenAPI 3.0', 'OpenAPI 3.1'];
const WITH_UNIONS: Dialect[] = [...OPENAPI_3, 'JSON Schema'];
const RECENT: Dialect[] = ['OpenAPI 3.1', 'JSON Schema'];

const refuses = (json: unknown, type: any) =>
  expect(() => new Mapper().fromJson(JSON.stringify(json), type)).toThrow(MappingError);
const extending = (parent: string, properties: object) => ({ allOf: [ref(parent), object(properties)] });

export const PETS = {
  Pet: {
    ...object({ kind: STRING, name: STRING }),
    discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref, dog: ref('Dog').$ref } },
  },
  Cat: extending('Pet', { lives: INTEGER }),
  Dog: extending('Pet', { tricks: arrayOf(STRING) }),
};
const CAT = { kind: 'cat', name: 'Tom', lives: 9 };
const SHAPES = {
  Circle: object({ type: only('circle'), radius: INTEGER }),
  Square: object({ type: only('square'), side: INTEGER }),
  Shape: { oneOf: [ref('Circle'), ref('Square')] },
};

export const CONSTRUCTS: Construct[] = [
  {
    name: 'allOf with a discriminator on the base gives subclasses',
    dialects: OPENAPI_3,
    schemas: PETS,
    check({ Pet, Cat, Dog }) {
      expect(carriedRound(CAT, Pet)).toBeInstanceOf(Cat);
      expect(carriedRound({ kind: 'dog', name: 'Rex', tricks: [] }, Pet)).toBeInstanceOf(Dog);
      expect(Cat.prototype).toBeInstanceOf(Pet);
      refuses({ kind: 'fish', name: 'Bob' }, Pet);
    },
  },
  {
    name: "a subclass's tag is its x-ms-discriminator-value, or else its name",
    dialects: ['Swagger 2.0'],
    schemas: {
      Pet: { ...PETS.Pet, discriminator: 'kind' },
      Cat: { ...PETS.Cat, 'x-ms-discriminator-value': 'cat' },
      Lion: extending('Cat', { pride: STRING }),
    },
    check({ Pet, Cat, Lion }) {
      expect(carriedRound(CAT, Pet).constructor).toBe(Cat);
      expect(carriedRound({ ...CAT, kind: 'Lion', pride: 'north' }, Pet)).toBeInstanceOf(Lion);
      expect(Lion.prototype).toBeInstanceOf(Cat);
    },
  },
  {
    name: 'a union that owns its members becomes their base class',
    dialects: WITH_UNIONS,
    schemas: SHAPES,
    check({ Shape, Circle }) {
      expect(carriedRound({ type: 'circle', radius: 1 }, Shape)).toBeInstanceOf(Circle);
      expect(Circle.prototype).toBeInstanceOf(Shape);
      refuses({ type: 'circle', side: 1 }, Shape);
    },
  },
  {
    name: 'a class can be a member of two unions, with another tag in each',
    dialects: OPENAPI_3,
    schemas: {
      Card: object({ via: STRING, number: STRING }),
      Cash: object({ via: STRING }),
      Payment: { anyOf: [ref('Card'), ref('Cash')], discriminator: { propertyName: 'via' } },
      Refund: {
        oneOf: [ref('Card'), ref('Cash')],
        discriminator: { propertyName: 'via', mapping: { card: ref('Card').$ref, cash: 'Cash' } },
      },
    },
    check({ Payment, Refund, Card, Cash }) {
      expect(carriedRound({ via: 'Card', number: '1' }, Payment)).toBeInstanceOf(Card);
      expect(carriedRound({ via: 'card', number: '1' }, Refund)).toBeInstanceOf(Card);
      expect(carriedRound({ via: 'cash' }, Refund)).toBeInstanceOf(Cash);
      refuses({ via: 'cash' }, Payment);
    },
  },
  {
    name: 'a class with several tags keeps the tag that was read, even an empty one',
    dialects: ['OpenAPI 3.1'],
    schemas: { ...SHAPES, Square: object({ type: { enum: ['square', '', 'box'] } }) },
    check({ Shape, Square }) {
      for (const type of ['square', '', 'box']) expect(carriedRound({ type }, Shape)).toBeInstanceOf(Square);
    },
  },
  {
    name: 'members that share a tag are told apart by their other literals',
    dialects: RECENT,
    schemas: {
      Question: object({ type: { const: 'message' }, role: { const: 'user' } }),
      Answer: object({ type: { const: 'message' }, role: { const: 'bot' } }),
      Call: object({ type: { const: 'call' }, tool: STRING }, ['tool']),
      Item: { oneOf: [ref('Question'), ref('Answer'), ref('Call')] },
    },
    check({ Item, Question, Answer, Call }) {
      expect(carriedRound({ type: 'message', role: 'user' }, Item)).toBeInstanceOf(Question);
      expect(carriedRound({ type: 'message', role: 'bot' }, Item)).toBeInstanceOf(Answer);
      expect(carriedRound({ tool: 'search' }, Item)).toBeInstanceOf(Call);
    },
  },
  {
    name: 'anyOf without tags takes the first member that fits',
    dialects: WITH_UNIONS,
    schemas: {
      User: object({ id: STRING, mail: STRING }, ['id']),
      Team: object({ id: STRING, size: INTEGER }, ['id']),
      Owner: { anyOf: [STRING, ref('User'), ref('Team')] },
    },
    check({ Owner, User, Team }) {
      expect(carriedRound({ id: '1' }, Owner)).toBeInstanceOf(User);
      expect(carriedRound({ id: '1', size: 2 }, Owner)).toBeInstanceOf(Team);
      expect(carriedRound('1', Owner)).toBe('1');
    },
  },
  {
    name: "of several parents one is extended, and the others' fields are repeated",
    schemas: {
      Named: object({ name: STRING }),
      Counted: object({ item_count: INTEGER }),
      List: { allOf: [ref('Named'), ref('Counted')] },
    },
    check({ List, Named }) {
      const list = carriedRound({ name: 'a', item_count: 1 }, List);
      expect(list).toBeInstanceOf(Named);
      expect(list.itemCount).toBe(1);
      refuses({ name: 'a' }, List);
    },
  },
  {
    name: 'a required key must be there unless it is readOnly or writeOnly, and no default is added',
    schemas: {
      User: object(
        {
          name: STRING,
          id: { ...STRING, readOnly: true },
          pin: { ...STRING, writeOnly: true },
          age: { ...INTEGER, default: 1 },
        },
        ['name', 'id', 'pin'],
      ),
    },
    check({ User }) {
      carriedRound({ name: 'a' }, User);
      carriedRound({ name: 'a', id: '1', pin: '2', age: 3, unlisted: [4] }, User);
      refuses({}, User);
      refuses({ name: null }, User);
    },
  },
  ...(
    [
      [['OpenAPI 3.0'], { ...STRING, nullable: true }],
      [['Swagger 2.0'], { ...STRING, 'x-nullable': true }],
      [RECENT, { type: ['string', 'null'] }],
      [RECENT, { anyOf: [STRING, { type: 'null' }] }],
    ] as [Dialect[], object][]
  ).map(([dialects, text]) => ({
    name: `${JSON.stringify(text)} allows null`,
    dialects,
    schemas: { Text: text, Note: object({ own: text, named: ref('Text') }) },
    check({ Note, schemas }: any) {
      carriedRound({ own: null, named: null }, Note);
      carriedRound({ own: 'a', named: 'b' }, Note);
      carriedRound(null, schemas.Text);
      refuses({ own: null }, Note);
    },
  })),
  {
    name: 'date-time gives a Date and int64 a bigint, and each keeps its text',
    schemas: {
      Event: object({
        at: { ...STRING, format: 'date-time' },
        id: { ...INTEGER, format: 'int64' },
        link: { ...STRING, format: 'uri' },
      }),
    },
    check({ Event }) {
      const text = '{"at":"2024-01-01T02:00:00.123456+02:00","id":9223372036854775807,"link":"HTTP://Example.com"}';
      const event = new Mapper().fromJson(text, Event);
      expect(event).toEqual({
        at: new Date('2024-01-01T00:00:00.123Z'),
        id: 2n ** 63n - 1n,
        link: 'HTTP://Example.com',
      });
      expect(new Mapper().toJson(event)).toBe(text);
    },
  },
  {
    name: 'additionalProperties gives a record, an inline record, or a refusal',
    schemas: {
      Closed: { ...object({ id: STRING }), additionalProperties: false },
      Index: { type: 'object', additionalProperties: ref('Closed') },
      Totals: { ...object({ unit: STRING }), additionalProperties: INTEGER },
    },
    check({ Closed, Index, Totals }) {
      expect(carriedRound({ a: { id: '1' } }, Index).a).toBeInstanceOf(Closed);
      expect(carriedRound({ unit: 'kg', may: 1 }, Totals).additionalProperties).toEqual({ may: 1 });
      refuses({ unit: 'kg', may: 'one' }, Totals);
      refuses({ id: '1', more: 1 }, Closed);
    },
  },
  {
    name: 'keys become camel-case properties, and schemas keeps the names',
    schemas: { 'api.user-info': object({ first_name: STRING, 'Content-Type': STRING, '@id': STRING, '2fa': STRING }) },
    check({ ApiUserInfo, schemas }) {
      const user = carriedRound({ first_name: 'a', 'Content-Type': 'b', '@id': 'c', '2fa': 'd' }, ApiUserInfo);
      expect(user).toEqual({ firstName: 'a', contentType: 'b', atId: 'c', _2fa: 'd' });
      expect(schemas).toEqual({ 'api.user-info': ApiUserInfo });
    },
  },
  {
    name: 'references may form rings, through fields, subclasses and constants',
    dialects: WITH_UNIONS,
    schemas: {
      Folder: extending('Entry', { entries: ref('Entries') }),
      Entry: object({ parent: ref('Folder'), owner: ref('Owner') }, []),
      Entries: arrayOf(ref('Entry')),
      Owner: object({ home: { ...ref('Folder'), nullable: true }, boss: ref('Owner') }, []),
      Tree: { oneOf: [INTEGER, arrayOf(ref('Tree')), { type: 'object', additionalProperties: ref('Tree') }] },
      Nest: arrayOf(ref('Nest')),
    },
    check({ Folder, Tree, Nest }) {
      const folder = carriedRound({ entries: [{ owner: { boss: { home: { entries: [] } } } }] }, Folder);
      expect(folder.entries[0].owner.boss.home).toBeInstanceOf(Folder);
      carriedRound([1, { a: [2] }], Tree);
      carriedRound([[], [[]]], Nest);
      refuses([{ a: ['b'] }], Tree);
    },
  },
  {
    name: 'a subclass may narrow an inherited field',
    schemas: {
      Event: object({ data: { type: 'object' }, any: {}, level: STRING, at: STRING }, []),
      Order: object({ id: INTEGER }),
      Sale: extending('Event', {
        data: ref('Order'),
        any: arrayOf(ref('Order')),
        level: only('high'),
        at: { ...STRING, format: 'date-time' },
      }),
    },
    check({ Event, Order, Sale }) {
      const json = { data: { id: 1 }, any: [{ id: 2 }], level: 'high', at: '2024-01-01T00:00:00Z' };
      expect(carriedRound(json, Sale).data).toBeInstanceOf(Order);
      expect(carriedRound(json, Event).data).not.toBeInstanceOf(Order);
      refuses({ ...json, level: 'low' }, Sale);
      refuses({ ...json, data: undefined }, Sale);
    },
  },
  {
    name: '--lenient keeps an unknown tag, and does without a required key',
    dialects: OPENAPI_3,
    isLenient: true,
    schemas: { ...PETS, ...SHAPES, Home: object({ cat: ref('Cat') }) },
    check({ Pet, Cat, UnknownPet, Shape, UnknownShape, Home }) {
      expect(carriedRound({ kind: 'fish', name: 'Bob', fins: 2 }, Pet)).toBeInstanceOf(UnknownPet);
      expect(carriedRound({ type: 'star', points: 5 }, Shape)).toBeInstanceOf(UnknownShape);
      expect(carriedRound({ cat: { kind: 'lynx' } }, Home).cat).toBeInstanceOf(UnknownPet);
      expect(carriedRound({ kind: 'cat' }, Pet)).toBeInstanceOf(Cat);
      refuses({ kind: 'cat', lives: 'nine' }, Pet);
      const [strict, star] = [new Mapper({ undeclared: 'error' }), { type: 'star', points: 5 }];
      expect(strict.toPlain(strict.fromPlain(star, Shape))).toEqual(star);
    },
  },
  {
    name: '--lenient requires one key of a class that only its keys select',
    dialects: OPENAPI_3,
    isLenient: true,
    schemas: {
      User: { ...object({ login: STRING, avatar: STRING }), required: ['login', 'avatar'] },
      Team: { ...object({ slug: STRING }), required: ['slug'] },
      Owner: { oneOf: [ref('User'), ref('Team')] },
    },
    check({ Owner, User }) {
      expect(carriedRound({ login: 'al' }, Owner)).toBeInstanceOf(User);
    },
  },
  ...[false, true].map((isLenient) => ({
    name: isLenient ? '--lenient lets an enum take any string' : 'an enum takes only its values',
    isLenient,
    schemas: { Color: { ...STRING, enum: ['red', 'blue'] } },
    check({ Color }: any) {
      carriedRound('red', Color);
      (isLenient ? carriedRound : refuses)('green', Color);
      refuses(1, Color);
    },
  })),
];
