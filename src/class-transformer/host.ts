// A host is a framework, such as Nest, that would otherwise call class-transformer itself. The host supplies
// class-transformer's options, and expects the results that class-transformer would give.
import type { TypeRecord } from '../declare/transformer-storage';
import type { FieldModel } from '../model/field-model';
import type { Model } from '../model/model';
import type { Resolver } from '../model/resolver';
import type { Type } from '../model/type';
import type { Class } from '../values';
import { type Direction, READING } from './conditions';

export interface HostOptions {
  readonly strategy?: string;
  readonly excludeExtraneousValues?: boolean;
  readonly excludePrefixes?: readonly string[];
  readonly enableImplicitConversion?: boolean;
  readonly enableCircularCheck?: boolean;
  readonly ignoreDecorators?: boolean;
  readonly targetMaps?: readonly unknown[];
  readonly groups?: readonly string[];
  readonly version?: number;
}

/** What a validator says about a property. */
export interface Presence {
  readonly mayBeAbsent: boolean;
  readonly mayBeNull: boolean;
}

export interface Host {
  /** The options of the call in progress. Options that affect the model are the same in every call to one host. */
  options: HostOptions;
  readonly direction: Direction;
  /** Whether class-transformer itself maps the classes that have no polymapper declaration. */
  readonly delegates: boolean;
  /** The properties that have validators. */
  validated(type: Class): ReadonlyMap<string, Presence>;
  /**
   * Called for each class with a polymapper declaration. It throws if the call's options cannot apply to that class.
   */
  onDeclared(type: Class): void;
  // The host supplies the next two methods from `hosted/`, so that a bundle with no host leaves that folder out.
  /** The type for a value whose `@Type` names `item`, or that has no `@Type`. */
  typeOf(record: TypeRecord | undefined, item: unknown, types: Resolver): Type;
  /**
   * Applies the host's rules to a field that has `@Field`, so that adding `@Field` rejects no request that used to
   * pass.
   */
  amend(field: FieldModel, typed: TypeRecord | undefined, owner: Class, model: Model): FieldModel;
}

export function hasPrefix(name: string, { excludePrefixes }: HostOptions): boolean {
  return excludePrefixes?.some((prefix) => name.startsWith(prefix)) === true;
}

/** What `enableImplicitConversion` takes for a property's `@Type`. */
export function implicitRecord(type: Class, property: string, { direction, options }: Host): TypeRecord | undefined {
  if (direction !== READING || !options.enableImplicitConversion) return undefined;
  const reflectedType: unknown = Reflect.getMetadata('design:type', type.prototype as object, property);
  return reflectedType ? { typeFunction: () => reflectedType } : undefined;
}
