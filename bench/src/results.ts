export interface Speeds {
  bytes: number;
  /** Milliseconds for one call, and the bytes of heap that one result keeps. */
  contenders: Record<string, { read: number; write: number; heap?: number }>;
}

export function median(values: number[]): number {
  return [...values].sort((first, second) => first - second)[Math.floor(values.length / 2)];
}

export interface StartUp {
  firstRead: number;
  firstWrite: number;
}

export interface StreamRun {
  count: number;
  time: number;
  peakMemory: number;
}

/** Times are in milliseconds. */
export interface GeneratorRun {
  schemas: number;
  once: number;
  tenfold: number;
  importing: number;
  firstRead: number;
}
