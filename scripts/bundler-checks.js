// The package under bundlers and test runners, each with its defaults, and the weight of its bundles.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const { expectOk, readmeBlock, run } = require('./scratch');

const TOOLS = { webpack: '5', 'webpack-cli': '6', vite: '8', vitest: '4', jest: '30', 'jest-environment-jsdom': '30' };
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, target: 'es2022', module: 'esnext' } };
const ANGULAR = {
  mainFields: ['es2020', 'es2015', 'browser', 'module', 'main'],
  conditions: ['es2020', 'es2015', 'module'],
};

function bundlerChecks(project) {
  const write = (file, text) => writeFileSync(join(project, file), text);
  const runs = (file) => expectOk(run(project, process.execPath, file));
  const tool = (...args) => run(project, 'npx', '--no', '--', ...args);
  const frontEnd = readFileSync(join(project, 'front-end.ts'), 'utf8');
  const built = (contents, options) =>
    buildSync({ stdin: { contents, loader: 'ts', resolveDir: project }, write: false, tsconfigRaw, ...options })
      .outputFiles[0].text;
  const bundled = (contents, options) => built(contents, { bundle: true, minify: true, ...options });

  function withEsbuild(options) {
    write('bundle.js', bundled(frontEnd, options));
    runs('bundle.js');
  }

  function withWebpack(format) {
    write(`webpack-${format}.js`, built(frontEnd, { format }));
    tool('webpack', '--mode', 'production', '--entry', `./webpack-${format}.js`, '--output-path', `webpack-${format}`);
    runs(`webpack-${format}/main.js`);
  }

  function withVite() {
    write('tsconfig.json', JSON.stringify(tsconfigRaw));
    write('index.html', '<script type="module" src="./front-end.ts"></script>');
    const output = "{ entryFileNames: 'page.mjs' }";
    write(
      'page.config.mjs',
      `export default { build: { modulePreload: false, rolldownOptions: { output: ${output} } } };`,
    );
    tool('vite', 'build', '--config', 'page.config.mjs');
    runs('dist/page.mjs');
  }

  const TEST = "test('a round trip', () => expect(roundTrip()).toBe('round trip ok'));";

  function withVitest() {
    write('tsconfig.json', JSON.stringify(tsconfigRaw));
    write('vitest.spec.ts', `import { roundTrip } from './front-end';\n${TEST}`);
    tool('vitest', 'run', '--globals', 'vitest.spec.ts');
  }

  function withJsdom() {
    write('compiled.js', built(frontEnd, { format: 'cjs' }));
    write('jsdom.spec.js', `const { roundTrip } = require('./compiled');\n${TEST}`);
    tool('jest', '--env', 'jsdom', 'jsdom.spec.js');
  }

  function weighsAtMost(kilobytes, contents) {
    const weight = gzipSync(bundled(contents, { platform: 'browser' })).length / 1000;
    if (weight > kilobytes) throw new Error(`it weighs ${weight} kB`);
  }

  const decorators = "export { Field, Mapped, Polymorphic, PostConstruct, SubType, Transient, t } from 'polymapper';";
  return [
    ['webpack in production, from import', () => withWebpack('esm')],
    ['webpack in production, from require', () => withWebpack('cjs')],
    ['Vite', withVite],
    ['Vitest', withVitest],
    ['Jest with jsdom', withJsdom],
    ["Cloudflare Workers' conditions", () => withEsbuild({ conditions: ['workerd', 'worker', 'browser'] })],
    ["Angular's resolution", () => withEsbuild(ANGULAR)],
    ['the decorators and t, within 10 kB gzipped', () => weighsAtMost(10, decorators)],
    ["the README's example, within 120 kB gzipped", () => weighsAtMost(120, readmeBlock('ts'))],
  ];
}

module.exports = { TOOLS, bundlerChecks };
