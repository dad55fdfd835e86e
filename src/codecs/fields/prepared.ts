import type { Bag } from '../../values';
import type { Call } from '../core/call';

/**
 * Converts the result of a filter by the field's type. If the type rejects that result but accepts the original JSON,
 * the type describes the input, and the filter's result is returned unconverted.
 */
export function convertPrepared(
  prepared: unknown,
  key: string,
  json: Bag,
  convert: (source: Bag) => unknown,
  call: Call,
): unknown {
  if (prepared === undefined) return undefined;
  const { value, failure } = call.attempt(() => convert({ ...json, [key]: prepared }));
  if (!failure) return value;
  return call.attempt(() => convert(json)).failure ? call.rejoin(failure) : prepared;
}
