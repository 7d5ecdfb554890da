import * as z from 'zod';
import type { Fault } from '../../values/faults.ts';
import { moment } from '../../values/moment.ts';
import { invalid } from '../../values/problems.ts';
import { text } from '../../values/text.ts';
import { listedSelection } from '../customers/search.ts';
import type { Field } from '../fields/field.ts';
import { rangeOf } from '../transactions/ledger.ts';
import { columnFaults } from './columns.ts';

// The request is kept in the export's document, which is written again with each task.
const MOST_COLUMNS = 500;

export const exportRequest = z
  .strictObject({
    kind: z
      .enum(['customers', 'transactions'], { error: 'Must be customers or transactions.' })
      .optional()
      .describe('By default customers. For transactions, `q` and `filter` pick the customers whose they are.'),
    format: z.enum(['csv', 'jsonl', 'xlsx'], { error: 'Must be csv, jsonl or xlsx.' }).default('csv'),
    ...listedSelection.shape,
    from: moment.optional().describe('For transactions: the first day or time, included.'),
    to: moment.optional().describe('For transactions: the last day or time, included.'),
    columns: z
      .array(text(1100))
      .min(1, { error: 'Name at least one column, or leave this out for all.' })
      .max(MOST_COLUMNS, { error: `Name at most ${MOST_COLUMNS} columns. "metadata" stands for all its keys.` })
      .optional()
      .describe(
        'The fields to export, in order, such as `email`, `address.city`, `address`, `custom.tier` or `metadata`.',
      ),
    headings: z
      .enum(['fields', 'labels'], { error: 'Must be fields or labels.' })
      .optional()
      .describe('By default fields, such as `address.postalCode`; with labels, "Postal code". Not for jsonl.'),
  })
  .meta({ id: 'ExportRequest' });

export type ExportRequest = z.output<typeof exportRequest>;

const misplaced = (field: string, message: string): Fault => ({ field, code: 'not_applicable', message });

/** Whatever is wrong with a request is the caller's to hear of now, and not from a failed job. */
export function checkRequest(request: ExportRequest, custom: readonly Field[]): void {
  const faults = columnFaults(request, custom);
  for (const bound of ['from', 'to'] as const) {
    if (request[bound] && request.kind !== 'transactions')
      faults.push(misplaced(bound, 'Applies only to transactions. For customers, use a filter on createdAt.'));
  }
  if (request.headings === 'labels' && request.format === 'jsonl')
    faults.push(misplaced('headings', 'JSON Lines has no headings. Export as xlsx or csv for labels.'));
  if (faults.length > 0) throw invalid(faults);
  rangeOf(request);
}
