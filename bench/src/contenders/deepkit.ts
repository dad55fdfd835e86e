// `cast` converts and then validates; `serialize` only converts. Both are prepared once.
// It has no tree: on a recursive union of 25 classes its time multiplies with each level, and it does not finish.
import { castFunction, type ReceiveType, serializeFunction } from '@deepkit/type';
import type { Contender, Mapping } from '../contender';

function mappingOf<T>(type?: ReceiveType<T>): Mapping {
  const [cast, serialize] = [
    castFunction<T>(undefined, undefined, type),
    serializeFunction<T>(undefined, undefined, type),
  ];
  return { read: (text) => cast(JSON.parse(text)), write: (value) => JSON.stringify(serialize(value)) };
}

class User {
  id!: number;
  name!: string;
}
class TextMessage {
  msgType!: 'text';
  id!: string;
  sender!: User;
  sentAt!: Date;
  content!: string;
}
class ImageMessage {
  msgType!: 'image';
  id!: string;
  sender!: User;
  sentAt!: Date;
  url!: string;
  size!: string;
}
class RecordMessage {
  msgType!: 'record';
  id!: string;
  sender!: User;
  sentAt!: Date;
  url!: string;
  length!: number;
}
type ChatMessage = TextMessage | ImageMessage | RecordMessage;

class FlatTextMessage {
  msgType!: 'text';
  id!: string;
  senderId!: number;
  sentAt!: string;
  content!: string;
}
class FlatImageMessage {
  msgType!: 'image';
  id!: string;
  senderId!: number;
  sentAt!: string;
  url!: string;
  size!: string;
}
class FlatRecordMessage {
  msgType!: 'record';
  id!: string;
  senderId!: number;
  sentAt!: string;
  url!: string;
  length!: number;
}

class Point {
  type!: 'Point';
  coordinates!: number[];
}
class LineString {
  type!: 'LineString';
  coordinates!: number[][];
}
class Polygon {
  type!: 'Polygon';
  coordinates!: number[][][];
}
class MultiPolygon {
  type!: 'MultiPolygon';
  coordinates!: number[][][][];
}
class Feature {
  type!: 'Feature';
  geometry!: Point | LineString | Polygon | MultiPolygon;
  properties!: Record<string, any>;
}
class FeatureCollection {
  type!: 'FeatureCollection';
  features!: Feature[];
}

export const deepkit: Contender = {
  list: () => mappingOf<ChatMessage[]>(),
  one: () => mappingOf<ChatMessage>(),
  undeclared: () => mappingOf<(FlatTextMessage | FlatImageMessage | FlatRecordMessage)[]>(),
  geojson: () => mappingOf<FeatureCollection>(),
};
