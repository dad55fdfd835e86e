// A plan is plain data, so fast-check can shrink and print it. `build` turns one into declarations and a value.
import fc from 'fast-check';
import { mapping, t } from 'polymapper';
import { addField, addMember, type Family, fieldsOf, type Member, type Model, optionsOf, type Part } from './drafts';
import { CLASS_FEATURES, FAMILY_FEATURES, type Features, FIELD_FEATURES, MAPPER_FEATURES } from './features';
import { markByKeysIfReshaped, markForDeduction, STYLES, VARIANTS } from './features';
import { FORMS } from './forms';
import { LEAVES, UNIONS, WRAPPERS } from './types';
import { TAGS, valueOf } from './values';

export const KEYS = ['someName', 'other', 'id', 'third', 'type', 'kind', 'value'];

type Of<A> = A extends fc.Arbitrary<infer T> ? T : never;

const record = <T>(shape: { [K in keyof T]: fc.Arbitrary<T[K]> }) => fc.record(shape, { noNullPrototype: true });
const nameIn = (table: object) => fc.constantFrom(...Object.keys(table));
const upTo = <T>(maxLength: number, item: fc.Arbitrary<T>) => fc.array(item, { maxLength });
const key = fc.constantFrom(...KEYS);
const featuresOf = (table: object) => upTo(2, fc.tuple(nameIn(table), key));

const reference = record({
  family: fc.nat(1),
  form: fc.oneof(fc.constant('whole'), nameIn(FORMS)),
  union: fc.oneof(fc.constant('alone'), nameIn(UNIONS)),
});
const wrappers = upTo(2, nameIn(WRAPPERS));
const leaf = fc.oneof(nameIn({ ...LEAVES, param: true }), nameIn(LEAVES), reference);
const fieldPlan = record({ property: key, leaf, wrappers, features: featuresOf(FIELD_FEATURES) });
const classPlan = record({ features: featuresOf(CLASS_FEATURES), fields: upTo(2, fieldPlan) });
const familyPlan = record({
  style: fc.constantFrom(...STYLES),
  variant: fc.option(fc.tuple(fc.nat(1), key), { freq: 2, nil: undefined }),
  features: featuresOf(FAMILY_FEATURES),
  base: classPlan,
  subtypes: upTo(TAGS.length, classPlan),
});

export const plans = record({
  features: featuresOf(MAPPER_FEATURES),
  definesFields: fc.boolean(),
  /** Whether each call gives the root's tag, where it has one. */
  givesTag: fc.constantFrom(false, false, false, true),
  families: fc.array(familyPlan, { minLength: 1, maxLength: 2 }),
  root: record({ leaf: reference, wrappers: upTo(1, nameIn(WRAPPERS)), count: fc.integer({ min: 1, max: 4 }) }),
  dice: fc.array(fc.nat(59), { minLength: 1, maxLength: 23, size: 'max' }),
});
type FieldPlan = Of<typeof fieldPlan>;
export type Plan = Of<typeof plans>;

/** Every field of the plan, changed. */
export function withFields(plan: Plan, change: (field: FieldPlan, place: number) => FieldPlan): Plan {
  let place = 0;
  const changed = (owner: Of<typeof classPlan>) => ({
    ...owner,
    fields: owner.fields.map((field) => change(field, place++)),
  });
  const families = plan.families.map((family) => ({
    ...family,
    base: changed(family.base),
    subtypes: family.subtypes.map(changed),
  }));
  return { ...plan, families };
}

/** Plans in which every other field is hidden, under a property that its neighbour uses as a key. */
export const plansThatHide = fc
  .tuple(
    plans,
    fc.constantFrom('type', 'kind'),
    fc.constantFrom('outOfGroup', 'writtenOnly', 'readOnly', 'transient'),
    nameIn(FIELD_FEATURES),
    fc.constantFrom('tagFrom', 'tagFromForItems', 'renamed', 'aliased', 'optional'),
  )
  .map(([plan, shared, hiding, further, neighbour]) =>
    withFields(plan, (field, place) => {
      if (place % 2 === 1) return { ...field, features: [...field.features, [neighbour, shared]] };
      const naming: [string, string] = [place % 4 === 2 ? further : 'renamed', 'hiddenKey'];
      return { ...field, property: shared, features: [naming, ...field.features, [hiding, shared]] };
    }),
  );

export const plansWithFallbacks = plans.map((plan): Plan => {
  const fallbacks = ['unknownFallback', 'missingFallback'].map((name): [string, string] => [name, '']);
  const families = plan.families.map((family) => ({ ...family, features: [...family.features, ...fallbacks] }));
  return { ...plan, families };
});

function apply<T>(table: Features<T>, chosen: [string, string][], target: T) {
  for (const [name, key] of chosen) table[name](target, key);
}

function addFamily(model: Model, plan: Of<typeof familyPlan>) {
  const name = 'AB'[model.families.length];
  const family = { model, options: { style: plan.style } } as Family;
  family.base = addMember(family, name);
  family.subtypes = plan.subtypes.map((_, index) =>
    Object.assign(addMember(family, `${name}${index}`, family.base), { tag: TAGS[index] }),
  );
  model.families.push(family);
  const [variants, [place, variantKey] = []] = [VARIANTS[plan.style], plan.variant];
  if (place !== undefined) FAMILY_FEATURES[variants[place % variants.length]](family, variantKey!);
  apply(FAMILY_FEATURES, plan.features, family);
}

function partFor(model: Model, plan: Pick<FieldPlan, 'leaf' | 'wrappers'>, owner?: Family): Part {
  const { leaf } = plan;
  // These classes are given no type arguments.
  const isBound = !owner?.isOneOf && !plan.wrappers.some((name) => /^(valueClass|holder|vault|column)$/.test(name));
  let part: Part;
  if (typeof leaf === 'object') {
    const family = model.families[leaf.family % model.families.length];
    // A reference names a class, and none of its other forms.
    const isReferred = leaf.union === 'referredFirst';
    if (isReferred) family.base.options.identity ??= true;
    // A unit is written as a string, and of two members that read strings the manual gives each to the first.
    const hasBareUnit =
      family.options.style!.startsWith('wrapper') && family.subtypes.some(({ subType }) => subType?.unit);
    part = UNIONS[hasBareUnit && leaf.union === 'orString' ? 'orInt' : leaf.union](
      model,
      FORMS[isReferred ? 'whole' : leaf.form](family),
    );
  } else if (leaf !== 'param') part = LEAVES[leaf as keyof typeof LEAVES](model);
  else if (owner?.argument && isBound) part = { type: t.param(), make: owner.argument.make };
  else part = LEAVES.string(model);
  return plan.wrappers.reduce((item, name) => WRAPPERS[name](model, item), part);
}

function fillIn(member: Member, plan: Of<typeof classPlan>) {
  apply(CLASS_FEATURES, plan.features, member);
  for (const fieldPlan of plan.fields) {
    const field = addField(member, fieldPlan.property, partFor(member.family.model, fieldPlan, member.family));
    if (!field) continue;
    // A feature may have given a subtype this property. That would redeclare the field, and so undo its hiding.
    for (const subtype of member.parent ? [] : member.family.subtypes) {
      subtype.fields = subtype.fields.filter(({ property }) => property !== field.property);
    }
    field.isRecursive = typeof fieldPlan.leaf === 'object';
    apply(FIELD_FEATURES, fieldPlan.features, field);
    if (field.isRecursive) field.options.optional = true;
    if (field.options.inline)
      for (const option of ['name', 'aliases', 'tagFrom'] as const) delete field.options[option];
    if (field.declaredAs !== 'field') field.options = {};
  }
  if (member.parent) markForDeduction(member);
  // A unit is its tag alone.
  if (member.subType?.unit && (fieldsOf(member).length > 0 || optionsOf(member).identity)) delete member.subType;
}

function mappingOf(member: Member) {
  const { family, fields, tag } = member;
  const declared = fields.filter(({ declaredAs }) => declaredAs === 'field');
  const isRoot = member === family.base && family.subtypes.length > 0;
  return mapping(member.type, {
    ...member.options,
    ...(isRoot && !family.isOneOf && { polymorphic: family.options }),
    ...(tag !== undefined && !family.isOneOf && { subType: { tag, ...member.subType } }),
    fields: Object.fromEntries(
      declared.map(({ property, part, options }) => [property, { type: part.type, ...options }]),
    ),
    transient: fields.filter(({ declaredAs }) => declaredAs === 'transient').map(({ property }) => property),
  });
}

export function build(plan: Plan) {
  let rolls = 0;
  const roll = (count: number) => plan.dice[rolls++ % plan.dice.length] % count;
  const { definesFields } = plan;
  const model: Model = {
    options: { mappings: [] },
    definesFields,
    families: [],
    members: [],
    roll,
    impurities: [],
    afterMappings: [],
    columns: [],
    partials: new Map(),
    shaped: new Set(),
    viewed: [],
    owners: [],
    adapted: [],
  };
  apply(MAPPER_FEATURES, plan.features, model);
  for (const family of plan.families) addFamily(model, family);
  model.families.forEach(({ base, subtypes }, place) => {
    fillIn(base, plan.families[place].base);
    subtypes.forEach((member, index) => fillIn(member, plan.families[place].subtypes[index]));
  });
  model.families.forEach(markByKeysIfReshaped);
  const item = partFor(model, plan.root);
  model.options.mappings.push(...model.members.map(mappingOf));
  for (const step of model.afterMappings) step();
  const { count } = plan.root;
  const root = count === 1 ? item : { type: [item.type], make: () => Array.from({ length: count }, () => item.make()) };
  return { model, type: root.type, value: valueOf(root) };
}
