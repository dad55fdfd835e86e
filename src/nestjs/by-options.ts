import { type Bag, cached, isObject } from '../values';
import type { ValidatorOptions } from './class-validator';

/** Limits the cache, because groups may come from a request and so can have any number of values. */
const MAX_SETS = 64;

/**
 * Caches one value for each set of validator options. Options are compared by content, since a caller may change them.
 */
export class ByOptions<T> {
  private readonly made = new Map<string, T>();
  private last: { options: ValidatorOptions; size: number; thing: T } | undefined;

  /** `make` gets a copy, which later changes to the options do not reach. */
  constructor(private readonly make: (options: ValidatorOptions) => T) {}

  get(options: ValidatorOptions): T {
    if (this.last && isFlatCopy(this.last.options, this.last.size, options as Bag)) return this.last.thing;
    const text = JSON.stringify(options);
    const thing = cached(this.made, text, () => {
      if (this.made.size >= MAX_SETS) this.made.delete(this.made.keys().next().value!);
      return this.make(JSON.parse(text) as ValidatorOptions);
    });
    const isFlat = !Object.values(options).some(isObject);
    this.last = isFlat ? { options: { ...options }, size: Object.keys(options).length, thing } : undefined;
    return thing;
  }
}

function isFlatCopy(copy: object, size: number, options: Bag): boolean {
  let count = 0;
  for (const name in options) {
    if (options[name] !== (copy as Bag)[name] || !(name in copy)) return false;
    count++;
  }
  return count === size;
}
