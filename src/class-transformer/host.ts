// A framework that calls class-transformer passes it options, and expects its results. A host stands for such a caller.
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
  /** Those of the call in progress. The ones that shape a model are the same in all its calls. */
  options: HostOptions;
  readonly direction: Direction;
  /** Whether class-transformer itself maps the classes that have no declaration of ours. */
  readonly delegates: boolean;
  /** The properties that have validators. */
  validated(type: Class): ReadonlyMap<string, Presence>;
  /** Called for each class of ours that is met. It throws if the call's options cannot be honoured there. */
  onDeclared(type: Class): void;
  // The host brings these two from `hosted/`, so that a program with no host leaves that folder out.
  /** The type for a value whose `@Type` names `item`, or that has no `@Type`. */
  typeOf(record: TypeRecord | undefined, item: unknown, types: Resolver): Type;
  /** Adds to a field that has `@Field`, so that the requests which worked without it still do. */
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
