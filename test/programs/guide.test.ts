import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, root, scratchFolder } from './run';

const readme = readFileSync(join(root, 'README.md'), 'utf8');
const guide = readFileSync(join(root, 'docs/guide.md'), 'utf8');
const blocksOf = (text: string, language: string) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

const folder = scratchFolder();
let compiled: ReturnType<typeof node>;

beforeAll(() => {
  mkdirSync(join(folder, 'src'));
  writeFileSync(join(folder, 'tsconfig.json'), blocksOf(readme, 'json')[0]);
  writeFileSync(join(folder, 'src/main.ts'), blocksOf(readme, 'ts')[0]);
  // Each block of the guide is a file, named in its first line. Its sixth step changes an import of the store.
  for (const code of blocksOf(guide, 'ts')) {
    const [, file] = /^\/\/ (src\/\S+)\n/.exec(code)!;
    writeFileSync(join(folder, file), file === 'src/store.ts' ? code.replace('./mapper.js', './stored.js') : code);
  }
  // Express is installed here without its types.
  compiled = node([require.resolve('typescript/bin/tsc'), '-p', folder, '--noImplicitAny', 'false']);
});

test("the guide compiles with the README's tsconfig.json", () => {
  expect(compiled).toEqual({ status: 0, stdout: '', stderr: '' });
});

test("the README's example runs with that tsconfig.json", () => {
  expect(node([join(folder, 'dist/main.js')])).toEqual({ status: 0, stdout: blocksOf(readme, 'text')[0], stderr: '' });
});

test("the guide's tests pass", () => {
  const config = JSON.stringify({ rootDir: join(folder, 'dist'), transform: {} });
  expect(node([require.resolve('jest/bin/jest'), '--config', config])).toMatchObject({ status: 0 });
});
