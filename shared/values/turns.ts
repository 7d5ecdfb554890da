import { setImmediate as nextTurn } from 'node:timers/promises';

/** A few milliseconds of work. */
const ITEMS_A_TURN = 500;

/** As `map`, but lets the event loop turn in between, so that a small task beside this one is not held up at each step. */
export async function mapInTurns<T, R>(items: readonly T[], work: (item: T) => R): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) if (results.push(work(item)) % ITEMS_A_TURN === 0) await nextTurn();
  return results;
}
