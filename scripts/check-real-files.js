// Reads real files into the examples' models and writes them back. Usage: check-real-files.js DATA_FOLDER
// The folder holds geojson/*.geojson, notebooks/*.ipynb, fhir/*.json, openapi/*/
// and json-conformance/must-accept.json (names to base64).
const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { Mapper, t } = require('polymapper');
const fhir = require('../build/examples/fhir/model');
const geo = require('../build/examples/geojson/model');
const notebook = require('../build/examples/notebook/model');
const { openApiChecks } = require('./openapi-checks');
const { runChecks } = require('./run-checks');

if (!process.argv[2]) {
  console.error('Usage: npm run test:files -- DATA_FOLDER');
  process.exit(2);
}
const data = resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const mappers = [new Mapper(), new Mapper({ generateCode: false })];

const CELLS = { code: notebook.CodeCell, markdown: notebook.MarkdownCell, raw: notebook.RawCell };
const OUTPUTS = {
  stream: notebook.StreamOutput,
  display_data: notebook.DisplayData,
  execute_result: notebook.ExecuteResult,
  error: notebook.ErrorOutput,
};

function assertGeoClasses(value, json) {
  assert.equal(value.constructor, geo[json.type]);
  for (const key of ['features', 'geometries']) json[key]?.forEach((part, i) => assertGeoClasses(value[key][i], part));
  if (json.geometry) assertGeoClasses(value.geometry, json.geometry);
}

function assertNotebookClasses({ cells }, json) {
  for (const [i, { cell_type: cellType, outputs }] of json.cells.entries()) {
    assert.equal(cells[i].constructor, CELLS[cellType] ?? notebook.UnknownCell);
    if (cellType !== 'code') continue;
    const expected = outputs.map((output) => OUTPUTS[output.output_type] ?? notebook.UnknownOutput);
    assert.deepEqual(
      cells[i].outputs.map((output) => output.constructor),
      expected,
    );
  }
}

/** Every resource and every choice, at any depth, must be an instance of its own class. */
function assertFhirClasses(value, json) {
  if (typeof json !== 'object' || json === null) return;
  if (json.resourceType) assert.equal(value.constructor, fhir[json.resourceType]);
  for (const [key, part] of Object.entries(json)) {
    const [, field, tag] = /^(value|effective|deceased)([A-Z]\w*)$/.exec(key) ?? [];
    if (field) assert.ok(value[field] instanceof fhir[`${tag}Value`], `${key} is not a ${tag}Value`);
    assertFhirClasses(field ? value[field].value : value[key], part);
  }
}

/** Parses each number into its digits, so that 1.0 and 1.00 differ. */
function parseWithDigits(text) {
  const stringOrNumber = /"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g;
  return JSON.parse(text.replace(stringOrNumber, (token, digits) => (digits ? `{"digits":"${digits}"}` : token)));
}

function assertSameDigits(mapper, value, bytes) {
  assert.deepEqual(parseWithDigits(mapper.toJson(value)), parseWithDigits(bytes.toString()));
}

function assertSamePlain(mapper, value, bytes, type) {
  assert.deepEqual(mapper.toPlain(mapper.fromPlain(JSON.parse(bytes), type)), JSON.parse(bytes));
}

function fileChecks(folder, extension, type, assertClasses, assertSame = assertSamePlain) {
  const names = readdirSync(join(data, folder)).filter((name) => name.endsWith(extension));
  assert.notEqual(names.length, 0, `no ${extension} files in ${folder}`);
  return names.map((name) => [
    `${folder}/${name}`,
    (mapper) => {
      const bytes = readFileSync(join(data, folder, name));
      const [value, json] = [mapper.fromJson(bytes, type), JSON.parse(bytes)];
      assertClasses(value, json);
      assert.deepEqual(JSON.parse(mapper.toJson(value)), json);
      assertSame(mapper, value, bytes, type);
    },
  ]);
}

async function streamed(mapper, text, options) {
  const items = [];
  const oneByteEach = [...Buffer.from(text)].map((byte) => Uint8Array.of(byte));
  for await (const item of mapper.readStream(oneByteEach, t.json, options)) items.push(item);
  return items;
}

function conformanceChecks() {
  const cases = JSON.parse(readFileSync(join(data, 'json-conformance/must-accept.json')));
  return Object.entries(cases).map(([name, base64]) => [
    name,
    async (mapper) => {
      const bytes = Buffer.from(base64, 'base64');
      const text = bytes.toString();
      const expected = JSON.parse(text);
      const utf16 = Buffer.from(text, 'utf16le');
      for (const input of [text, `\uFEFF${text}`, bytes, utf16, Buffer.from(utf16).swap16()]) {
        assert.deepEqual(mapper.fromJson(input, t.json), expected);
      }
      const withLongNumber = mapper.fromJson(`[${text},9007199254740993]`, t.tuple([t.json, BigInt]));
      assert.deepEqual(withLongNumber, [expected, 9007199254740993n]);
      assert.deepEqual(await streamed(mapper, text.replace(/[\r\n]/g, ' ')), [expected]);
      assert.deepEqual(await streamed(mapper, `[${text},${text}]`, { format: 'array' }), [expected, expected]);
      assert.deepEqual(await streamed(mapper, `{"a":${text},"b":[${text}]}`, { path: ['b'] }), [expected]);
    },
  ]);
}

const onBothPaths = (check) => async () => {
  for (const mapper of mappers) await check(mapper);
};

const checks = [
  ...fileChecks('geojson', '.geojson', geo.GeoJson, assertGeoClasses),
  ...fileChecks('notebooks', '.ipynb', notebook.Notebook, assertNotebookClasses),
  ...fileChecks('fhir', '.json', fhir.Resource, assertFhirClasses, assertSameDigits),
  ...conformanceChecks(),
];
runChecks([...checks.map(([name, check]) => [name, onBothPaths(check)]), ...openApiChecks(join(data, 'openapi'))]);
