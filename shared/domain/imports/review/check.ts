import * as z from 'zod';
import { correction } from '../../../files/reading/corrections.ts';
import { openReading } from '../../../files/reading/open.ts';
import type { Services } from '../../../platform/services.ts';
import { derivedId } from '../../../values/ids.ts';
import { invalid } from '../../../values/problems.ts';
import { recipeOfImport } from '../history.ts';
import type { Import } from '../import.ts';
import { mannerOf, validatorOf } from '../open.ts';
import { refuse, rehearse } from '../preview.ts';
import { getUnexpired } from '../reports.ts';
import { errorsOf, rowErrorView } from '../view.ts';
import { faultPlacer } from './cell-faults.ts';
import { reopen, rowsNumbered } from './cells.ts';
import { filledIn, type KeptRow, openReview } from './kept-rows.ts';

const ROWS = { error: 'Must be a list of 1 to 100 row numbers.' };

export const checkRequest = z
  .strictObject({
    rows: z.array(z.int(ROWS).min(1, ROWS), ROWS).min(1, ROWS).max(100, ROWS),
    corrections: z.array(correction).optional().describe('On top of those that the import was made with.'),
  })
  .meta({ id: 'CheckRequest' });

export const checkedView = z.object({
  items: z.array(
    z.object({
      row: z.int(),
      cells: z.array(z.string()).describe('As corrected.'),
      errors: z.array(rowErrorView).describe('Empty when the row would be taken.'),
    }),
  ),
});

/** In file order. Rejected rows are at hand, and any other is looked for in the upload. */
async function rowsToCheck(services: Services, job: Import, numbers: readonly number[]): Promise<KeptRow[]> {
  const kept = await (await openReview(services, job)).numbered(numbers);
  const missing = numbers.filter((number) => !kept.has(number));
  const others = await rowsNumbered(services, job, missing);
  return [...new Set(numbers)]
    .sort((a, b) => a - b)
    .map((number) => {
      const other = others.get(number);
      const found = kept.get(number) ?? (other && { row: other.row, filled: filledIn(other), errors: [] });
      if (found) return found;
      throw invalid([{ field: 'rows', code: 'unknown_row', message: `The file has no row ${number} with values.` }]);
    });
}

/** The columns that make a row the rival of another, by the code that says so. */
const RIVALRIES: Record<string, RegExp> = {
  taken: /^(?:email|externalId)$/,
  shared_reference: /^(?:reference|customer\.(?:email|externalId))$/,
  further_line: /^reference$/,
};

/** What another row of the file had caused still stands, unless a cell that bears on it is changed. */
function standing({ row, errors }: KeptRow, cells: readonly string[], fields: readonly (string | null | undefined)[]) {
  const changed = fields.filter((_, index) => cells[index] !== row.cells[index]);
  return errors.filter(({ code }) => RIVALRIES[code] && !changed.some((field) => RIVALRIES[code]?.test(field ?? '')));
}

/** Judges a few rows as the import read its file, and against what is stored now. It changes nothing. */
export async function checkRows(
  services: Services,
  tenantId: string,
  id: string,
  { rows: numbers, corrections = [] }: z.output<typeof checkRequest>,
): Promise<z.output<typeof checkedView>> {
  const job = await getUnexpired(services, tenantId, id);
  const [kept, { source, request }] = await Promise.all([
    rowsToCheck(services, job, numbers),
    reopen(services, job, true).catch(refuse),
  ]);
  const manner = { ...(await mannerOf(services, job, [corrections])), glance: true, decided: recipeOfImport(job) };
  const reading = await openReading(source, request, manner).catch(refuse);
  const { columns, mapping } = reading;
  // Under another id, the customers that the import has created are stored like any others.
  const intent = {
    id: derivedId('check', id),
    tenantId,
    owner: job.owner,
    request: { ...job.request, ...request, dryRun: true },
  };
  const mapped = reading.alone(
    kept.map(({ row, filled }) => ({ ...row, cells: Object.assign([...row.cells], filled) })),
  );
  const validator = await validatorOf(services, job, intent, reading);
  const judged = await rehearse(services, request.kind, { intent, validator }, mapped);
  const place = await faultPlacer(services, job, columns);
  const fields = columns.map((column) => mapping[column]);

  const items = judged.map(({ row: { number: row, cells: read }, verdict }, at) => {
    const given = kept[at] as KeptRow;
    const cells = read.map((text, index) => (text === given.filled?.[index] ? (given.row.cells[index] ?? '') : text));
    const errors = place(verdict.errors ?? standing(given, cells, fields), read);
    return { row, cells, errors: errorsOf({ row, errors }, mapping) ?? [] };
  });
  return { items };
}
