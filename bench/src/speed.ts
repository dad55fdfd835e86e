// Times every contender on one workload, and prints the result as JSON. Usage: speed.js WORKLOAD [CONTENDER…]
import assert from 'node:assert/strict';
import type { Contender, Mapping } from './contender';
import { classTransformer } from './contenders/class-transformer';
import { deepkit } from './contenders/deepkit';
import { handWritten } from './contenders/hand-written';
import { polymapper } from './contenders/polymapper';
import { typedJson } from './contenders/typedjson';
import { zod } from './contenders/zod';
import { median, type Speeds } from './results';
import { documentOf, type Workload } from './workloads';

const ROUNDS = Number(process.env.ROUNDS ?? 31);
/** In milliseconds, for each contender and direction. */
const [WARM_UP, ROUND] = [800, 50];

const workload = process.argv[2] as Workload;
const text = documentOf(workload);
const bare: Mapping = { read: (json) => JSON.parse(json), write: (value) => JSON.stringify(value) };
const CONTENDERS: Record<string, Contender> = {
  'bare JSON': { [workload]: () => bare },
  'hand-written': handWritten,
  polymapper: polymapper(true),
  'generateCode: false': polymapper(false),
  Deepkit: deepkit,
  Zod: zod,
  TypedJSON: typedJson,
  'class-transformer': classTransformer,
};

/** The names of the classes in a value, in an order that does not depend on the order of keys. */
function classesIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const parts = Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1));
  return [value.constructor.name.replace(/^Flat/, ''), ...parts.flatMap(([, part]) => classesIn(part))];
}

function check(name: string, mapping: Mapping, expectedClasses: string[]): void {
  const value = mapping.read(text);
  assert.deepEqual(JSON.parse(mapping.write(value as never)), JSON.parse(text), `${name} writes other JSON`);
  if (mapping !== bare) assert.deepEqual(classesIn(value), expectedClasses, `${name} builds other classes`);
}

function heapKeptBy(read: () => unknown): number {
  const settledHeap = (): number => (gc!(), gc!(), process.memoryUsage().heapUsed);
  const before = settledHeap();
  const results = Array.from({ length: Math.ceil(2e7 / text.length) }, read);
  return (settledHeap() - before) / results.length;
}

async function main(): Promise<void> {
  const { Bench } = await import('tinybench');
  const only = process.argv.slice(3);
  const expectedClasses = classesIn(handWritten[workload]!().read(text));
  // One small message is too quick to time alone.
  const repeats = workload === 'one' || workload === 'oneNoDates' ? 1000 : 1;
  const repeated = (action: () => unknown) => () => {
    for (let count = 0; count < repeats; count++) action();
  };
  const entries = Object.entries(CONTENDERS).flatMap(([name, contender]) => {
    const mapping = only.length === 0 || only.includes(name) ? contender[workload]?.() : undefined;
    if (!mapping) return [];
    check(name, mapping, expectedClasses);
    return [{ name, mapping, times: { read: [] as number[], write: [] as number[] } }];
  });

  // The contenders take turns, from a different start in each round. Round 0 only warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const direction of ['read', 'write'] as const) {
      for (const index of entries.keys()) {
        const { mapping, times } = entries[(index + round) % entries.length];
        // A new value each time, so that no contender keeps a lucky place in memory.
        const value = mapping.read(text) as never;
        const action = direction === 'read' ? () => mapping.read(text) : () => Buffer.byteLength(mapping.write(value));
        const bench = new Bench({ time: round === 0 ? WARM_UP : ROUND, iterations: 3, warmup: false, throws: true });
        const [{ result }] = bench.add(direction, repeated(action), { async: false }).runSync();
        assert.ok(result.state === 'completed');
        if (round > 0) times[direction].push(result.latency.mean / repeats);
      }
    }
  }

  const speeds: Speeds = { bytes: text.length, contenders: {} };
  const baseline = entries.find(({ name }) => name === 'hand-written')!.times;
  for (const { name, mapping, times } of entries) {
    // Each round is compared with the baseline of the same round, which cancels the machine's drift.
    const timeOf = (direction: 'read' | 'write'): number =>
      median(baseline[direction]) * median(times[direction].map((time, round) => time / baseline[direction][round]));
    const heap = ['hand-written', 'polymapper'].includes(name) ? heapKeptBy(() => mapping.read(text)) : undefined;
    speeds.contenders[name] = { read: timeOf('read'), write: timeOf('write'), heap };
  }
  console.log(JSON.stringify(speeds));
}

void main();
