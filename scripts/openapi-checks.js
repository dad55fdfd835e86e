// Generates classes from real API descriptions, and carries the vendors' own examples round through them.
// Each vendor's folder holds its descriptions and examples.jsonl, whose lines have a `spec`, a `schema` and a `value`.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Mapper } = require('polymapper');

const root = join(__dirname, '..');
const output = join(root, 'build/generated');

/** The examples that contradict their own description, by vendor and line: the issue that each gives, then with --lenient. */
const WRONG = {
  'line:47': ['unknown_tag'], // The event "messageEdited" is not described.
  'line:48': ['missing'], // It lacks the required quoteToken.
  'tmf622:4': ['unknown_tag'], // A reference has the type of the entity.
  'tmf622:6': ['unknown_tag'], // A subtype has the type of its base.
  'tmf622:7': ['unknown_tag', 'undeclared'], // A reference has the type of the entity, and misspells "@referredType".
  'tmf622:8': ['unknown_tag'], // A subtype has the type of its base.
  'tmf622:9': ['unknown_tag'], // The same.
};

/** JSON with each long integer as a string of its digits, so that comparing loses none of them. */
function exact(text) {
  const quoted = (token) => (/^-?\d{16,}$/.test(token) ? `"#${token}"` : token);
  return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|[-+.\w]+/g, quoted));
}

function examplesIn(folder) {
  const lines = readFileSync(join(folder, 'examples.jsonl'), 'utf8').trim().split('\n');
  return lines.map((line, index) => {
    const { spec, schema } = JSON.parse(line);
    return { spec, schema, line: index + 1, text: line.slice(line.indexOf('"value":') + '"value":'.length, -1) };
  });
}

function generate({ file, name, isLenient }) {
  const args = [join(root, 'dist/cli.js'), 'generate', file, '-o', join(output, `${name}.ts`)];
  const { status, stderr } = spawnSync(process.execPath, isLenient ? [...args, '--lenient'] : args, {
    encoding: 'utf8',
  });
  assert.equal(status, 0, stderr);
  return stderr;
}

function compile(modules, mode, options) {
  const compilerOptions = {
    target: 'es2022',
    module: 'node16',
    strict: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    types: [],
    rootDir: '.',
    outDir: mode,
    ...options,
  };
  const config = join(output, `tsconfig.${mode}.json`);
  writeFileSync(config, JSON.stringify({ compilerOptions, files: modules.map(({ name }) => `${name}.ts`) }));
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', config], { encoding: 'utf8' });
}

function checkExamples({ name, vendor, examples, isLenient }, mode, mapper) {
  const { schemas } = require(join(output, mode, `${name}.js`));
  mapper.check(...Object.values(schemas));
  const faults = examples.flatMap(({ schema, line, text }) => {
    const expected = WRONG[`${vendor}:${line}`]?.[isLenient ? 1 : 0];
    let outcome;
    try {
      const written = mapper.toJson(mapper.fromJson(text, schemas[schema]), schemas[schema]);
      assert.deepEqual(exact(written), exact(text));
    } catch (error) {
      outcome = error.issues?.[0].code ?? 'changed';
      if (outcome !== expected) return `${vendor}:${line} ${schema}: ${error.message}`;
    }
    return outcome === expected ? [] : `${vendor}:${line} ${schema} goes round, but is listed as wrong`;
  });
  assert.equal(faults.length, 0, faults.join('\n'));
}

function openApiChecks(data) {
  const vendors = readdirSync(data, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const modules = vendors.flatMap(({ name: vendor }) => {
    const all = examplesIn(join(data, vendor));
    return [...new Set(all.map(({ spec }) => spec))].flatMap((spec) =>
      [false, true].map((isLenient) => ({
        name: `${vendor}-${spec.replace(/\W/g, '-')}${isLenient ? '-lenient' : ''}`,
        file: join(data, vendor, spec),
        examples: all.filter((example) => example.spec === spec),
        vendor,
        isLenient,
      })),
    );
  });
  assert.ok(modules.length > 0, `there is no description in ${data}`);

  function generateAll() {
    rmSync(output, { recursive: true, force: true });
    const warnings = modules.map((module) => (module.isLenient ? generate(module) && '' : generate(module))).join('');
    const fallbacks = warnings
      .split('\n')
      .filter((line) => line.endsWith('mapped as t.json') && !line.includes('allows any value'));
    const code = modules.flatMap(({ name, isLenient }) =>
      isLenient ? [] : readFileSync(join(output, `${name}.ts`), 'utf8'),
    );
    const count = code.flatMap((text) => text.slice(text.lastIndexOf('export const schemas')).match(/,\n/g)).length;
    console.log(`        ${fallbacks.length} of ${count} schemas fall back to t.json`);
    assert.ok(fallbacks.length * 200 < count, fallbacks.join('\n'));
  }

  return [
    ['the descriptions are generated, and few schemas fall back to t.json', generateAll],
    ['they compile with standard decorators', () => compile(modules, 'standard', {})],
    [
      'they compile with experimentalDecorators',
      () => compile(modules, 'legacy', { experimentalDecorators: true, emitDecoratorMetadata: true }),
    ],
    ...modules.map((module) => [
      `${module.name}: ${module.examples.length} examples`,
      () => {
        checkExamples(module, 'standard', new Mapper());
        checkExamples(module, 'legacy', new Mapper({ generateCode: false }));
      },
    ]),
  ];
}

module.exports = { openApiChecks };
