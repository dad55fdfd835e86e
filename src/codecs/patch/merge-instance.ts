// Merges a patch into one instance, field by field.
import { type ClassModel, policyOf } from '../../model/class-model';
import type { Hierarchy } from '../../model/hierarchy';
import { isVisible, type Layout } from '../../model/layout';
import { ANY } from '../../model/type';
import { type Bag, cached, isObject, isPlainObject } from '../../values';
import { quote } from '../../wording';
import { carryOverKeys } from '../core/original-keys';
import { carryOverTag, originalTags } from '../core/original-tags';
import { FAILED, SKIPPED } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import { InlineField } from '../fields/inline-field';
import { TagHolder } from '../fields/tag-holder';
import { ValueText } from '../foreign/value-text';
import { unwrap } from '../foreign/wrappers';
import { finish } from '../objects/creation';
import { ObjectCodec } from '../objects/object';
import { asDeclared, nestedTagsOf } from '../tags/tags-at-paths';
import { type Opened, openPatch } from './envelope';
import { ruleFor } from './field-rules';
import { withHeldTags } from './held-tags';
import { isSameState, refuseLoss } from './losses';
import type { Patched, Plan, Planner, ChangeCounts } from './plan';
import { planThroughJson } from './read-anew';
import { copiedKeys, UNSENT } from './sent-fields';
import { refuseShared, UNSHARE } from './sharing';
import { stateOf } from './snapshot';

const objectCodecs = new WeakMap<ClassModel, Map<string, ObjectCodec>>();

function objectCodecOf(instance: Bag, opened: Opened, body: ClassModel, { codecs }: Planner): ObjectCodec {
  const bindings = opened.bindings.filter(({ path }) => !path);
  const policy = policyOf(body, originalTags.has(instance));
  const name = JSON.stringify([policy, ...bindings.map(({ key }) => key)]);
  return cached(
    cached(objectCodecs, body, () => new Map()),
    name,
    () => new ObjectCodec(body, bindings, policy, codecs),
  );
}

/** Whether the class's JSON is its fields. */
export function isByFields({ type, value, adapter, mayBeText }: ClassModel, instance: Bag): boolean {
  if (value ?? adapter?.read) return false;
  const texts = mayBeText ? new ValueText(type) : undefined;
  return texts?.write(instance) === undefined || (Object.keys(instance).length > 0 && texts.hasPlainState(instance));
}

/** Whether the patch has another id than the instance, and so means another object. */
export function namesAnother(instance: Bag, opened: Opened, body: ClassModel, planner: Planner): boolean {
  const { content } = opened;
  if (!body.identity || !isPlainObject(content)) return false;
  const [{ call, ids }, identity] = [planner, objectCodecOf(instance, opened, body, planner).identity!];
  const [key, { declared }] = [identity.keyIn(content), identity];
  if (key === undefined) return false;
  if (!declared) return cached(ids, instance, () => String(content[key])) !== String(content[key]);
  const own = isVisible(declared.field) ? declared.heldBy(instance, call) : undefined;
  const { value: sent, failure } = call.apart((apart) => declared.codec.read(content[key], apart));
  return own !== undefined && own !== null && !failure && !isSameState(own, sent);
}

export function planInstance(instance: Bag, opened: Opened, body: ClassModel, planner: Planner): Plan {
  const { call } = planner;
  const [{ content }, { depth }] = [opened, call];
  for (const step of opened.steps) call.path[call.depth++] = step;
  let plan: Plan = () => FAILED;
  if (!isPlainObject(content)) {
    call.mismatch({ message: `an object with fields of ${body.name}`, forClient: 'an object' }, content);
  } else {
    call.checkDepth();
    const nestedTags = nestedTagsOf(body, opened.bindings, originalTags.has(instance), planner.codecs.model);
    const sent = nestedTags.length > 0 ? asDeclared(content, nestedTags, true, call) : content;
    const object = objectCodecOf(instance, opened, body, planner);
    const inline = object.readable.filter((field) => field instanceof InlineField);
    const patch = withHeldTags(sent, instance, inline, planner.codecs.model, call);
    const edit = new Edit(instance, patch, object, planner);
    edit.keepTags(opened.kept);
    for (const field of object.readable) {
      const current = ruleFor(field).isSent(field, patch, call) ? field.heldBy(instance, call) : UNSENT;
      if (current !== UNSENT) edit.assign(field, current, ruleFor(field).plan(field, current, edit));
    }
    for (const [key, property] of copiedKeys(object, patch, edit.target, call)) {
      call.path[call.depth++] = key;
      const value = patch[key] === null ? undefined : planner.merge(ANY, edit.target[property], patch[key]);
      call.depth--;
      edit.copy(key, property, value);
    }
    plan = edit.finish();
  }
  call.depth = depth;
  return plan;
}

/** The steps that change one instance. */
class Edit implements Patched {
  /** The instance, or the fields for the factory that will make it anew. */
  readonly target: Bag;
  private readonly isShared: boolean;
  private readonly before: Plan;

  constructor(
    readonly instance: Bag,
    readonly patch: Bag,
    private readonly object: ObjectCodec,
    readonly planner: Planner,
  ) {
    const { call, codecs } = planner;
    const target = (this.target =
      typeof object.model.create === 'function' ? fieldsForFactory(instance, object.layout) : instance);
    this.isShared = planner.isShared(instance);
    // The rest of the patch may refer to the instance by its id. It may also name it again, which is no clash.
    if (object.identity) call.attempt(() => object.identity!.register(patch, instance, call));
    this.before = planner.later(() => {
      call.onUndo(stateOf(target, codecs.model).restore);
      return { ...planner.tally };
    });
  }

  mergeInto(held: Bag, patch: Bag, body: ClassModel, hierarchy: Hierarchy | undefined): Plan | undefined {
    const opened = openPatch(patch, held, hierarchy);
    if ('conflict' in opened || namesAnother(held, opened, body, this.planner)) return undefined;
    if (isByFields(body, held)) return planInstance(held, opened, body, this.planner);
    const { codecs } = this.planner;
    const codec = hierarchy
      ? codecs.hierarchy({ hierarchy, args: body.args }, [], false, true)
      : codecs.untaggedBody(body.type, body.args);
    return planThroughJson(
      hierarchy ? ANY : codecs.model.types.classType(body.type, body.args),
      held,
      patch,
      this.planner,
      codec,
    );
  }

  keepTags(kept: Opened['kept']): void {
    const { instance, target, planner } = this;
    for (const [key, { tag, wouldReplace }] of kept) {
      planner.later(() => {
        const holder = new TagHolder(key, this.object.model, planner.codecs);
        const { field, property = field?.property } = holder.slot;
        const held = holder.heldBy(instance, planner.call);
        // `TagHolder` treats null and '' as no tag, but here they may be data, so the property is read directly.
        if (wouldReplace(held ?? (property && this.object.layout.valueOf(instance, property)))) return;
        planner.count(held, tag, target === instance);
        holder.fill(tag, target, planner.call);
      });
    }
  }

  assign(field: FieldCodec, current: unknown, plan: Plan): void {
    const { instance, target, planner } = this;
    const { call, codecs } = planner;
    const holds = (held: unknown, value: unknown): boolean => value === held || value === unwrap(held, codecs.model);
    planner.later(() => {
      const value = plan();
      if (value !== UNSENT && value !== SKIPPED) {
        const isKept = isObject(value) && holds(current, value);
        if (field.field.computed) planner.tally.changes++;
        if (!isKept) planner.count(current, value, target === instance);
        // An instance that was merged into stays where it is, behind whatever wrapper holds it. A getter's copy goes back.
        if (!isKept || !holds(field.heldBy(instance, call), value)) field.assign(value, target, call);
      }
      ruleFor(field).afterwards?.(field, this.patch, target, call);
    });
  }

  /** With no plan, the property is removed. */
  copy(key: string, property: string, plan: Plan | undefined): void {
    const { target, planner } = this;
    planner.later(() => {
      const value = plan?.();
      if (Object.is(value, target[property])) return;
      planner.count(target[property], value, target === this.instance);
      try {
        if (value !== undefined) target[property] = value;
        else if (Object.getOwnPropertyDescriptor(target, property)?.writable) delete target[property];
        else target[property] = undefined;
      } catch (error) {
        this.object.undeclared.assignmentThrew(error, key, planner.call);
      }
    });
  }

  finish(): Plan {
    const { instance, target, planner, isShared } = this;
    const [{ call, tally }, { model }] = [planner, this.object];
    return planner.later(() => {
      const before = this.before() as ChangeCounts;
      // A shared object with an identity may be changed, since every place that holds it means the same object.
      if (isShared && !model.identity && tally.edits !== before.edits) return refuseShared(UNSHARE, call);
      if (isShared && model.identity && target !== instance) {
        const remedy = 'its create function would make a second object with the same id, so change it in your own code';
        return tally.differences === before.differences ? instance : refuseShared(remedy, call);
      }
      if (tally.changes === before.changes) return instance;
      const result = finish(model, target, call);
      if (target === instance || !isObject(result)) return result;
      carryOverTag(instance, result);
      const lost = droppedByFactory(instance, target, result, this.object.layout);
      return lost ? refuseLoss(lost, call) : result;
    });
  }
}

/** All that the old instance holds, hidden fields too, since the new one has nothing else to start from. */
function fieldsForFactory(instance: Bag, layout: Layout): Bag {
  const { fields, transient } = layout.owner;
  const backsField = (property: string): boolean =>
    transient.includes(property) && property.startsWith('_') && layout.fieldOf(property.slice(1)) !== undefined;
  const own = Object.keys(instance).filter((property) => !backsField(property));
  const held = [...own, ...fields.map(({ property }) => property)].map((property) => [
    property,
    layout.valueOf(instance, property),
  ]);
  const bag = Object.fromEntries(held.filter(([, value]) => value !== undefined)) as Bag;
  carryOverKeys(instance, bag);
  return bag;
}

/**
 * Names a property that the patch did not change and that the factory's new instance lacks. A value that merely differs
 * is allowed, because the factory may derive it from other fields.
 */
function droppedByFactory(instance: Bag, fields: Bag, made: Bag, layout: Layout): string | undefined {
  const dropped = Object.keys(fields).find(
    (property) =>
      !layout.fieldOf(property)?.computed &&
      fields[property] !== undefined &&
      Object.is(fields[property], layout.valueOf(instance, property)) &&
      layout.valueOf(made, property) === undefined,
  );
  return dropped && (layout.fieldOf(dropped)?.label ?? `the property ${quote(dropped)}`);
}
