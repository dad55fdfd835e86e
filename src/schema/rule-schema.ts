import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { quietly } from '../errors';
import type { StandardSchemaType } from '../model/type';
import { type Bag, isObject, ownValue } from '../values';
import type { SchemaContext } from './context';

/** A Standard Schema's own JSON Schema, with its definitions among ours. Where it has none to give, anything passes. */
export function ruleSchema({ standard }: StandardSchemaType, context: SchemaContext): Bag {
  const converter = (standard as Partial<StandardJSONSchemaV1.Props>).jsonSchema;
  const given = quietly(() => converter?.[context.reading ? 'input' : 'output']({ target: context.dialect.target }));
  if (!given) return {};
  const root = without(given, ['$schema', '$id', '$defs', 'definitions']);
  const identity = JSON.stringify(given);
  const define = (pointer: string, schema: unknown, name: string): Bag =>
    context.define([identity, pointer], name, '', () => relinked(schema) as Bag);

  function relinked(part: unknown): unknown {
    if (!isObject(part)) return part;
    if (Array.isArray(part)) return part.map(relinked);
    const copy = Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, relinked(inner)]));
    if (typeof part.$ref !== 'string' || !part.$ref.startsWith('#')) return copy;
    const steps = part.$ref
      .split('/')
      .slice(1)
      .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));
    const target = steps.reduce<unknown>(
      (within, step) => (isObject(within) ? ownValue(within, step) : undefined),
      given,
    );
    return { ...copy, ...define(part.$ref, target === given ? root : (target ?? {}), steps.at(-1) ?? 'Rule') };
  }

  return relinked(root) as Bag;
}

function without(schema: Bag, keys: readonly string[]): Bag {
  return Object.fromEntries(Object.entries(schema).filter(([key]) => !keys.includes(key)));
}
