// Nested adapters pass the same JSON to each other. Walking all of it at each level would take quadratic time.
import { isObject } from '../../values';
import type { Call } from '../core/call';

/** The top of an adapter's JSON is always checked and copied anew, since that is what adapters change. */
const FRESH_LEVELS = 8;

class Walked extends WeakSet<object> {
  /** From this depth on, plain JSON is walked only once. */
  from = Infinity;
}

/**
 * Starts to remember the deep parts of JSON that goes to, or comes from, an adapter at the call's current place.
 * It gives the function that stops this again.
 */
export function startRemembering(call: Call): () => void {
  const walked = call.store(Walked);
  const { from } = walked;
  walked.from = call.depth + FRESH_LEVELS;
  return () => void (walked.from = from);
}

export function isRemembering(call: Call): boolean {
  return call.store(Walked).from !== Infinity;
}

/**
 * Runs `walk`, unless the value lies deep inside an adapter's JSON and is the result of an earlier walk in this call.
 */
export function walkOnce(value: object, call: Call, walk: (value: unknown, call: Call) => unknown): unknown {
  const walked = call.peek(Walked);
  if (!walked || call.depth < walked.from) return walk(value, call);
  if (walked.has(value)) return value;
  const result = walk(value, call);
  if (isObject(result)) walked.add(result);
  return result;
}
