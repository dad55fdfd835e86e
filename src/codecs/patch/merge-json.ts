// RFC 7396 on JSON that is about to be read. There null deletes a key, but for a declared field null is a value.
import type { ClassModel } from '../../model/class-model';
import { classesWithin, isTag } from '../../model/hierarchy';
import { claimsOf, withoutPrefix } from '../../model/inline';
import { takesNull } from '../../model/kinds';
import { keysOf, layoutOf } from '../../model/layout';
import { memberTypeOf, withMemberType } from '../../model/member-types';
import type { Model, Position } from '../../model/model';
import { ANY, type Type } from '../../model/type';
import { objectMemberOf } from '../../model/unions';
import { type Bag, isPlainObject, ownValue, setOwn } from '../../values';

/** What an object is going to be read as: a type, or what stands inside the tag of one of these classes. */
type Shape =
  | Type
  | { readonly kind: 'classes'; readonly classes: readonly ClassModel[] }
  | ({ readonly kind: 'tagged' } & Position);

/** What stands under one key. */
interface Part {
  readonly shape: Shape;
  readonly keepsNull: boolean;
  /** The key and the aliases of its field. */
  readonly keys?: readonly string[];
}

const UNDECLARED: Part = { shape: ANY, keepsNull: false };

/**
 * Merges `patch` into a copy of `target`. Deeper than `levels`, the patch is left as it is, and reading then refuses
 * it.
 */
export function mergedJson(shape: Shape, target: unknown, patch: unknown, levels: number, model: Model): unknown {
  if (!isPlainObject(patch) || levels < 0) return patch;
  const merged = isPlainObject(target) ? { ...target } : {};
  const whole = { ...merged, ...patch };
  for (const [key, value] of Object.entries(patch)) {
    const part = value === undefined ? UNDECLARED : partAt(key, shape, whole, model);
    // The patch may use another key of the field than the JSON has.
    for (const other of part.keys?.filter((name) => Object.hasOwn(merged, name) && !Object.hasOwn(patch, name)) ?? []) {
      setOwn(merged, key, merged[other]);
      delete merged[other];
    }
    if (value === null && !part.keepsNull) delete merged[key];
    else if (value !== undefined) {
      setOwn(merged, key, mergedJson(part.shape, ownValue(merged, key), value, levels - 1, model));
    }
  }
  return merged;
}

function partAt(key: string, shape: Shape, json: Bag, model: Model): Part {
  switch (shape.kind) {
    case 'classes':
      return shape.classes.map((owner) => fieldPart(key, owner, json, model)).find((part) => part) ?? UNDECLARED;
    case 'tagged':
      return taggedPart(key, shape, json, model);
    case 'class':
    case 'oneOf': {
      const position = model.positionOf(shape);
      return partAt(key, position ? { kind: 'tagged', ...position } : classesOf(shape, model), json, model);
    }
    case 'record':
    case 'map':
      return { shape: shape.item, keepsNull: false };
    case 'union':
      return partAt(key, objectMemberOf(shape.members, model) ?? ANY, json, model);
    default: {
      const inner = shape.kind === 'custom' ? shape.wire : 'item' in shape ? shape.item : undefined;
      return inner ? partAt(key, inner, json, model) : UNDECLARED;
    }
  }
}

/** The shape of a value whose tag is not within it. */
function classesOf(type: Type, model: Model): Shape {
  const classes: Shape = { kind: 'classes', classes: model.classesOf(memberTypeOf(type)) };
  return withMemberType(type, classes as unknown as Type);
}

function fieldPart(key: string, owner: ClassModel, json: Bag, model: Model): Part | undefined {
  if (owner.value) return partAt(key, owner.value.type, json, model);
  const field = layoutOf(owner).slots.find(({ role, keys }) => role === 'field' && keys.includes(key))?.field;
  if (field) {
    const shape = field.tagFrom === undefined ? field.type : classesOf(field.type, model);
    // An adapter's JSON need not be the fields of its class.
    return owner.adapter?.read
      ? { shape, keepsNull: takesNull(field.type, model) }
      : { shape, keepsNull: true, keys: keysOf(field) };
  }
  const claims = claimsOf(owner, model);
  const claim =
    claims.find(({ keys, alsoTakes }) => keys.has(key) || alsoTakes?.(key, json)) ??
    claims.find(({ rests }) => rests.some((rest) => key.startsWith(rest)));
  if (!claim) return undefined;
  const [inline, isEnvelope] = [claim.field, claim.shape === 'envelope'];
  const own = key.slice(inline.prefix!.length);
  const part = partAt(own, inline.type, isEnvelope ? withoutPrefix(json, inline.prefix!) : { [own]: json[key] }, model);
  return { shape: part.shape, keepsNull: part.keepsNull && claim.shape !== 'choice' };
}

function taggedPart(key: string, { hierarchy, expected, args }: Position, json: Bag, model: Model): Part {
  const { style } = hierarchy;
  const withoutNulls = (): Bag => Object.fromEntries(Object.entries(json).filter(([, value]) => value !== null));
  const tag =
    style.locate(json, hierarchy).tag ?? (style.isKeyedByTag ? style.locate(withoutNulls(), hierarchy).tag : undefined);
  const subtype = hierarchy.find(tag);
  const classes = (subtype ? [subtype.type] : classesWithin(hierarchy, expected)).map((type) =>
    model.classModel(type, args),
  );
  const shape: Shape = subtype?.inner
    ? { kind: 'tagged', hierarchy: subtype.inner, args }
    : { kind: 'classes', classes };
  if (style.isFlat) return partAt(key, shape, json, model);
  const { contentKey } = style.locate(json, hierarchy, { tag: isTag(tag) ? tag : undefined, outerKeys: [] });
  return key === contentKey ? { shape, keepsNull: true } : UNDECLARED;
}
