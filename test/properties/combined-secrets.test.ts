import fc from 'fast-check';
import { Field, t } from 'polymapper';
import { CALL, fieldsOf, isHidden, memberOf, type Model, pick } from './combined/drafts';
import { altered, heldAt, isAtom, objectsIn, shown, slotsOf, whileHolding } from './combined/graph';
import { type Plan, plans, plansThatHide } from './combined/plans';
import { outcomeOf, RUNS, setUp } from './combined/subject';
import { ownerOf } from './combined/to-json';
import { tagPlaceOf } from './combined/values';

const somePlans = fc.oneof({ arbitrary: plans, weight: 3 }, plansThatHide);

class Entity {}

/** What may stand behind a view in place of an instance of its class. Each gives the prototype for that instance. */
const SOURCES: Record<string, (prototype: object) => object> = {
  instance: (prototype) => prototype,
  subclass: (prototype) => class Subclass extends (prototype.constructor as any) {}.prototype,
  row: () => Object.prototype,
  entity: () => Entity.prototype,
};

/** Turns the value into a view's source. Each object that has fields gets a secret of its own wherever it has none. */
function fillWithSecrets(model: Model, value: unknown, source: string): Map<object, string> {
  const secrets = new Map<object, string>();
  for (const object of objectsIn(value)) {
    const member = memberOf(model, object);
    if (!member && !model.shaped.has(object)) continue;
    const secret = `secret ${secrets.size};`;
    secrets.set(object, (object.passwordHash = secret));
    if (!member) continue;
    for (const field of fieldsOf(member)) {
      // The property that holds a tag belongs to the view, though it has no declaration.
      const isOutside = field.declaredAs === 'nothing' && tagPlaceOf(field, member) !== 'inside';
      if (isOutside || isHidden(field, 'toJson')) object[field.property] = secret;
    }
    if (model.partials.has(object)) continue;
    const prototype = SOURCES[pick(model, [source, source, 'instance'])](Object.getPrototypeOf(object));
    Object.setPrototypeOf(object, prototype);
    if (!member.parent || object instanceof member.type) continue;
    const { path, property = 'type' } = member.family.options;
    object[path?.[0] ?? property] = path ? { [path[1]]: member.tag } : member.tag;
  }
  return secrets;
}

test('a view writes no value from outside its fields', () => {
  let written = 0;
  const sources = fc.constantFrom(...Object.keys(SOURCES));
  const showsNoMore = fc.property(somePlans, sources, fc.boolean(), (plan, source, generateCode) => {
    const root: Plan['root'] = {
      ...plan.root,
      leaf: { ...plan.root.leaf, form: 'view', union: 'alone' },
      wrappers: [],
    };
    const { model, value, write } = setUp({ ...plan, root }, generateCode);
    const secrets = fillWithSecrets(model, value, source);
    const { value: text } = write();
    if (text === undefined) return;
    written++;
    // As the manual says, a t.custom adapter decides for itself what its field shows.
    for (const object of objectsIn(model.adapted)) secrets.delete(object);
    expect({ text, seen: [...secrets.values()].filter((secret) => text.includes(secret)) }).toEqual({ text, seen: [] });
  });
  fc.assert(showsNoMore, { ...RUNS, numRuns: RUNS.numRuns * 2 });
  expect(written / RUNS.numRuns).toBeGreaterThan(0.8);
});

class Envelope {
  @Field(t.int) status = 200;
}

/** Where an object is written by its runtime type, and so by its `toJSON`. */
const PLACES: Record<string, (owner: object) => unknown> = {
  root: (owner) => owner,
  list: (owner) => [owner],
  map: (owner) => new Map([['owner', owner]]),
  undeclaredProperty: (owner) => Object.assign(new Envelope(), { owner }),
};

test('a toJSON that changed or left out a value never sees it written', () => {
  let censored = 0;
  const places = fc.constantFrom(...Object.keys(PLACES));
  const staysCensored = fc.property(somePlans, places, fc.boolean(), (plan, place, generateCode) => {
    const { model, mapper, value, write } = setUp(plan, generateCode);
    const outermost = ownerOf(model, value);
    const writeOutermost = () => outcomeOf(() => mapper.toJson(PLACES[place](outermost), undefined, CALL));
    for (const owner of model.owners) {
      const written = () => (owner === outermost ? writeOutermost() : write()).value;
      const [given, text] = [shown(owner.toJSON()), written()];
      if (text === undefined) continue;
      // If the result of the toJSON does not depend on a value, then neither may the text.
      for (const slot of objectsIn(owner.held).flatMap(slotsOf).slice(0, 30)) {
        const other = isAtom(heldAt(slot)) ? altered(heldAt(slot)) : undefined;
        if (other === undefined || (slot.holder instanceof Set && slot.holder.has(other))) continue;
        whileHolding(slot, other, () => {
          if (shown(owner.toJSON()) !== given) return;
          censored++;
          expect({ given, text: written() ?? text }).toEqual({ given, text });
        });
      }
    }
  });
  fc.assert(staysCensored, RUNS);
  expect(censored / RUNS.numRuns).toBeGreaterThan(0.2);
});
