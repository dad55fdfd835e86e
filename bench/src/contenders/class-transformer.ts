// It has discriminators on properties only, so each root is read through a holder. It checks no types.
import { instanceToPlain, plainToInstance, Type } from 'class-transformer';
import { type Contender, type Mapping, subclassesOf } from '../contender';
import { KINDS } from '../workloads';

type Constructor = new () => object;

function oneOf(base: Constructor, property: string, subtypes: Record<string, Constructor>): PropertyDecorator {
  const subTypes = Object.entries(subtypes).map(([name, value]) => ({ name, value }));
  return Type(() => base, { discriminator: { property, subTypes }, keepDiscriminatorProperty: true });
}

function rootOf(decorator: PropertyDecorator): Mapping {
  class Holder {
    @decorator root: unknown;
  }
  return {
    read: (text) => plainToInstance(Holder, { root: JSON.parse(text) }).root,
    write: (root) => JSON.stringify(instanceToPlain(Object.assign(new Holder(), { root })).root),
  };
}

function messagesOf(Message: Constructor): Mapping {
  class TextMessage extends Message {}
  class ImageMessage extends Message {}
  class RecordMessage extends Message {}
  return rootOf(oneOf(Message, 'msgType', { text: TextMessage, image: ImageMessage, record: RecordMessage }));
}

function chat(): Mapping {
  class User {}
  class Message {
    @Type(() => User) sender!: User;
    @Type(() => Date) sentAt!: Date;
  }
  return messagesOf(Message);
}

function tree(): Mapping {
  class Obj {}
  const node = oneOf(
    Obj,
    'obix',
    Object.fromEntries(subclassesOf(Obj, KINDS.tree).map((Kind, kind) => [`kind${kind}`, Kind])),
  );
  node(Obj.prototype, 'children');
  return rootOf(node);
}

function geoJson(): Mapping {
  class Geometry {}
  class Point extends Geometry {}
  class LineString extends Geometry {}
  class Polygon extends Geometry {}
  class MultiPolygon extends Geometry {}
  class Feature {
    @oneOf(Geometry, 'type', { Point, LineString, Polygon, MultiPolygon }) geometry!: Geometry;
  }
  class FeatureCollection {
    @Type(() => Feature) features!: Feature[];
  }
  return rootOf(Type(() => FeatureCollection));
}

export const classTransformer: Contender = {
  list: chat,
  one: chat,
  undeclared: () => messagesOf(class Message {}),
  tree,
  geojson: geoJson,
};
