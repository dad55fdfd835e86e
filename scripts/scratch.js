// Shared by the scripts that try the package as its users get it: installed into a project outside the repository.
const { execFileSync } = require('node:child_process');
const { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');

const root = resolve(__dirname, '..');
const EXPECTED = 'round trip ok';

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', timeout: 600_000 });
}

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'polymapper-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function pack() {
  const folder = temporaryFolder();
  return join(folder, run(root, 'npm', 'pack', '--silent', '--pack-destination', folder).trim().split('\n').at(-1));
}

/** A new project with the programs of test/package and these dependencies. */
function projectWith(dependencies) {
  const folder = temporaryFolder();
  cpSync(join(root, 'test/package'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
  run(folder, 'npm', 'install', '--no-audit', '--no-fund');
  return folder;
}

function expectOk(output) {
  if (output.trim() !== EXPECTED) throw new Error(`printed: ${output}`);
}

/** The README's first block in this language. */
function readmeBlock(language) {
  return readFileSync(join(root, 'README.md'), 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0];
}

module.exports = { readmeBlock, root, run, temporaryFolder, pack, projectWith, expectOk };
