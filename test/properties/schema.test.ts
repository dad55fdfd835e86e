import fc from 'fast-check';
import { Mapper, MappingError } from 'polymapper';
import { TARGETS, validatorOf } from '../ajv';
import { cases, mutated, mutations, SEEDED } from './models';

/** What docs/schemas.md lists as beyond a schema. OpenAPI 3.0 has no tuples, and no schema for keys. */
const BEYOND_A_SCHEMA = /and its alias|equal to an earlier one|fit equally well/;

describe.each(TARGETS)('Ajv, on the %s schema,', (target) => {
  test('accepts all that is written, for both directions', () => {
    const accepts = fc.property(cases(), ({ type, value, options }) => {
      const mapper = new Mapper(options);
      for (const direction of ['fromJson', 'toJson'] as const) {
        expect(validatorOf(mapper.jsonSchema(type, { target, direction }), target)(mapper.toPlain(value))).toBe(true);
      }
    });
    fc.assert(accepts, { ...SEEDED, numRuns: SEEDED.numRuns / 10 });
  });

  test('agrees with the mapper on mutated documents', () => {
    const verdicts: boolean[] = [];
    const agrees = fc.property(
      cases(),
      fc.array(mutations, { minLength: 10, maxLength: 10 }),
      ({ type, value, options }, rounds) => {
        const mapper = new Mapper(options);
        const schema = mapper.jsonSchema(type, { target });
        const validate = validatorOf(schema, target);
        const isLoose = target === 'openapi-3.0' && JSON.stringify(schema).includes('minItems');
        for (const text of rounds.map((changes) => mutated(mapper.toJson(value), changes))) {
          let refusal = '';
          try {
            mapper.fromJson(text, type);
          } catch (error) {
            if (!(error instanceof MappingError)) throw error;
            refusal = error.message;
          }
          // Ajv itself passes over a property named __proto__.
          if (BEYOND_A_SCHEMA.test(refusal) || (refusal && isLoose) || text.includes('"__proto__":')) continue;
          expect([text, refusal, validate(JSON.parse(text))]).toEqual([text, refusal, refusal === '']);
          verdicts.push(refusal === '');
        }
      },
    );
    fc.assert(agrees, { ...SEEDED, numRuns: SEEDED.numRuns / 5 });
    expect(
      Math.min(...[true, false].map((verdict) => verdicts.filter((other) => other === verdict).length)),
    ).toBeGreaterThan(50);
  });
});
