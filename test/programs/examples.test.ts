import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Mapper } from 'polymapper';
import { AccountEvent } from '../../examples/events/model';
import { DecimalValue, Observation, Resource } from '../../examples/fhir/model';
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
  [
    'generated/main',
    'held up by weather for 2 days\n2026-03-08T19:30:00.250Z left in locker 17\nwritten back unchanged: true',
  ],
  ['events/main', 'Ada Lovelace has 100.25 EUR and 24.50 GBP\n'],
])('the %s example runs', (name, output) => {
  expect(example(name)).toEqual({ status: 0, stderr: '', stdout: expect.stringContaining(output) });
});

test("the generated example's module is what its description gives", () => {
  const args = ['generate', 'examples/generated/parcels.yaml', '-o', 'examples/generated/parcels.ts', '--check'];
  expect(node(['dist/cli.js', ...args])).toEqual({ status: 0, stdout: '', stderr: '' });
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

describe('the events model', () => {
  const mapper = new Mapper({ undeclared: 'error' });
  const at = '2020-01-01T00:00:00.000Z';

  test.each([
    [
      { type: 'opened', name: 'Ada' },
      { type: 'opened', owner: 'Ada' },
    ],
    [
      { type: 'moved', amount: '1.50 EUR' },
      { type: 'deposited', cents: 150, currency: 'EUR' },
    ],
    [
      { type: 'moved', amount: '-1.50 EUR' },
      { type: 'withdrawn', cents: 150, currency: 'EUR' },
    ],
    [
      { type: 'withdrawn', amount: '0.05 GBP' },
      { type: 'withdrawn', cents: 5, currency: 'GBP' },
    ],
  ])("reads %j as today's %j", (old, current) => {
    for (const json of [old, current]) {
      expect(mapper.toPlain(mapper.fromPlain(Object.freeze({ ...json, at }), AccountEvent))).toEqual({
        ...current,
        at,
      });
    }
  });

  test('reports an amount that no version wrote', () => {
    expect(() => mapper.fromPlain({ type: 'moved', at, amount: 'lots' }, AccountEvent)).toThrow('$.cents');
  });
});

test('the FHIR model reads a choice into its class, keeps its digits, and refuses two', () => {
  const mapper = new Mapper();
  const observation = (choice: string) => `{"resourceType":"Observation","status":"final","code":{},${choice}}`;
  const read = mapper.fromJson(observation('"valueDecimal":1.50'), Resource) as Observation;
  expect(read).toBeInstanceOf(Observation);
  expect(read.value).toBeInstanceOf(DecimalValue);
  expect(mapper.toJson(read)).toBe(observation('"valueDecimal":1.50'));
  expect(() => mapper.fromJson(observation('"valueCode":"a","valueString":"b"'), Resource)).toThrow(
    expect.objectContaining({ issues: [expect.objectContaining({ code: 'ambiguous' })] }),
  );
});
