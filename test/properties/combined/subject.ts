// A plan made ready for a property: its mapper, its value, and calls that give an outcome in place of throwing.
import fc from 'fast-check';
import { Mapper, MappingError, ModelError } from 'polymapper';
import { SEEDED } from '../models';
import { CALL } from './drafts';
import { shown } from './graph';
import { mutations, spoilt } from './inputs';
import { build, type Plan } from './plans';
import { partOf } from './values';

export const RUNS = { ...SEEDED, seed: Number(process.env.SEED ?? SEEDED.seed) };
export const FEWER_RUNS = { ...RUNS, numRuns: RUNS.numRuns / 2 };
export const rounds = fc.array(mutations, { maxLength: 4, size: 'max' });

export type Outcome = { value: any; error?: undefined } | { value?: undefined; error: MappingError | ModelError };

/** Anything but the library's own two errors fails the property. */
export function outcomeOf(action: () => unknown): Outcome {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof MappingError || error instanceof ModelError) return { error };
    throw error;
  }
}

export const issuesOf = ({ error }: Outcome) => (error instanceof MappingError ? error.issues : []);
export const told = (outcome: Outcome) =>
  shown(outcome.error ? [String(outcome.error), issuesOf(outcome)] : outcome.value);

export function setUp(plan: Plan, generateCode = true) {
  const { model, type, value } = build(plan);
  const mapper = new Mapper({ ...model.options, generateCode });
  const tag = plan.givesTag ? outcomeOf(() => mapper.tagOf(value, type)).value : undefined;
  const call = { ...CALL, tag };
  return {
    call,
    model,
    mapper,
    type,
    value,
    // `check` cannot see the types that an adapter passes to its context.
    isSound: () => !outcomeOf(() => mapper.check(type, ...model.families.map((family) => partOf(family).type))).error,
    write: (written: unknown = value) => outcomeOf(() => mapper.toJson(written, type, call)),
    read: (text: string) => outcomeOf(() => mapper.fromJson(text, type, call)),
    update: (instance: object, patch: unknown) => outcomeOf(() => mapper.update(instance, patch, call)),
    writePlain: () => outcomeOf(() => mapper.toPlain(value, type, call)),
    readPlain: (text: string) => outcomeOf(() => mapper.fromPlain(JSON.parse(text), type, call)),
  };
}
export type Subject = ReturnType<typeof setUp>;
export type Rounds = Parameters<typeof spoilt>[1][];

/** What the mapper writes, and spoilt copies of it. */
export function textsOf({ write }: Subject, changes: Rounds): string[] {
  const { value: text } = write();
  return text === undefined ? [] : [text, ...changes.map((change) => spoilt(text, change))];
}
