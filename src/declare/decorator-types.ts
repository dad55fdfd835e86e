/* eslint-disable @typescript-eslint/no-explicit-any -- one signature serves both decorator modes */

/** Works as a standard decorator and under `experimentalDecorators`. */
export type Decorator = (target: any, context?: any, descriptor?: any) => void;

/** True where some value could be of both types. Collections and wrappers are compared by what they hold. */
// prettier-ignore
type Overlap<A, B> =
  A extends unknown ? B extends unknown
    ? A extends B ? true
    : B extends A ? true
    : [A, B] extends [readonly (infer X)[], readonly (infer Y)[]] ? Overlap<X, Y>
    : [A, B] extends [ReadonlyMap<unknown, infer X>, ReadonlyMap<unknown, infer Y>] ? Overlap<X, Y>
    : [A, B] extends [ReadonlySet<infer X>, ReadonlySet<infer Y>] ? Overlap<X, Y>
    : A extends PromiseLike<infer X> ? Overlap<NonNullable<X>, B>
    : A extends { unwrap(): infer X } ? Overlap<X, B>
    : [A, B] extends [Iterable<infer X> & object, readonly (infer Y)[] | ReadonlySet<infer Y>]
      ? (A extends readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> ? never : Overlap<X, Y>)
    : A extends readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Date ? never
    : string extends keyof B ? (string extends keyof A ? Overlap<A[string & keyof A], B[string & keyof B]> : A extends object ? true : never)
    : never
  : never : never;

type Agreeing<Property, Declared> =
  true extends Overlap<NonNullable<Property>, NonNullable<Declared>>
    ? unknown
    : { 'the type given to @Field contradicts the type of the property': Declared };

type MemberContext<Value> =
  | { readonly kind: 'field' | 'accessor' | 'getter'; readonly access: { get(object: any): Value } }
  | { readonly kind: 'setter'; readonly access: { set(object: any, value: Value): void } };

/**
 * A decorator that compiles only on a property that can hold a `Declared`.
 * Each mode has two signatures: the plain one admits a property whose type is a type parameter.
 */
export interface FieldDecorator<Declared> {
  (target: unknown, context: MemberContext<Declared | null | undefined>): void;
  <Value>(target: unknown, context: MemberContext<Value> & Agreeing<Value, Declared>): void;
  <Key extends string>(target: { [K in Key]?: Declared | null }, key: Key, descriptor?: PropertyDescriptor): void;
  <Target extends object, Key extends string>(
    target: Target & (Key extends keyof Target ? Agreeing<Target[Key], Declared> : unknown),
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
}
