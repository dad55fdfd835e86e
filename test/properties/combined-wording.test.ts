import fc from 'fast-check';
import { MappingError } from 'polymapper';
import { plans, plansThatHide } from './combined/plans';
import { FEWER_RUNS, type Outcome, rounds, setUp, type Subject, textsOf } from './combined/subject';

const ABOUT_CODE =
  /@\w|\bt\.\w|\w\(|\b(declare|class|subclass|subtype|instance|property|field|adapter|option|mapper|union|import|code)|limits\.|\b(from|to)(Json|Plain)|\b(Date|BigInt|undefined)\b/;

/** Reads each text, and applies it as a patch to what the first text gives. */
function outcomesOf({ read, update }: Subject, texts: string[]): Outcome[] {
  return texts.flatMap((text) => {
    const { value } = read(texts[0]);
    return value?.constructor && typeof value === 'object'
      ? [read(text), update(value, JSON.parse(text))]
      : [read(text)];
  });
}

test("a client's wording names no class and gives no advice about code, and is seldom a neutral sentence", () => {
  let [all, neutral] = [0, 0];
  const isFitForClients = fc.property(fc.oneof(plans, plansThatHide), rounds, (plan, changes) => {
    const subject = setUp(plan);
    const names = subject.model.members.map(({ type }) => type.name);
    for (const { error } of subject.isSound() ? outcomesOf(subject, textsOf(subject, changes)) : []) {
      if (!(error instanceof MappingError)) continue;
      const neutrals = new MappingError(error.issues.map((issue) => ({ ...issue }))).toProblem().errors;
      for (const [index, { detail }] of error.toProblem().errors.entries()) {
        // What is quoted is a tag or a key, and a tag may be the name of its class.
        const words = detail.replace(/"(\\.|[^"\\])*"/g, '""');
        expect(words).not.toMatch(ABOUT_CODE);
        expect({ detail, named: words.split(/\W+/).filter((word) => names.includes(word)) }).toEqual({
          detail,
          named: [],
        });
        all++;
        if (detail === neutrals[index].detail) neutral++;
      }
    }
  });
  fc.assert(isFitForClients, FEWER_RUNS);
  expect(all).toBeGreaterThan(FEWER_RUNS.numRuns / 2);
  expect(neutral / all).toBeLessThan(0.01);
});
