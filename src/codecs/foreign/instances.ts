// Instances in the input of `fromPlain`. Their properties are not JSON keys, and their values are already converted.
import { valueAt } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import { classesWithin, isTag } from '../../model/hierarchy';
import type { Position } from '../../model/model';
import { partsOf, type Type } from '../../model/type';
import { type Bag, type Class, isObject, ownValue, setOwn } from '../../values';
import type { Call, Failed } from '../call';
import type { Codec, CodecSource } from '../codec';

/** Reads an instance of a subclass as that subclass. Its class says what a tag would. */
export function instanceReader(type: Class, args: readonly Type[], codecs: CodecSource): Codec {
  const { model } = codecs;
  codecs.forReading(model.types.classType(type, args));
  return codecs.untaggedBody(type, args);
}

/** Before a hierarchy's tag style looks at it, an instance of one of its classes is read as that class. */
export function withInstancesRead(codec: Codec, position: Position, codecs: CodecSource): Codec {
  const { hierarchy, expected, args } = position;
  const classes = new Set(classesWithin(hierarchy, expected));
  return {
    read(json, call, unknownTag) {
      if (!isObject(json) || json.constructor === Object || !classes.has(json.constructor)) {
        return codec.read(json, call, unknownTag);
      }
      // Another library may have copied raw JSON, tag and all, to an instance of the declared class.
      const tag = hierarchy.property === undefined ? undefined : ownValue(json, hierarchy.property);
      const isRaw = hierarchy.style === 'property' && isTag(tag) && tag !== '';
      return (isRaw ? codec : instanceReader(json.constructor, args, codecs)).read(json, call, unknownTag);
    },
    write: codec.write,
  };
}

/** The instance as JSON for `model`: each field's value under its key. It is refused where reading would convert it twice. */
export function rowOf(instance: Bag, model: ClassModel, call: Call): Bag | Failed {
  const isOwn = instance instanceof model.type;
  const row = { ...instance };
  const moved: [string, unknown][] = [];
  for (const { property, key, aliases, reads, access, filter, tagFrom, prefix, type, label } of model.fields) {
    if (key !== property && [key, ...aliases].some((name) => name !== property && Object.hasOwn(instance, name))) {
      continue;
    }
    const held = !reads ? undefined : access && isOwn ? access.get?.(instance) : valueAt(instance, property);
    if (held === undefined) continue;
    if (isOwn && ((filter?.read && !filter.mayRepeat) || (tagFrom ?? prefix) !== undefined || isConverted(type))) {
      return refuseInstance(`${label} would be converted twice`, model, call);
    }
    delete row[property];
    moved.push([key, held]);
  }
  for (const [key, held] of moved) setOwn(row, key, held);
  return row;
}

export function refuseInstance(reason: string, { name }: ClassModel, call: Call): Failed {
  return call.report(
    'type',
    `expected JSON, found an instance of ${name}, and ${reason}; pass mapper.toPlain(instance) in its place`,
  );
}

/** Whether a value of the type may look like its JSON, and mean something else. */
function isConverted(type: Type, entered: readonly Type[] = []): boolean {
  if (type.kind === 'scalar') return type.options.by === 'name';
  if (type.kind === 'custom' || type.kind === 'rule') return true;
  return !entered.includes(type) && partsOf(type).some((part) => isConverted(part, [...entered, type]));
}
