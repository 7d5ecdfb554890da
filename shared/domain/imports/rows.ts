import * as z from 'zod';
import { cellsShown } from '../../files/cells/corrected.ts';
import type { Services } from '../../platform/services.ts';
import { type Page, page, pageQuery } from '../../values/paging.ts';
import { invalid } from '../../values/problems.ts';
import { customerView } from '../customers/view.ts';
import { transactionView } from '../transactions/transaction.ts';
import { type Import, OUTCOMES } from './import.ts';
import { countIn, entriesIn, type UndoVerdict } from './outcomes.ts';
import { getUnexpired } from './reports.ts';
import { rowsNumbered } from './review/cells.ts';
import { changesOfRows } from './review/changes.ts';
import { isSettled, openReview } from './review/kept-rows.ts';
import { recordsOfRows } from './row-records.ts';
import type { Verdict } from './rules/rule.ts';
import { errorsOf, rowErrorView } from './view.ts';
import { chunkOf, workFiles } from './work-files.ts';

const outcome = z.enum([...OUTCOMES, 'reverted', 'kept']);

const INCLUDES = ['cells', 'changes', 'record'] as const;

const include = z
  .string()
  .transform((list) => list.split(',').map((name) => name.trim()))
  .pipe(z.array(z.enum(INCLUDES, { error: `Must be one of: ${INCLUDES.join(', ')}.` })));

const OFFSET = { error: 'Must be a whole number from 0.' };

export const rowsQuery = pageQuery.extend({
  outcome: outcome.optional().describe('`reverted` and `kept` list what an undo did.'),
  include: include.optional().describe('What to add to each row, separated by commas: `cells`, `changes`, `record`.'),
  offset: z.coerce
    .number(OFFSET)
    .int(OFFSET)
    .min(0, OFFSET)
    .optional()
    .describe('Begins after this many rows of the list. A `cursor` wins over it.'),
  code: z.string().optional().describe('Only the rejected rows with this fault.'),
  column: z.string().optional().describe('Only the rejected rows with a fault in this column.'),
});

type RowsQuery = z.output<typeof rowsQuery>;

const cells = z.array(z.string()).optional();

export const rowView = z
  .object({
    row: z.int().describe('The number that a spreadsheet shows.'),
    outcome,
    id: z.uuid().optional().describe('The customer or transaction.'),
    duplicateOf: z.int().optional(),
    errors: z.array(rowErrorView).optional(),
    cells: cells.describe("With `include=cells`: as corrected, in the order of the import's `columns`."),
    duplicateOfCells: cells.describe('With `include=cells`: those of the row that counts in its place.'),
    changes: z
      .array(
        z.object({
          field: z.string(),
          from: z.unknown().optional().describe('Null for no value. Absent for an embed token.'),
          to: z.unknown(),
        }),
      )
      .optional()
      .describe('With `include=changes`: for an updated or unchanged row, unless its record has been erased.'),
    record: z
      .union([customerView, transactionView])
      .optional()
      .describe('With `include=record`: as it is now. Absent when it has been erased or removed.'),
  })
  .meta({ id: 'ImportRow' });

type RowView = z.output<typeof rowView>;

/** A position is a work file and a row. The rows of outcomes ascend throughout, so for them the row is enough. */
const listingOf = (folder: { name: string }) => ({ identity: ['rows', folder.name], shape: ['', 0] });

async function fromReview(services: Services, job: Import, query: RowsQuery): Promise<Page<RowView>> {
  const review = await openReview(services, job);
  const found = await page(query, {
    ...listingOf(workFiles(job).allOutcomes),
    fetch: (after, limit) =>
      review.list(query, after ? { afterRow: Number(after[1]), limit } : { offset: query.offset, limit }),
    positionOf: ({ row }) => ['', row.number],
    count: async () => review.count(query),
  });
  const items = found.items.map(({ row, errors }) => ({
    row: row.number,
    outcome: 'rejected' as const,
    errors: errorsOf({ row: row.number, errors }, job.prepared?.mapping),
    cells: query.include?.includes('cells') && row.cells.length > 0 ? cellsShown(row) : undefined,
  }));
  return { ...found, items };
}

/** All in a row that is stored, and not the file's own, is added here. `isGone`: the row's record no longer exists. */
async function withStoredValues(
  services: Services,
  job: Import,
  { name, verdicts }: { name: string; verdicts: readonly (Verdict | UndoVerdict)[] },
  parts: NonNullable<RowsQuery['include']>,
): Promise<(RowView & { isGone: boolean })[]> {
  const chunk = chunkOf(name);
  const records = parts.length > 0 ? await recordsOfRows(services, job, chunk, verdicts) : undefined;
  const hasChanges = parts.includes('changes') && verdicts.some(({ outcome }) => outcome === 'updated');
  const changes = records && hasChanges ? await changesOfRows(services, job, chunk.index, records) : undefined;
  return verdicts.map((verdict) => {
    const { row, outcome, id, duplicateOf } = verdict;
    return {
      ...{ row, outcome, id, duplicateOf, errors: errorsOf(verdict, job.prepared?.mapping) },
      changes: parts.includes('changes') && outcome === 'unchanged' ? [] : changes?.get(row),
      record: parts.includes('record') ? records?.get(row) : undefined,
      isGone: id !== undefined && !records?.get(row) && !job.undo,
    };
  });
}

async function fromOutcomes(services: Services, job: Import, query: RowsQuery): Promise<Page<RowView>> {
  const { outcome, include: parts = [] } = query;
  const isOfUndo = outcome === 'reverted' || outcome === 'kept';
  const folder = isOfUndo ? workFiles(job).allUndone : workFiles(job).allOutcomes;
  const listed = await services.blobs.list(folder);
  const found = await page(query, {
    ...listingOf(folder),
    async fetch(after, limit) {
      const [from, afterRow] = [folder.name + String(after?.[0] ?? ''), Number(after?.[1] ?? 0)];
      const rest = listed.filter(({ name }) => name >= from);
      const entries = [];
      for await (const item of entriesIn<Verdict | UndoVerdict>(
        services.blobs,
        rest,
        outcome,
        after ? 0 : query.offset,
      )) {
        if (((isOfUndo && item.name > from) || item.entry.row > afterRow) && entries.push(item) === limit) break;
      }
      return entries;
    },
    positionOf: ({ name, entry }) => [name.slice(folder.name.length), entry.row],
    count: async () => countIn(listed, outcome),
  });
  const rows = [];
  for (const [name, items] of Map.groupBy(found.items, ({ name }) => name))
    rows.push(...(await withStoredValues(services, job, { name, verdicts: items.map(({ entry }) => entry) }, parts)));

  const shown = parts.includes('cells') ? rows.filter(({ isGone }) => !isGone) : [];
  const inFile = await rowsNumbered(
    services,
    job,
    shown.flatMap(({ row, duplicateOf = row }) => [row, duplicateOf]),
  );
  const cellsOf = (number = 0) => [inFile.get(number)].map((picked) => picked && cellsShown(picked.row))[0];
  const items = rows.map(({ isGone, ...row }) =>
    isGone ? row : { ...row, cells: cellsOf(row.row), duplicateOfCells: cellsOf(row.duplicateOf) },
  );
  return { ...found, items };
}

export async function listRows(services: Services, tenantId: string, id: string, query: RowsQuery) {
  const job = await getUnexpired(services, tenantId, id);
  const isFiltered = query.code !== undefined || query.column !== undefined;
  if (isFiltered && (query.outcome ?? 'rejected') !== 'rejected') {
    const message = 'Only rejected rows have a code and a column. Set outcome to rejected.';
    throw invalid([{ field: 'outcome', code: 'invalid_value', message }]);
  }
  const wantsCells = query.outcome === 'rejected' && query.include?.includes('cells') && isSettled(job);
  return isFiltered || wantsCells ? fromReview(services, job, query) : fromOutcomes(services, job, query);
}
