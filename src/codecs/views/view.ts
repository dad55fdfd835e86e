// t.view: any object is first projected onto the view's class, and then written as an instance of it.
import type { ClassModel } from '../../model/class-model';
import { layoutOf, layoutOfObject } from '../../model/layout';
import type { ClassType, OneOfType } from '../../model/type';
import { type Bag, cached, classOf, isKeyed, isMap, isPlainObject } from '../../values';
import { describe } from '../../wording';
import { bodyCodec } from '../classes/class';
import { type Codec, type CodecSource, lazy, ORDINARY, type TagBinding, type Variation } from '../core/codec';
import { valueTextOf } from '../foreign/value-text';
import { unwrapFor } from '../foreign/wrappers';
import { bareSubtypeOf } from '../tags/bare';
import { memberFor, project, sourceOf } from './projection';
import { withinSchema } from './schema-view';

/** How all that stands inside `t.view` is written. */
export const VIEW: Variation = {
  codec(type, usual, codecs) {
    // A value with no declared type has no fields to keep to, and an adapter says itself what it writes.
    if (type.kind === 'any' || type.kind === 'custom') return codecs.varied(ORDINARY).of(type);
    if (type.kind === 'record') return takingMaps(usual());
    if (type.kind === 'rule') return withinSchema(type, usual());
    if (type.kind === 'partial') return lazy(() => partialViewCodec(type.item as ClassType, usual(), codecs));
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
  const properties = [...classes.values()].flatMap(({ fields }) => fields.map(({ property }) => property));
  const untagged = position ? undefined : model.builtModel(type as ClassType);
  const viewFor = (source: Bag): ClassModel | undefined =>
    position ? (classes.get(classOf(source)) ?? classes.get(memberFor(source, position, model))) : untagged;
  return {
    read: codec.read,
    write(given, call) {
      const source = unwrapFor(properties, given, model);
      const isBare = position && bareSubtypeOf(source, position.hierarchy, model);
      if (!isKeyed(source) || source instanceof Promise || isBare) return codec.write(source, call);
      // An id in place of a relation has none of the view's fields, and would be written as {}.
      const isBareValue =
        !properties.some((property) => property in source) && valueTextOf(source, model) !== undefined;
      if (isBareValue && !model.basesOf(type).some((base) => source instanceof base)) return codec.write(source, call);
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
      // An adapter is handed the instance itself, but `writeDefault` still keeps to the view's fields.
      const isAdapted = view.adapter?.write !== undefined && value instanceof view.type;
      const source = isAdapted ? layoutOfObject(value as object, codecs.model).owner : sourceOf(projection, call);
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

/** A plain object may have any property, so only those of the class's fields are passed on. */
function partialViewCodec(type: ClassType, partial: Codec, { model }: CodecSource): Codec {
  const layout = layoutOf(model.builtModel(type));
  const declared = (fields: Bag): Bag =>
    Object.fromEntries(Object.entries(fields).filter(([name]) => layout.fieldOf(name)));
  return {
    read: partial.read,
    write: (value, call) => partial.write(isPlainObject(value) ? declared(value) : value, call),
  };
}

/** A document may hold a `Map` where its plain row holds an object. */
function takingMaps(record: Codec): Codec {
  return {
    read: record.read,
    write: (value, call) => record.write(isMap(value) ? Object.fromEntries(value) : value, call),
  };
}
