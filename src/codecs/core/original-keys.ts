/** For each instance, the undeclared keys that must be written unchanged because the naming would respell them. */
export const verbatimKeys = new WeakMap<object, Set<string>>();

export function carryOverKeys(from: object, to: object): void {
  const keys = verbatimKeys.get(from);
  if (keys) verbatimKeys.set(to, keys);
}
