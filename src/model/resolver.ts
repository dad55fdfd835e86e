import { recordsOf } from '../declare/registry';
import {
  define,
  isStandardSchema,
  type ScalarName,
  type ScalarSpec,
  specOf,
  type TypeSpec,
} from '../declare/type-spec';
import type { TypeRef } from '../declare/types';
import { type Bag, cached, type Class, isObject, lineageOf, unwrapped } from '../values';
import { describe } from '../wording';
import { builtInSpecOf, isDateClass } from './built-ins';
import { among, ANYTHING, arrayOf, BOOLEAN, checkedOptions, FUNCTION, type Rules, TAG } from './option-rules';
import { type ClassType, invalid, type Type } from './type';

/** Classes that say too little, with what to write in their place. */
const TOO_VAGUE = new Map<unknown, string>([
  [Object, 'a class, t.record(Value), t.union(…) or t.json'],
  [Array, '[Item]'],
  [Map, 't.map(Key, Value)'],
  [Set, 't.set(Item)'],
  [Function, 'a class'],
  [Symbol, 't.custom(String, adapter)'],
]);

const SCALAR_RULES: Partial<Record<ScalarName, Rules>> = {
  bigint: { as: among('string', 'number') },
  decimal: { as: among('string', 'number') },
  date: { format: among('iso', 'date', 'local', 'epoch-ms', 'epoch-s'), zone: among('utc'), keepText: BOOLEAN },
  enum: { by: among('value', 'name'), ignoreCase: BOOLEAN, fallback: ANYTHING },
};

const UNDEFINED_TYPE =
  'the type is undefined, which usually means a circular import; delay it with a function, as in () => MyClass';

export function isThunk(ref: unknown): ref is () => unknown {
  if (typeof ref !== 'function') return false;
  if (!ref.prototype) return true;
  if (typeof (ref.prototype as Bag).toJSON === 'function') return false;
  // In ES5, a class and an arrow both become a `function`. Only the source tells them apart.
  const source = String(ref);
  if (source.startsWith('class')) return false;
  return ref.name === '' || (/^function[\s\w$]*\(\)\s*\{\s*return\b/.test(source) && !/\bthis\b/.test(source));
}

/** The class that `ref` is or returns. */
export function classFrom(ref: unknown): Class | undefined {
  try {
    const type = isThunk(ref) ? ref() : ref;
    return typeof type === 'function' && !isThunk(type) ? unwrapped(type) : undefined;
  } catch {
    return undefined;
  }
}

/** Trie of types by their parts. It holds the parts weakly, so types made anew for each call do not pile up. */
interface Interned {
  type?: Type;
  next?: WeakMap<object, Interned>;
}

/** Turns type references into types. A faulty reference becomes an `invalid` type, for the checker to report. */
export class Resolver {
  private readonly byClass = new WeakMap<Class, Type>();
  private readonly interned: Interned = {};
  private readonly resolving = new Map<unknown, { kind: 'recursive'; item: Type }>();
  private readonly handedOut = new WeakMap<object, Type>();

  constructor(
    private readonly dates: TypeRef | undefined,
    private readonly hasMapping: (type: Class) => boolean,
  ) {}

  /** `args` are the type arguments of `owner`, the class in which `ref` is used. */
  resolve(ref: unknown, args: readonly Type[] = [], owner = 'TheClass'): Type {
    const known = typeof ref === 'function' && this.byClass.get(ref);
    if (known) return known;
    if (Array.isArray(ref)) {
      if (ref.length !== 1) return invalid('an array type has one item, as in [Item]; for several, use t.tuple');
      const item = this.resolve(ref[0], args, owner);
      return this.intern([Array, item], () => ({ kind: 'array', item }));
    }
    if (isStandardSchema(ref)) return this.intern([ref], () => ({ kind: 'rule', standard: ref['~standard'] }));
    if (isThunk(ref)) return this.resolveThunk(ref, args, owner);
    if (typeof ref === 'function') return cached(this.byClass, ref, () => this.resolveClass(ref));
    const spec = specOf(ref);
    if (spec) {
      return this.handedOut.get(spec) ?? this.intern([spec, ...args], () => this.resolveSpec(spec, ref, args, owner));
    }
    if (ref === undefined) return invalid(UNDEFINED_TYPE);
    const remedy = isObject(ref) ? '; for an enum, write t.enum(MyEnum)' : '';
    return invalid(`expected a type such as String, a class, [Item] or t.…, found ${describe(ref)}${remedy}`);
  }

  classType(type: Class, args: readonly Type[] = []): ClassType {
    return this.intern([type, ...args], () => ({ kind: 'class', class: type, args })) as ClassType;
  }

  /** A reference that resolves to `type`, for adapters. */
  refTo(type: Type): TypeRef {
    if (type.kind === 'scalar') return type.ref as TypeRef;
    if (type.kind === 'class' && type.args.length === 0) return type.class;
    const standIn: TypeSpec = { kind: 'json' };
    this.handedOut.set(standIn, type);
    return define(standIn);
  }

  /** Whether the class stands for a scalar, as `Date` does. */
  isBuiltIn(type: Class): boolean {
    return builtInSpecOf(type) !== undefined && !this.hasMapping(type);
  }

  private resolveClass(type: Class): Type {
    const remedy = TOO_VAGUE.get(type);
    if (remedy) return invalid(`${type.name} says too little about the value; write ${remedy}`);
    if (!this.isBuiltIn(type)) return this.classType(this.isFactoryOfValues(type) ? type : unwrapped(type));
    if (this.dates && isDateClass(type) && !this.resolving.has('dates')) {
      return this.whileResolving('dates', this.dates, []);
    }
    const spec = builtInSpecOf(type)!;
    return this.intern([spec, type], () => ({ ...spec, ref: type }));
  }

  /** A library may export a function that makes its values, and give it their prototype. Only it reads their text. */
  private isFactoryOfValues(type: Class): boolean {
    const isDeclared = (inner: Class): boolean =>
      this.hasMapping(inner) || Object.values(recordsOf(inner)).flat().length > 0;
    return typeof (type.prototype as Bag).toJSON === 'function' && !lineageOf(unwrapped(type)).some(isDeclared);
  }

  private resolveThunk(thunk: () => unknown, args: readonly Type[], owner: string): Type {
    const loop = this.resolving.get(thunk);
    if (loop) return loop;
    let ref: unknown;
    try {
      ref = thunk();
    } catch (error) {
      return invalid(`its type function threw (${String(error)}); use the mapper only once all modules have loaded`);
    }
    if (ref !== undefined) return this.whileResolving(thunk, ref, args, owner);
    return invalid('its type function returned undefined; use the mapper only once all modules have loaded');
  }

  private whileResolving(key: unknown, ref: unknown, args: readonly Type[], owner?: string): Type {
    const loop = { kind: 'recursive' as const, item: invalid('the type is defined as itself') };
    this.resolving.set(key, loop);
    const type = this.resolve(ref, args, owner);
    this.resolving.delete(key);
    return type === loop ? loop.item : (loop.item = type);
  }

  private resolveSpec(spec: TypeSpec, ref: unknown, args: readonly Type[], owner: string): Type {
    const resolve = (part: unknown): Type => this.resolve(part, args, owner);
    switch (spec.kind) {
      case 'scalar':
        return resolveScalar(spec, ref);
      case 'json':
        return spec;
      case 'oneOf':
        return args.length === 0 ? spec : { ...spec, args };
      case 'nullable':
      case 'set':
      case 'record':
        return { kind: spec.kind, item: resolve(spec.item) };
      case 'oneOrMany':
        return { kind: 'array', item: resolve(spec.item), orOne: true };
      case 'map':
        return { kind: 'map', key: resolve(spec.key), item: resolve(spec.item) };
      case 'tuple':
        if (!Array.isArray(spec.items)) return invalid('t.tuple takes an array, as in t.tuple([String, Number])');
        return { kind: 'tuple', items: spec.items.map(resolve), rest: spec.rest.map(resolve).at(0) };
      case 'union':
        if (spec.members.length === 0) return invalid('t.union needs members, as in t.union(String, Number)');
        return { kind: 'union', members: spec.members.map(resolve) };
      case 'ref':
      case 'view':
      case 'partial': {
        const item = resolve(spec.item);
        if (item.kind === 'class' || (item.kind === 'oneOf' && spec.kind !== 'partial')) {
          return { kind: spec.kind, item };
        }
        return item.kind === 'invalid'
          ? item
          : invalid(`t.${spec.kind} takes a class; for a list, write [t.${spec.kind}(MyClass)]`);
      }
      case 'param':
        return args[spec.index] ?? { kind: 'unbound', index: spec.index, owner };
      case 'generic': {
        const generic = resolve(spec.type);
        if (generic.kind === 'class') return this.classType(generic.class, spec.args.map(resolve));
        return generic.kind === 'invalid' ? generic : invalid('t.generic takes a class, then its type arguments');
      }
      case 'custom':
        if (![spec.adapter?.read, spec.adapter?.write].every(FUNCTION.holds)) {
          return invalid('t.custom needs an adapter with read and write functions');
        }
        return { kind: 'custom', wire: resolve(spec.wire), adapter: spec.adapter, args };
      default:
        return invalid('the type was built by a newer copy of polymapper; install one version only');
    }
  }

  private intern(parts: readonly object[], make: () => Type): Type {
    let node = this.interned;
    for (const part of parts) node = cached((node.next ??= new WeakMap()), part, () => ({}));
    return (node.type ??= make());
  }
}

function resolveScalar(spec: ScalarSpec, ref: unknown): Type {
  const mistakes: string[] = [];
  checkedOptions(spec.options, SCALAR_RULES[spec.name] ?? {}, `t.${spec.name}`, mistakes);
  if (spec.name === 'literal' || spec.name === 'enum') {
    const values = isObject(spec.values) ? Object.values(spec.values) : [];
    const tags = spec.name === 'literal' ? values.filter((value) => value !== null) : values;
    if (values.length === 0 || !arrayOf('tags', TAG).holds(tags)) {
      mistakes.push(`t.${spec.name} needs strings or numbers; if the values are undefined, look for a circular import`);
    } else if (spec.options.fallback !== undefined && !values.includes(spec.options.fallback)) {
      mistakes.push('t.enum: fallback must be a member of the enum');
    }
  }
  return mistakes.length > 0 ? invalid(...mistakes) : { ...spec, ref };
}
