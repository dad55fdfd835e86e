const STANDARD = {};
const LEGACY = { experimentalDecorators: true };

function project(displayName, folders, compilerOptions, generateCode = true) {
  const tsconfig = {
    target: 'es2022',
    module: 'node16',
    isolatedModules: true,
    esModuleInterop: true,
    ...compilerOptions,
  };
  return {
    displayName,
    testMatch: folders.map((folder) => `<rootDir>/test/${folder}/*.test.ts`),
    transform: { '\\.ts$': ['ts-jest', { tsconfig }] },
    moduleNameMapper: { '^polymapper$': '<rootDir>/src', '^polymapper/nestjs$': '<rootDir>/src/nestjs' },
    modulePathIgnorePatterns: ['<rootDir>/bench', '<rootDir>/build', '<rootDir>/dist'],
    globals: { SETUP: { legacy: Boolean(compilerOptions.experimentalDecorators), generateCode } },
  };
}

const ASSIGNED_FIELDS = { useDefineForClassFields: false };
const WITH_METADATA = { ...LEGACY, emitDecoratorMetadata: true };

// The behaviour tests run in both decorator modes, on both paths, and with both kinds of class field.
module.exports = {
  projects: [
    project('standard, generated', ['behaviour', 'standard', 'properties', 'programs'], STANDARD),
    project('standard, closures', ['behaviour', 'standard'], { ...STANDARD, ...ASSIGNED_FIELDS }, false),
    project('legacy, generated', ['behaviour'], { ...LEGACY, ...ASSIGNED_FIELDS }),
    project('legacy, closures', ['behaviour'], LEGACY, false),
    project('metadata, generated', ['legacy'], WITH_METADATA),
    project('metadata, closures', ['legacy'], { ...WITH_METADATA, ...ASSIGNED_FIELDS }, false),
  ],
  collectCoverageFrom: ['src/**/*.ts'],
  testTimeout: 120_000,
};
