import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, root, scratchFolder } from './run';

const folder = scratchFolder();
const page = readFileSync(join(root, 'docs/applications.md'), 'utf8');

// manual.test.ts checks that the `text` block is what openapi-typescript writes.
const [, types, frontEnd] =
  /^## Types for a front end$[^]*?^```text\n([^]*?)^```[^]*?^```typescript\n([^]*?)^```/m.exec(page)!;

test("the manual's front end compiles against the generated types", () => {
  const compilerOptions = { target: 'es2022', module: 'nodenext', strict: true, noEmit: true, types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, 'api.d.ts'), types);
  writeFileSync(join(folder, 'front-end.ts'), frontEnd);

  expect(node([require.resolve('typescript/bin/tsc'), '-p', folder])).toEqual({ status: 0, stdout: '', stderr: '' });
});
