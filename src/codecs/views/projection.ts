import { valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { isTag } from '../../model/hierarchy';
import { ANY } from '../../model/type';
import { type Bag, cached, classOf, isPlainObject } from '../../values';
import { quote } from '../../wording';
import type { Call } from '../core/call';
import type { CodecSource } from '../core/codec';
import { FieldCodec } from '../fields/field';
import { carryOverTag } from '../tags/original-tags';

/** One call's projections. A source gives the same one each time, so that cycles and ids are seen. */
class Projections {
  readonly bySource = new Map<object, Map<ClassModel, Bag>>();
  readonly sources = new Map<unknown, ClassModel>();
}

/** The class of the object that this is a projection of. */
export function sourceOf(projection: unknown, call: Call): ClassModel | undefined {
  return call.store(Projections).sources.get(projection);
}

export function hides(source: ClassModel, property: string): boolean {
  const field = source.fields.find((candidate) => candidate.property === property);
  if (!field) return source.supplement.isClosed || source.transient.includes(property);
  return !field.writes;
}

/** An instance of the view with the source's values in its declared fields, and nothing else. */
export function project(source: Bag, view: ClassModel, codecs: CodecSource, call: Call): Bag {
  const { bySource, sources } = call.store(Projections);
  // These are written from more than their fields.
  const isOpaque = (view.mayBeText || view.adapter?.write !== undefined) && source instanceof view.type;
  if (isOpaque || sources.has(source)) return source;
  return cached(
    cached(bySource, source, () => new Map()),
    view,
    () => {
      const owner = codecs.model.classModel(isPlainObject(source) ? Object : classOf(source));
      const needsConstructor = view.fields.some((field) => field.needsConstructor);
      const projection = (
        needsConstructor ? new (view.type as new () => object)() : Object.create(view.type.prototype as object)
      ) as Bag;
      for (const field of view.fields) {
        if (hides(owner, field.property)) continue;
        const value = shownBy(source, owner, field, view, codecs, call);
        if (field.access?.set) field.access.set(projection, value);
        else if (value !== undefined || !field.hasGetter) {
          Object.defineProperty(projection, field.property, { value, enumerable: true });
        }
      }
      for (const key of codecs.model.tagKeysOf(view.type)) {
        const { property } = codecs.model.tagSlot(view, key);
        const value = property === undefined || hides(owner, property) ? undefined : valueAt(source, property);
        if (isTag(value)) Object.defineProperty(projection, property!, { value });
      }
      sources.set(projection, owner);
      carryOverTag(source, projection);
      return projection;
    },
  );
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
  const field = owner.fields.find((candidate) => candidate.property === property);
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
