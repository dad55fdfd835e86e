import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;
type Target = (typeof TARGETS)[number];

function newAjv(target: Target, options: object) {
  const Dialect = target === 'draft-2020-12' ? Ajv2020 : Ajv;
  const ajv = new Dialect({ strict: true, ownProperties: true, code: { optimize: false }, ...options });
  if (target === 'openapi-3.0') ajv.addVocabulary(['components', 'discriminator']);
  return addFormats(ajv);
}

/** Compiling a meta-schema takes far longer than compiling one of ours, so one Ajv for each target checks them all. */
const checkers: Partial<Record<Target, Ajv>> = {};

/** Compiles in strict mode. Ajv takes OpenAPI's own keywords as notes, so `oneOf` alone decides. */
export function validatorOf(schema: object, target: Target, options = {}) {
  (checkers[target] ??= newAjv(target, {})).validateSchema(schema, true);
  return newAjv(target, { ...options, validateSchema: false }).compile(schema);
}

export const accepts = (schema: object, json: unknown) => validatorOf(schema, 'draft-2020-12')(json);
