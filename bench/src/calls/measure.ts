// Times each call for one size and one policy, and prints the ratios as JSON. Usage: measure.js one|list ignore|default
import assert from 'node:assert/strict';
import { ratiosInTurns } from '../turns';
import { type Calls, type Size, textOf } from './events';
import { handWritten } from './hand-written';
import { type Policy, polymapper } from './polymapper';
import { sury } from './sury';
import { typia } from './typia';
import { zod } from './zod';

/** For each call, each contender's time as a multiple of the baseline's. */
export type CallRatios = Record<keyof Calls, Record<string, number>>;

const [size, policy] = process.argv.slice(2) as [Size, Policy];
/** The calls between two readings of the clock, which itself takes about as long as a small call. */
const BATCH = size === 'one' ? 1000 : 1;
const text = textOf(size);
const plain: unknown = JSON.parse(text);

const { typed, untyped } = polymapper(size, policy);
const byHand = handWritten(size);
const bare: Calls = {
  fromPlain: (value) => value,
  toPlain: (value) => value,
  fromJson: JSON.parse,
  toJson: JSON.stringify,
};
// The peers drop undeclared properties, so they run beside the policy that does the same.
const peers: Record<string, Calls> =
  policy === 'ignore' ? { typia: typia(size), Sury: sury(size), 'Zod, compiled': zod(size) } : {};
const readers = { 'hand-written': byHand, typed, ...peers };
const writers = { ...readers, untyped };

function check(name: string, calls: Calls): void {
  const expected = name in peers ? plain : byHand.fromPlain(plain);
  const value = calls.fromPlain(plain);
  assert.deepEqual(value, expected, `${name} reads a plain value`);
  assert.deepEqual(calls.fromJson(text), expected, `${name} reads text`);
  assert.deepEqual(calls.toPlain(value), plain, `${name} writes a plain value`);
  assert.deepEqual(JSON.parse(calls.toJson(value)), plain, `${name} writes text`);
  assert.ok(value !== plain && calls.toPlain(value) !== value, `${name} copies`);

  const wrong = text.replace('"quantity":2', '"quantity":"two"');
  assert.throws(() => calls.fromPlain(JSON.parse(wrong)), `${name} checks a plain value`);
  assert.throws(() => calls.fromJson(wrong), `${name} checks text`);
}

/**
 * A timing loop for one contender's call. The comment makes each loop's source text unique, so that the engine shares
 * no type feedback between loops. The results go into an array that outlives the loop, so they must really be built.
 */
function loopOf(name: string, call: keyof Calls, calls: Calls): () => unknown {
  const input = call === 'fromJson' ? text : call === 'fromPlain' ? plain : calls.fromPlain(plain);
  // A string that was built by concatenation is not flat until something reads it, as sending it would.
  const result = call === 'toJson' ? 'byteLength(run(inputs[index & 7]))' : 'run(inputs[index & 7])';
  const source = `// ${name}, ${call}
    return () => { for (let index = 0; index < ${BATCH}; index++) results[index & 7] = ${result}; };`;
  const create = new Function('run', 'inputs', 'results', 'byteLength', source);
  return create(calls[call], Array(8).fill(input), Array(8).fill(null), Buffer.byteLength);
}

/** The first contender is the baseline. */
function ratiosOf(call: keyof Calls, contenders: Record<string, Calls>): Record<string, number> {
  return ratiosInTurns(
    Object.fromEntries(Object.entries(contenders).map(([name, calls]) => [name, loopOf(name, call, calls)])),
  );
}

for (const [name, calls] of Object.entries(writers)) check(name, calls);
const ratios: CallRatios = {
  fromPlain: ratiosOf('fromPlain', readers),
  toPlain: ratiosOf('toPlain', writers),
  fromJson: ratiosOf('fromJson', { bare, ...readers }),
  toJson: ratiosOf('toJson', { bare, ...writers }),
};
console.log(JSON.stringify(ratios));
