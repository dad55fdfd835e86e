const { availableParallelism } = require('node:os');

const STANDARD = {};
const LEGACY = { experimentalDecorators: true };

// A file's name says in which projects it runs.
const ANY_MODE = /(?<!\.legacy|\.standard)\.test\.ts$/;
const STANDARD_ONLY = /\.standard\.test\.ts$/;
const LEGACY_ONLY = /\.legacy\.test\.ts$/;
// These folders choose their own modes, so they run once.
const ONCE = ['<rootDir>/test/generator/', '<rootDir>/test/programs/', '<rootDir>/test/properties/'];

function project(displayName, testRegex, compilerOptions, generateCode = true) {
  const tsconfig = {
    target: 'es2022',
    module: 'node16',
    isolatedModules: true,
    esModuleInterop: true,
    ...compilerOptions,
  };
  return {
    displayName,
    roots: ['<rootDir>/src', '<rootDir>/test'],
    testRegex: testRegex.map(({ source }) => source),
    testPathIgnorePatterns: ONCE,
    transform: { '\\.ts$': ['<rootDir>/test/runner/transform.js', tsconfig] },
    testEnvironment: '<rootDir>/test/runner/environment.js',
    moduleNameMapper: { '^polymapper$': '<rootDir>/src', '^polymapper/nestjs$': '<rootDir>/src/nestjs' },
    globals: { SETUP: { legacy: Boolean(compilerOptions.experimentalDecorators), generateCode } },
  };
}

const ASSIGNED_FIELDS = { useDefineForClassFields: false };
const WITH_METADATA = { ...LEGACY, emitDecoratorMetadata: true };

// Most tests run in both decorator modes, on both paths, and with both kinds of class field.
module.exports = {
  projects: [
    { ...project('standard, generated', [ANY_MODE, STANDARD_ONLY], STANDARD), testPathIgnorePatterns: [] },
    project('standard, closures', [ANY_MODE, STANDARD_ONLY], { ...STANDARD, ...ASSIGNED_FIELDS }, false),
    project('legacy, generated', [ANY_MODE], { ...LEGACY, ...ASSIGNED_FIELDS }),
    project('legacy, closures', [ANY_MODE], LEGACY, false),
    project('metadata, generated', [LEGACY_ONLY], WITH_METADATA),
    project('metadata, closures', [LEGACY_ONLY], { ...WITH_METADATA, ...ASSIGNED_FIELDS }, false),
  ],
  globalSetup: '<rootDir>/test/runner/bundle-source.js',
  // Jest leaves one core free, which on two cores means no workers at all.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  collectCoverageFrom: ['src/**/*.ts'],
  testTimeout: 120_000,
};
