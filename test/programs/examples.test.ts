import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Mapper } from 'polymapper';
import { GeoJson } from '../../examples/geojson/model';
import { Notebook, UnknownCell } from '../../examples/notebook/model';
import { node, scratchFolder } from './run';

const example = (name: string, ...args: string[]) => node([`build/examples/${name}.js`, ...args]);

test.each([
  [
    'chat/main',
    'TextMessage   "hi"\nRecordMessage "[recording, 0.9 s]"\nImageMessage  "[image, 64x64]"\n\n[\n  {\n    "msgType": "text"',
  ],
  [
    'animals',
    'Rex barks!!!\nTom purrs\ntrue\n[{"type":"dog","animal":{"name":"Rex","ferocity":3}},{"type":"cat","animal":{"name":"Tom"}}]',
  ],
  [
    'commands',
    'starting m1\nstopping m2\n[{"command":"start","machine_name":"m1"},{"command":"stop","machine_name":"m2"}]',
  ],
  ['obix', 'Obj obix:Lobby\n  Op batch\n  Obj thermostat\n    Real setpoint\n    Abstime changed\n{\n  "obix": "obj"'],
  ['entities', '{"kind":"discount","@id":3,"order":1,"appliesTo":2}]}\ntrue'],
])('the %s example runs', (name, output) => {
  expect(example(name)).toEqual({ status: 0, stderr: '', stdout: expect.stringContaining(output) });
});

describe("the chat example, given a user's file,", () => {
  const file = join(scratchFolder(), 'chat.json');

  test('prints its messages', () => {
    writeFileSync(file, '\uFEFF[{"msgType":"text","id":"9","content":"mine"}]', 'utf16le');
    expect(example('chat/main', file)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('TextMessage   "mine"'),
    });
  });

  test.each([
    ['[{"msgType":"text","id":9}]', /\n\$\[0\]\.id: .*\n\$\[0\]\.content: .*\n$/],
    ['[{', /cut off.*\n$/],
  ])('prints the issues of %s with no stack trace, and exits 1', (text, issues) => {
    writeFileSync(file, text);
    expect(example('chat/main', file)).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(issues) });
  });

  test('says so when there is none', () => {
    expect(example('chat/main', `${file}.none`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no such file.*\n$/),
    });
  });
});

test('the GeoJSON model finds the bounding box of every geometry', () => {
  const line = (n: number) => [
    [n, 0],
    [0, -n],
  ];
  const shapes = {
    Point: [1, -1],
    MultiPoint: line(2),
    LineString: line(3),
    MultiLineString: [line(4)],
    Polygon: [line(5)],
    MultiPolygon: [[line(6)]],
  };
  const geometries = Object.entries(shapes).map(([type, coordinates]) => ({ type, coordinates }));
  const features = [
    { type: 'Feature', geometry: { type: 'GeometryCollection', geometries } },
    { type: 'Feature', geometry: null },
  ];
  const mapper = new Mapper();
  expect(mapper.fromPlain(geometries, [GeoJson]).map((shape) => shape.boundingBox()![2])).toEqual([1, 2, 3, 4, 5, 6]);
  expect(mapper.fromPlain({ type: 'FeatureCollection', features }, GeoJson).boundingBox()).toEqual([0, -6, 6, 0]);
});

test('the notebook model keeps cells and outputs that it does not know', () => {
  const outputs = [
    { output_type: 'stream', name: 'stdout', text: ['1', '2'] },
    { output_type: 'hologram', depth: 3 },
  ];
  const cells = [
    { cell_type: 'code', metadata: {}, source: 'f()', execution_count: null, outputs },
    { cell_type: 'quiz', metadata: {}, answers: [1] },
  ];
  const plain = { cells, metadata: {}, nbformat: 4, nbformat_minor: 99 };
  const mapper = new Mapper();
  const notebook = mapper.fromPlain(plain, Notebook);
  expect(notebook.cells[0].plainText()).toBe('f()\n12\n[hologram]');
  expect(notebook.cells[1]).toBeInstanceOf(UnknownCell);
  expect(mapper.toPlain(notebook)).toEqual(plain);
});
