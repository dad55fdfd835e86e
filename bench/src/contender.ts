import type { Workload } from './workloads';

export interface Mapping {
  read(text: string): unknown;
  write(value: never): string;
}

/** A contender builds only the model that is asked for, and may lack a workload. */
export type Contender = Partial<Record<Workload, () => Mapping>>;

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/**
 * Subclasses of `base`, each from its own source text as a user's would be.
 * Classes made by one function share the engine's feedback, which slows every contender unevenly.
 */
export function subclassesOf<T>(base: T, count: number): T[] {
  return range(count).map((kind) => new Function('Base', `return class Kind${kind} extends Base {}`)(base));
}
