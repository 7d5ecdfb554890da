import { blobPath } from '../../platform/storage/names.ts';
import type { ChunkSet, Import } from './import.ts';

type Owner = Pick<Import, 'tenantId' | 'id' | 'prepared'>;

/** Where an import keeps its work. All but what its reading writes, the rejects file and the review are written once and never change. */
export function workFiles({ tenantId, id, prepared }: Owner, folder = prepared?.settled?.folder) {
  const at = (...parts: string[]) => blobPath('imports', tenantId, id, ...parts);
  // Padded, so that a listing is in file order.
  const numbered = (index: number) => String(index).padStart(7, '0');
  // A retry plans anew, and an undo that is taken up again looks anew.
  const ofPass = (folder: string, pass: number) => (pass === 0 ? folder : `${folder}-${pass}`);
  const own = (name: string) => (folder ? `${name}-${folder}` : name);
  return {
    all: at(''),
    memory: at('memory'),
    corrections: at('corrections'),
    /** With `onlyRejectedOf`: which rows those are. */
    takenRows: at('taken-rows'),
    chunk: (set: ChunkSet, index: number) => at(own('chunk'), set, numbered(index)),
    plan: (pass: number, set: ChunkSet, index: number, round: number) =>
      at(ofPass('plan', pass), set, `${numbered(index)}-${round}`),
    earlierVersions: (name: string) => at('before', name),
    claims: (pass: number, index: number) => at(ofPass('claims', pass), numbered(index)),
    allClaims: (pass: number) => at(ofPass('claims', pass), ''),
    twins: (pass: number, index: number) => at(ofPass('twins', pass), numbered(index)),
    outcome: (set: ChunkSet, index: number) => at(own('outcome'), set, numbered(index)),
    allOutcomes: at(own('outcome'), 'rows', ''),
    /** The rows whose records a later import lists. */
    listed: (pass: number, set: ChunkSet, index: number) => at(ofPass('listed', pass), set, numbered(index)),
    /** For a chunk without an outcome: the rows that the undo found written. */
    written: (set: ChunkSet, index: number) => at('written', set, numbered(index)),
    undone: (set: ChunkSet, index: number) => at('undone', set, numbered(index)),
    allUndone: at('undone', ''),
    /** Named by the attempt that made it, so that a slow worker from before a retry cannot replace a later one. */
    rejects: (attempt: number) => at(`rejects-${attempt}.csv`),
    /** Named likewise; see review/kept-rows.ts. */
    review: (attempt: number) => ({
      index: at(`review-${attempt}`, 'index'),
      faults: at(`review-${attempt}`, 'faults'),
      page: (index: number) => at(`review-${attempt}`, numbered(index)),
    }),
  };
}

/** The chunk that a work file of outcomes, or of an undo's, is about. */
export function chunkOf(name: string): { set: ChunkSet; index: number } {
  const [set, index] = name.split('/').slice(-2);
  return { set: set as ChunkSet, index: Number(index) };
}
