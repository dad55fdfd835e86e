import { Field, Mapper, type MapperOptions, MappingError, ModelError, Polymorphic, SubType, t } from 'polymapper';
import type { PolymorphicOptions, TypeRef } from 'polymapper';

/** From jest.config.js. */
export const setup = (globalThis as any).SETUP as { legacy: boolean; generateCode: boolean };

export function newMapper(options: MapperOptions = {}) {
  return new Mapper({ generateCode: setup.generateCode, ...options });
}

export function make<T extends object>(type: new () => T, fields: Partial<T> & Record<string, unknown> = {}): T {
  return Object.assign(new type(), fields);
}

function thrownBy<E>(action: () => unknown, type: new (...args: any[]) => E): E {
  try {
    action();
  } catch (error) {
    if (error instanceof type) return error;
    throw error;
  }
  throw new Error(`expected a ${type.name}, but nothing was thrown`);
}

export const errorOf = (action: () => unknown) => thrownBy(action, MappingError);
export const messageOf = (action: () => unknown) => errorOf(action).message;
export const mistakeOf = (action: () => unknown) => thrownBy(action, ModelError).message;

/** Each issue as its code and path, such as `'type at lines.0.price'`. */
export const summaryOf = ({ issues }: MappingError) =>
  issues.map(({ code, path }) => (path.length > 0 ? `${code} at ${path.join('.')}` : code));
export const issuesOf = (action: () => unknown) => summaryOf(errorOf(action));

export function deepFreeze<T>(value: T): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** The JSON reads as exactly this value, and the value writes as exactly this JSON, as text and as plain values. */
export function expectRoundTrip(mapper: Mapper, type: TypeRef, json: string, value: unknown) {
  expect(mapper.fromJson(json, type)).toStrictEqual(value);
  expect(mapper.fromPlain(deepFreeze(JSON.parse(json)), type)).toStrictEqual(value);
  expect(mapper.toJson(value, type)).toBe(json);
  expect(JSON.stringify(mapper.toPlain(value, type))).toBe(json);
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** A new hierarchy of animals. */
export function zoo(options: PolymorphicOptions = {}, [dogTag, catTag] = ['dog', 'cat']) {
  @Polymorphic(options)
  abstract class Animal {
    @Field(String) name!: string;
  }
  @SubType(dogTag)
  class Dog extends Animal {
    @Field(t.int) ferocity!: number;
  }
  @SubType(catTag)
  class Cat extends Animal {}
  return { Animal, Dog, Cat, rex: make(Dog, { name: 'Rex', ferocity: 3 }), tom: make(Cat, { name: 'Tom' }) };
}
