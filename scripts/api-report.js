// Compares the exports with the reports in docs/api-report. With --update, it rewrites them.
const { mkdirSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');

const root = resolve(__dirname, '..');
const reportFolder = join(root, 'docs/api-report');
mkdirSync(reportFolder, { recursive: true });

for (const [reportFileName, entry] of [
  ['polymapper', 'index'],
  ['nestjs', 'nestjs/index'],
]) {
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: join(root, `dist/${entry}.d.ts`),
    compiler: { tsconfigFilePath: join(root, 'tsconfig.json') },
    newlineKind: 'lf',
    apiReport: {
      enabled: true,
      reportFileName,
      reportFolder,
      reportTempFolder: join(root, 'build'),
      includeForgottenExports: entry === 'index',
    },
    messages: {
      extractorMessageReporting: { default: { logLevel: 'none' } },
      compilerMessageReporting: { default: { logLevel: 'error' } },
    },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: join(root, 'package.json') });
  if (
    !Extractor.invoke(config, { localBuild: process.argv.includes('--update'), printApiReportDiff: true }).succeeded
  ) {
    console.error('The exports have changed. If no program can break by it, run: npm run api -- --update');
    process.exitCode = 1;
  }
}
