// Runs each measurement in a process of its own, prints the tables of docs/performance.md, and draws its chart.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CallRatios } from './calls/measure';
import { chartOf } from './chart';
import { type GeneratorRun, median, type Speeds, type StartUp, type StreamRun } from './results';
import { messages, TITLES, type Workload } from './workloads';

const COMPARED: Workload[] = ['list', 'tree', 'geojson', 'one', 'undeclared'];
const OURS_ALONE: Workload[] = ['list10', 'wide', 'listNoDates', 'oneNoDates', 'indented', 'reordered'];
const STREAM_BYTES = 1e9;

function measure<T>(script: string, ...args: string[]): T {
  return measureWith<T>([], script, ...args);
}

function measureWith<T>(flags: string[], script: string, ...args: string[]): T {
  console.error(`measuring ${script} ${args[0] ?? ''}`);
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', ...flags, join(__dirname, `${script}.js`), ...args], {
      encoding: 'utf8',
    }),
  );
}

function printTable(head: string[], rows: string[][]): void {
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

function ratiosOf({ contenders }: Speeds, name: string, against = 'hand-written'): string {
  const [own, baseline] = [contenders[name], contenders[against]];
  return own
    ? `${(own.read / baseline.read).toFixed(2)} / ${(own.write / baseline.write).toFixed(2)}`
    : 'did not finish';
}

function speed(): void {
  const results = new Map(COMPARED.map((workload) => [workload, measure<Speeds>('speed', workload)]));
  const names = Object.keys(results.get('list')!.contenders);
  printTable(
    ['read / write', ...COMPARED.map((workload) => TITLES[workload])],
    names.map((name) => [name, ...[...results.values()].map((speeds) => ratiosOf(speeds, name))]),
  );
  if (!process.env.GEOJSON) {
    writeFileSync(
      join(__dirname, '../../docs/performance.svg'),
      chartOf([...results].map(([workload, speeds]) => [TITLES[workload], speeds])),
    );
  }

  for (const workload of OURS_ALONE) {
    results.set(workload, measure<Speeds>('speed', workload, 'bare JSON', 'hand-written', 'polymapper'));
  }
  const heapOf = ({ contenders }: Speeds): string =>
    (contenders.polymapper.heap! / contenders['hand-written'].heap!).toFixed(2);
  printTable(
    ['workload', 'bytes', 'to hand-written', 'to bare JSON', 'heap kept'],
    [...results].map(([workload, speeds]) => [
      TITLES[workload],
      speeds.bytes.toLocaleString('en'),
      ratiosOf(speeds, 'polymapper'),
      ratiosOf(speeds, 'polymapper', 'bare JSON'),
      heapOf(speeds),
    ]),
  );
}

function calls(): void {
  const others = ['hand-written', 'typia', 'Sury', 'Zod, compiled'];
  const rows: [string, keyof CallRatios, string][] = [
    ['`fromPlain`, × hand-written', 'fromPlain', 'typed'],
    ['`toPlain` with a type, × hand-written', 'toPlain', 'typed'],
    ['`toPlain` without a type, × hand-written', 'toPlain', 'untyped'],
    ['`fromJson`, × `JSON.parse`', 'fromJson', 'typed'],
    ['`toJson` with a type, × `JSON.stringify`', 'toJson', 'typed'],
    ['`toJson` without a type, × `JSON.stringify`', 'toJson', 'untyped'],
  ];
  for (const [size, title] of Object.entries({ one: 'one order event', list: 'a list of 6,000' })) {
    // V8's pretenuring can halve any contender's speed on a list by chance.
    const [ignoring, byDefault] = ['ignore', 'default'].map((policy) =>
      measureWith<CallRatios>(['--no-allocation-site-pretenuring'], 'calls/measure', size, policy),
    );
    printTable(
      [title, "polymapper, `undeclared: 'ignore'`", 'polymapper, default', ...others],
      rows.map(([label, call, ours]) => {
        const ratios = [ignoring[call][ours], byDefault[call][ours], ...others.map((name) => ignoring[call][name])];
        return [label, ...ratios.map((ratio) => ratio.toFixed(2))];
      }),
    );
  }
}

function deduction(): void {
  const { fromJson, fromPlain } = measure<Record<string, number>>('deduction');
  printTable(
    ['200 subclasses', '`fromJson`', '`fromPlain`'],
    [['by a literal, as a multiple of a tag', fromJson.toFixed(2), fromPlain.toFixed(2)]],
  );
}

function generator(): void {
  const folder = process.env.OPENAPI;
  if (!folder)
    return console.error('skipped the generator: set OPENAPI to a folder with openapi.json and examples.jsonl');
  const { schemas, once, tenfold, importing, firstRead } = measure<GeneratorRun>(
    'generator',
    join(folder, 'openapi.json'),
    join(folder, 'examples.jsonl'),
  );
  printTable(
    ['schemas', 'generating', 'ten times as many, as a multiple', "the module's import", 'its first read'],
    [
      [
        String(schemas),
        `${once.toFixed(0)} ms`,
        (tenfold / once).toFixed(1),
        `${importing.toFixed(0)} ms`,
        `${firstRead.toFixed(0)} ms`,
      ],
    ],
  );
}

function startUp(): void {
  const runs = Array.from({ length: 9 }, () => measure<StartUp>('start-up'));
  const cell = (key: keyof StartUp): string => `${median(runs.map((run) => run[key])).toFixed(0)} ms`;
  const imports = runs.map(
    () => measure<number>('import', 'polymapper') / measure<number>('import', 'class-transformer'),
  );
  printTable(
    ["import, as a multiple of class-transformer's", 'first read of 100 classes', 'first write'],
    [[median(imports).toFixed(2), cell('firstRead'), cell('firstWrite')]],
  );
}

function requests(): void {
  const { reading, writing } = measure<Record<string, Record<string, number>>>('requests');
  const cell = (ratio: number): string =>
    ratio < 0.5 ? `${ratio.toFixed(3)} (${(1 / ratio).toFixed(1)} × faster)` : ratio.toFixed(2);
  printTable(
    ['time', 'one order in', 'a page of 100 out'],
    Object.keys(reading).map((name) => [name, cell(reading[name]), cell(writing[name])]),
  );
  const [nest, ours] = ['nest', 'drop-in'].map((way) => measure<number>('loopback', way));
  printTable(
    ["requests per second, Nest's", 'drop-ins', 'ratio'],
    [[nest.toFixed(0), ours.toFixed(0), (ours / nest).toFixed(2)]],
  );
}

function streams(): void {
  const folder = mkdtempSync(join(tmpdir(), 'polymapper-bench-'));
  const file = join(folder, 'messages');
  const items = messages(5000).map((message) => JSON.stringify(message));
  const blocks = Math.ceil(STREAM_BYTES / items.join('\n').length);
  const fill = (opening: string, separator: string, closing: string): void => {
    const block = items.join(separator);
    writeFileSync(file, opening);
    for (let index = 1; index <= blocks; index++) appendFileSync(file, block + (index < blocks ? separator : closing));
  };
  const runOf = (way: string): StreamRun => {
    const run = measure<StreamRun>('stream', way, file);
    assert.equal(run.count, blocks * items.length);
    return run;
  };
  try {
    fill('', '\n', '\n');
    const turns = Array.from({ length: 3 }, () => [runOf('readline'), runOf('lines')]);
    fill('[', ',', ']');
    const runs: [string, StreamRun[]][] = [
      ['`readline` and `fromJson`', turns.map(([run]) => run)],
      ['`readStream`, JSON Lines', turns.map(([, run]) => run)],
      ['`readStream`, one array', [runOf('array')]],
    ];
    const timeOf = (own: StreamRun[]): number => median(own.map(({ time }) => time));
    const peakOf = (own: StreamRun[]): string =>
      `${(Math.max(...own.map(({ peakMemory }) => peakMemory)) / 1e6).toFixed(0)} MB`;
    printTable(
      ['1 GB of messages', 'time', 'peak resident memory'],
      runs.map(([name, own]) => [name, (timeOf(own) / timeOf(runs[0][1])).toFixed(2), peakOf(own)]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PARTS: Record<string, () => void> = {
  requests,
  speed,
  calls,
  deduction,
  generator,
  'start-up': startUp,
  streams,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const part of chosen) assert.ok(Object.hasOwn(PARTS, part), `the parts are ${Object.keys(PARTS).join(', ')}`);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const part of chosen) PARTS[part]();
