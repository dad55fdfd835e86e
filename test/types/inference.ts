// Compiled in both decorator modes by `npm run test:types`, and never run.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import Big from 'big.js';
import dayjs, { type Dayjs } from 'dayjs';
import { Field, type JsonValue, Mapper, t, type TypeRef } from 'polymapper';
import { z } from 'zod';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Expected>(): <Actual>(
  actual: Actual,
  ...proof: Equal<Actual, Expected> extends true ? [] : [never]
) => void;

abstract class Animal {
  name = '';
}
class Dog extends Animal {
  private constructor(readonly ferocity: number) {
    super();
  }
}
class Page<T> {
  items: T[] = [];
}
enum Color {
  Red,
  Green,
}
const mapper = new Mapper();

exactly<Animal>()(mapper.fromJson('', Animal));
exactly<Dog[][]>()(mapper.fromJson('', [[Dog]]));
exactly<Dog[]>()(mapper.fromPlain([], () => [Dog] as const));
exactly<[string, number, boolean, bigint, Date, URL]>()(
  mapper.fromJson('', t.tuple([String, Number, Boolean, BigInt, Date, URL])),
);
exactly<[number, ...Dog[]]>()(mapper.fromJson('', t.tuple([t.int], Dog)));
exactly<Map<string, Set<Dog | null>>>()(mapper.fromJson('', t.map(String, t.set(t.nullable(Dog)))));
exactly<Record<string, JsonValue>>()(mapper.fromJson('', t.record(t.json)));
exactly<'a' | 1>()(mapper.fromJson('', t.literal('a', 1)));
exactly<Color>()(mapper.fromJson('', t.enum(Color)));
exactly<string | Dog[]>()(mapper.fromJson('', t.union(String, [Dog])));
exactly<Dog | URL | RegExp>()(
  mapper.fromJson('', t.oneOf({ dog: Dog, url: () => URL, regexp: { type: RegExp, tag: 1 } })),
);
exactly<Page<Animal>>()(mapper.fromJson('', t.generic<Page<Animal>>(Page, Animal)));
exactly<RegExp>()(
  mapper.fromJson('', t.custom(String, { read: (text) => new RegExp(text), write: (value) => value.source })),
);
exactly<AsyncIterableIterator<Dog>>()(mapper.readStream([], Dog));
exactly<JsonValue>()(mapper.toPlain(1, { groups: [] }));

declare const anyType: TypeRef;
exactly<unknown>()(mapper.fromJson('', anyType));

const reading = mapper.schema([Animal]);
const writing = mapper.schema(Animal, { direction: 'toJson' });
declare function outputOf<S extends StandardSchemaV1>(schema: S): StandardSchemaV1.InferOutput<S>;
exactly<Animal[]>()(outputOf(reading));
exactly<JsonValue>()(outputOf(writing));

// @ts-expect-error the check itself can fail
exactly<Dog>()(mapper.fromJson('', Animal));
// @ts-expect-error an array type has one item
mapper.fromJson('', [String, Number]);
// @ts-expect-error an unknown option
new Mapper({ nameing: 'snake_case' });

class Contact {
  @Field(z.email()) email!: string;
  // @ts-expect-error -- the schema gives a string
  @Field(z.email()) count!: number;
}
exactly<number[]>()(new Mapper().fromJson('', [z.string().transform(Number)]));
exactly<Partial<Contact>>()(new Mapper().fromJson('', t.partial(Contact)));
exactly<Contact>()(new Mapper().fromJson('', t.view(Contact)));

exactly<Big>()(mapper.fromJson('', Big));
exactly<Big[]>()(mapper.fromJson('', [() => Big]));
exactly<Dayjs>()(mapper.fromJson('', dayjs));
exactly<Dayjs | null>()(
  mapper.fromJson(
    '',
    t.nullable(() => dayjs),
  ),
);
export class Quote {
  @Field(Big) price!: Big;
  @Field(dayjs, { optional: true }) expires?: Dayjs;
  // @ts-expect-error -- Big reads a Big
  @Field(Big) count!: number;
  // @ts-expect-error -- dayjs reads a Dayjs
  @Field(dayjs) created!: Date;
}
