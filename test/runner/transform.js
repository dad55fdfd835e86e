// Compiles each file with TypeScript itself, under its project's options. `npm run test:types` checks the types.
const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { resolve, sep } = require('node:path');
const { version } = require('typescript/package.json');

const src = resolve(__dirname, '../../src') + sep;
const ownCode = readFileSync(__filename, 'utf8');

/** The bundle that holds this file, if bundle-source.js made one. */
const bundleOf = (path) => path.startsWith(src) && process.env.SOURCE_BUNDLE;

exports.getCacheKey = (source, path, { instrument, transformerConfig }) =>
  createHash('sha256')
    .update(JSON.stringify([ownCode, version, transformerConfig, instrument, path, bundleOf(path) || source]))
    .digest('hex');

exports.process = (source, path, { transformerConfig }) => {
  const bundle = bundleOf(path);
  if (bundle) return { code: `module.exports = require(${JSON.stringify(bundle)})[__filename]();` };

  // Loaded late, since that takes most of a second and a run from the cache does without.
  const ts = require('typescript');
  const { outputText, diagnostics } = ts.transpileModule(source, {
    fileName: path,
    compilerOptions: { ...transformerConfig, inlineSourceMap: true, inlineSources: true },
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) throw new SyntaxError(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return { code: outputText };
};
