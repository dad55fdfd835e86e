// Merges a patch into one instance, field by field.
import type { Key } from '../../errors';
import { type ClassModel, policyOf } from '../../model/class-model';
import { type Hierarchy, isSameTag, isTag } from '../../model/hierarchy';
import { layoutOf } from '../../model/layout';
import { ANY, partsOf } from '../../model/type';
import { type Bag, cached, classOf, isKeyed, isMap, isObject, isPlainObject, ownValue } from '../../values';
import { FAILED, SKIPPED } from '../core/call';
import type { FieldCodec } from '../fields/field';
import { InlineField } from '../fields/inline-field';
import { TagHolder } from '../fields/tag-holder';
import { ValueText } from '../foreign/value-text';
import { unwrap } from '../foreign/wrappers';
import { finish } from '../objects/creation';
import { ObjectCodec } from '../objects/object';
import { TagFromField } from '../objects/tag-from-field';
import { carryOverKeys } from '../objects/undeclared-keys';
import { carryOverTag, originalTags } from '../tags/original-tags';
import type { Variant } from '../tags/selector';
import { holdsTest } from '../unions/holds';
import { type Opened, openPatch } from './envelope';
import { refuseStranger } from './losses';
import { type Plan, planAt, type Planner, ready, settled } from './plan';
import { copiedKeys, readWhole, sentKey, UNSENT } from './sent-fields';
import { stateOf } from './snapshot';

const objectCodecs = new WeakMap<ClassModel, Map<string, ObjectCodec>>();

/** `hierarchy` is that of the instance's place. Where the patch names another class, this gives the path of that tag. */
export function planInstance(
  instance: Bag,
  patch: unknown,
  body: ClassModel,
  hierarchy: Hierarchy | undefined,
  planner: Planner,
): Plan | { conflict: Key[] } {
  const opened = openPatch(patch, instance, hierarchy);
  if ('conflict' in opened) return opened;
  const { codecs } = planner;
  const policy = policyOf(body, originalTags.has(instance));
  const name = JSON.stringify([policy, ...opened.bindings.map(({ key }) => key)]);
  const object = cached(
    cached(objectCodecs, body, () => new Map()),
    name,
    () => new ObjectCodec(body, opened.bindings, policy, codecs),
  );
  return planAt(opened.steps, planner.call, () => planFields(instance, opened, object, planner));
}

function planFields(instance: Bag, { content: patch, kept }: Opened, object: ObjectCodec, planner: Planner): Plan {
  const { call, codecs } = planner;
  const { model } = object;
  if (!isPlainObject(patch)) return ready(call.mismatch(`an object with fields of ${model.name}`, patch));
  call.checkDepth();
  const hasFactory = typeof model.create === 'function';
  const target = hasFactory ? fieldsForFactory(instance, model) : instance;
  const steps = [
    ...[...kept].map(([key, tag]) => () => {
      const holder = new TagHolder(key, model, codecs);
      if (holder.heldBy(instance, call) !== tag) planner.changes++;
      holder.fill(tag, target, call);
    }),
    ...object.readable.flatMap((field) => planField(field, instance, patch, target, planner)),
    ...copiedKeys(object, patch, target, call).map(([key, property]) => {
      const plan = planAt([key], call, () => planner.merge(ANY, target[property], patch[key]));
      return () => copy(patch[key] === null ? undefined : plan(), key, property, target, object, planner);
    }),
  ];
  return () => {
    const [issuesBefore, changesBefore] = [call.issues.length, planner.changes];
    call.onUndo(stateOf(target, codecs.model).restore);
    for (const step of steps) if (call.issues.length === issuesBefore) step();
    if (call.issues.length > issuesBefore) return FAILED;
    if (planner.changes === changesBefore) return instance;
    const result = finish(model, target, call);
    if (hasFactory && isObject(result)) carryOverTag(instance, result);
    return result;
  };
}

function planField(field: FieldCodec, instance: Bag, patch: Bag, target: Bag, planner: Planner): (() => void)[] {
  const { call } = planner;
  const part = field instanceof InlineField ? field.partOf(patch) : undefined;
  const key = field.field.reads && field.field.prefix === undefined ? sentKey(field, patch, call) : UNSENT;
  const hasTag = field instanceof TagFromField && ownValue(patch, field.holder.key) != null;
  if (key === UNSENT && !hasTag && !part) return [];
  const current = field.heldBy(instance, call);
  const plan =
    field instanceof TagFromField
      ? planBesideTag(field, key, instance, current, patch, planner)
      : field instanceof InlineField
        ? planInline(field, part!, current, patch, planner)
        : planValue(field, key as string, instance, current, patch, planner);
  return [
    () => {
      const value = plan();
      if (value === FAILED) return;
      if (value !== UNSENT && value !== SKIPPED) {
        if (!Object.is(value, current) || field.field.computed) planner.changes++;
        // An instance that was merged into stays where it is, behind whatever wrapper holds it. A getter's copy goes back.
        const isInPlace =
          isObject(value) &&
          value === unwrap(current, planner.codecs.model) &&
          value === unwrap(field.heldBy(instance, call), planner.codecs.model);
        if (!isInPlace) field.assign(value, target, call);
      }
      if (hasTag) field.fillTag(patch, target, call);
    },
  ];
}

function planValue(
  field: FieldCodec,
  key: string,
  instance: Bag,
  current: unknown,
  patch: Bag,
  planner: Planner,
): Plan {
  const { call, codecs } = planner;
  // A filter is for whole values, and has already been through what the field holds.
  if (!isPlainObject(patch[key]) || field.field.filter?.read) return settled(readWhole(field, key, patch, call), call);
  // Where the data decides the type, it is the data as it will be, and it may name another class than the field holds.
  const isFixed = !field.field.filter?.typeToRead;
  const type = isFixed ? field.field.type : field.typeToRead({ ...instance, ...patch }, instance, call);
  if (type === FAILED) return ready(FAILED);
  const isKept = isFixed || isMap(current) || holdsTest(partsOf(type)[0] ?? type, codecs.model)?.(current) !== false;
  if (!isFixed) codecs.forReading(type);
  return planAt([key], call, () => planner.merge(type, isKept ? current : undefined, patch[key]));
}

function planInline(field: InlineField, part: Bag, current: unknown, patch: Bag, planner: Planner): Plan {
  const { call } = planner;
  const { type, optional, filter, label } = field.field;
  const sent = field.sentIn(patch);
  if (sent && (filter?.read || (field.claim.shape === 'choice' && Object.keys(sent).length > 1))) {
    return settled(field.readPart(sent, patch, call), call);
  }
  if (sent) {
    const plan = field.inside(() => planner.merge(type, current, part), call);
    return () => field.inside(plan, call);
  }
  // Null takes back the choice that it names, and no other.
  const held: Bag = {};
  call.attempt(() =>
    field.inside(() => Object.assign(held, isObject(current) ? field.codec.write(current, call) : {}), call),
  );
  if (Object.keys(held).every((key) => !Object.hasOwn(part, key))) return ready(UNSENT);
  if (optional || type.kind === 'nullable') return ready(type.kind === 'nullable' ? null : undefined);
  return ready(call.report('missing', `${label} is required, so null cannot clear it; send another choice with it`));
}

function planBesideTag(
  field: TagFromField,
  key: string | typeof UNSENT,
  instance: Bag,
  current: unknown,
  patch: Bag,
  planner: Planner,
): Plan {
  const { call, codecs } = planner;
  const { selector, holder } = field;
  const variant = isObject(current) ? call.attempt(() => selector.byValue(current, call)).value : FAILED;
  const own = variant === FAILED ? undefined : (variant as Variant).tag;
  const tag = ownValue(patch, holder.key) ?? own;
  const isSame = own !== undefined && isSameTag(tag, own, selector.hierarchy);
  if (key === UNSENT) {
    const message = `the tag names another class than ${field.field.label} holds; send the new value with it`;
    return ready(isObject(current) && !isSame ? call.report('tag_conflict', message, holder.key) : UNSENT);
  }
  const isStranger = variant === FAILED && isKeyed(current) && isPlainObject(patch[key]);
  const held = isStranger ? holder.heldBy(instance, call) : undefined;
  if (isStranger && (tag === undefined || !isTag(held) || selector.matches(tag, held))) {
    return ready(refuseStranger(current, call, key));
  }
  const body = isSame ? codecs.model.classModel(classOf(current as Bag), selector.position.args) : undefined;
  if (body && isByFields(body, current) && isPlainObject(patch[key]) && !field.field.filter?.read) {
    const inner = selector.hierarchy.find(own)?.inner;
    return planAt([key], call, () => {
      const planned = planInstance(current as Bag, patch[key], body, inner, planner);
      return 'conflict' in planned ? settled((variant as Variant).codec.read(patch[key], call), call) : planned;
    });
  }
  return settled(readWhole(field, key, { ...patch, [holder.key]: tag }, call), call);
}

/** Whether the class's JSON is its fields. */
export function isByFields({ type, value, adapter, mayBeText }: ClassModel, instance: unknown): boolean {
  if (value ?? adapter?.read) return false;
  const texts = mayBeText ? new ValueText(type) : undefined;
  return (
    texts?.write(instance) === undefined ||
    (Object.keys(instance as object).length > 0 && texts.hasPlainState(instance))
  );
}

function copy(
  value: unknown,
  key: string,
  property: string,
  target: Bag,
  { undeclared }: ObjectCodec,
  planner: Planner,
): void {
  if (value === FAILED || Object.is(value, target[property])) return;
  planner.changes++;
  try {
    if (value !== undefined) target[property] = value;
    else if (Object.getOwnPropertyDescriptor(target, property)?.writable) delete target[property];
    else target[property] = undefined;
  } catch (error) {
    undeclared.assignmentThrew(error, key, planner.call);
  }
}

/** All that the old instance holds, hidden fields too, since the new one has nothing else to start from. */
function fieldsForFactory(instance: Bag, owner: ClassModel): Bag {
  const { fields, transient } = owner;
  const kept = Object.entries(instance).filter(
    ([property]) => !transient.includes(property) || !property.startsWith('_'),
  );
  const held = fields.map(({ property }) => [property, layoutOf(owner).valueOf(instance, property)]);
  const bag = Object.fromEntries([...kept, ...held].filter(([, value]) => value !== undefined)) as Bag;
  carryOverKeys(instance, bag);
  return bag;
}
