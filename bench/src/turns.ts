import { median } from './results';

const ROUNDS = Number(process.env.ROUNDS ?? 31);
/** In milliseconds, for each action. */
const [WARM_UP, ROUND] = [300, 20];

/** Milliseconds for one run of the action, as a mean over at least `duration` milliseconds. */
function timeOf(action: () => unknown, duration: number): number {
  const start = performance.now();
  let runs = 0;
  do {
    action();
    runs++;
  } while (performance.now() - start < duration);
  return (performance.now() - start) / runs;
}

/**
 * Each action's time as a multiple of the first's. The actions take turns, from a different start in each round, and
 * each is compared with the first action of the same round, which cancels the machine's drift.
 */
export function ratiosInTurns(actions: Record<string, () => unknown>): Record<string, number> {
  const entries = Object.entries(actions).map(([name, action]) => ({ name, action, times: [] as number[] }));
  for (const { action } of entries) timeOf(action, WARM_UP);
  for (let round = 0; round < ROUNDS; round++) {
    for (const index of entries.keys()) {
      const { action, times } = entries[(index + round) % entries.length];
      times.push(timeOf(action, ROUND));
    }
  }
  const baseline = entries[0].times;
  return Object.fromEntries(
    entries.map(({ name, times }) => [name, median(times.map((time, round) => time / baseline[round]))]),
  );
}
