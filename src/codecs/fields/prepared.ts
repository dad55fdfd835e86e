import type { Bag } from '../../values';
import type { Call } from '../core/call';

/**
 * Converts what a filter has made of the value under `key`. Where the field's type describes the JSON rather than that
 * result, the result stands as it is.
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
