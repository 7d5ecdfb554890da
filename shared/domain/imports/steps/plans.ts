import type { Blobs } from '../../../platform/storage/blobs.ts';
import { readPacked } from '../../../platform/storage/packed.ts';
import { type ChunkSet, firstOpenChunk, type Import, passOf } from '../import.ts';
import type { Decision } from '../rules/rule.ts';
import { workFiles } from '../work-files.ts';

/**
 * A chunk's recorded plans. In each pass, round 0 plans every row that has not taken effect. Each further round plans
 * again the rows whose write met someone else's change. So a round also records that the other writes of the round
 * before have been made, and only those of the very last round are in doubt.
 */

export const isWrite = ({ outcome }: Decision) => outcome === 'created' || outcome === 'updated';

/**
 * Whether all chunks are planned before any is applied, so that no outcome depends on the order of the chunks. After
 * a pause any two rows can have come to mean one record.
 */
export function plansAhead(job: Import): boolean {
  const { entangled = false, chunks, intoEmpty } = job.prepared ?? {};
  return (entangled || passOf(job) > 0) && (chunks?.rows ?? 0) - firstOpenChunk(job) > 1 && !intoEmpty;
}

/** By row number, in file order. */
export const lastDecisions = (rounds: readonly (readonly Decision[])[]) =>
  new Map(rounds.flat().map((decision) => [decision.row, decision]));

export async function roundsOfPass(blobs: Blobs, job: Import, set: ChunkSet, index: number, pass: number) {
  const files = workFiles(job);
  const rounds: Decision[][] = [];
  for (;;) {
    const plan = await readPacked<Decision[]>(blobs, files.plan(pass, set, index, rounds.length));
    if (!plan) break;
    rounds.push(plan);
  }
  const [first] = rounds;
  const twins = first && set === 'rows' && (await readPacked<Decision[]>(blobs, files.twins(pass, index)));
  return twins ? rounds.with(0, [...lastDecisions([first, twins]).values()]) : rounds;
}

/** The rounds of each pass before the present one. */
export const earlierPasses = (blobs: Blobs, job: Import, set: ChunkSet, index: number): Promise<Decision[][][]> =>
  Promise.all(Array.from({ length: passOf(job) }, (_, pass) => roundsOfPass(blobs, job, set, index, pass)));
