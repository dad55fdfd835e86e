import fc from 'fast-check';
import { Mapper } from 'polymapper';
import { TARGETS } from '../ajv';
import { cases, SEEDED } from '../properties/models';
import { carriedRound, generated, load, MODE_NAMES, typeErrors } from './support';

test.each(TARGETS)("classes generated from a model's %s schema compile, and carry the model's JSON round", (target) => {
  const index = TARGETS.indexOf(target);
  const mode = MODE_NAMES[index];
  const modules: string[] = [];
  const carries = fc.property(cases(), fc.boolean(), ({ type, value, options }, isLenient) => {
    const mapper = new Mapper(options);
    const { code } = generated({ ...mapper.jsonSchema(type, { target }), title: 'Root' }, { isLenient });
    modules.push(code);
    carriedRound(JSON.parse(mapper.toJson(value, type)), load(code, mode).schemas.Root);
  });
  fc.assert(carries, { seed: SEEDED.seed + index, numRuns: SEEDED.numRuns / 25, endOnFailure: true });
  expect(typeErrors(modules, mode)).toEqual([]);
});
