// t.view: any object is first projected onto the view's class, and then written as an instance of it.
import type { Tag } from '../../declare/types';
import { valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import { assumedSubtype, type Hierarchy } from '../../model/hierarchy';
import { layoutOf } from '../../model/layout';
import type { Model, Position } from '../../model/model';
import type { ClassType, OneOfType } from '../../model/type';
import { type Bag, cached, type Class, classOf, isKeyed, isMap, isPlainObject } from '../../values';
import { describe } from '../../wording';
import { bodyCodec } from '../classes/class';
import { type Codec, type CodecSource, lazy, ORDINARY, type TagBinding, type Variation } from '../core/codec';
import { unwrap } from '../foreign/wrappers';
import { project, sourceOf } from './projection';

/** How all that stands inside `t.view` is written. */
export const VIEW: Variation = {
  codec(type, usual, codecs) {
    // A value with no declared type has no fields to keep to, and an adapter says itself what it writes.
    if (type.kind === 'any' || type.kind === 'custom') return codecs.varied(ORDINARY).of(type);
    if (type.kind === 'record') return takingMaps(usual());
    const viewed = type.kind === 'ref' ? type.item : type;
    return viewed.kind === 'class' || viewed.kind === 'oneOf'
      ? lazy(() => viewCodec(viewed, usual(), codecs))
      : usual();
  },
  body: viewBodyCodec,
};

function viewCodec(type: ClassType | OneOfType, codec: Codec, codecs: CodecSource): Codec {
  const { model } = codecs;
  const position = model.positionOf(type);
  const classes = new Map(model.classesOf(type).map((body) => [body.type as unknown, body]));
  const viewFor = (source: Bag): ClassModel | undefined =>
    position
      ? (classes.get(classOf(source)) ?? classes.get(memberFor(source, position, model)))
      : [...classes.values()][0];
  return {
    read: codec.read,
    write(given, call) {
      const source = unwrap(given);
      if (!isKeyed(source) || source instanceof Promise) return codec.write(source, call);
      const view = viewFor(source);
      if (view) return codec.write(project(source, view, codecs, call), call);
      const message = `found ${describe(source)}, which has the tag of no subtype of ${position!.hierarchy.name}`;
      return call.report('unregistered', `${message}; give its class or its tag property one of their tags`);
    },
  };
}

/** What stands inside a view's tags. It leaves out the fields that the source's own class hides. */
function viewBodyCodec(
  view: ClassModel,
  bindings: readonly TagBinding[],
  isFallback: boolean,
  codecs: CodecSource,
): Codec {
  const whole = bodyCodec(view, bindings, isFallback, codecs);
  const bySource = new WeakMap<ClassModel, Codec>();
  const codecFor = (source: ClassModel): Codec => {
    const fields = view.fields.map((field) =>
      layoutOf(source).hides(field.property) ? { ...field, writes: false } : field,
    );
    const value = view.value && fields[view.fields.indexOf(view.value)];
    return bodyCodec({ ...view, fields, value, undeclared: 'ignore' }, bindings, isFallback, codecs);
  };
  return {
    read: (json, call, unknownTag) => whole.read(json, call, unknownTag),
    write(value, call, unknownTag) {
      const projection = isKeyed(value) ? project(value, view, codecs, call) : value;
      const source = sourceOf(projection, call);
      if (source && view.fields.length === 0 && bindings.length === 0 && !view.adapter?.write) {
        return call.report(
          'type',
          `${view.name} declares no fields, so a view of it would be {}; give it @Field, or use t.json`,
        );
      }
      return (source ? cached(bySource, source, () => codecFor(source)) : whole).write(projection, call, unknownTag);
    },
  };
}

/** The view's subtype that has the source's tag, whether the source's class declares that tag or a property holds it. */
export function memberFor(source: Bag, { hierarchy, expected }: Position, model: Model): Class | undefined {
  const tags = isPlainObject(source) ? new Map<string, Tag>() : model.tagsOf(classOf(source));
  const pick = (within: Hierarchy): Class | undefined => {
    const { property = 'type' } = within;
    const own = tags.get(property) ?? (isPlainObject(source) ? undefined : model.ownTagOf(classOf(source)));
    const tag = within.find(own) ? own : (valueAt(source, property) ?? own);
    const subtype = tag === undefined || tag === null ? assumedSubtype(within, expected) : within.find(tag);
    return subtype?.inner ? pick(subtype.inner) : subtype?.type;
  };
  return pick(hierarchy);
}

/** A document may hold a `Map` where its plain row holds an object. */
function takingMaps(record: Codec): Codec {
  return {
    read: record.read,
    write: (value, call) => record.write(isMap(value) ? Object.fromEntries(value) : value, call),
  };
}
