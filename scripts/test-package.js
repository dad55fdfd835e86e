// Installs the packed tarball and the last commit's git URL, and runs a round trip through each toolchain.
const { copyFileSync, cpSync, mkdirSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { buildSync } = require('esbuild');
const { bundlerChecks, TOOLS } = require('./bundler-checks');
const { runChecks } = require('./run-checks');
const { expectOk, pack, projectWith, readmeBlock, root, run, temporaryFolder } = require('./scratch');

const TYPESCRIPTS = { 'typescript-5': '5.9', 'typescript-6': '6.0', 'typescript-7': '7' };
const FIRST_RELEASE = '943f398';
const MODES = { standard: false, legacy: true };

const tarball = pack();
const project = projectWith({
  polymapper: `file:${tarball}`,
  'polymapper-copy': `file:${tarball}`,
  ...Object.fromEntries(Object.entries(TYPESCRIPTS).map(([name, version]) => [name, `npm:typescript@${version}`])),
  ...TOOLS,
  'jsonc-parser': '3', // for 0.1.0
  '@swc/core': '1',
  '@types/node': '20',
  '@nestjs/common': '12',
  '@nestjs/core': '12',
  '@nestjs/mapped-types': '12',
  '@nestjs/platform-express': '12',
  '@nestjs/platform-fastify': '12',
  '@nestjs/swagger': '12',
  'class-validator': '0.15',
  rxjs: '7',
  yaml: '2',
});
const runs = (file, cwd = project) => expectOk(run(cwd, process.execPath, file));

function compile(typescript, files, options, cwd = project) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    types: [],
    rootDir: '.',
    outDir: 'out',
    ...options,
  };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  run(cwd, process.execPath, `node_modules/${typescript}/bin/tsc`);
}

function withTsc(typescript, experimentalDecorators) {
  copyFileSync(join(project, 'round-trip.ts'), join(project, 'round-trip.mts'));
  compile(typescript, ['round-trip.ts', 'round-trip.mts'], { experimentalDecorators });
  runs('out/round-trip.js');
  runs('out/round-trip.mjs');
}

function withEsbuild(experimentalDecorators, minify) {
  const [entry, outfile] = [join(project, 'round-trip.ts'), join(project, 'bundle.js')];
  const tsconfigRaw = { compilerOptions: { experimentalDecorators } };
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: 'node', target: 'node20', minify, tsconfigRaw });
  runs(outfile);
}

function withSwc(legacyDecorator) {
  const swc = createRequire(join(project, 'package.json'))('@swc/core');
  const transform = legacyDecorator ? { legacyDecorator, decoratorMetadata: true } : { decoratorVersion: '2022-03' };
  const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
  writeFileSync(
    join(project, 'swc.js'),
    swc.transformFileSync(join(project, 'round-trip.ts'), { jsc, module: { type: 'commonjs' } }).code,
  );
  runs('swc.js');
}

function withNest(cwd, ...programs) {
  cpSync(join(root, 'test/nestjs/harness'), join(cwd, 'nest'), { recursive: true });
  const files = programs.map((program) => `${program}.mts`);
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true, skipLibCheck: true, types: ['node'] };
  compile('typescript-6', files, options, cwd);
  for (const program of programs) runs(`out/${program}.mjs`, cwd);
}

function projectOnNest10() {
  return projectWith({
    polymapper: `file:${tarball}`,
    'typescript-6': `npm:typescript@${TYPESCRIPTS['typescript-6']}`,
    '@types/node': '20',
    '@nestjs/common': '10',
    '@nestjs/core': '10',
    '@nestjs/mapped-types': '2',
    '@nestjs/platform-express': '10',
    '@nestjs/platform-fastify': '10',
    '@nestjs/swagger': '8',
    'class-validator': '0.14',
    rxjs: '7',
  });
}

function asTheReadmeSays() {
  const folder = temporaryFolder();
  run(folder, 'npm', 'init', '-y');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', tarball, 'typescript', '@types/node');
  run(folder, 'npx', 'tsc', '--init');
  mkdirSync(join(folder, 'src'));
  writeFileSync(join(folder, 'src/main.ts'), readmeBlock('ts'));
  writeFileSync(join(folder, 'tsconfig.json'), readmeBlock('json'));
  run(folder, 'npx', 'tsc');
  const output = run(folder, process.execPath, 'dist/main.js');
  if (output !== readmeBlock('text')) throw new Error(`printed: ${output}`);
}

/** The installed command must make the example's module from its description. */
function generates(folder) {
  const [description, module] = ['parcels.yaml', 'parcels.ts'].map((file) => join(root, 'examples/generated', file));
  run(folder, 'npx', '--no-install', 'polymapper', 'generate', description, '-o', module, '--check');
}

function fromGit() {
  const folder = projectWith({ polymapper: `git+${pathToFileURL(root)}` });
  runs('plain.js', folder);
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', 'yaml');
  generates(folder);
}

/** Builds that commit's source into the project, as another installed copy. */
function besideTheFirstRelease() {
  const [folder, archive] = [temporaryFolder(), 'source.tar'];
  run(root, 'git', 'archive', '--output', join(folder, archive), FIRST_RELEASE, 'src');
  run(folder, 'tar', '-xf', archive);
  const outfile = join(project, 'node_modules/polymapper-first/index.js');
  buildSync({
    entryPoints: [join(folder, 'src/index.ts')],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'cjs',
  });
  runs('first-release.js');
}

runChecks([
  ['publint', () => run(root, 'npx', 'publint', '--strict', tarball)],
  ['attw', () => run(root, 'npx', 'attw', tarball)],
  ['plain JavaScript', () => runs('plain.js')],
  ['two installed copies', () => runs('two-copies.js')],
  ['import beside require', () => runs('import-and-require.mjs')],
  ['classes declared with 0.1.0', besideTheFirstRelease],
  ["the README's steps", asTheReadmeSays],
  ['the command', () => generates(project)],
  ...bundlerChecks(project),
  ...Object.entries(MODES).flatMap(([mode, isLegacy]) => [
    ...Object.entries(TYPESCRIPTS).map(([name, version]) => [
      `TypeScript ${version}, ${mode}, CommonJS and ESM`,
      () => withTsc(name, isLegacy),
    ]),
    [`esbuild, ${mode}`, () => withEsbuild(isLegacy, false)],
    [`esbuild, ${mode}, minified`, () => withEsbuild(isLegacy, true)],
    [`swc, ${mode}`, () => withSwc(isLegacy)],
  ]),
  ['Nest 12 with Swagger', () => withNest(project, 'nest12')],
  ['Nest 12, compared with its own pipe and interceptor', () => withNest(project, 'nest-comparison')],
  ['Nest 12 with MapperModule', () => withNest(project, 'nest-module')],
  [
    'Nest 10, with MapperModule and compared with its own pipe and interceptor',
    () => withNest(projectOnNest10(), 'nest-module', 'nest-comparison'),
  ],
  ['a git URL, with no optional peer, and its command', fromGit],
]);
