import { Field, Mapper, Polymorphic, SubType, t, type TypeRef } from '../../..';
import { type Contender, type Mapping, subclassesOf } from '../contender';
import { KINDS } from '../workloads';

export function chat(time: DateConstructor | NumberConstructor = Date) {
  class User {
    @Field(Number) id!: number;
    @Field(String) name!: string;
  }
  @Polymorphic('msgType')
  abstract class Message {
    @Field(String) id!: string;
    @Field(User) sender!: User;
    @Field(time as DateConstructor) sentAt!: Date;
  }
  @SubType('text')
  class TextMessage extends Message {
    @Field(String) content!: string;
  }
  @SubType('image')
  class ImageMessage extends Message {
    @Field(String) url!: string;
    @Field(String) size!: string;
  }
  @SubType('record')
  class RecordMessage extends Message {
    @Field(String) url!: string;
    @Field(Number) length!: number;
  }
  return Message;
}

function undeclared() {
  @Polymorphic('msgType')
  abstract class Message {}
  @SubType('text')
  class TextMessage extends Message {}
  @SubType('image')
  class ImageMessage extends Message {}
  @SubType('record')
  class RecordMessage extends Message {}
  return Message;
}

export function tree(kinds: number) {
  @Polymorphic('obix')
  class Obj {
    @Field(String) name!: string;
    @Field(() => [Obj]) children!: Obj[];
  }
  for (const [kind, Kind] of subclassesOf(Obj, kinds).entries()) {
    Field(kind % 2 ? String : Number)(Kind.prototype, `val${kind}`);
    SubType(`kind${kind}`)(Kind);
  }
  return Obj;
}

function geoJson() {
  @Polymorphic()
  abstract class GeoJson {}
  abstract class Geometry extends GeoJson {}
  @SubType()
  class Point extends Geometry {
    @Field([Number]) coordinates!: number[];
  }
  @SubType()
  class LineString extends Geometry {
    @Field([[Number]]) coordinates!: number[][];
  }
  @SubType()
  class Polygon extends Geometry {
    @Field([[[Number]]]) coordinates!: number[][][];
  }
  @SubType()
  class MultiPolygon extends Geometry {
    @Field([[[[Number]]]]) coordinates!: number[][][][];
  }
  @SubType()
  class Feature extends GeoJson {
    @Field(Geometry) geometry!: Geometry;
    @Field(t.record(t.json)) properties!: object;
  }
  @SubType()
  class FeatureCollection extends GeoJson {
    @Field([Feature]) features!: Feature[];
  }
  return FeatureCollection;
}

export function polymapper(generateCode: boolean): Contender {
  const mapper = new Mapper({ generateCode });
  const as = (type: TypeRef): Mapping => ({
    read: (text) => mapper.fromJson(text, type),
    write: (value) => mapper.toJson(value, type),
  });
  return {
    list: () => as([chat()]),
    list10: () => as([chat()]),
    one: () => as(chat()),
    listNoDates: () => as([chat(Number)]),
    oneNoDates: () => as(chat(Number)),
    indented: () => as([chat(Number)]),
    reordered: () => as([chat(Number)]),
    undeclared: () => as([undeclared()]),
    tree: () => as(tree(KINDS.tree)),
    wide: () => as(tree(KINDS.wide)),
    geojson: () => as(geoJson()),
  };
}
