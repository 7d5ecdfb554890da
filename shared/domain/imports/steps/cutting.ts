import { randomUUID } from 'node:crypto';
import type { Services } from '../../../platform/services.ts';
import type { Labels } from '../../../platform/storage/blobs.ts';
import type { BlobPath } from '../../../platform/storage/names.ts';
import { lineOf, listPacker } from '../../../platform/storage/packed.ts';
import { type ChunkSet, countsOf, type Import, type Prepared, passOf } from '../import.ts';
import { labelsOf, type SettledRow, tally, verdictOf } from '../outcomes.ts';
import type { CustomerRow } from '../rules/customer-rule.ts';
import { ruleFor } from '../rules/kinds.ts';
import { type ChunkRow, type Decision, isCandidate } from '../rules/rule.ts';
import { workFiles } from '../work-files.ts';

/** Cuts rows into work files as they are read. The same rows always give the same files, so a second worker only repeats the first. */

// Keeps a chunk of wide rows from filling a worker's memory.
const CHUNK_CHARACTERS = 4 * 1024 ** 2;

/** Rows become bytes at once, so that they die young. One upload runs behind the reading. */
function cutter<Row>(
  { blobs }: Services,
  { chunkRows }: Import,
  fileOf: (index: number) => { path: BlobPath; labels?: Labels },
  onTaken?: (rows: readonly Row[]) => void,
) {
  let [filling, packing] = [listPacker(), listPacker()];
  let rows = 0;
  let characters = 0;
  let count = 0;
  let uploading: Promise<void> = Promise.resolve();

  async function cut(): Promise<void> {
    if (rows === 0) return;
    const { path, labels } = fileOf(count++);
    await uploading;
    [filling, packing, rows, characters] = [packing, filling, 0, 0];
    uploading = packing.pack().then((bytes) => blobs.put(path, bytes, undefined, labels));
    uploading.catch(() => undefined);
  }

  async function add(given: readonly Row[]): Promise<void> {
    for (let at = 0; at < given.length; ) {
      const some = given.slice(at, at + chunkRows - rows);
      at += some.length;
      const line = lineOf(some);
      const total = characters + line.length - (some.length - 1);
      // A chunk ends with the very row that fills it.
      if (total >= CHUNK_CHARACTERS && some.length > 1) {
        for (const row of some) await add([row]);
        continue;
      }
      filling.add(line);
      onTaken?.(some);
      [rows, characters] = [rows + some.length, total];
      if (rows === chunkRows || characters >= CHUNK_CHARACTERS) await cut();
    }
  }

  return {
    add,
    async end(): Promise<number> {
      await cut();
      await uploading;
      return count;
    },
  };
}

export const chunkWriter = (services: Services, job: Import, set: ChunkSet, files = workFiles(job), first = 0) =>
  cutter<ChunkRow>(services, job, (index) => ({ path: files.chunk(set, first + index) }));

/**
 * For a dry run's rows that can mean no stored customer. They are decided at once, and become outcomes without ever being
 * chunks. Workers that race can have found different customers, so each has a folder of its own.
 */
function outcomeWriter(services: Services, job: Import) {
  const folder = randomUUID();
  const files = workFiles(job, folder);
  const rule = ruleFor(job, 'rows');
  let counts = countsOf(() => 0);
  let before = counts;
  const outcomes = cutter<SettledRow>(
    services,
    job,
    (index) => {
      const own = countsOf((outcome) => counts[outcome] - before[outcome]);
      before = counts;
      return { path: files.outcome('rows', index), labels: labelsOf(own, passOf(job)) };
    },
    (rows) => {
      const more = tally(rows);
      counts = countsOf((outcome) => counts[outcome] + more[outcome]);
    },
  );

  return {
    files,
    async add(rows: readonly ChunkRow[]): Promise<void> {
      const decisions = await rule.decide(services, job, rows.filter(isCandidate), true);
      let next = 0;
      const settled = rows.map((row): SettledRow => {
        if (!isCandidate(row)) return row;
        const decision = decisions[next++] as Decision;
        if (decision.outcome !== 'created') return verdictOf(job, decision);
        const { externalId, email } = (row as CustomerRow).fields;
        return { row: row.row, outcome: 'created', externalId, email };
      });
      await outcomes.add(settled);
    },
    end: async () => ({ folder, chunks: await outcomes.end(), counts }),
  };
}

/** For the file's own rows. A dry run's are decided here, up to the first for which `isNew` does not hold. */
export function rowsWriter(services: Services, job: Import, isNew: ((row: ChunkRow) => boolean) | undefined) {
  let areAllNew = isNew !== undefined;
  let outcomes = areAllNew && job.request.dryRun ? outcomeWriter(services, job) : undefined;
  let chunks = chunkWriter(services, job, 'rows');
  let settled: Prepared['settled'];
  let counts = countsOf(() => 0);

  async function endOutcomes(): Promise<void> {
    if (!outcomes) return;
    const { counts: found, ...ended } = await outcomes.end();
    if (ended.chunks > 0) chunks = chunkWriter(services, job, 'rows', outcomes.files, ended.chunks);
    [settled, counts, outcomes] = [ended.chunks > 0 ? ended : undefined, found, undefined];
  }

  return {
    async add(rows: readonly ChunkRow[]): Promise<void> {
      const firstKnown = areAllNew ? rows.findIndex((row) => !isNew?.(row)) : 0;
      areAllNew = firstKnown < 0;
      if (!outcomes) return chunks.add(rows);
      if (areAllNew) return outcomes.add(rows);
      await outcomes.add(rows.slice(0, firstKnown));
      await endOutcomes();
      await chunks.add(rows.slice(firstKnown));
    },
    async end() {
      await endOutcomes();
      return { count: (settled?.chunks ?? 0) + (await chunks.end()), areAllNew, settled, counts };
    },
  };
}
