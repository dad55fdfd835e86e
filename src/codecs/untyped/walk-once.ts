// Nested adapters pass the same JSON to each other. Walking all of it at each level would take quadratic time.
import { isObject } from '../../values';
import type { Call } from '../core/call';

/** The top of an adapter's JSON is always checked and copied anew, since that is what adapters change. */
const FRESH_LEVELS = 8;

class Walked extends WeakSet<object> {}

/** The `rememberFrom` for JSON that goes to, or comes from, an adapter at the call's current place. */
export function rememberingDepth(call: Call): number {
  return call.depth + FRESH_LEVELS;
}

/** Deep inside an adapter's JSON, what an earlier walk of this call has made stays as it is. */
export function walkOnce(value: object, call: Call, walk: (value: unknown, call: Call) => unknown): unknown {
  if (call.depth < call.rememberFrom) return walk(value, call);
  const walked = call.store(Walked);
  if (walked.has(value)) return value;
  const result = walk(value, call);
  if (isObject(result)) walked.add(result);
  return result;
}
