import type { Tag } from '../../declare/types';
import { valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { assumedSubtype, type Hierarchy, isTag, type Subtype } from '../../model/hierarchy';
import { layoutOf, layoutOfObject } from '../../model/layout';
import { layersOf, memberTypeOf } from '../../model/member-types';
import type { Model, Position } from '../../model/model';
import { standIn } from '../../model/stand-in';
import { heldAlong } from '../../model/tag-path';
import { ANY, type Type, withoutNull } from '../../model/type';
import {
  type Bag,
  cached,
  type Class,
  classOf,
  isKeyed,
  isMap,
  isObject,
  isOrExtends,
  isPlainObject,
} from '../../values';
import { quote } from '../../wording';
import type { Call } from '../core/call';
import type { CodecSource } from '../core/codec';
import { carryOverTag } from '../core/original-tags';
import { FieldCodec } from '../fields/field';
import { listed } from '../foreign/copies';
import { valueTextOf } from '../foreign/value-text';
import { unwrap } from '../foreign/wrappers';

/**
 * Caches the projections of one call. Each source always gives the same projection, so that cycles and ids are
 * detected.
 */
class Projections {
  readonly bySource = new Map<object, Map<ClassModel, Bag>>();
  readonly sources = new Map<unknown, ClassModel>();
}

/** The class of the object that this is a projection of. */
export function sourceOf(projection: unknown, call: Call): ClassModel | undefined {
  return call.store(Projections).sources.get(projection);
}

/** An instance of the view with the source's values in its declared fields, and nothing else. */
export function project(source: Bag, view: ClassModel, codecs: CodecSource, call: Call): Bag {
  const { bySource, sources } = call.store(Projections);
  // These are written from more than their fields. A subclass of a value type may hold anything besides its value.
  const isText =
    view.mayBeText &&
    (classOf(source).prototype === view.type.prototype || valueTextOf(source, codecs.model) !== undefined);
  const isOpaque = (isText || view.adapter?.write !== undefined) && source instanceof view.type;
  if (isOpaque || sources.has(source)) return source;
  return cached(
    cached(bySource, source, () => new Map()),
    view,
    () => {
      const layout = layoutOfObject(source, codecs.model);
      const { owner } = layout;
      const shown = view.fields.filter(({ property }) => !layout.hides(property));
      const values = shown.flatMap((field) => {
        const held = shownBy(source, owner, field, view, codecs, call);
        const value = field.tagFrom === undefined ? held : projectBesideTag(held, field, source, view, codecs, call);
        // Where the source has no such value, the view's own getter works it out from the others.
        return value === undefined && field.hasGetter && !field.access?.set ? [] : [[field.property, value] as const];
      });
      const tags = codecs.model.tagKeysOf(view.type).flatMap((key) => {
        const { property } = layoutOf(view).tagSlot(key);
        const value = property === undefined || layout.hides(property) ? undefined : valueAt(source, property);
        return isTag(value) ? [[property!, value] as const] : [];
      });
      const projection = standIn(view, [...values, ...tags]);
      sources.set(projection, owner);
      carryOverTag(source, projection);
      return projection;
    },
  );
}

/** The value of a `tagFrom` field as the view's subtype, which the tag in its owner may have to name. */
function projectBesideTag(
  held: unknown,
  field: FieldModel,
  source: Bag,
  view: ClassModel,
  codecs: CodecSource,
  call: Call,
): unknown {
  const { model } = codecs;
  const type = memberTypeOf(field.type);
  const [slot, position] = [layoutOf(view).tagSlot(field.tagFrom!), model.positionOf(type)!];
  const within = (layer: Type, given: unknown): unknown => {
    const [, inner] = layersOf(withoutNull(layer));
    if (inner) return mapItems(given, (item) => within(inner, item));
    const value = unwrap(given, model);
    if (!isKeyed(value) || model.basesOf(type).some((base) => value instanceof base)) return given;
    const member = memberFor(
      value,
      position,
      model,
      valueAt(source, slot.field?.property ?? slot.property ?? slot.key),
    );
    return member && !model.bareTypeOf(member)
      ? project(value, model.classModel(member, position.args), codecs, call)
      : given;
  };
  return within(field.type, held);
}

function mapItems(collection: unknown, convert: (item: unknown) => unknown): unknown {
  const convertEntry = ([key, item]: [unknown, unknown]): [unknown, unknown] => [key, convert(item)];
  if (isMap(collection)) return new Map([...collection].map(convertEntry));
  if (isPlainObject(collection)) return Object.fromEntries(Object.entries(collection).map(convertEntry));
  return (isObject(collection) && listed(collection)?.map(convert)) || collection;
}

/**
 * The view's subtype that has the source's tag, whether the source's class declares that tag or a property holds it.
 * `tagBeside` is the tag that the source's owner has for it.
 */
export function memberFor(
  source: Bag,
  { hierarchy, expected }: Position,
  model: Model,
  tagBeside?: unknown,
): Class | undefined {
  const tags = isPlainObject(source) ? new Map<string, Tag>() : model.tagsOf(classOf(source));
  const pick = (within: Hierarchy, given?: unknown): Class | undefined => {
    const { property = 'type', path } = within;
    const own = tags.get(property) ?? (isPlainObject(source) ? undefined : model.ownTagOf(classOf(source)));
    const tag = within.find(own)
      ? own
      : (given ?? (path ? heldAlong(path, source, model) : valueAt(source, property)) ?? own);
    const subtype =
      tag === undefined || tag === null
        ? (extendedBy(source, within) ?? assumedSubtype(within, expected))
        : within.find(tag);
    return subtype?.inner ? pick(subtype.inner) : subtype?.type;
  };
  return pick(hierarchy, tagBeside);
}

/** The nearest subtype that the source's class extends. An instance of one subtype must never be assumed to be another. */
function extendedBy(source: Bag, { subtypes }: Hierarchy): Subtype | undefined {
  const extended = subtypes.filter(({ type }) => source instanceof type);
  return extended.find(({ type }) => extended.every((other) => isOrExtends(type, other.type)));
}

const readers = new WeakMap<FieldModel, FieldCodec>();

/** The property as the source's own class shows it, so that a mask stays on. */
function shownBy(
  source: Bag,
  owner: ClassModel,
  wanted: FieldModel,
  view: ClassModel,
  codecs: CodecSource,
  call: Call,
): unknown {
  const { property, key } = wanted;
  const field = layoutOf(owner).fieldOf(property);
  const isSameClass = source instanceof view.type;
  if (field && !(isSameClass && field.access && !field.access.set)) {
    const reader = cached(readers, field, () => new FieldCodec({ ...field, type: ANY }, owner, codecs));
    const held = reader.heldBy(source, call);
    return isSameClass ? held : reader.toWrite(held, source, {}, call).value;
  }
  try {
    const value = valueAt(source, property);
    if (typeof value === 'function' && wanted.access) return undefined;
    return value ?? (isPlainObject(source) ? undefined : codecs.model.tagsOf(owner.type).get(property)) ?? value;
  } catch (error) {
    return call.threw(error, `getting ${quote(property)} of ${owner.name}`, key);
  }
}
