// Compiles the benchmark. Deepkit and typia need their transformers, which their own set-up would patch into TypeScript.
const { join } = require('node:path');
const { transformer } = require('@deepkit/type-compiler');
const ts = require('typescript');
const { default: typiaTransformer } = require('typia/lib/transform');

const config = ts.getParsedCommandLineOfConfigFile(join(__dirname, 'tsconfig.json'), {}, ts.sys);
const program = ts.createProgram(config.fileNames, config.options);
const faults = [...ts.getPreEmitDiagnostics(program)];
const typia = typiaTransformer(program, {}, { addDiagnostic: (fault) => faults.push(fault) });
const host = { getCanonicalFileName: String, getCurrentDirectory: process.cwd, getNewLine: () => '\n' };
program.emit(undefined, undefined, undefined, undefined, { before: [typia, transformer] });
if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, host));
