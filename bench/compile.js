// Compiles the benchmark. Deepkit needs its transformer, which its install script would otherwise patch into TypeScript.
const { join } = require('node:path');
const { transformer } = require('@deepkit/type-compiler');
const ts = require('typescript');

const config = ts.getParsedCommandLineOfConfigFile(join(__dirname, 'tsconfig.json'), {}, ts.sys);
const program = ts.createProgram(config.fileNames, config.options);
const faults = ts.getPreEmitDiagnostics(program);
const host = { getCanonicalFileName: String, getCurrentDirectory: process.cwd, getNewLine: () => '\n' };
if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, host));
program.emit(undefined, undefined, undefined, undefined, { before: [transformer] });
