import type { ErrorObject } from 'ajv';
import fc from 'fast-check';
import { type Issue, ModelError } from 'polymapper';
import { TARGETS, validatorOf } from '../ajv';
import { fieldsOf, idKeyOf, isHidden, keyOf, type Model } from './combined/drafts';
import { mutations } from './combined/inputs';
import { type Plan, plans } from './combined/plans';
import { FEWER_RUNS, issuesOf, setUp, textsOf } from './combined/subject';

interface Case {
  plan: Plan;
  model: Model;
  target: (typeof TARGETS)[number];
}

/** Whether the plan has a feature, type or style with one of these names. */
const uses = ({ plan }: Case, ...names: string[]) => names.some((name) => JSON.stringify(plan).includes(`"${name}"`));

const hiddenNamesIn = ({ members }: Model) =>
  members.flatMap((member) =>
    fieldsOf(member)
      .filter((field) => isHidden(field, 'fromJson'))
      .flatMap((field) => [field.property, keyOf(field, member), ...(field.options.aliases ?? [])]),
  );

/** From "What a schema cannot say" in docs/schemas.md: why a schema may accept what the mapper refuses with this issue. */
const ACCEPTS_MORE: Record<string, (issue: Issue, found: Case) => boolean> = {
  'class adapters': (_, { model }) => model.members.some(({ options }) => options.adapter),
  deduction: (_, { model }) =>
    model.families.some(({ options, subtypes }) => options.style === 'deduce' && subtypes[0]),
  'your own checks': (_, found) => uses(found, 'custom', 'cloningCustom', 'wrappingCustom'),
  'the text of a value type': ({ message }) => message.includes('expected text that reads as'),
  'near misses': ({ message }) => message.includes('looks like'),
  'two keys for one property': ({ message }) => /and its alias|would land on one property/.test(message),
  'dangling ids': ({ code }) => code === 'reference',
  'repeated map keys': ({ message }) => message.includes('equal to an earlier one'),
  'positions and keys in OpenAPI 3.0': (_, found) =>
    found.target === 'openapi-3.0' && uses(found, 'pair', 'referredFirst', 'wrapper-array', 'map'),
};

/** From the same section: why a schema may refuse, with this error, what the mapper reads. */
const ACCEPTS_LESS: Record<string, (error: ErrorObject, found: Case) => boolean> = {
  'a value type in another form than its text': ({ params, data }, found) =>
    params.type === 'string' &&
    data !== null &&
    /^(number|object)$/.test(typeof data) &&
    uses(found, 'sku', 'mailbox', 'price', 'objectId', 'decimal'),
  'other forms of a date in OpenAPI': ({ params, data }, { target }) =>
    target === 'openapi-3.0' && params.format === 'date-time' && /^\d{4}-\d\d-\d\d($|.*\]$)/.test(String(data)),
  'null for an id': ({ instancePath, data }, { model }) =>
    data === null && model.members.some((member) => instancePath.endsWith(`/${idKeyOf(member)}`)),
  'the key of a hidden field beside an inline record': ({ instancePath }, found) =>
    uses(found, 'inlineRest') && hiddenNamesIn(found.model).some((name) => instancePath.split('/').includes(name)),
  'a tag that is skipped or read as null inside a value class': (_, found) =>
    uses(found, 'valueClass') && uses(found, 'unknownSkipped', 'missingNull'),
};

/** Where the two disagree although they need not. Each entry is a fault, and goes when that fault is mended. */
const KNOWN_DISAGREEMENTS: Record<string, (found: Case) => boolean> = {};

/** What is left unexplained where the mapper has these issues, and the schema has these errors. */
function disagreements(issues: readonly Issue[], errors: ErrorObject[], found: Case): unknown[] {
  if (issues.length > 0 === errors.length > 0 || Object.values(KNOWN_DISAGREEMENTS).some((holds) => holds(found)))
    return [];
  // Ajv reports each branch that it tried, so one error that is explained may account for the others.
  if (errors.some((error) => Object.values(ACCEPTS_LESS).some((holds) => holds(error, found)))) return [];
  return [
    ...issues.filter((issue) => !Object.values(ACCEPTS_MORE).some((holds) => holds(issue, found))),
    ...errors.map(({ instancePath, message }) => `${instancePath} ${message}`),
  ];
}

test('a schema and the mapper agree, but for the limits that the manual lists', () => {
  const agreed = { accepted: 0, refused: 0 };
  const rounds = fc.array(mutations, { minLength: 8, maxLength: 8 });
  const agree = fc.property(plans, fc.constantFrom(...TARGETS), rounds, (plan, target, changes) => {
    const subject = setUp(plan);
    const texts = subject.isSound() ? textsOf(subject, changes) : [];
    for (const direction of texts.length > 0 ? (['toJson', 'fromJson'] as const) : []) {
      const schema = subject.mapper.jsonSchema(subject.type, { target, direction, ...subject.call });
      const validate = validatorOf(schema, target, { code: { optimize: false }, validateSchema: false, verbose: true });
      for (const text of direction === 'toJson' ? texts.slice(0, 1) : texts) {
        const outcome = direction === 'toJson' ? { value: text } : subject.read(text);
        // Ajv itself passes over a property named __proto__.
        if (outcome.error instanceof ModelError || text.includes('"__proto__":')) continue;
        const [issues, errors] = [issuesOf(outcome), validate(JSON.parse(text)) ? [] : validate.errors!];
        if (issues.length > 0 === errors.length > 0) agreed[errors.length > 0 ? 'refused' : 'accepted']++;
        const faults = disagreements(issues, errors, { plan, model: subject.model, target });
        expect({ direction, text, faults }).toEqual({ direction, text, faults: [] });
      }
    }
  });
  fc.assert(agree, FEWER_RUNS);
  expect(Math.min(agreed.accepted, agreed.refused)).toBeGreaterThan(FEWER_RUNS.numRuns);
});
