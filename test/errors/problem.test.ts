import {
  Field,
  Mapped,
  MappingError,
  Polymorphic,
  PostConstruct,
  SubType,
  t,
  Transient,
  type TypeRef,
} from 'polymapper';
import { z } from 'zod';
import { collect, errorOf, newMapper, zoo } from '../support';

const mapper = newMapper({ undeclared: 'error' });
const { Animal, rex } = zoo();
const linesOf = (error: MappingError) =>
  error.toProblem().errors.map(({ pointer, code, detail }) => `${pointer} ${code}: ${detail}`);
const told = (action: () => unknown) => linesOf(errorOf(action));

class Account {
  @Field(String, { name: 'user_name', aliases: ['login'] }) userName!: string;
  @Transient() password = '';
}
@Mapped({ identity: 'id' })
class Author {
  @Field(t.int) id!: number;
}
@Polymorphic({ style: 'deduce' })
abstract class Figure {}
@SubType('circle')
class Circle extends Figure {
  @Field(Number) radius!: number;
}
@SubType('square')
class Square extends Figure {
  @Field(Number) side!: number;
}
class Booking {
  @PostConstruct() check() {
    throw new Error('The room is taken');
  }
}

test('toProblem gives problem details, and the issues keep their keys and their messages', () => {
  const error = errorOf(() => mapper.fromJson('[{}]', [Account]));
  expect(error.toProblem()).toStrictEqual({
    title: 'Bad Request',
    status: 400,
    errors: [{ pointer: '#/0/user_name', code: 'missing', detail: 'this key is required, but it is missing' }],
  });
  expect(Reflect.ownKeys(error.issues[0])).toEqual(['code', 'path', 'message']);
  expect(error.issues[0].message).toContain('Account.userName is required');
});

test.each<[string, TypeRef, string]>([
  ['{}\n{}', Account, '# syntax: invalid JSON at line 2, column 1: found a second document, as in JSON Lines'],
  ['null', Account, '# type: expected an object, found null'],
  [
    '"{}"',
    Account,
    '# type: expected an object, found a string; the string itself holds JSON, so it may have been encoded twice',
  ],
  ['"2026-03-04T10:30"', Date, '# type: the time has no offset; add one, such as Z or +01:00'],
  ['"2026-03-04T10:30"', t.union(Date, t.int), '# type: the time has no offset; add one, such as Z or +01:00'],
  ['{"user_name":"a","passwor":1}', Account, '#/passwor undeclared: the key "passwor" is not allowed; remove it'],
  ['{"user_name":"a","logn":1}', Account, '#/logn undeclared: the key "logn" is not allowed; did you mean "login"?'],
  ['{}', Animal, '#/type missing_tag: the tag is missing; expected "dog" or "cat"'],
  ['{"type":"cow"}', Animal, '#/type unknown_tag: unknown tag "cow"; expected "dog" or "cat"'],
  [
    '{}',
    Figure,
    '# unknown_tag: found an object that fits none of the accepted forms; expected an object with "radius" or an object with "side"',
  ],
  [
    '{"radius":1,"side":1}',
    t.oneOf({ Circle, Square }, { style: 'deduce' }),
    '# ambiguous: this value fits more than one of the accepted forms; expected an object with "radius" or an object with "side"',
  ],
  [
    '[7]',
    [Author],
    '#/0 reference: the id 7 belongs to no object in this document; the object must stand somewhere in full',
  ],
  ['"a"', z.string().min(2, 'Too short'), '# rule: Too short'],
  ['1e2000', BigInt, '# limit: the number is too long; at most 1000 digits are accepted'],
  ['{}', Booking, '# custom: The room is taken'],
])('a client that sends %j is told what is wrong with it', (text, type, line) => {
  expect(told(() => mapper.fromJson(text, type))).toEqual([line]);
});

test('a patch that changes the tag is refused without naming the class', () => {
  expect(told(() => mapper.update(rex, { type: 'cat' }))).toEqual([
    '#/type tag_conflict: a patch cannot change the tag; send the current tag, or leave it out',
  ]);
});

test('an issue from writing, or one that the user built, gets a neutral sentence', () => {
  const loop: unknown[] = [];
  loop.push(loop);
  expect(told(() => mapper.toJson({}, Animal))).toEqual(['# unregistered: this value is of no known kind']);
  expect(told(() => mapper.toJson(loop))).toEqual(['#/0 cycle: this value contains itself']);
  expect(told(() => mapper.toJson(1, String))).toEqual(['# type: this value is not of the expected type']);
  expect(linesOf(new MappingError([{ code: 'missing', path: ['a'], message: 'Account.a' }]))).toEqual([
    '#/a missing: a required value is missing',
  ]);
});

test("an adapter that calls a mapper itself does not pass on the developer's message", () => {
  const embedded = t.custom(String, { read: (text) => mapper.fromJson(text, Account), write: () => '' });
  expect(told(() => mapper.fromPlain('[]', embedded))).toEqual(['# custom: expected an object, found an array']);
});

test('the wording is kept in a stream, at the last issue allowed, and in a Standard Schema', async () => {
  const detail = 'expected an object, found a number';
  const error = await collect(mapper.readStream(['1'], Account)).catch((thrown) => thrown);
  expect(linesOf(error)).toEqual([`#/0 type: ${detail} (line 1)`]);
  expect(told(() => mapper.with({ limits: { maxIssues: 1 } }).fromJson('[1,2]', [Account]))).toEqual([
    `#/0 type: ${detail}`,
  ]);
  expect(mapper.schema(Account)['~standard'].validate(1)).toEqual({
    issues: [{ code: 'type', path: [], message: detail }],
  });
});

test.each([
  ['a/b~c', '#/a~1b~0c'],
  ['', '#/'],
  ['50% #1 "é"', '#/50%25%20%231%20%22%C3%A9%22'],
  ['$id', '#/$id'],
  ['😀\ud800', '#/%F0%9F%98%80%EF%BF%BD'],
])('the key %j has the pointer %s', (key, pointer) => {
  expect(errorOf(() => mapper.fromPlain({ [key]: 1 }, t.record(String))).toProblem().errors[0].pointer).toBe(pointer);
});
