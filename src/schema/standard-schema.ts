import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { issueForClient, MappingError } from '../errors';
import type { Bag } from '../values';
import type { Target } from './dialect';

/** A Standard Schema that is also a Standard JSON Schema, as NestJS, Hono and tRPC take. */
export type Schema<Input, Output> = StandardSchemaV1<Input, Output> & StandardJSONSchemaV1<Input, Output>;

export function standardSchema(
  map: (value: unknown) => unknown,
  describe: (side: 'input' | 'output', target: Target) => Bag,
): Schema<unknown, unknown> {
  return {
    '~standard': {
      version: 1,
      vendor: 'polymapper',
      validate(value) {
        try {
          return { value: map(value) };
        } catch (error) {
          if (error instanceof MappingError) return { issues: error.issues.map(issueForClient) };
          throw error;
        }
      },
      jsonSchema: {
        input: (options) => describe('input', options?.target as Target),
        output: (options) => describe('output', options?.target as Target),
      },
    },
  };
}
