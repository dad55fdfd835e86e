import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;

/** Compiles in strict mode. Ajv takes OpenAPI's own keywords as notes, so `oneOf` alone decides. */
export function validatorOf(schema: object, target: (typeof TARGETS)[number], options = {}) {
  const ajv = new (target === 'draft-2020-12' ? Ajv2020 : Ajv)({ strict: true, ownProperties: true, ...options });
  if (target === 'openapi-3.0') ajv.addVocabulary(['components', 'discriminator']);
  return addFormats(ajv).compile(schema);
}
