// Lets `npm start`, `npm test` and `npm run bench` work on a fresh clone. Usage: install-if-missing.js [FOLDER]
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join, resolve } = require('node:path');

const folder = resolve(__dirname, '..', process.argv[2] ?? '.');
const { dependencies, devDependencies } = require(join(folder, 'package.json'));
const isInstalled = (name) => existsSync(join(folder, 'node_modules', name, 'package.json'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing dependencies…');
  execSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', { cwd: folder, stdio: ['ignore', 2, 2] });
}
