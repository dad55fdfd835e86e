// What a careful programmer would write with no library: a switch on the tag, and a type check on each field read.
// It keeps no paths, ignores other keys, and trusts its own instances on writing.
import { type Contender, type Mapping, range } from '../contender';
import { KINDS } from '../workloads';

function fail(expected: string): never {
  throw new TypeError(`expected ${expected}`);
}
const string = (json: unknown): string => (typeof json === 'string' ? json : fail('a string'));
const number = (json: unknown): number => (typeof json === 'number' ? json : fail('a number'));
const array = (json: unknown): any[] => (Array.isArray(json) ? json : fail('an array'));
const object = (json: unknown): any =>
  typeof json === 'object' && json !== null && !Array.isArray(json) ? json : fail('an object');

function date(json: unknown): Date {
  const value = new Date(string(json));
  return Number.isNaN(value.getTime()) ? fail('a date') : value;
}

class User {
  id!: number;
  name!: string;
}
class Message {
  [field: string]: any;
}
class TextMessage extends Message {}
class ImageMessage extends Message {}
class RecordMessage extends Message {}

function readUser(json: any): User {
  const user = new User();
  user.id = number(object(json).id);
  user.name = string(json.name);
  return user;
}

function readMessage(json: any): Message {
  const message = messageFor(object(json));
  message.id = string(json.id);
  message.sender = readUser(json.sender);
  message.sentAt = date(json.sentAt);
  return message;
}

function readDatelessMessage(json: any): Message {
  const message = messageFor(object(json));
  message.id = string(json.id);
  message.sender = readUser(json.sender);
  message.sentAt = number(json.sentAt);
  return message;
}

function readFlatMessage(json: any): Message {
  const message = messageFor(object(json));
  message.id = string(json.id);
  message.senderId = number(json.senderId);
  message.sentAt = string(json.sentAt);
  return message;
}

function messageFor(json: any): Message {
  let message: Message;
  switch (json.msgType) {
    case 'text':
      message = new TextMessage();
      message.content = string(json.content);
      return message;
    case 'image':
      message = new ImageMessage();
      message.url = string(json.url);
      message.size = string(json.size);
      return message;
    case 'record':
      message = new RecordMessage();
      message.url = string(json.url);
      message.length = number(json.length);
      return message;
    default:
      return fail('a known msgType');
  }
}

function writeMessage(m: Message): object {
  const [id, sender, sentAt] = [m.id, { id: m.sender.id, name: m.sender.name }, m.sentAt.toISOString()];
  if (m instanceof TextMessage) return { msgType: 'text', id, sender, sentAt, content: m.content };
  if (m instanceof ImageMessage) return { msgType: 'image', id, sender, sentAt, url: m.url, size: m.size };
  return { msgType: 'record', id, sender, sentAt, url: m.url, length: m.length };
}

function writeDatelessMessage(m: Message): object {
  const [id, sender, sentAt] = [m.id, { id: m.sender.id, name: m.sender.name }, m.sentAt];
  if (m instanceof TextMessage) return { msgType: 'text', id, sender, sentAt, content: m.content };
  if (m instanceof ImageMessage) return { msgType: 'image', id, sender, sentAt, url: m.url, size: m.size };
  return { msgType: 'record', id, sender, sentAt, url: m.url, length: m.length };
}

function writeFlatMessage(m: Message): object {
  const { id, senderId, sentAt } = m;
  if (m instanceof TextMessage) return { msgType: 'text', id, senderId, sentAt, content: m.content };
  if (m instanceof ImageMessage) return { msgType: 'image', id, senderId, sentAt, url: m.url, size: m.size };
  return { msgType: 'record', id, senderId, sentAt, url: m.url, length: m.length };
}

const mappingOf = (read: (json: any) => unknown, write: (value: any) => unknown): Mapping => ({
  read: (text) => read(JSON.parse(text)),
  write: (value) => JSON.stringify(write(value)),
});
const listOf = (read: (json: any) => unknown, write: (value: any) => unknown): Mapping =>
  mappingOf(
    (json) => array(json).map(read),
    (values) => values.map(write),
  );

/** Spells out a class with its own reader and writer for each kind, as one would by hand. */
function tree(kinds: number): Mapping {
  const classes = range(kinds).map(
    (kind) => `
      class Kind${kind} extends Obj {
        static read(json) {
          const node = new Kind${kind}();
          node.name = string(json.name);
          node.children = array(json.children).map(read);
          node.val${kind} = ${kind % 2 ? 'string' : 'number'}(json.val${kind});
          return node;
        }
        write() { return { obix: 'kind${kind}', name: this.name, children: this.children.map(write), val${kind}: this.val${kind} }; }
      }`,
  );
  const source = `
    class Obj {}
    ${classes.join('')}
    const readers = new Map([${range(kinds).map((kind) => `['kind${kind}', Kind${kind}.read]`)}]);
    function read(json) { return (readers.get(object(json).obix) ?? fail('a known obix'))(json); }
    function write(node) { return node.write(); }
    return [read, write];`;
  const [read, write] = new Function('string', 'number', 'array', 'object', 'fail', source)(
    string,
    number,
    array,
    object,
    fail,
  );
  return mappingOf(read, write);
}

class Geometry {
  coordinates!: unknown[];
}
class Point extends Geometry {}
class LineString extends Geometry {}
class Polygon extends Geometry {}
class MultiPolygon extends Geometry {}
class Feature {
  geometry!: Geometry;
  properties!: object;
}
class FeatureCollection {
  features!: Feature[];
}

/** Checks the parsed arrays where they are, with no copy. */
function coordinates(json: unknown, depth: number): unknown[] {
  const items = array(json);
  if (depth === 1) for (let index = 0; index < items.length; index++) number(items[index]);
  else for (let index = 0; index < items.length; index++) coordinates(items[index], depth - 1);
  return items;
}

const GEOMETRIES = new Map(
  [Point, LineString, Polygon, MultiPolygon].map((type, index) => [type.name, { type, depth: index + 1 }]),
);

function readFeature(json: any): Feature {
  if (object(json).type !== 'Feature') fail('a Feature');
  const { type, depth } = GEOMETRIES.get(object(json.geometry).type) ?? fail('a geometry');
  const feature = new Feature();
  feature.geometry = new type();
  feature.geometry.coordinates = coordinates(json.geometry.coordinates, depth);
  feature.properties = object(json.properties);
  return feature;
}

function readCollection(json: any): FeatureCollection {
  if (object(json).type !== 'FeatureCollection') fail('a FeatureCollection');
  const collection = new FeatureCollection();
  collection.features = array(json.features).map(readFeature);
  return collection;
}

function writeCollection({ features }: FeatureCollection): object {
  return {
    type: 'FeatureCollection',
    features: features.map(({ geometry, properties }) => {
      return {
        type: 'Feature',
        geometry: { type: geometry.constructor.name, coordinates: geometry.coordinates },
        properties,
      };
    }),
  };
}

export const handWritten: Contender = {
  list: () => listOf(readMessage, writeMessage),
  list10: () => listOf(readMessage, writeMessage),
  one: () => mappingOf(readMessage, writeMessage),
  listNoDates: () => listOf(readDatelessMessage, writeDatelessMessage),
  oneNoDates: () => mappingOf(readDatelessMessage, writeDatelessMessage),
  indented: () => listOf(readDatelessMessage, writeDatelessMessage),
  reordered: () => listOf(readDatelessMessage, writeDatelessMessage),
  undeclared: () => listOf(readFlatMessage, writeFlatMessage),
  tree: () => tree(KINDS.tree),
  wide: () => tree(KINDS.wide),
  geojson: () => mappingOf(readCollection, writeCollection),
};
