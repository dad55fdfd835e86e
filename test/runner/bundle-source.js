// Each test file gets a sandbox of its own, and would load all of src into it file by file. One bundle loads faster.
const { mkdirSync, readdirSync, renameSync, writeFileSync } = require('node:fs');
const { dirname, join, resolve } = require('node:path');
const esbuild = require('esbuild');

const root = resolve(__dirname, '../..');
const src = join(root, 'src');
const outfile = join(root, 'build/test/src.js');

/** Runs before each run. The bundle exports a loader for each file of src, by its path; see transform.js. */
module.exports = async ({ collectCoverage }) => {
  // Coverage is counted file by file.
  process.env.SOURCE_BUNDLE = collectCoverage ? '' : outfile;
  if (collectCoverage) return;

  const loaders = readdirSync(src, { recursive: true })
    .filter((file) => /(?<!\.d)\.ts$/.test(file))
    .map((file) => JSON.stringify(join(src, file)))
    .map((path) => `exports[${path}] = () => require(${path});`);
  const { outputFiles } = await esbuild.build({
    stdin: { contents: loaders.join('\n'), resolveDir: src },
    bundle: true,
    external: ['#*'],
    packages: 'external',
    platform: 'node',
    target: 'es2022',
    // As the package is built.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    keepNames: true,
    sourcemap: true,
    sourcesContent: false,
    outfile,
    write: false,
  });

  // Another run may be reading these files, so it must never see half of one.
  mkdirSync(dirname(outfile), { recursive: true });
  for (const { path, contents } of outputFiles) {
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
};
