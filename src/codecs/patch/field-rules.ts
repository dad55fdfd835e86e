// How each kind of field takes its part of a patch or of a partial body.
import { isSameTag, isTag, subtypeOf } from '../../model/hierarchy';
import { inlineTypeOf } from '../../model/inline';
import { keysOf, layoutOfObject } from '../../model/layout';
import { memberTypeOf } from '../../model/member-types';
import { partsOf, withoutNull } from '../../model/type';
import { type Bag, classOf, isKeyed, isMap, isObject, isPlainObject, ownValue } from '../../values';
import { describe } from '../../wording';
import type { Call } from '../core/call';
import { originalTags } from '../core/original-tags';
import { FAILED } from '../core/outcome';
import type { FieldCodec } from '../fields/field';
import type { InlineField } from '../fields/inline-field';
import { isIterable } from '../foreign/wrappers';
import type { TagFromField } from '../objects/tag-from-field';
import { bareSubtypeOf } from '../tags/bare';
import type { Variant } from '../tags/selector';
import { holdsTest } from '../unions/holds';
import { lostBetween, NOT_PATCHABLE, refuseLoss, refuseUnrelated } from './losses';
import { namesEveryMember, planWithOutsideTag } from './merge-members';
import type { Patched, Plan, Planner } from './plan';
import { readWhole, sentKey, UNSENT } from './sent-fields';

interface FieldRule<Field> {
  /** Whether the patch has anything to say about the field. */
  isSent(field: Field, patch: Bag, call: Call): boolean;
  /** Plans the field's new value, which is `UNSENT` if it keeps the one that it has. */
  plan(field: Field, current: unknown, patched: Patched): Plan;
  /** Runs once that value is assigned. */
  afterwards?(field: Field, patch: Bag, target: Bag, call: Call): void;
  /** For `t.partial`: the value as a whole, or `UNSENT`. */
  readSent(field: Field, json: Bag, target: Bag, call: Call): unknown;
}

const underKey: FieldRule<FieldCodec> = {
  isSent: (field, patch) =>
    field.field.reads &&
    [...keysOf(field.field), field.field.formerKey].some(
      (key) => key !== undefined && ownValue(patch, key) !== undefined,
    ),
  plan(field, current, { instance, patch, planner }) {
    const { call, codecs } = planner;
    const key = sentKey(field, patch, call);
    if (key === UNSENT) return () => UNSENT;
    // A filter takes whole values and has already run on the current value, so a filtered field is replaced, not
    // merged.
    if (!isPlainObject(patch[key]) || field.field.filter?.read) return planWhole(field, key, current, patch, planner);
    // A type that depends on the data is chosen from the patched data, and may differ from the class of the current
    // value.
    const isFixed = !field.field.filter?.typeToRead;
    const type = isFixed ? field.field.type : field.typeToRead({ ...instance, ...patch }, instance, call);
    if (type === FAILED) return () => FAILED;
    const isKept =
      isFixed ||
      isMap(current) ||
      isPlainObject(current) ||
      holdsTest(partsOf(type)[0] ?? type, codecs.model)?.(current) !== false;
    if (!isFixed) codecs.forReading(type);
    call.path[call.depth++] = key;
    const plan = planner.merge(type, isKept ? current : undefined, patch[key]);
    call.depth--;
    return plan;
  },
  readSent(field, json, _target, call) {
    const key = field.field.reads ? sentKey(field, json, call) : UNSENT;
    return key === UNSENT ? UNSENT : readWhole(field, key, json, call);
  },
};

/** Replaces the field's value, unless that would lose a part which the patch does not name. */
function planWhole(field: FieldCodec, key: string, current: unknown, patch: Bag, planner: Planner): Plan {
  const { call, codecs } = planner;
  const { model } = codecs;
  const isList = ['array', 'set', 'supplied', 'any'].includes(withoutNull(field.field.type).kind);
  if (isList && isKeyed(current) && isIterable(current) && !layoutOfObject(current, model).owner.isDeclared) {
    const message = `the field holds ${describe(current)}, whose owner would not notice a list in its place; set its items in your own code`;
    return planner.ready(call.report('type', { message, forClient: NOT_PATCHABLE }, key));
  }
  const value = readWhole(field, key, patch, call);
  const isAlike = isKeyed(current) && isKeyed(value) && (isPlainObject(current) || classOf(current) === classOf(value));
  const lost = isAlike ? lostBetween(current, value, patch[key], model) : undefined;
  return planner.ready(lost ? refuseLoss(lost, call, key) : value);
}

const inline: FieldRule<InlineField> = {
  isSent: (field, patch) => field.partOf(patch) !== undefined,
  plan(field, current, { patch, planner }) {
    const { call } = planner;
    const { type, optional, filter, label } = field.field;
    const [part, sent] = [field.partOf(patch)!, field.sentIn(patch)];
    if (sent && (filter?.read || (field.claim.shape === 'choice' && Object.keys(sent).length > 1))) {
      const value = field.readPart(sent, patch, call);
      const lost = value === FAILED ? undefined : lostBetween(current, value, part, planner.codecs.model);
      return planner.ready(lost ? refuseLoss(lost, call) : value);
    }
    if (sent && !field.hasOnlyItsContent(part, heldTagOf(field, current, planner), call)) return () => FAILED;
    if (sent) return field.inside(() => planner.merge(type, current, part), call);
    // Null clears the field only if it is sent under the key of the subtype that the field holds.
    const { value: held } = call.apart((apart) => (isObject(current) ? field.codec.write(current, apart) : {}));
    const made = isTag(held) ? [String(held)] : Object.keys(isObject(held) ? held : {});
    if (made.every((key) => !Object.hasOwn(part, key))) return () => UNSENT;
    if (optional || type.kind === 'nullable') return () => (type.kind === 'nullable' ? null : undefined);
    return planner.ready(
      call.report('missing', {
        message: `${label} is required, so null cannot clear it; send another choice with it`,
        forClient: 'a choice is required, so null cannot clear it; send another choice with it',
      }),
    );
  },
  readSent(field, json, _target, call) {
    const part = field.sentIn(json);
    return part ? field.readPart(part, json, call) : UNSENT;
  },
};

function heldTagOf({ field, claim }: InlineField, current: unknown, { codecs: { model } }: Planner): unknown {
  const hierarchy = claim.shape === 'envelope' ? model.positionOf(inlineTypeOf(field, model))!.hierarchy : undefined;
  if (!hierarchy || !isObject(current)) return hierarchy && bareSubtypeOf(current, hierarchy, model)?.tag;
  const subtype = bareSubtypeOf(current, hierarchy, model) ?? subtypeOf(classOf(current), hierarchy);
  return originalTags.get(current) ?? subtype?.tag;
}

const hasTag = (field: TagFromField, patch: Bag): boolean => ownValue(patch, field.holder.key) != null;

const tagFrom: FieldRule<TagFromField> = {
  isSent: (field, patch, call) => underKey.isSent(field, patch, call) || hasTag(field, patch),
  plan(field, current, patched) {
    const { instance, patch, planner } = patched;
    const [{ call }, { outside, holder }] = [planner, field];
    const key = field.field.reads ? sentKey(field, patch, call) : UNSENT;
    const [member] = field.membersOf(current);
    const variant = member === undefined ? FAILED : call.attempt(() => outside.selector.byValue(member, call)).value;
    const own = variant === FAILED ? undefined : (variant as Variant).tag;
    const held = holder.heldBy(instance, call);
    const isCollection = withoutNull(field.field.type) !== memberTypeOf(field.field.type);
    const tag = ownValue(patch, holder.key) ?? own ?? (isCollection && isTag(held) ? held : undefined);
    const isSame = own !== undefined && isSameTag(tag, own, outside.selector.hierarchy);
    const conflict = (): Plan => {
      const message = `the tag names another class than ${field.field.label} holds; send the new value with it`;
      return planner.ready(
        call.report(
          'tag_conflict',
          { message, forClient: 'the tag differs from the current one; send the new value with it' },
          holder.key,
        ),
      );
    };
    if (key === UNSENT) return member !== undefined && !isSame ? conflict() : () => UNSENT;
    const [part, withTag] = [patch[key], { ...patch, [holder.key]: tag }];
    if (!isPlainObject(part)) return planWhole(field, key, current, withTag, planner);
    const isUnrelated = variant === FAILED && isKeyed(member);
    if (isUnrelated && (tag === undefined || !isTag(held) || outside.selector.matches(tag, held))) {
      return planner.ready(refuseUnrelated(member, call, key));
    }
    if (field.field.filter?.read) return planWhole(field, key, isSame ? current : undefined, withTag, planner);
    const isKept = variant !== FAILED && (isSame || tag === undefined);
    if (!isKept && isCollection && !namesEveryMember(field.field.type, current, part)) return conflict();
    return outside.whileReading(tag, holder.key, call, () => {
      call.path[call.depth++] = key;
      const plan = planWithOutsideTag(outside, outside.type, isKept ? current : undefined, part, patched);
      call.depth--;
      return plan;
    });
  },
  afterwards(field, patch, target, call) {
    if (hasTag(field, patch)) field.fillTag(patch, target, call);
  },
  readSent(field, json, target, call) {
    const value = underKey.readSent(field, json, target, call);
    if (value !== FAILED) field.fillTag(json, target, call);
    return value;
  },
};

const RULES = { keyed: underKey, inline, tagFrom } satisfies Record<FieldCodec['kind'], unknown>;

export function ruleFor(field: FieldCodec): FieldRule<FieldCodec> {
  return RULES[field.kind] as FieldRule<FieldCodec>;
}
