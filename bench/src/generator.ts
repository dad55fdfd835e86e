// Times `polymapper generate` on a description and on ten renamed copies of it, then the module's import and first read.
// Usage: generator.js DESCRIPTION.json EXAMPLES.jsonl. It prints milliseconds as JSON.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as ts from 'typescript';
import { range } from './contender';
import { type GeneratorRun, median } from './results';

const [description, examples] = process.argv.slice(2);
const root = join(__dirname, '../..');
// Within the package, so that the module can import it by its name.
const folder = join(root, 'build/bench');
mkdirSync(folder, { recursive: true });

function timeToGenerate(file: string, output: string): number {
  const times = range(3).map(() => {
    const start = performance.now();
    execFileSync(process.execPath, [join(root, 'dist/cli.js'), 'generate', file, '-o', output], { stdio: 'ignore' });
    return performance.now() - start;
  });
  return median(times);
}

const document = JSON.parse(readFileSync(description, 'utf8'));
const text = JSON.stringify(document.components.schemas);
const copies = range(10).flatMap((copy) => {
  const schemas = JSON.parse(text.replaceAll('#/components/schemas/', `#/components/schemas/V${copy}`));
  return Object.entries(schemas).map(([name, schema]) => [`V${copy}${name}`, schema]);
});
const larger = join(folder, 'larger.json');
writeFileSync(larger, JSON.stringify({ ...document, components: { schemas: Object.fromEntries(copies) } }));

const [source, compiled] = [join(folder, 'api.ts'), join(folder, 'api.js')];
const [once, tenfold] = [timeToGenerate(description, source), timeToGenerate(larger, join(folder, 'larger.ts'))];
const compilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  experimentalDecorators: true,
};
writeFileSync(compiled, ts.transpileModule(readFileSync(source, 'utf8'), { compilerOptions }).outputText);

// The longest example, in a new process each time.
const [longest] = readFileSync(examples, 'utf8')
  .split('\n')
  .sort((a, b) => b.length - a.length);
const program = `
  const { Mapper } = require(${JSON.stringify(root)});
  const { schema, value } = JSON.parse(process.argv[1]);
  const start = performance.now();
  const { schemas } = require(${JSON.stringify(compiled)});
  const imported = performance.now();
  new Mapper().fromPlain(value, schemas[schema]);
  console.log(JSON.stringify([imported - start, performance.now() - imported]));`;
const runs = range(5).map(
  () => JSON.parse(execFileSync(process.execPath, ['-e', program, longest], { encoding: 'utf8' })) as number[],
);

const run: GeneratorRun = {
  schemas: copies.length / 10,
  once,
  tenfold,
  importing: median(runs.map(([time]) => time)),
  firstRead: median(runs.map(([, time]) => time)),
};
console.log(JSON.stringify(run));
