// Compiled schemas. For reading, a transform builds each instance; for writing, a second schema checks and copies it.
import { z } from 'zod';
import { type Contender, type Mapping, subclassesOf } from '../contender';
import { KINDS } from '../workloads';

type Constructor = new () => object;

/** The differences between the two directions. */
interface Side {
  date: z.ZodType;
  instance(type: Constructor, shape: z.ZodRawShape): z.ZodType;
}

const READING: Side = {
  date: z.iso.datetime().transform((text) => new Date(text)),
  instance: (type, shape) => z.object(shape).transform((fields) => Object.assign(new type(), fields)),
};
const WRITING: Side = { date: z.date(), instance: (_type, shape) => z.object(shape) };

function mappingOf(schemaOf: (side: Side) => z.ZodType): Mapping {
  const [reader, writer] = [READING, WRITING].map((side) => z.compile(schemaOf(side)));
  return { read: (text) => reader.parse(JSON.parse(text)), write: (value) => JSON.stringify(writer.parse(value)) };
}

const union = (key: string, options: z.ZodType[]): z.ZodType => z.discriminatedUnion(key, options as never);

class User {}
class TextMessage {}
class ImageMessage {}
class RecordMessage {}

function message({ instance }: Side, shared: z.ZodRawShape): z.ZodType {
  return union('msgType', [
    instance(TextMessage, { msgType: z.literal('text'), id: z.string(), ...shared, content: z.string() }),
    instance(ImageMessage, {
      msgType: z.literal('image'),
      id: z.string(),
      ...shared,
      url: z.string(),
      size: z.string(),
    }),
    instance(RecordMessage, {
      msgType: z.literal('record'),
      id: z.string(),
      ...shared,
      url: z.string(),
      length: z.number(),
    }),
  ]);
}

const chatMessage = (side: Side): z.ZodType =>
  message(side, { sender: side.instance(User, { id: z.number(), name: z.string() }), sentAt: side.date });

function tree({ instance }: Side): z.ZodType {
  const children = z.array(z.lazy(() => node));
  const options = subclassesOf(class Obj {}, KINDS.tree).map((Kind, kind) =>
    instance(Kind, {
      obix: z.literal(`kind${kind}`),
      name: z.string(),
      children,
      [`val${kind}`]: kind % 2 ? z.string() : z.number(),
    }),
  );
  const node: z.ZodType = union('obix', options);
  return node;
}

function geoJson({ instance }: Side): z.ZodType {
  let coordinates: z.ZodType = z.number();
  const geometries = [class Point {}, class LineString {}, class Polygon {}, class MultiPolygon {}].map((type) =>
    instance(type, { type: z.literal(type.name), coordinates: (coordinates = z.array(coordinates)) }),
  );
  const shape = {
    type: z.literal('Feature'),
    geometry: union('type', geometries),
    properties: z.record(z.string(), z.unknown()),
  };
  return instance(class FeatureCollection {}, {
    type: z.literal('FeatureCollection'),
    features: z.array(instance(class Feature {}, shape)),
  });
}

export const zod: Contender = {
  list: () => mappingOf((side) => z.array(chatMessage(side))),
  one: () => mappingOf(chatMessage),
  undeclared: () => mappingOf((side) => z.array(message(side, { senderId: z.number(), sentAt: z.string() }))),
  tree: () => mappingOf(tree),
  geojson: () => mappingOf(geoJson),
};
