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

/** Makes a class the base of a hierarchy whose tag is under the key `property` (default `'type'`). */
export function Polymorphic(property?: string): Decorator;
/** Makes a class the base of a hierarchy, with a choice of tag style and of what to do with odd tags. */
export function Polymorphic(options: PolymorphicOptions): Decorator;
export function Polymorphic(polymorphic: unknown = {}, ...rest: unknown[]): Decorator {
  requireCall('Polymorphic', polymorphic, rest[0]);
  return classDecorator('Polymorphic', { polymorphic });
}

/** Joins the nearest `@Polymorphic` ancestor. With no tag, the class's name is the tag (so a minifier must keep names). */
export function SubType(tag?: Tag, options?: SubTypeOptions): Decorator;
/** Joins the nearest `@Polymorphic` ancestor under several tags. An instance keeps the one that it came with. */
export function SubType(tags: readonly Tag[], options?: SubTypeOptions): Decorator;
/** Joins the nearest `@Polymorphic` ancestor, with the class's name as the tag. */
export function SubType(options: SubTypeOptions): Decorator;
export function SubType(...args: unknown[]): Decorator {
  requireCall('SubType', args[0], args[1]);
  const tagged = args.length > 0 && !isOptions(args[0]);
  const subType = tagged ? { ...(args[1] as Bag), tag: args[0] } : { ...(args[0] as Bag) };
  return classDecorator('SubType', { subType });
}

/** Gives a class its options: how it is created, named and adapted, and fields that cannot take a decorator. */
export function Mapped(options: ClassOptions): Decorator {
  requireCall('Mapped', options);
  return classDecorator('Mapped', { ...options });
}

/** Declares a field, whose value is converted and checked in both directions. A contradicting type does not compile. */
export function Field<R extends TypeRef>(type: R, options?: FieldOptions): FieldDecorator<Infer<R>>;
/** Declares a field whose type comes from `emitDecoratorMetadata`. */
export function Field(options?: FieldOptions): Decorator;
export function Field(...args: unknown[]): Decorator {
  requireCall('Field', undefined, args[1]);
  const typed = args.length > 0 && !isOptions(args[0]);
  return memberDecorator('Field', typed ? { typed: { ref: args[0] }, options: args[1] } : { options: args[0] });
}

/** Keeps a property out of JSON, in both directions. */
export function Transient(): Decorator;
export function Transient(...args: unknown[]): Decorator {
  requireCall('Transient', args[0], args[1]);
  return memberDecorator('Transient');
}

/** Runs a method after reading, once the object's fields are all set and valid. */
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
