import { type CorrectedRow, cellsShown } from '../../../files/cells/corrected.ts';
import type { Picked } from '../../../files/rejects/picked.ts';
import type { Rejected } from '../../../files/rejects/rejects.ts';
import type { Services } from '../../../platform/services.ts';
import { pack, readPacked, requirePacked } from '../../../platform/storage/packed.ts';
import { Problem } from '../../../values/problems.ts';
import type { Import } from '../import.ts';
import { rejectedRows } from '../outcomes.ts';
import { workFiles } from '../work-files.ts';
import { faultPlacer } from './cell-faults.ts';
import { findRows } from './cells.ts';
import { type CellFault, type FaultGroup, faultGroups } from './fault-groups.ts';

/**
 * An import's review: its rejected rows with their cells in pages, an index of these, and the fault groups. Any page
 * of a list is then two small reads, however long the file.
 */

const PAGE_ROWS = 1000;
const PAGE_CHARACTERS = 1024 ** 2;

export interface KeptRow {
  readonly row: CorrectedRow;
  /** By column index: what a blank cell takes from its order's first line, or from the file's title. */
  readonly filled?: Readonly<Record<number, string>>;
  readonly errors: readonly Omit<CellFault, 'value'>[];
}

interface PageEntry {
  readonly lastRow: number;
  /** How many of its rows each filter passes. */
  readonly counts: Record<string, number>;
}

export interface Filter {
  readonly code?: string;
  readonly column?: string;
}

const keyOf = ({ code, column }: Filter) => JSON.stringify([code, column]);

const filtersPassing = ({ errors }: KeptRow) =>
  new Set([keyOf({}), ...errors.flatMap(({ code, column }) => [{ code }, { column }, { code, column }].map(keyOf))]);

export function filledIn({ row, repaired }: Picked<unknown>): KeptRow['filled'] {
  const filled = repaired.cells.flatMap((text, index) => (text && !row.cells[index]?.trim() ? [[index, text]] : []));
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** The same rows always give the same files, so that two writers do no harm. */
export async function reviewWriter(services: Services, job: Import, attempt: number, columns: readonly string[]) {
  const files = workFiles(job).review(attempt);
  const place = await faultPlacer(services, job, columns);
  const groups = faultGroups(job.id);
  const index: PageEntry[] = [];
  let page = { lines: [] as string[], characters: 0, lastRow: 0, counts: {} as PageEntry['counts'] };
  let uploading: Promise<void> = Promise.resolve();

  /** One upload runs behind the reading. */
  async function endPage(): Promise<void> {
    const { lines, lastRow, counts } = page;
    page = { lines: [], characters: 0, lastRow: 0, counts: {} };
    if (lines.length === 0) return;
    const path = files.page(index.push({ lastRow, counts }) - 1);
    await uploading;
    uploading = pack(`[${lines.join()}]`).then((bytes) => services.blobs.put(path, bytes));
    uploading.catch(() => undefined);
  }

  return {
    async add(picked: readonly Picked<Rejected>[]): Promise<void> {
      for (const one of picked) {
        const { isSkipped: _, ...row } = one.row;
        const filled = filledIn(one);
        const faults = place(one.wanted.errors, Object.assign(cellsShown(row), filled));
        const kept = { row, filled, errors: faults.map(({ value: _, ...error }) => error) };
        const line = JSON.stringify(kept);
        groups.add(row.number, faults);
        for (const key of filtersPassing(kept)) page.counts[key] = (page.counts[key] ?? 0) + 1;
        page.lastRow = row.number;
        page.characters += line.length;
        if (page.lines.push(line) === PAGE_ROWS || page.characters >= PAGE_CHARACTERS) await endPage();
      }
    },
    /** The index comes last, as the sign that all is there. */
    async end(): Promise<PageEntry[]> {
      await endPage();
      await uploading;
      if (index.length === 0) return index;
      await services.blobs.put(files.faults, await pack(JSON.stringify(groups.list())));
      await services.blobs.put(files.index, await pack(JSON.stringify(index)));
      return index;
    },
  };
}

/** Whether no further row can be rejected. */
export const isSettled = (job: Import) => job.rejectsTurn !== undefined || !job.run || job.undo !== undefined;

/** An import that has failed, or is from release 1, has left no review. */
async function makeReview(services: Services, job: Import, attempt: number): Promise<PageEntry[]> {
  const outcomes = await services.blobs.list(workFiles(job).allOutcomes);
  const { columns, found } = await findRows(services, job, rejectedRows(services.blobs, outcomes));
  const writer = await reviewWriter(services, job, attempt, columns);
  for await (const picked of found) await writer.add(picked);
  return writer.end();
}

export async function openReview(services: Services, job: Import) {
  const { blobs } = services;
  if (!isSettled(job))
    throw new Problem(
      'wrong_state',
      `Faults are known when an import has gone through its rows. This one is ${job.status}.`,
    );
  const attempt = job.rejectsTurn ?? job.turns;
  const files = workFiles(job).review(attempt);
  const hasNone = !job.prepared || (job.rejectsTurn !== undefined && job.counts.rejected === 0);
  const index = hasNone
    ? []
    : ((await readPacked<PageEntry[]>(blobs, files.index)) ?? (await makeReview(services, job, attempt)));
  const pageAt = (at: number) => requirePacked<KeptRow[]>(blobs, files.page(at));

  return {
    faults: async (): Promise<FaultGroup[]> => (index.length > 0 ? requirePacked(blobs, files.faults) : []),

    count: (filter: Filter) => index.reduce((sum, { counts }) => sum + (counts[keyOf(filter)] ?? 0), 0),

    async list(
      filter: Filter,
      { afterRow = 0, offset = 0, limit }: { afterRow?: number; offset?: number; limit: number },
    ) {
      const key = keyOf(filter);
      const rows: KeptRow[] = [];
      let toSkip = offset;
      for (const [at, { lastRow, counts }] of index.entries()) {
        const count = lastRow > afterRow ? (counts[key] ?? 0) : 0;
        if (count > toSkip) {
          const passing = (await pageAt(at)).filter(
            (kept) => kept.row.number > afterRow && (count === counts[keyOf({})] || filtersPassing(kept).has(key)),
          );
          if (rows.push(...passing.slice(toSkip)) >= limit) break;
        }
        toSkip = Math.max(0, toSkip - count);
      }
      return rows.slice(0, limit);
    },

    /** By row number, those of these rows that were rejected. */
    async numbered(numbers: readonly number[]): Promise<Map<number, KeptRow>> {
      const found = new Map<number, KeptRow>();
      for (const at of new Set(numbers.map((number) => index.findIndex(({ lastRow }) => lastRow >= number)))) {
        for (const kept of at < 0 ? [] : await pageAt(at))
          if (numbers.includes(kept.row.number)) found.set(kept.row.number, kept);
      }
      return found;
    },
  };
}
