import type { Services } from '../../../platform/services.ts';
import { readPacked, settlePacked } from '../../../platform/storage/packed.ts';
import { type ChunkSet, type Import, passOf } from '../import.ts';
import { countsIn, labelsOf, type UndoVerdict } from '../outcomes.ts';
import { workFiles } from '../work-files.ts';
import { openChunk } from './chunk.ts';
import type { Listed } from './listings.ts';
import { isWrite, lastDecisions } from './plans.ts';
import { revertRows } from './revert.ts';

export const listedRows = async ({ blobs }: Services, job: Import, set: ChunkSet, index: number) =>
  new Map(await readPacked<Listed[]>(blobs, workFiles(job).listed(passOf(job), set, index)));

async function revertChunk(services: Services, job: Import, set: ChunkSet, index: number): Promise<UndoVerdict[]> {
  const { blobs } = services;
  const files = workFiles(job);
  const chunk = await openChunk(services, job, set, index);
  // An undo that began under release 1 is in the same pass as its import.
  const rounds = [...chunk.earlierRounds, ...(passOf(job) === 0 ? await chunk.recordedRounds() : [])];
  const planned = [...lastDecisions(rounds).values()].filter(isWrite);

  /** Only the marks tell how far a chunk without an outcome came, and a transaction that is removed takes its mark along. */
  async function rowsWritten(): Promise<Set<number>> {
    const unmade = new Set(await chunk.notWritten(planned));
    const rows = planned.filter((decision) => !unmade.has(decision)).map(({ row }) => row);
    return new Set(await settlePacked(blobs, files.written(set, index), rows));
  }

  const isWhole = planned.length === 0 || (await blobs.size(files.outcome(set, index))) !== undefined;
  const written = isWhole ? undefined : await rowsWritten();
  const listed = await listedRows(services, job, set, index);
  return revertRows(services, { job, chunk, listed, wasWritten: (row) => written?.has(row) ?? true }, planned);
}

/** Takes a chunk's writes back, and stores once what became of each. */
export async function undoChunk(services: Services, job: Import, set: ChunkSet, index: number) {
  const { blobs } = services;
  const path = workFiles(job).undone(set, index);
  let verdicts = await readPacked<UndoVerdict[]>(blobs, path);
  if (!verdicts) {
    const made = await revertChunk(services, job, set, index);
    verdicts = await settlePacked(blobs, path, made, labelsOf(countsIn(made)));
  }
  const kept = verdicts.filter(({ outcome }) => outcome === 'kept').length;
  const reverted = verdicts.length - kept;
  return ({ undo, ...latest }: Import): Import => ({
    ...latest,
    undo: undo && { ...undo, reverted: undo.reverted + reverted, kept: undo.kept + kept },
  });
}
