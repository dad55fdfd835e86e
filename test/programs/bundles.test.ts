import { type BuildOptions, buildSync } from 'esbuild';
import { join } from 'node:path';
import { node, root, scratchFolder } from './run';

const folder = scratchFolder();

function runBundled(options: BuildOptions, mapperOptions = '', imports = '') {
  const contents = `
    import { Exclude } from 'class-transformer';
    import { Mapper } from 'polymapper';
    ${imports}
    class User { name = 'ann'; @Exclude() password = 'secret'; }
    try {
      const mapper = new Mapper({ ${mapperOptions} });
      console.log(mapper.toJson([new User(), mapper.fromJson('9007199254740993', BigInt)]));
    } catch (error) {
      console.log(error.name, error.message);
    }`;
  const outfile = join(folder, 'bundle.js');
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  buildSync({
    stdin: { contents, loader: 'ts', resolveDir: root },
    bundle: true,
    minify: true,
    outfile,
    tsconfigRaw,
    ...options,
  });
  const { stdout, stderr } = node([outfile]);
  return (stdout + stderr).trim();
}

const WITHOUT_SECRET = '[{"name":"ann"},"9007199254740993"]';

test.each<[string, BuildOptions]>([
  ['node', { platform: 'node' }],
  ['browsers', { platform: 'browser' }],
  ['node, module first', { platform: 'node', mainFields: ['module', 'main'] }],
  ['browsers, module first', { platform: 'browser', mainFields: ['browser', 'module', 'main'] }],
  ['Cloudflare Workers', { platform: 'browser', conditions: ['workerd', 'worker', 'browser'] }],
  [
    'Angular',
    { mainFields: ['es2020', 'es2015', 'browser', 'module', 'main'], conditions: ['es2020', 'es2015', 'module'] },
  ],
])('an excluded field stays out in a bundle for %s', (_name, options) => {
  expect(runBundled(options)).toBe(WITHOUT_SECRET);
});

test('a bundle that hides the metadata fails with a fix that works', () => {
  const options: BuildOptions = { platform: 'browser', mainFields: ['es2015', 'module', 'main'], conditions: [] };
  expect(runBundled(options)).toMatch(/^ModelError .*classTransformer: defaultMetadataStorage.*esm2015\/storage\.js/);
  const imports = "import { defaultMetadataStorage } from 'class-transformer/esm2015/storage.js';";
  expect(runBundled(options, 'classTransformer: defaultMetadataStorage', imports)).toBe(WITHOUT_SECRET);
});
