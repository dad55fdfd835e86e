import fc from 'fast-check';
import type { Issue } from 'polymapper';
import { DELIBERATE } from './combined/adapters';
import { crossesKeys, differences, instancesIn, isOwnNearMiss } from './combined/compare';
import { fieldsOf, isHidden } from './combined/drafts';
import { EXCEPTIONS } from './combined/examples';
import { put, shown } from './combined/graph';
import { intrusions } from './combined/inputs';
import { type Plan, plans, plansThatHide, plansWithFallbacks } from './combined/plans';
import { storedIn } from './combined/stored';
import { FEWER_RUNS, issuesOf, type Outcome, outcomeOf, type Rounds, rounds, RUNS } from './combined/subject';
import { setUp, type Subject, textsOf, told } from './combined/subject';
import { tagPlaceOf } from './combined/values';

const mostlyHiding = fc.oneof(plans, { arbitrary: plansThatHide, weight: 3 });

/** What the manual says an adapter cannot do: tell two long numbers with one double apart, and wait for a later object. */
const BEYOND_AN_ADAPTER = /digits cannot be traced|an adapter cannot wait/;

/** Writes the value, reads each text, writes what was read, and writes the value with its columns as stored. */
function exercise(subject: Subject, changes: Rounds): Outcome[] {
  const reads = textsOf(subject, changes).flatMap((text) => [subject.read(text), subject.readPlain(text)]);
  const rewrites = reads.filter(({ value }) => value !== undefined).map(({ value }) => subject.write(value));
  const outcomes = [subject.write(), subject.writePlain(), ...reads, ...rewrites];
  const columns = storedIn(subject.model, subject.mapper, subject.value);
  for (const column of columns) put(column, column.load());
  return columns.length > 0 ? [...outcomes, subject.write()] : outcomes;
}

/** Whether the value was written. If it was, it must come back. */
function roundTrips({ model, write, read }: Subject, value: unknown): boolean {
  const { value: text, error } = write(value);
  if (error || model.members.some(crossesKeys)) return false;
  const back = read(text);
  if (issuesOf(back).some(({ message }) => BEYOND_AN_ADAPTER.test(message))) return false;
  if (issuesOf(back).length > 0 && issuesOf(back).every((issue) => isOwnNearMiss(model, issue))) return false;
  const faults = back.error ? [back.error.message] : differences(model, value, back.value);
  expect({ text, faults }).toEqual({ text, faults: [] });
  return true;
}

test('what is written comes back with the same classes, values and sharing, and most values are written', () => {
  let written = 0;
  const comesBack = fc.property(plans, (plan) => {
    const subject = setUp(plan);
    if (subject.isSound() && roundTrips(subject, subject.value)) written++;
  });
  fc.assert(comesBack, { ...RUNS, examples: EXCEPTIONS.map((plan) => [plan] as [Plan]) });
  expect(written / RUNS.numRuns).toBeGreaterThan(0.6);
});

test('an instance of a fallback class is written back as it was read', () => {
  let written = 0;
  const comesBack = fc.property(plansWithFallbacks, (plan) => {
    const subject = setUp(plan);
    const [text] = subject.isSound() ? textsOf(subject, []) : [];
    if (text === undefined) return;
    for (const changed of [text.replaceAll('"dog"', '"unheard"'), text.replace(/"\w+":"dog",?/, '')]) {
      const { value } = subject.read(changed);
      const hasFallback = instancesIn(subject.model, value).some(([, { parent, tag }]) => parent && tag === undefined);
      // Nothing says which of the objects that were read stand in a view, so any of them may.
      if (subject.model.viewed.length > 0) subject.model.viewed.push(value);
      if (hasFallback && roundTrips(subject, value)) written++;
    }
  });
  fc.assert(comesBack, RUNS);
  expect(written / RUNS.numRuns).toBeGreaterThan(0.1);
});

test("create makes an equal instance from an instance's properties, or names the required ones that are unset", () => {
  let made = 0;
  const isEqual = fc.property(plans, (plan) => {
    const { model, mapper, value, isSound } = setUp(plan);
    for (const [instance, member] of isSound() ? instancesIn(model, value) : []) {
      if (model.partials.has(instance)) continue;
      const outcome = outcomeOf(() => mapper.create(member.type, { ...instance }));
      if (outcome.error) {
        const isUnset = ({ code, path }: Issue) => code === 'missing' && instance[path[0]] === undefined;
        if (issuesOf(outcome).length === 0 || !issuesOf(outcome).every(isUnset)) throw outcome.error;
        continue;
      }
      made++;
      // As on reading, an unset field may get the tag, or null under omitNull.
      const isFilledIn = (key: string) =>
        instance[key] === undefined &&
        ((model.options.omitNull && outcome.value[key] === null) ||
          fieldsOf(member).some((field) => field.property === key && tagPlaceOf(field, member)));
      const changed = Object.keys({ ...instance, ...outcome.value }).filter(
        (key) => outcome.value[key] !== instance[key] && !isFilledIn(key),
      );
      expect({ type: outcome.value.constructor, changed }).toEqual({ type: instance.constructor, changed: [] });
    }
  });
  fc.assert(isEqual, FEWER_RUNS);
  expect(made).toBeGreaterThan(FEWER_RUNS.numRuns / 2);
});

test('generated code and closures agree, on good and on mutated input', () => {
  const agree = fc.property(plans, rounds, (plan, changes) => {
    const [generated, closures] = [true, false].map((generateCode) => exercise(setUp(plan, generateCode), changes));
    expect(generated.map(told)).toEqual(closures.map(told));
  });
  fc.assert(agree, FEWER_RUNS);
});

test('no input sets a hidden field', () => {
  const staysUnset = fc.property(mostlyHiding, rounds, fc.boolean(), (plan, changes, generateCode) => {
    const subject = setUp(plan, generateCode);
    const texts = textsOf(subject, changes);
    if (texts.length === 0) return;
    for (const text of [...texts, ...['text', 1].flatMap((value) => intrusions(subject.model, texts[0], value))]) {
      const set = instancesIn(subject.model, subject.read(text).value).flatMap(([instance, member]) =>
        fieldsOf(member)
          .filter((field) => isHidden(field, 'fromJson'))
          .filter(({ property, initial }) => ![undefined, initial].includes(instance[property]))
          .map(({ property }) => `${member.type.name}.${property} = ${shown(instance[property])}`),
      );
      expect({ text, set }).toEqual({ text, set: [] });
    }
  });
  fc.assert(staysUnset, RUNS);
});

test('no output or message depends on what a hidden field holds', () => {
  const staysUnseen = fc.property(mostlyHiding, fc.boolean(), (plan, generateCode) => {
    const { model, value, write, writePlain } = setUp(plan, generateCode);
    const before = [write(), writePlain()].map(told);
    for (const [instance, member] of instancesIn(model, value)) {
      for (const field of fieldsOf(member)) if (isHidden(field, 'toJson')) instance[field.property] = 'secret';
    }
    expect([write(), writePlain()].map(told)).toEqual(before);
  });
  fc.assert(staysUnseen, RUNS);
});

test('every error is a MappingError or a ModelError, and a custom issue is one that an adapter threw', () => {
  const failsCleanly = fc.property(plans, rounds, fc.boolean(), (plan, changes, generateCode) => {
    const issues = exercise(setUp(plan, generateCode), changes).flatMap(issuesOf);
    expect(issues.filter(({ code, message }) => code === 'custom' && !message.includes(DELIBERATE))).toEqual([]);
  });
  fc.assert(failsCleanly, FEWER_RUNS);
});

test('an adapter is handed plain JSON and nothing else', () => {
  const isPlain = fc.property(plans, rounds, fc.boolean(), (plan, changes, generateCode) => {
    const subject = setUp(plan, generateCode);
    exercise(subject, changes);
    expect(subject.model.impurities).toEqual([]);
  });
  fc.assert(isPlain, FEWER_RUNS);
});

test('an update changes nothing unless all of it succeeds, and never a hidden field of its instance', () => {
  const counts = { done: 0, refused: 0 };
  const isAtomic = fc.property(mostlyHiding, rounds, (plan, changes) => {
    const subject = setUp({ ...plan, root: { ...plan.root, wrappers: [], count: 1 } });
    const [[instance, member] = []] = instancesIn(subject.model, subject.value);
    if (instance !== subject.value || subject.model.partials.has(instance)) return;
    const hidden = () =>
      fieldsOf(member!).flatMap((field) => (isHidden(field, 'fromJson') ? [instance[field.property]] : []));
    for (const text of textsOf(subject, changes)) {
      const [before, hiddenBefore] = [shown(instance), hidden()];
      const outcome = subject.update(instance, JSON.parse(text));
      counts[outcome.error ? 'refused' : 'done']++;
      if (outcome.error) expect(shown(instance)).toBe(before);
      expect(hidden().every((value, index) => value === hiddenBefore[index])).toBe(true);
      expect(
        issuesOf(outcome).filter(({ code, message }) => code === 'custom' && !message.includes(DELIBERATE)),
      ).toEqual([]);
    }
  });
  fc.assert(isAtomic, RUNS);
  expect(Math.min(counts.done, counts.refused)).toBeGreaterThan(RUNS.numRuns / 10);
});
