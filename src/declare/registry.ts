import 'reflect-metadata';
import { ModelError } from '../errors';
import { type Bag, cached, type Class, isObject, isOrExtends, lineageOf, nameOf, unwrapped } from '../values';

/** Reaches a `#private` member. */
export interface Access {
  get?(instance: object): unknown;
  set?(instance: object, value: unknown): void;
}

/** One use of `@Field`, `@Transient` or `@PostConstruct`. */
export interface MemberRecord {
  readonly decorator: 'Field' | 'Transient' | 'PostConstruct';
  readonly property: string | symbol;
  readonly placement: 'field' | 'accessor' | 'getter' | 'setter' | 'method' | 'static' | 'parameter' | 'class';
  /** Present for `#private` members. */
  readonly access?: Access;
  /** Absent when the decorator was given no type. */
  readonly typed?: { readonly ref: unknown };
  readonly designType?: unknown;
  readonly options?: unknown;
}

/** One use of `@Polymorphic`, `@SubType` or `@Mapped`, in the terms of `mapping()`. */
export interface ClassRecord {
  readonly decorator: 'Polymorphic' | 'SubType' | 'Mapped';
  readonly options: Bag;
  /** Set when it decorates something other than a class. */
  readonly misplaced: boolean;
}

export interface Records {
  readonly members: MemberRecord[];
  readonly classes: ClassRecord[];
}

interface Registry {
  /** Grows with each declaration, so that a mapper can tell that its model is out of date. */
  revision: number;
  readonly records: WeakMap<object, Records>;
  /** For each class, the classes with `@SubType` at or below it. */
  readonly subtypes: WeakMap<Class, Set<Class>>;
}

// Installed copies of the library share one registry, so the shape of the records above is a format: only add to it.
const shared = globalThis as { [key: symbol]: Registry | undefined };
export const registry: Registry = (shared[Symbol.for('polymapper.registry')] ??= {
  revision: 0,
  records: new WeakMap(),
  subtypes: new WeakMap(),
});

// Without this symbol, tsc's output passes standard decorators no metadata object. Other compilers use the same key.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** `owner` is a class, or the metadata object that a standard member decorator gets in its place. */
export function recordsToExtend(owner: object): Records {
  registry.revision++;
  return cached(registry.records, owner, () => ({ members: [], classes: [] }));
}

export function registerSubtype(type: Class): void {
  for (const ancestor of lineageOf(type)) cached(registry.subtypes, ancestor, () => new Set()).add(type);
}

/**
 * Instances are known by their `constructor`. An ES5 class that replaced its prototype has lost that link,
 * and its declarations would be ignored, so it is put back.
 */
export function claimPrototype(type: Class): Class {
  if (!isObject(type.prototype) || (type.prototype.constructor as Class | undefined)?.prototype === type.prototype) {
    return isObject(type.prototype) ? unwrapped(type) : type;
  }
  if (Reflect.defineProperty(type.prototype, 'constructor', { value: type, writable: true, configurable: true })) {
    return type;
  }
  throw new ModelError(
    `the prototype of ${nameOf(type)} is frozen and has no constructor; set that before freezing it`,
  );
}

/** A later standard decorator has put `replacement` in the place of a class, and `metadata` went with it. */
export function followReplacement(original: Class, replacement: Class, metadata: object | undefined): void {
  if (replacement.prototype === original.prototype) {
    const members = (metadata && registry.records.get(metadata)?.members.splice(0)) ?? [];
    recordsToExtend(original).members.push(...members);
  } else if (isOrExtends(replacement, original)) {
    const moved = recordsToExtend(original).classes.splice(0);
    for (const { decorator, options, misplaced } of moved) {
      const named =
        decorator === 'SubType' ? { subType: { tag: original.name, ...(options.subType as Bag) } } : options;
      recordsToExtend(replacement).classes.push({ decorator, options: named, misplaced });
      if (decorator === 'SubType') registerSubtype(replacement);
    }
  }
}

/** What the decorators on this very class recorded. */
export function recordsOf(type: Class): Records {
  const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object | undefined;
  const found = [metadata && registry.records.get(metadata), registry.records.get(type)];
  return {
    members: found.flatMap((records) => records?.members ?? []),
    classes: found.flatMap((records) => records?.classes ?? []),
  };
}
