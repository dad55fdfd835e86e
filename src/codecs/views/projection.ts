import { valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { isTag } from '../../model/hierarchy';
import { layoutOf, layoutOfObject } from '../../model/layout';
import { standIn } from '../../model/stand-in';
import { ANY } from '../../model/type';
import { type Bag, cached, isPlainObject } from '../../values';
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
      const layout = layoutOfObject(source, codecs.model);
      const { owner } = layout;
      const shown = view.fields.filter(({ property }) => !layout.hides(property));
      const values = shown.flatMap((field) => {
        const value = shownBy(source, owner, field, view, codecs, call);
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
