import type { Class } from '../values';
import { leaveCarriers, membersNamedIn } from './carriers';
import type { MappingOptions } from './options';

/** The result of `mapping()`. Pass it to a mapper in the `mappings` option. */
export interface Mapping {
  /** The class that the mapping describes. */
  readonly type: Class;
}

export interface MappingRecord extends Mapping {
  readonly options: MappingOptions;
}

/**
 * Describes a class without decorators. Use it for a class that you cannot edit, or in plain JavaScript. The options
 * can say everything that the decorators can. The result affects only the mappers that list it under `mappings`.
 *
 * @example
 * ```ts
 * class Invoice {
 *   due = new Date(0);
 * }
 *
 * const invoiceMapping = mapping(Invoice, { fields: { due: t.date({ format: 'date' }) } });
 * const mapper = new Mapper({ mappings: [invoiceMapping] });
 * console.log(mapper.toJson(new Invoice())); // {"due":"1970-01-01"}
 * ```
 */
export function mapping<T>(type: Class<T>, options: MappingOptions<T>): Mapping {
  if (typeof type === 'function') leaveCarriers(type, membersNamedIn(options));
  const record: MappingRecord = { type, options };
  return record;
}
