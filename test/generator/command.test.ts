import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../programs/run';
import { PETS } from './constructs';
import { folderWith, generated, object, openApi, ref, STRING } from './support';

/** Runs the built command. */
function polymapper(cwd: string, ...args: string[]) {
  const command = [join(root, 'dist/cli.js'), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  return { status, stdout, stderr };
}

const SILENT = { status: 0, stdout: '', stderr: '' };
const textOf = (folder: string, file: string) => readFileSync(join(folder, file), 'utf8');

test('the module goes to standard output, and warnings to standard error', () => {
  const description = openApi({ Anything: {} });
  expect(polymapper(folderWith({ 'api.json': description }), 'generate', 'api.json')).toEqual({
    status: 0,
    stdout: generated(description).code,
    stderr: expect.stringMatching(/^warning: api.json#\/components\/schemas\/Anything: .*\n$/),
  });
});

test('-o makes the file and its folder, with the same text from any working directory', () => {
  const folder = folderWith({ 'api.json': openApi(PETS) });
  expect(polymapper(folder, 'generate', 'api.json', '-o', 'src/api.ts')).toEqual(SILENT);
  expect(readdirSync(join(folder, 'src'))).toEqual(['api.ts']);
  expect(polymapper(root, 'generate', join(folder, 'api.json')).stdout).toBe(textOf(folder, 'src/api.ts'));
});

test('--only and --lenient shape the module', () => {
  const description = openApi({ ...PETS, A: STRING, B: STRING });
  const folder = folderWith({ 'api.json': description });
  const { stdout } = polymapper(folder, 'generate', 'api.json', '--only', 'Pet,A', '--lenient');
  expect(stdout).toBe(generated(description, { only: ['Pet', 'A'], isLenient: true }).code);
});

test('--check writes nothing, and exits with 1 if the file is missing or differs in more than its line ends', () => {
  const folder = folderWith({ 'api.json': openApi(PETS) });
  const check = () => polymapper(folder, 'generate', 'api.json', '-o', 'api.ts', '--check');
  expect(check().status).toBe(1);
  expect(readdirSync(folder)).toEqual(['api.json']);
  writeFileSync(join(folder, 'api.ts'), 'old');
  expect(check()).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('api.ts is out of date') });
  expect(textOf(folder, 'api.ts')).toBe('old');
  writeFileSync(join(folder, 'api.ts'), generated(openApi(PETS)).code.replaceAll('\n', '\r\n'));
  expect(check()).toEqual(SILENT);
});

describe('the command exits with 2, gives one message, and leaves the output file as it was', () => {
  function expectRefusal(folder: string, args: string[], message: RegExp) {
    writeFileSync(join(folder, 'api.ts'), 'old');
    const files = readdirSync(folder);
    const result = polymapper(folder, 'generate', '-o', 'api.ts', ...args);
    expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
    expect(result.stderr).toMatch(message);
    expect([textOf(folder, 'api.ts'), readdirSync(folder)]).toEqual(['old', files]);
  }

  const aliases = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`);

  test.each([
    ['broken JSON', 'api.json', '{"openapi":', /api.json: .*/],
    ['broken YAML', 'api.yaml', 'a: [1\nb: 2', /api.yaml: .*line 2/],
    ['an unknown version', 'api.json', { swagger: '1.2' }, /api.json: version "1.2"/],
    ['no schemas', 'api.json', openApi({}), /api.json: .*no named schemas/],
    ['an unknown type', 'api.json', openApi({ A: { type: 'text' } }), /api.json#\/components\/schemas\/A\/type: /],
    ['a number as a schema', 'api.json', openApi({ A: object({ b: 1 }) }), /A\/properties\/b: expected a schema/],
    [
      'a cycle of allOf',
      'api.json',
      openApi({ A: { allOf: [ref('B')] }, B: { allOf: [ref('A')] } }),
      /schemas\/A: .*includes itself/,
    ],
    ['a missing schema', 'api.json', openApi({ A: ref('B') }), /schemas\/A: .*leads nowhere/],
    ['a missing file', 'api.json', openApi({ A: { $ref: 'other.json' } }), /schemas\/A: .*no file/],
    ['a remote reference', 'api.json', openApi({ A: { $ref: 'urn:example:a' } }), /schemas\/A: .*is remote/],
    ['a YAML alias bomb', 'api.yaml', ['a0: &a0 [1]', ...aliases].join('\n'), /api.yaml: .*aliases/],
    ['a YAML alias that contains itself', 'api.yaml', 'a: &a [*a]', /api.yaml: .*contains itself/],
    ['deep nesting', 'api.json', `{"a":${'['.repeat(300)}${']'.repeat(300)}}`, /api.json: .*levels/],
  ])('for %s', (_, file, content, message) => {
    expectRefusal(folderWith({ [file]: content }), [file], message);
  });

  test('for a description of more than 64 MiB', () => {
    const folder = folderWith({ 'api.json': '' });
    truncateSync(join(folder, 'api.json'), 64 * 2 ** 20 + 1);
    expectRefusal(folder, ['api.json'], /api.json: .*64 MiB/);
  });

  test.each([
    [['absent.json'], /absent.json: .*no such file/],
    [['api.json', '--only', 'Pets'], /no schema named "Pets".*Pet/],
    [['api.json', '--strict'], /--strict/],
    [['api.ts'], /names the description itself/],
  ])('for the arguments %j', (args, message) => {
    expectRefusal(folderWith({ 'api.json': openApi(PETS) }), args, message);
  });
});
