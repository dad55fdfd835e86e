// class-transformer's own walk over a value, with a way out at each class of ours. Like its storage, it is no public export.
import { builtInSpecOf } from '../model/built-ins';
import { type Bag, type Class, isObject, once } from '../values';
import type { Direction } from './conditions';
import type { HostOptions } from './host';

/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, and only beside Nest */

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

const internals = once(() => ({
  ...(require('class-transformer/cjs/TransformOperationExecutor.js') as {
    TransformOperationExecutor: new (direction: Direction, options: object) => Executor;
  }),
  ...(require('class-transformer/cjs/constants/default-options.constant.js') as { defaultOptions: object }),
}));

export const LEFT_TO_IT: unique symbol = Symbol('left to class-transformer');

/** `divert` sees each single value with the type that it is about to be given. */
export function executorFor(
  direction: Direction,
  options: HostOptions,
  divert?: (value: unknown, type: unknown, own: (type: unknown) => unknown) => unknown,
): Executor {
  const { TransformOperationExecutor, defaultOptions } = internals();
  const executor = new TransformOperationExecutor(direction, { ...defaultOptions, ...options });
  if (!divert) return executor;
  const transform = executor.transform.bind(executor);
  executor.transform = (source, value, type, arrayType, isMap, level) => {
    if (isMap || (!isObject(value) && typeof value !== 'bigint') || Array.isArray(value) || value instanceof Set) {
      return transform(source, value, type, arrayType, isMap, level);
    }
    const own = (chosen: unknown): unknown => transform(source, value, chosen, arrayType, isMap, level);
    const result = divert(value, type, own);
    return result === LEFT_TO_IT ? own(type) : result;
  };
  return executor;
}

/** A class with rules of its own, rather than one that stands for a scalar or a container. */
export function isOwnClass(type: unknown): type is Class {
  return (
    typeof type === 'function' && isObject(type.prototype) && !CONTAINERS.includes(type.name) && !builtInSpecOf(type)
  );
}

const CONTAINERS = ['Object', 'Array', 'Set', 'Map', 'Promise'];
