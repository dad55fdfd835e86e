// Extends class-transformer's executor, which is not a public export, so that the mapper can take over each class that
// has a polymapper declaration.
import { builtInSpecOf } from '../../model/built-ins';
import { loadExecutor } from '../../peers/class-transformer';
import { type Bag, type Class, isObject, once } from '../../values';
import type { Direction } from '../conditions';
import type { HostOptions } from '../host';

export interface Executor {
  transform(
    source: undefined,
    value: unknown,
    type: unknown,
    arrayType?: unknown,
    isMap?: boolean,
    level?: number,
  ): unknown;
  getKeys(type: unknown, object: Bag, isMap: boolean): string[];
  readonly recursionStack: Set<unknown>;
}

const transformerInternals = once(
  loadExecutor as () => {
    TransformOperationExecutor: new (direction: Direction, options: object) => Executor;
    defaultOptions: object;
  },
);

/** A `Divert` returns this to let class-transformer map the value. */
export const USE_TRANSFORMER: unique symbol = Symbol('left to class-transformer');

/** Intercepts each value that is not a collection, with its target type. `own` runs class-transformer on the value. */
type Divert = (value: unknown, type: unknown, own: (type: unknown) => unknown) => unknown;

const diverting = once(() => {
  const { TransformOperationExecutor } = transformerInternals();
  return class extends TransformOperationExecutor {
    divert!: Divert;

    override transform(
      source: undefined,
      value: unknown,
      type: unknown,
      arrayType?: unknown,
      isMap?: boolean,
      level?: number,
    ): unknown {
      // class-transformer also returns these values unchanged, but only after many checks.
      if (
        type === undefined &&
        (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean')
      ) {
        return value;
      }
      const isSingle = isObject(value) ? !Array.isArray(value) && !(value instanceof Set) : typeof value === 'bigint';
      const result = isSingle && !isMap ? this.diverted(value, type, arrayType, level) : USE_TRANSFORMER;
      return result === USE_TRANSFORMER ? super.transform(source, value, type, arrayType, isMap, level) : result;
    }

    diverted(value: unknown, type: unknown, arrayType: unknown, level: number | undefined): unknown {
      return this.divert(value, type, (chosen) => super.transform(undefined, value, chosen, arrayType, false, level));
    }
  };
});

export function executorFor(direction: Direction, options: HostOptions, divert?: Divert): Executor {
  const { TransformOperationExecutor, defaultOptions } = transformerInternals();
  const all = { ...defaultOptions, ...options };
  return divert
    ? Object.assign(new (diverting())(direction, all), { divert })
    : new TransformOperationExecutor(direction, all);
}

/** A class with rules of its own, rather than one that stands for a scalar or a container. */
export function isOwnClass(type: unknown): type is Class {
  return (
    typeof type === 'function' && isObject(type.prototype) && !CONTAINERS.includes(type.name) && !builtInSpecOf(type)
  );
}

const CONTAINERS = ['Object', 'Array', 'Set', 'Map', 'Promise'];
