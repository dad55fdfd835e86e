import { ModelError } from '../errors';
import { type Bag, type Class, isObject } from '../values';
import { leaveCarriers, membersNamedIn } from './carriers';
import type { Decorator, FieldDecorator } from './decorator-types';
import type { ClassOptions, FieldOptions, PolymorphicOptions, SubTypeOptions } from './options';
import {
  type Access,
  claimPrototype,
  type ClassRecord,
  followReplacement,
  type MemberRecord,
  recordsToExtend,
  registerSubtype,
} from './registry';
import { isOptions } from './type-spec';
import type { Infer, Tag, TypeRef } from './types';

// In the examples, a semicolon stands before each decorator. TypeScript takes an at sign that follows white space for a
// new documentation tag, even in a code block, and an editor would cut the example off at that point.

/**
 * Makes a class the base of a hierarchy. When the mapper reads the base class, a tag (a discriminator) in the JSON
 * selects the subclass. Give each subclass its tag with `@SubType`.
 *
 * @param property - The JSON key that holds the tag. The default is `'type'`.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * ;@Polymorphic('kind')
 * abstract class Shape {}
 * ;@SubType('circle')
 * class Circle extends Shape {}
 *
 * console.log(mapper.fromJson('{"kind":"circle"}', Shape) instanceof Circle); // true
 * ```
 */
export function Polymorphic(property?: string): Decorator;
/**
 * Makes a class the base of a hierarchy whose subclasses have `@SubType`. The options say where the tag (the
 * discriminator) is in the JSON, and what happens when the tag is missing or unknown.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * ;@Polymorphic({ style: 'wrapper-object', onUnknown: 'skip' })
 * abstract class Shape {}
 * ;@SubType('circle')
 * class Circle extends Shape {}
 *
 * const shapes = mapper.fromJson('[{"circle":{}},{"star":{}}]', [Shape]);
 * console.log(mapper.toJson(shapes)); // [{"circle":{}}]
 * ```
 */
export function Polymorphic(options: PolymorphicOptions): Decorator;
export function Polymorphic(polymorphic: unknown = {}, ...rest: unknown[]): Decorator {
  requireCall('Polymorphic', polymorphic, rest[0]);
  return classDecorator('Polymorphic', { polymorphic });
}

/**
 * Registers a class as a subtype of its nearest `@Polymorphic` ancestor. The mapper builds this class when it reads the
 * tag, and writes the tag for each instance. Import the class's file before you read JSON.
 *
 * @param tag - The value that names this class in JSON. The default is the class's name, which a minifier must then
 * keep.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * ;@SubType('bird', { aliases: ['parrot'] })
 * class Bird extends Animal {}
 *
 * const bird = mapper.fromJson('{"type":"parrot","name":"Polly"}', Animal);
 * console.log(mapper.toJson(bird)); // {"type":"bird","name":"Polly"}
 * ```
 */
export function SubType(tag?: Tag, options?: SubTypeOptions): Decorator;
/**
 * Registers a class under several tags as a subtype of its nearest `@Polymorphic` ancestor. Declare a field for the
 * tag's key. The field keeps the tag that was read, so that the instance is written with the same tag.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * ;@SubType(['trout', 'salmon'])
 * class Fish extends Animal {
 *   ;@Field(String) type!: string;
 * }
 *
 * const fish = mapper.fromJson('{"type":"salmon","name":"Sam"}', Animal);
 * console.log(mapper.tagOf(fish)); // salmon
 * ```
 */
export function SubType(tags: readonly Tag[], options?: SubTypeOptions): Decorator;
/**
 * Registers a class as a subtype of its nearest `@Polymorphic` ancestor, with the class's name as the tag. If you
 * minify your code, the minifier must keep class names.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * ;@SubType({ aliases: ['Pony'] })
 * class Horse extends Animal {}
 *
 * const horse = mapper.fromJson('{"type":"Pony","name":"Ed"}', Animal);
 * console.log(mapper.tagOf(horse)); // Horse
 * ```
 */
export function SubType(options: SubTypeOptions): Decorator;
export function SubType(...args: unknown[]): Decorator {
  requireCall('SubType', args[0], args[1]);
  const tagged = args.length > 0 && !isOptions(args[0]);
  const subType = tagged ? { ...(args[1] as Bag), tag: args[0] } : { ...(args[0] as Bag) };
  return classDecorator('SubType', { subType });
}

/**
 * Sets the options of one class, such as how its keys are named and how its instances are created. It can also declare
 * fields that cannot take a decorator. A class that needs no options does not need this decorator.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * ;@Mapped({ naming: 'snake_case', fields: { firstName: String }, create: 'bypass' })
 * class Person {
 *   constructor(readonly firstName: string) {}
 * }
 *
 * console.log(mapper.fromJson('{"first_name":"Ada"}', Person).firstName); // Ada
 * ```
 */
export function Mapped(options: ClassOptions): Decorator {
  requireCall('Mapped', options);
  return classDecorator('Mapped', { ...options });
}

/**
 * Declares a field and its type. The mapper converts and validates the value when it reads and when it writes. The key
 * is required, unless the property has a default value or you set `optional`.
 *
 * The compiler refuses a type that has no value in common with the property's type. It does not compare nullability.
 *
 * @param type - `String`, `Number`, `Boolean`, `Date`, a class, `[T]` for an array, `() => T` for a class that is not
 * defined yet, a type built with `t`, or a Standard Schema.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * class Post {
 *   ;@Field(Date, { name: 'sent_at' }) sentAt!: Date;
 *   ;@Field([String], { optional: true }) labels?: string[];
 * }
 *
 * console.log(mapper.fromJson('{"sent_at":"2026-03-04T10:30:00Z"}', Post).sentAt.getUTCFullYear()); // 2026
 * ```
 */
export function Field<R extends TypeRef>(type: R, options?: FieldOptions): FieldDecorator<Infer<R>>;
/**
 * Declares a field whose type is taken from the property. This needs the compiler options `experimentalDecorators` and
 * `emitDecoratorMetadata`. For an array or a union, pass the type as the first argument instead.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * class Post {
 *   ;@Field({ name: 'headline' }) title!: string;
 * }
 *
 * console.log(mapper.fromJson('{"headline":"Hello"}', Post).title); // Hello
 * ```
 */
export function Field(options?: FieldOptions): Decorator;
export function Field(...args: unknown[]): Decorator {
  requireCall('Field', undefined, args[1]);
  const typed = args.length > 0 && !isOptions(args[0]);
  return memberDecorator('Field', typed ? { typed: { ref: args[0] }, options: args[1] } : { options: args[0] });
}

/**
 * Keeps a property out of JSON. The mapper never writes the property, and never sets it from the input.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * class Session {
 *   ;@Field(String) user = 'ada';
 *   ;@Transient() token = 'secret';
 * }
 *
 * console.log(mapper.toJson(new Session())); // {"user":"ada"}
 * ```
 */
export function Transient(): Decorator;
export function Transient(...args: unknown[]): Decorator {
  requireCall('Transient', args[0], args[1]);
  return memberDecorator('Transient');
}

/**
 * Marks a method that the mapper calls after it has read an object and all the object's fields are valid. Use it to
 * compute values or to validate fields together. An error that the method throws becomes an issue in a `MappingError`.
 *
 * @example
 * ```ts
 * // In your own code, leave out the semicolon before each decorator.
 * class Period {
 *   ;@Field(Number) start!: number;
 *   ;@Field(Number) end!: number;
 *
 *   ;@PostConstruct()
 *   validate() {
 *     if (this.end < this.start) throw new Error('the end is before the start');
 *   }
 * }
 * ```
 */
export function PostConstruct(): Decorator;
export function PostConstruct(...args: unknown[]): Decorator {
  requireCall('PostConstruct', args[0], args[1]);
  return memberDecorator('PostConstruct');
}

/** Without its parentheses a decorator is handed its target, and would record nothing. */
function requireCall(name: string, first: unknown, second?: unknown): void {
  if (typeof first === 'function' || typeof second === 'string' || (isObject(second) && 'addInitializer' in second)) {
    throw new ModelError(`@${name} is given the wrong arguments or lacks its parentheses; write @${name}(…)`);
  }
}

function classDecorator(decorator: ClassRecord['decorator'], options: Bag): Decorator {
  return (target: object, context?: unknown, descriptor?: unknown) => {
    const { owner, placement } = siteOf(target, context, descriptor);
    const type = placement === 'class' ? claimPrototype(target as Class) : undefined;
    recordsToExtend(type ?? owner).classes.push({ decorator, options, misplaced: !type });
    if (type) leaveCarriers(type, membersNamedIn(options));
    if (type && decorator === 'SubType') registerSubtype(type);
    if (!type || !isObject(context)) return;
    const { addInitializer, metadata } = context as unknown as StandardContext;
    addInitializer?.call(context, function () {
      if (this !== type) followReplacement(type, this, metadata);
    });
  };
}

function memberDecorator(decorator: MemberRecord['decorator'], given: Partial<MemberRecord> = {}): Decorator {
  return (target: object, context?: unknown, descriptor?: unknown) => {
    const { owner, ...site } = siteOf(target, context, descriptor);
    recordsToExtend(owner).members.push({ decorator, ...site, ...given });
    const isField = decorator !== 'PostConstruct' && typeof site.property === 'string';
    if (isField && typeof owner === 'function') leaveCarriers(owner, [site.property as string]);
  };
}

type Site = Pick<MemberRecord, 'property' | 'placement' | 'access' | 'designType'> & { owner: object };

interface StandardContext {
  kind: MemberRecord['placement'];
  name: string | symbol;
  static?: boolean;
  private?: boolean;
  access?: Access;
  metadata?: object;
  addInitializer?(initializer: (this: Class) => void): void;
}

function siteOf(target: object, context: unknown, descriptor: unknown): Site {
  if (isObject(context)) return standardSite(target, context as unknown as StandardContext);
  const property = propertyKey(context ?? 'constructor');
  const onClass = typeof target === 'function';
  const owner = onClass ? target : target.constructor;
  if (typeof descriptor === 'number') return { owner, property, placement: 'parameter' };
  if (onClass) return { owner, property, placement: context === undefined ? 'class' : 'static' };
  const placement = isObject(descriptor) && typeof descriptor.value === 'function' ? 'method' : 'field';
  return { owner, property, placement, designType: Reflect.getOwnMetadata('design:type', target, property) };
}

function standardSite(target: object, context: StandardContext): Site {
  const owner = context.kind === 'class' ? target : context.metadata;
  if (!owner) {
    throw new ModelError(
      `the decorator on ${String(context.name)} got no metadata; use TypeScript 5.2 or later, or experimentalDecorators`,
    );
  }
  const placement = context.static ? 'static' : context.kind;
  return {
    owner,
    property: propertyKey(context.name),
    placement,
    access: context.private ? context.access : undefined,
  };
}

/** Some compilers pass a numeric property as a number. */
function propertyKey(name: unknown): string | symbol {
  return typeof name === 'symbol' ? name : String(name);
}
