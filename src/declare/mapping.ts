import type { Class } from '../values';
import { leaveCarriers, membersNamedIn } from './carriers';
import type { MappingOptions } from './options';

/** What `mapping()` returns, for a mapper's `mappings` option. */
export interface Mapping {
  /** The class that it describes. */
  readonly type: Class;
}

export interface MappingRecord extends Mapping {
  readonly options: MappingOptions;
}

/**
 * All that the decorators say, as a value: for classes you cannot edit, and for plain JavaScript.
 * It affects only the mappers that list it under `mappings`.
 */
export function mapping<T>(type: Class<T>, options: MappingOptions<T>): Mapping {
  if (typeof type === 'function') leaveCarriers(type, membersNamedIn(options));
  const record: MappingRecord = { type, options };
  return record;
}
