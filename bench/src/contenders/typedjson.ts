import 'reflect-metadata';
import { AnyT, jsonArrayMember, jsonMember, jsonObject, TypedJSON } from 'typedjson';
import { type Contender, type Mapping, subclassesOf } from '../contender';
import { KINDS } from '../workloads';

type Constructor = new () => object;

/** Each instance keeps its tag in a member, and a resolver on the base picks the class by it. */
function resolveBy(key: string, base: Constructor, subtypes: Record<string, Constructor>): void {
  jsonMember(String)(base.prototype, key);
  jsonObject({
    knownTypes: Object.values(subtypes),
    typeResolver: (json) => subtypes[json[key]],
    typeHintEmitter() {},
  })(base);
}

function mappingOf(type: Constructor, isList = false): Mapping {
  const json = new TypedJSON(type, {
    errorHandler(error) {
      throw error;
    },
  });
  if (isList) return { read: (text) => json.parseAsArray(text), write: (values) => json.stringifyAsArray(values) };
  return { read: (text) => json.parse(text), write: (value) => json.stringify(value) };
}

function chat(hasDetails: boolean, isList: boolean): Mapping {
  @jsonObject
  class User {
    @jsonMember(Number) id!: number;
    @jsonMember(String) name!: string;
  }
  class Message {
    @jsonMember(String) msgType!: string;
    @jsonMember(String) id!: string;
  }
  jsonMember(hasDetails ? User : Number)(Message.prototype, hasDetails ? 'sender' : 'senderId');
  jsonMember(hasDetails ? Date : String)(Message.prototype, 'sentAt');
  @jsonObject({ typeHintEmitter() {} })
  class TextMessage extends Message {
    @jsonMember(String) content!: string;
  }
  @jsonObject({ typeHintEmitter() {} })
  class ImageMessage extends Message {
    @jsonMember(String) url!: string;
    @jsonMember(String) size!: string;
  }
  @jsonObject({ typeHintEmitter() {} })
  class RecordMessage extends Message {
    @jsonMember(String) url!: string;
    @jsonMember(Number) length!: number;
  }
  resolveBy('msgType', Message, { text: TextMessage, image: ImageMessage, record: RecordMessage });
  return mappingOf(Message, isList);
}

function tree(): Mapping {
  class Obj {
    @jsonMember(String) obix!: string;
    @jsonMember(String) name!: string;
    @jsonArrayMember(() => Obj) children!: Obj[];
  }
  const kinds = subclassesOf(Obj, KINDS.tree).map((Kind, kind) => {
    Reflect.defineMetadata('design:type', kind % 2 ? String : Number, Kind.prototype, `val${kind}`);
    jsonMember(kind % 2 ? String : Number)(Kind.prototype, `val${kind}`);
    jsonObject({ typeHintEmitter() {} })(Kind);
    return [`kind${kind}`, Kind];
  });
  resolveBy('obix', Obj, Object.fromEntries(kinds));
  return mappingOf(Obj);
}

function geoJson(): Mapping {
  class Geometry {
    @jsonMember(String) type!: string;
  }
  const types = [
    class Point extends Geometry {},
    class LineString extends Geometry {},
    class Polygon extends Geometry {},
    class MultiPolygon extends Geometry {},
  ];
  for (const [index, type] of types.entries()) {
    Reflect.defineMetadata('design:type', Array, type.prototype, 'coordinates');
    jsonArrayMember(Number, { dimensions: index + 1 })(type.prototype, 'coordinates');
    jsonObject({ typeHintEmitter() {} })(type);
  }
  resolveBy('type', Geometry, Object.fromEntries(types.map((type) => [type.name, type])));
  @jsonObject
  class Feature {
    @jsonMember(String) type!: string;
    @jsonMember(Geometry) geometry!: Geometry;
    @jsonMember(AnyT) properties!: object;
  }
  @jsonObject
  class FeatureCollection {
    @jsonMember(String) type!: string;
    @jsonArrayMember(Feature) features!: Feature[];
  }
  return mappingOf(FeatureCollection);
}

export const typedJson: Contender = {
  list: () => chat(true, true),
  one: () => chat(true, false),
  undeclared: () => chat(false, true),
  tree,
  geojson: geoJson,
};
