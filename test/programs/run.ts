import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const root = resolve(__dirname, '../..');

/** Runs Node in the repository, where `polymapper` names the built package. */
export function node(args: string[], env: Record<string, string> = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr };
}

/** A folder inside the package, removed after the file's tests. */
export function scratchFolder() {
  mkdirSync(join(root, 'build'), { recursive: true });
  const folder = mkdtempSync(join(root, 'build', 'scratch-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Compiles every file in the folder as a strict Node project, with any further compiler options. */
export function compile(folder: string, options: object) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  return node([require.resolve('typescript/bin/tsc'), '-p', folder]);
}
