// Builds dist: the declarations by tsc, a few CommonJS files that load quickly, and modules that bundlers can shake.
const { execFileSync } = require('node:child_process');
const { existsSync, readdirSync, rmSync } = require('node:fs');
const { basename, dirname, isAbsolute, join, resolve } = require('node:path');
const esbuild = require('esbuild');
const { rollup } = require('rollup');

const root = resolve(__dirname, '..');
const [src, dist] = [join(root, 'src'), join(root, 'dist')];
const peers = join(src, 'peers');
const input = { index: join(src, 'index.ts'), 'nestjs/index': join(src, 'nestjs/index.ts') };

/** Fields are assigned in the constructor, which the engine can inline. A class's own initializer costs each call a tenth more. */
const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };

/** Among modules, a file of src/peers stays CommonJS, unless it has a twin named `.module.ts`. */
const typescript = (keepsPeersOut) => ({
  name: 'typescript',
  resolveId(name, importer) {
    if (!importer || isAbsolute(name)) return null;
    if (!name.startsWith('.')) return false;
    const file = resolve(dirname(importer), name);
    if (keepsPeersOut && dirname(file) === peers) {
      return [`${file}.module.ts`].find(existsSync) ?? { id: `${file}.cjs`, external: 'relative' };
    }
    return [`${file}.ts`, join(file, 'index.ts')].find(existsSync);
  },
  transform: (code, sourcefile) =>
    esbuild.transform(code, {
      loader: 'ts',
      target: 'es2022',
      tsconfigRaw,
      sourcemap: true,
      sourcefile: basename(sourcefile),
    }),
});

/** The shared file is minified, so that Node parses less. Functions and classes keep their names, and short lines keep an uncaught error readable. */
const minified = {
  name: 'minified',
  renderChunk: (code, { isEntry }) =>
    isEntry ? null : esbuild.transform(code, { minify: true, target: 'es2022', lineLimit: 120, sourcemap: true }),
};

async function write(keepsPeersOut, output) {
  const bundle = await rollup({ input, plugins: [typescript(keepsPeersOut)], treeshake: false });
  await bundle.write({
    sourcemap: true,
    sourcemapExcludeSources: true,
    hoistTransitiveImports: false,
    generatedCode: 'es2015',
    ...output,
  });
}

async function main() {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-b'], { cwd: root, stdio: 'inherit' });
  const modules = join(dist, 'modules');
  rmSync(modules, { recursive: true, force: true });
  await write(false, { dir: dist, format: 'cjs', esModule: true, chunkFileNames: 'core.js', plugins: [minified] });
  await write(true, {
    dir: modules,
    format: 'es',
    preserveModules: true,
    preserveModulesRoot: src,
    entryFileNames: '[name].mjs',
  });
  // The command is a file of its own, so that the library loads none of it.
  await esbuild.build({
    entryPoints: [join(src, 'generator/cli.ts')],
    outfile: join(dist, 'cli.js'),
    banner: { js: '#!/usr/bin/env node' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
  });
  await esbuild.build({
    entryPoints: readdirSync(peers)
      .filter((file) => !file.endsWith('.module.ts'))
      .map((file) => join(peers, file)),
    outdir: join(modules, 'peers'),
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
