const { readdirSync } = require('node:fs');
const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const importX = require('eslint-plugin-import-x');
const ts = require('typescript-eslint');

// The folders of src/codecs, each of which may import those after it.
const CODECS = [
  ...['patch', 'views', 'classes', 'compile', 'objects', 'tags', 'unions', 'adapters', 'identity', 'fields'],
  ...['untyped', 'collections', 'foreign', 'scalars', 'core'],
];
const unranked = readdirSync(`${__dirname}/src/codecs`).find((name) => !name.endsWith('.ts') && !CODECS.includes(name));
if (unranked) throw new Error(`give src/codecs/${unranked} its place in CODECS, in eslint.config.js`);

// Imports, those of types too, point down this list and never up. docs/architecture.md says what each layer does.
const LAYERS = [
  ['generator'],
  ['index.ts', 'nestjs'],
  ['mapper.ts'],
  ['options.ts'],
  ['class-transformer/hosted'],
  ['class-transformer/*.ts'],
  ['schema'],
  ['text'],
  ['codecs/*.ts'],
  ...CODECS.map((folder) => [`codecs/${folder}`]),
  ['scanner'],
  ['model'],
  ['declare'],
  ['errors.ts'],
  ['wording.ts'],
  ['values.ts', 'peers'],
].map((layer) => layer.map((place) => `${__dirname}/src/${place.endsWith('.ts') ? place : `${place}/**`}`));
const zones = LAYERS.flatMap((target, index) =>
  LAYERS.slice(0, index).flatMap((above) => above.map((from) => ({ target, from }))),
);

module.exports = defineConfig(
  { ignores: ['**/dist', '**/build', 'coverage'] },
  js.configs.recommended,
  { files: ['**/*.js', '**/*.mjs'], languageOptions: { globals: globals.node } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['**/*.ts', '**/*.mts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [importX.flatConfigs.typescript],
    settings: { 'import-x/resolver-next': [importX.createNodeResolver({ extensions: ['.ts', '.js'] })] },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'Buffer', 'process', '__dirname'],
      'no-new-func': 'error',
      curly: ['error', 'multi-line'],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', { max: 300, skipComments: true }],
    },
  },
  // The command runs only on Node.
  { files: ['src/generator/**/*.ts'], rules: { 'import-x/no-nodejs-modules': 'off', 'no-restricted-globals': 'off' } },
  { files: ['src/peers/*.ts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['test/**/*.ts', 'bench/**/*.ts'],
    rules: {
      // A subclass is used by being declared, and bad input is made by casting.
      '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^[A-Z_]', argsIgnorePattern: '^_' }],
      '@typescript-eslint/no-explicit-any': 'off',
    },
  },
);
