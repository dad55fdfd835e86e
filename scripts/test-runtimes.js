// Runs the round trip on other runtimes. Node comes from conda-forge, through a micromamba on the PATH, and Bun from npm.
// Chromium must be on the PATH, or named by $CHROMIUM.
const { execFile } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { join } = require('node:path');
const { promisify } = require('node:util');
const { buildSync } = require('esbuild');
const { runChecks } = require('./run-checks');
const { expectOk, pack, projectWith, run, temporaryFolder } = require('./scratch');

const project = projectWith({ polymapper: `file:${pack()}` });
const source = { entryPoints: [join(project, 'round-trip.ts')], target: 'es2022', tsconfigRaw: {} };

function installNode(version) {
  const prefix = join(temporaryFolder(), 'node');
  run(project, 'micromamba', 'create', '--yes', '--prefix', prefix, '--channel', 'conda-forge', `nodejs=${version}`);
  return join(prefix, 'bin/node');
}

function installBun(version) {
  return join(projectWith({ bun: version }), 'node_modules/.bin/bun');
}

function onRuntime(binary, file) {
  console.log(`        ${run(project, binary, '--version').trim()}`);
  expectOk(run(project, binary, file));
}

// The page shows what the program prints, but only once it has seen that the policy is in force.
const SHOW_OUTPUT = `
  try { new Function(''); } catch { console.log = (line) => { document.body.textContent = line; }; }`;

async function inChromium() {
  const [bundle] = buildSync({ ...source, bundle: true, platform: 'browser', write: false }).outputFiles;
  const server = createServer(({ url }, response) => {
    const isScript = url === '/main.js';
    response.setHeader('content-security-policy', "default-src 'none'; script-src 'self'");
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? SHOW_OUTPUT + bundle.text : '<!doctype html><body><script src="/main.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const chromium = process.env.CHROMIUM ?? 'chromium';
  const offline = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  const flags = ['--headless', '--disable-gpu', '--no-first-run', `--user-data-dir=${temporaryFolder()}`, ...offline];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  try {
    console.log(`        ${run(project, chromium, '--version').trim()}`);
    const page = `http://127.0.0.1:${server.address().port}/`;
    const { stdout } = await promisify(execFile)(chromium, [...flags, '--dump-dom', page], { timeout: 60_000 });
    expectOk(/<body>([^]*)<\/body>/.exec(stdout)[1]);
  } finally {
    server.close();
  }
}

buildSync({ ...source, format: 'cjs', outfile: join(project, 'round-trip.cjs') });
runChecks([
  ['Node 22', () => onRuntime(installNode('22'), 'round-trip.cjs')],
  ['Node 24', () => onRuntime(installNode('24'), 'round-trip.cjs')],
  ['Bun', () => onRuntime(installBun('1'), 'round-trip.ts')],
  ['Chromium, under a strict content security policy', inChromium],
]);
