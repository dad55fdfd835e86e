/** For each instance, the copied keys that its naming would not write back as they came. */
export const keptAsTheyCame = new WeakMap<object, Set<string>>();

export function carryOverKeys(from: object, to: object): void {
  const keys = keptAsTheyCame.get(from);
  if (keys) keptAsTheyCame.set(to, keys);
}
