import { Mapper, type TypeRef } from 'polymapper';
import type { ValueTransformer } from 'typeorm';

/** Only declared fields are read and written, so a new column stays out of the API until it has a `@Field`. */
export const mapper = new Mapper({ undeclared: 'error' });

/** For a JSON column. Only these calls name the group 'db', so its fields are stored but never sent or accepted. */
export function stored(type: TypeRef): ValueTransformer {
  return {
    to: (value: unknown) => (value == null ? value : mapper.toPlain(value, type, { groups: ['db'] })),
    from: (json: unknown) => (json == null ? json : mapper.fromPlain(json, type, { groups: ['db'] })),
  };
}
