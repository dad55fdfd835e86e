import fc from 'fast-check';
import { Vault } from './combined/classes';
import { crossesKeys, instancesIn } from './combined/compare';
import { CALL, fieldsOf, isCarried, isHidden, keyOf, memberOf, type Model, pick } from './combined/drafts';
import { type Edit, EDITS, patchFor } from './combined/edits';
import { heldAt, isList, isPlain, objectsIn, put, shown, whileHolding } from './combined/graph';
import { plans, plansThatHide } from './combined/plans';
import { departures, snapshotOf, STORED_SECRET } from './combined/snapshot';
import { type Stored, storedIn } from './combined/stored';
import { outcomeOf, RUNS, setUp, type Subject } from './combined/subject';
import { tagPlaceOf, valueOf } from './combined/values';

/** The instance that is updated holds the plan's root in a field, so that the root may be of any type. */
const heldPlans = fc
  .tuple(fc.oneof({ arbitrary: plans, weight: 2 }, plansThatHide), fc.constantFrom('holder', 'holder', 'column'))
  .map(([plan, holder]) => ({ ...plan, root: { ...plan.root, wrappers: [...plan.root.wrappers, holder], count: 1 } }));
const kinds = fc.shuffledSubarray(Object.keys(EDITS), { minLength: Object.keys(EDITS).length });

/** The value as it is once saved and loaded, since reading it anew then fills in no tag or default. */
function loaded({ model, write, read }: Subject): object | undefined {
  const { value: text } = write();
  const { value } = text === undefined || model.members.some(crossesKeys) ? { value: undefined } : read(text);
  for (const [instance, member] of instancesIn(model, value)) {
    for (const field of fieldsOf(member)) {
      const isOnlyWritten = isHidden(field, 'fromJson') && !isHidden(field, 'toJson');
      if (isOnlyWritten && !tagPlaceOf(field, member)) instance[field.property] = valueOf(field.part);
    }
  }
  return value;
}

/** A key that no field has, or the key of a field that the call cannot read. */
const strayKey = (model: Model) =>
  pick(model, [
    'stray',
    ...model.members.flatMap((member) =>
      fieldsOf(member).flatMap((field) => (isHidden(field, 'fromJson') ? keyOf(field, member) : [])),
    ),
  ]);

/** Gives some of the object's hidden and undeclared properties a value. */
function hideSecretsIn(object: any, model: Model) {
  if (isList(object) || object instanceof Map || model.roll(3) > 0) return;
  const member = memberOf(model, object);
  const unseen = (member ? fieldsOf(member) : []).filter(
    (field) => !isCarried(field, member!) && !tagPlaceOf(field, member!) && object[field.property] === undefined,
  );
  const others = object instanceof Vault ? 'pin' : isPlain(object) ? strayKey(model) : 'stray';
  object[pick(model, [others, ...unseen.map(({ property }) => property)])] ??= 'secret';
}

/** Whether the stored JSON stands for what the column holds. It does not where `toPlain` has lost a trailing zero. */
function isFaithful(column: Stored, { model, mapper }: Subject): boolean {
  const { value, error } = outcomeOf(() => mapper.fromPlain(column.load(), column.type, CALL));
  return Boolean(error) || departures(snapshotOf(model, heldAt(column)), value).length === 0;
}

/** Whether the key is an alias of the field that the edit names in this column. What it holds is then that field's old value. */
function isAliasOfEdited(key: string, column: Stored, edit: Edit, model: Model): boolean {
  const member = edit.holder === heldAt(column) ? memberOf(model, edit.holder) : undefined;
  const field = member && fieldsOf(member).find(({ property }) => property === edit.key);
  return field?.options.aliases?.includes(key) === true;
}

function withSecret(column: Stored, edit: Edit, model: Model): Stored {
  const key = strayKey(model);
  const json = column.load();
  if (!isPlain(json) || key in json || model.roll(2) === 0 || isAliasOfEdited(key, column, edit, model)) return column;
  return { ...column, load: () => ({ ...column.load(), [key]: STORED_SECRET }) };
}

test('an update changes what its patch names and nothing else, or throws and changes nothing', () => {
  const counts = { done: 0, refused: 0 };
  const changesNoMore = fc.property(heldPlans, kinds, fc.boolean(), (plan, order, generateCode) => {
    const subject = setUp(plan, generateCode);
    const { model, mapper } = subject;
    const instance = subject.isSound() ? loaded(subject) : undefined;
    const { patch, edit } = (instance && patchFor(subject, instance, order)) ?? {};
    if (!instance || !edit) return;
    const columns = storedIn(model, mapper, instance)
      .map((column) => withSecret(column, edit, model))
      .filter((column) => isFaithful(column, subject));
    const stored = new Set(columns.flatMap((column) => objectsIn(heldAt(column))));
    for (const object of objectsIn(instance)) if (!stored.has(object)) hideSecretsIn(object, model);
    const expected = whileHolding(edit, edit.next, () => snapshotOf(model, instance, edit, columns));
    for (const column of columns) put(column, column.load());
    const [unchanged, before] = [snapshotOf(model, instance), shown(instance)];

    const { error } = subject.update(instance, patch);

    counts[error ? 'refused' : 'done']++;
    const faults = departures(error ? unchanged : expected, instance);
    expect({ before, patch, faults }).toEqual({ before, patch, faults: [] });
  });
  fc.assert(changesNoMore, { ...RUNS, numRuns: RUNS.numRuns * 2 });
  expect(counts.done / RUNS.numRuns).toBeGreaterThan(0.3);
  expect(counts.refused / RUNS.numRuns).toBeGreaterThan(0.02);
});
