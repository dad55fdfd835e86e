import 'reflect-metadata';
import { type Bag, cached, type Class, lineageOf } from '../values';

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

/** What the decorators on this very class recorded. */
export function recordsOf(type: Class): Records {
  const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object | undefined;
  const found = [metadata && registry.records.get(metadata), registry.records.get(type)];
  return {
    members: found.flatMap((records) => records?.members ?? []),
    classes: found.flatMap((records) => records?.classes ?? []),
  };
}
