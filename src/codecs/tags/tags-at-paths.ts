// Takes nested tags out of a class's JSON where it has no place for them, and fills them in on writing.
import type { Tag } from '../../declare/types';
import { type ClassModel, policyOf } from '../../model/class-model';
import { isTag } from '../../model/hierarchy';
import type { Model } from '../../model/model';
import { type PathStep, pathStepsOf } from '../../model/tag-path';
import { type Bag, isPlainObject, ownValue, setOwn } from '../../values';
import { describe, quote } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, TagBinding } from '../core/codec';
import { fillingLater } from '../core/filled-later';
import { FAILED } from '../core/outcome';
import { isUnsetTag } from '../fields/tag-holder';

type Steps = readonly PathStep<TagBinding>[];

export function nestedTagsOf(
  owner: ClassModel,
  bindings: readonly TagBinding[],
  isFallback: boolean,
  model: Model,
): Steps {
  return pathStepsOf(
    { owner, policy: policyOf(owner, isFallback) },
    bindings.filter(({ path }) => path),
    model,
  );
}

export function withTagsAtPaths(codec: Codec, steps: Steps): Codec {
  if (steps.length === 0) return codec;
  const fillable = (within: Steps): string[][] =>
    within.flatMap(({ key, below, needsMore }) => [
      ...(needsMore ? [] : [[key]]),
      ...fillable(below).map((path) => [key, ...path]),
    ]);
  const paths = fillable(steps);
  return {
    read(json, call, unknownTag) {
      const before = call.issues.length;
      const value = codec.read(isPlainObject(json) ? asDeclared(json, steps, false, call) : json, call, unknownTag);
      return call.issues.length > before ? FAILED : value;
    },
    write(value, call, unknownTag) {
      const json = fillingLater(paths, call, () => codec.write(value, call, unknownTag));
      return json === FAILED ? FAILED : withTags(json, steps, unknownTag, call);
    },
  };
}

/** A copy of the JSON that has each tag only where the class keeps it. A patch gains no key that it lacks. */
export function asDeclared(json: Bag, steps: Steps, isPatch: boolean, call: Call): Bag {
  const copy = { ...json };
  for (const { key, place, below, field, isKept, needsMore, refusesOthers } of steps) {
    const mustBeMade =
      !isPatch && field !== undefined && !field.optional && field.type.kind !== 'nullable' && !needsMore;
    const held = ownValue(json, key) ?? (mustBeMade && !place ? {} : undefined);
    if (place && !isKept) delete copy[key];
    else if (place && place.tag !== undefined) setOwn(copy, key, place.tag);
    if (place || !isPlainObject(held)) continue;
    call.path[call.depth++] = key;
    const rest = asDeclared(held, below, isPatch, call);
    const others = Object.keys(rest).filter((name) => below.every((step) => step.key !== name));
    for (const other of refusesOthers ? others : []) {
      call.report(
        'undeclared',
        {
          message: `only the tag is expected in this object, found ${quote(other)}; remove it, or declare the object with @Field`,
          forClient: `the key ${quote(other)} is not allowed; remove it`,
        },
        other,
      );
    }
    call.depth--;
    // An object with nothing but the tag was made for the tag alone.
    const isForTag = isKept ? needsMore && hasOnlyTags(rest, below) : refusesOthers || Object.keys(rest).length === 0;
    if (isForTag && !isPatch && field?.type.kind === 'nullable' && !field.optional) setOwn(copy, key, null);
    else if (isForTag) delete copy[key];
    else setOwn(copy, key, rest);
  }
  return copy;
}

/** Whether an object holds nothing, at any depth, but tags and the objects on the way to them. */
function hasOnlyTags(json: Bag, steps: Steps): boolean {
  return Object.entries(json).every(([key, held]) => {
    const step = steps.find((other) => other.key === key);
    if (!step) return false;
    return step.place !== undefined || (isPlainObject(held) ? hasOnlyTags(held, step.below) : isUnsetTag(held));
  });
}

/** A copy, since the JSON may share objects with the instance. */
function withTags(json: unknown, steps: Steps, unknownTag: Tag | undefined, call: Call): unknown {
  if (!isPlainObject(json)) {
    return call.report(
      'tag_conflict',
      `the tag stands in an object here, but ${describe(json)} is written; move one of them`,
    );
  }
  const copy = { ...Object.fromEntries(steps.map(({ key }) => [key, undefined])), ...json };
  for (const { key, place, below, isKept, isAdapted } of steps) {
    const held = ownValue(json, key);
    // Reading would take this object for one that was made for the tag, and so keep it from the adapter.
    if (isAdapted && !isKept && !place && isPlainObject(held) && Object.keys(held).length === 0) {
      return call.report(
        'tag_conflict',
        'the adapter writes an empty object on the way to the tag; use another key',
        key,
      );
    }
    const tag = place && (place.tag ?? unknownTag!);
    if (place && !isUnsetTag(held) && !place.matches(held, tag!)) {
      const found = isTag(held) ? quote(held) : describe(held);
      return call.report(
        'tag_conflict',
        `the tag is ${quote(tag)}, but the value holds ${found} there; correct the property, or leave it unset`,
        key,
      );
    }
    call.path[call.depth++] = key;
    const filled = tag ?? withTags(held ?? {}, below, unknownTag, call);
    call.depth--;
    if (filled === FAILED) return FAILED;
    setOwn(copy, key, filled);
  }
  return copy;
}
