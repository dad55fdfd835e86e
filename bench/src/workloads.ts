// The documents. They are made from a fixed seed, so every run maps the same text.
import { readFileSync } from 'node:fs';

export type Workload =
  | 'list'
  | 'one'
  | 'tree'
  | 'undeclared'
  | 'geojson'
  | 'list10'
  | 'wide'
  | 'listNoDates'
  | 'oneNoDates'
  | 'indented'
  | 'reordered';

/** The number of subclasses in the `tree` and `wide` workloads. */
export const KINDS = { tree: 25, wide: 200 };

export const TITLES: Record<Workload, string> = {
  list: 'chat list',
  one: 'one small message',
  tree: 'tree of 25 subclasses',
  undeclared: 'no @Field',
  geojson: 'GeoJSON',
  list10: 'chat list × 10',
  wide: 'tree of 200 subclasses',
  listNoDates: 'chat list, no dates',
  oneNoDates: 'one message, no dates',
  indented: 'chat list, indented',
  reordered: 'chat list, another key order',
};

function randomNumbers(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function messages(count: number, withDetails = true): object[] {
  const random = randomNumbers();
  return Array.from({ length: count }, (_, index) => {
    const user = Math.floor(random() * 500);
    const sender = { id: user, name: `user${user}` };
    const sentAt = new Date(1.7e12 + Math.floor(random() * 3e10)).toISOString();
    const shared = { id: `m${index}`, ...(withDetails ? { sender, sentAt } : { senderId: user, sentAt }) };
    if (index % 3 === 0) return { msgType: 'text', ...shared, content: `message ${index}, of an ordinary length` };
    if (index % 3 === 1) return { msgType: 'image', ...shared, url: `/img/${index}.png`, size: '640x480' };
    return { msgType: 'record', ...shared, url: `/rec/${index}.mp4`, length: Math.floor(random() * 60_000) };
  });
}

/** With `sentAt` as a number of milliseconds. */
function messagesWithoutDates(count: number): object[] {
  return (messages(count) as { sentAt: string }[]).map((message) => ({
    ...message,
    sentAt: Date.parse(message.sentAt),
  }));
}

/** The last two keys change places, so that a reader which expects our order finds out late. */
function reordered(message: object): object {
  const entries = Object.entries(message);
  return Object.fromEntries([...entries.slice(0, -2), ...entries.slice(-2).reverse()]);
}

/** Subclass number `kind` has a field of its own, `val<kind>`: a number if `kind` is even, and else a string. */
function tree(kinds: number): object {
  const random = randomNumbers();
  let count = 0;
  const node = (depth: number): object => {
    const kind = Math.floor(random() * kinds);
    const own = { obix: `kind${kind}`, name: `node${count++}`, [`val${kind}`]: kind % 2 ? `text ${count}` : count };
    return { ...own, children: depth === 0 ? [] : [node(depth - 1), node(depth - 1)] };
  };
  return node(12);
}

function geoJson(): object {
  const random = randomNumbers();
  const position = () => [random() * 360 - 180, random() * 180 - 90].map((degrees) => Number(degrees.toFixed(6)));
  const line = (length: number) => Array.from({ length }, position);
  const geometries = [
    () => ({ type: 'Point', coordinates: position() }),
    () => ({ type: 'LineString', coordinates: line(12) }),
    () => ({ type: 'Polygon', coordinates: [line(24)] }),
    () => ({ type: 'MultiPolygon', coordinates: [[line(16)], [line(16)]] }),
  ];
  const features = Array.from({ length: 1200 }, (_, index) => ({
    type: 'Feature',
    geometry: geometries[index % 4](),
    properties: { name: `place ${index}`, population: Math.floor(random() * 1e6) },
  }));
  return { type: 'FeatureCollection', features };
}

/** Keeps the members and geometries that every contender's model has. */
function geoJsonFile(path: string): object {
  const known = ['Point', 'LineString', 'Polygon', 'MultiPolygon'];
  const features = (JSON.parse(readFileSync(path, 'utf8')).features as Record<string, Record<string, string>>[])
    .filter(({ geometry }) => known.includes(geometry?.type))
    .map(({ geometry: { type, coordinates }, properties }) => ({
      type: 'Feature',
      geometry: { type, coordinates },
      properties: properties ?? {},
    }));
  return { type: 'FeatureCollection', features };
}

export function documentOf(workload: Workload): string {
  const documents: Record<Workload, () => unknown> = {
    list: () => messages(5000),
    one: () => messages(1)[0],
    tree: () => tree(KINDS.tree),
    undeclared: () => messages(5000, false),
    geojson: () => (process.env.GEOJSON ? geoJsonFile(process.env.GEOJSON) : geoJson()),
    list10: () => messages(50_000),
    wide: () => tree(KINDS.wide),
    listNoDates: () => messagesWithoutDates(5000),
    oneNoDates: () => messagesWithoutDates(1)[0],
    indented: () => messagesWithoutDates(5000),
    reordered: () => messagesWithoutDates(5000).map(reordered),
  };
  return JSON.stringify(documents[workload](), undefined, workload === 'indented' ? 2 : undefined);
}
