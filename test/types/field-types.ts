// Compiled in both decorator modes by `npm run test:types`, and never run.
import { Field, t } from 'polymapper';

interface Named {
  name: string;
}
class Animal {
  name = '';
}
class Dog extends Animal {
  ferocity = 0;
}
class Car {
  wheels = 4;
}
enum Color {
  Red = 'red',
}

export class Accepted<T, A extends Animal> {
  @Field(String) exact!: string;
  @Field(String, { optional: true }) optional?: string;
  @Field(String) narrower!: 'a' | 'b';
  @Field(String) enumerated!: Color;
  @Field(t.literal('a')) wider!: string;
  @Field(t.nullable(Number)) nullable!: number | null;
  @Field([String]) readonly list!: readonly ('a' | 'b')[];
  @Field(t.map(String, Dog)) map!: ReadonlyMap<string, Animal>;
  @Field(t.set(Animal)) set!: ReadonlySet<Dog>;
  @Field(t.json) document!: Named;
  @Field(t.record(t.json)) bag!: Record<string, unknown>;
  @Field(Dog) byInterface!: Named;
  @Field(Animal) subclass!: Dog;
  @Field(Date) unknown: unknown;
  @Field(Date) anything: any;
  @Field(t.param()) parameter!: T;
  @Field([t.param()]) parameters!: T[];
  @Field(Animal) bounded!: A;
  @Field(Number) accessor accessed = 1;
  @Field(Number) private hidden = 1;
  @Field(Number) get computed() {
    return this.hidden;
  }
  @Field(Number) set assigned(value: number) {
    this.hidden = value;
  }
}

export class Refused {
  // @ts-expect-error a number is no string
  @Field(String) scalar!: number;
  // @ts-expect-error nor is an optional one
  @Field(t.nullable(String)) optional?: number | null;
  // @ts-expect-error a list is not its item
  @Field(Dog) list!: Dog[];
  // @ts-expect-error an item is not a list
  @Field([Dog]) item!: Dog;
  // @ts-expect-error the items differ
  @Field([String]) items!: number[];
  // @ts-expect-error a Set is no array
  @Field([String]) set!: Set<string>;
  // @ts-expect-error the values differ
  @Field(t.map(String, Number)) map!: Map<string, Date>;
  // @ts-expect-error the classes are unrelated
  @Field(() => Car) unrelated!: Dog;
  // @ts-expect-error a date is no string
  @Field(Date) date!: string;
  // @ts-expect-error a getter is checked too
  @Field(String) get computed() {
    return 1;
  }
}
