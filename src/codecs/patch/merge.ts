// How an object in a patch is merged into a value of each kind of type. Anything else in a patch replaces the value.
import { refKeyOf } from '../../model/kinds';
import type { Model } from '../../model/model';
import { standardSchemaOf } from '../../model/standard-schema';
import { ANY, type ClassType, type OneOfType, type Type } from '../../model/type';
import { membersOf, objectMemberOf } from '../../model/unions';
import { type Bag, classOf, isKeyed, isMap, isPlainObject } from '../../values';
import { quote } from '../../wording';
import { unwrap } from '../foreign/wrappers';
import { bareSubtypeOf } from '../tags/bare';
import { holdsTest } from '../unions/holds';
import { openPatch } from './envelope';
import { NOT_PATCHABLE, refuseUnrelated } from './losses';
import { planEntries } from './merge-entries';
import { isByFields, namesAnother, planInstance } from './merge-instance';
import type { Plan, Planner } from './plan';
import { planFresh, planStored, planThroughJson } from './read-anew';

/** `declared` is the type of the place, which is `type` or stands around it. */
type Merge<T> = (type: T, current: unknown, patch: Bag, planner: Planner, declared: Type) => Plan;

/** The kinds that only stand around another type. */
type Transparent = 'nullable' | 'recursive' | 'view' | 'union';

const replace: Merge<Type> = (_type, _current, patch, planner, declared) => planFresh(declared, patch, planner);

const throughJson: Merge<Type> = (type, current, patch, planner, declared) =>
  current === undefined || current === null
    ? planFresh(declared, patch, planner)
    : planThroughJson(type, current, patch, planner);

const MERGES: { [Kind in Exclude<Type['kind'], Transparent>]: Merge<Type & { kind: Kind }> } = {
  class: mergeObject,
  oneOf: mergeObject,
  ref: (type, current, patch, planner, declared) => mergeObject(type.item, current, patch, planner, declared),
  record: (type, current, patch, planner) => planEntries(type.item, undefined, current, patch, planner),
  map: (type, current, patch, planner) =>
    isPlainObject(current) || Array.isArray(current)
      ? planStored(type, current, patch, planner)
      : planEntries(type.item, type.key, current, patch, planner),
  json: (type, current, patch, planner) => planEntries(type, undefined, current, patch, planner),
  any: mergeUntyped,
  supplied: (type, current, patch, planner, declared) =>
    isMap(current)
      ? planEntries(type.item, ANY, current, patch, planner)
      : merge.call(planner, type.item, current, patch, declared),
  custom: throughJson,
  rule: throughJson,
  partial: throughJson,
  scalar: replace,
  array: replace,
  set: replace,
  tuple: replace,
  unbound: replace,
  invalid: replace,
};

/** `Planner.merge`. A deep patch passes through here once for each level, so it keeps the stack short. */
export function merge(this: Planner, given: Type, current: unknown, patch: unknown, declared = given): Plan {
  const { model } = this.codecs;
  let type: Type | undefined = isPlainObject(patch) ? given : undefined;
  while (
    type &&
    (type.kind === 'nullable' || type.kind === 'recursive' || type.kind === 'view' || type.kind === 'union')
  ) {
    type = type.kind === 'union' ? memberToMerge(type.members, current, model) : type.item;
  }
  if (!type) return planFresh(declared, patch, this);
  return (MERGES[type.kind as keyof typeof MERGES] as Merge<Type>)(type, current, patch as Bag, this, declared);
}

/** Undefined where the union holds a value of another member, which the patch then replaces. */
function memberToMerge(members: readonly Type[], current: unknown, model: Model): Type | undefined {
  const member = objectMemberOf(members, model) ?? members.find((candidate) => standardSchemaOf(candidate));
  const holdsOther = membersOf(members, model).some((other) => other !== member && holdsTest(other, model)?.(current));
  return holdsOther && !isPlainObject(current) ? undefined : member;
}

/** With no declared type, the value itself says what it is. */
function mergeUntyped(type: Type, current: unknown, patch: Bag, planner: Planner): Plan {
  const { model } = planner.codecs;
  if (!isKeyed(current) || isPlainObject(current) || !model.classModel(classOf(current)).isDeclared) {
    return planEntries(type, isMap(current) ? ANY : undefined, current, patch, planner);
  }
  const own = model.types.classType(classOf(current));
  planner.codecs.forReading(own);
  return mergeObject(own, current, patch, planner, own);
}

function mergeObject(type: ClassType | OneOfType, held: unknown, patch: Bag, planner: Planner, declared: Type): Plan {
  const { model } = planner.codecs;
  const refKey = refKeyOf(model.classesOf(type));
  if (refKey !== undefined && Object.hasOwn(patch, refKey)) return planFresh(declared, patch, planner);
  const hierarchy = model.positionOf(type)?.hierarchy;
  const bare = hierarchy && bareSubtypeOf(held, hierarchy, model);
  if (bare) {
    const { tag } = hierarchy.style.locate(held, hierarchy);
    if (isPlainObject(held) && tag !== undefined && (hierarchy.find(tag) || hierarchy.onUnknown !== 'error')) {
      const message = `the field holds a plain object that could be a value for ${quote(bare.tag)}, or stored JSON with its tag; set the field in your own code`;
      return planner.ready(planner.call.report('ambiguous', { message, forClient: NOT_PATCHABLE }));
    }
    const isSame = !('conflict' in openPatch(patch, Object.create(bare.type.prototype as object) as object, hierarchy));
    return isSame ? planThroughJson(type, held, patch, planner) : planFresh(declared, patch, planner);
  }
  const isMember = (value: unknown): value is Bag => model.basesOf(type).some((base) => value instanceof base);
  const current = isMember(held) ? held : unwrap(held, model);
  if (!isMember(current)) {
    if (isPlainObject(held)) return planStored(type, held, patch, planner);
    return isKeyed(held) ? planner.ready(refuseUnrelated(current, planner.call)) : planFresh(declared, patch, planner);
  }
  const body = model.classModel(classOf(current), type.kind === 'class' ? type.args : []);
  planner.codecs.forReading(model.types.classType(body.type, body.args));
  const opened = openPatch(patch, current, hierarchy);
  if ('conflict' in opened || namesAnother(current, opened, body, planner)) return planFresh(declared, patch, planner);
  return isByFields(body, current)
    ? planInstance(current, opened, body, planner)
    : planThroughJson(type, current, patch, planner);
}
