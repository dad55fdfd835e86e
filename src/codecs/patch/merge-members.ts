// Merges a patch into the value of a `tagFrom` field, whose members have no tag of their own.
import { subtypeOf } from '../../model/hierarchy';
import { refKeyOf } from '../../model/kinds';
import { type ClassType, type Type, withoutNull } from '../../model/type';
import { type Bag, classOf, isMap, isObject, isPlainObject, ownValue } from '../../values';
import { unwrap } from '../foreign/wrappers';
import { bareSubtypeOf } from '../tags/bare';
import type { OutsideTag } from '../tags/outside';
import { planEntries } from './merge-entries';
import { mergedJson } from './merge-json';
import type { Patched, Plan } from './plan';

/** `current` holds members of the class that the tag names, or is undefined. It runs within `whileReading`. */
export function planWithOutsideTag(
  outside: OutsideTag,
  layer: Type,
  current: unknown,
  patch: unknown,
  patched: Patched,
): Plan {
  const { planner } = patched;
  const [{ call, codecs }, { selector }, type] = [planner, outside, withoutNull(layer)];
  const { model } = codecs;
  const read = (json: unknown): Plan => planner.ready(outside.codecOf(layer).read(json, call));
  if (!isPlainObject(patch) || type.kind === 'array' || type.kind === 'set') return read(patch);
  if (type.kind === 'record' || type.kind === 'map') {
    const mergeItem = (held: unknown, part: unknown): Plan =>
      planWithOutsideTag(outside, type.item, held, part, patched);
    return planEntries(mergeItem, type.kind === 'map' ? type.key : undefined, current, patch, planner);
  }
  const classes = model.classesOf(type as ClassType);
  const bare = bareSubtypeOf(current, selector.hierarchy, model)?.bare;
  if (bare) return planner.merge(bare, current, patch);
  if (isObject(current) && !Object.hasOwn(patch, refKeyOf(classes) ?? '')) {
    const value = (selector.isMember(current) ? current : unwrap(current, model)) as Bag;
    const body = model.classModel(classOf(value), selector.position.args);
    const plan = patched.mergeInto(value, patch, body, subtypeOf(body.type, selector.hierarchy)?.inner);
    if (plan) return plan;
  }
  return read(mergedJson({ kind: 'classes', classes }, undefined, patch, call.maxDepth - call.depth, model));
}

/** Whether a patch replaces or removes each member, as it must if it changes their tag. */
export function namesEveryMember(layer: Type, current: unknown, patch: unknown): boolean {
  const type = withoutNull(layer);
  if ((type.kind !== 'record' && type.kind !== 'map') || !isObject(current) || !isPlainObject(patch)) return true;
  return (isMap(current) ? [...current] : Object.entries(current)).every(([key, held]) => {
    const part = ownValue(patch, String(key));
    return part !== undefined && namesEveryMember(type.item, held, part);
  });
}
