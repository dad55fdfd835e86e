// Installs the packed tarball and the last commit's git URL, and runs a round trip through each toolchain.
const { copyFileSync, cpSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { buildSync } = require('esbuild');
const { runChecks } = require('./run-checks');
const { expectOk, pack, projectWith, root, run } = require('./scratch');

const TYPESCRIPTS = { 'typescript-5': '5.9', 'typescript-6': '6.0', 'typescript-7': '7' };
const MODES = { standard: false, legacy: true };

const tarball = pack();
const project = projectWith({
  polymapper: `file:${tarball}`,
  'polymapper-copy': `file:${tarball}`,
  ...Object.fromEntries(Object.entries(TYPESCRIPTS).map(([name, version]) => [name, `npm:typescript@${version}`])),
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
});
const runs = (file, cwd = project) => expectOk(run(cwd, process.execPath, file));

function compile(typescript, files, options) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    types: [],
    rootDir: '.',
    outDir: 'out',
    ...options,
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  run(project, process.execPath, `node_modules/${typescript}/bin/tsc`);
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

function withNest12(program) {
  cpSync(join(root, 'test/nest'), join(project, 'nest'), { recursive: true });
  compile('typescript-6', [`${program}.mts`], {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    types: ['node'],
  });
  runs(`out/${program}.mjs`);
}

runChecks([
  ['publint', () => run(root, 'npx', 'publint', '--strict', tarball)],
  ['attw', () => run(root, 'npx', 'attw', tarball)],
  ['plain JavaScript', () => runs('plain.js')],
  ['two installed copies', () => runs('two-copies.js')],
  ...Object.entries(MODES).flatMap(([mode, isLegacy]) => [
    ...Object.entries(TYPESCRIPTS).map(([name, version]) => [
      `TypeScript ${version}, ${mode}, CommonJS and ESM`,
      () => withTsc(name, isLegacy),
    ]),
    [`esbuild, ${mode}`, () => withEsbuild(isLegacy, false)],
    [`esbuild, ${mode}, minified`, () => withEsbuild(isLegacy, true)],
    [`swc, ${mode}`, () => withSwc(isLegacy)],
  ]),
  ['Nest 12 with Swagger', () => withNest12('nest12')],
  ['Nest 12, compared with its own pipe and interceptor', () => withNest12('nest12-comparison')],
  [
    'a git URL, with no optional peer',
    () => runs('plain.js', projectWith({ polymapper: `git+${pathToFileURL(root)}` })),
  ],
]);
