// A `toJSON` may itself call a mapper on its own object. That inner call must go by the object's properties.
import type { Bag } from '../../values';

const running = new Set<unknown>();

export function usesToJson(value: Bag): boolean {
  return typeof value.toJSON === 'function' && !running.has(value);
}

export function callToJson(value: Bag): unknown {
  running.add(value);
  try {
    return (value.toJSON as () => unknown)();
  } finally {
    running.delete(value);
  }
}
