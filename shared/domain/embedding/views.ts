import type * as z from 'zod';
import type { Page } from '../../values/paging.ts';
import type { rowsQuery, rowView } from '../imports/rows.ts';
import type { importView } from '../imports/view.ts';
import { closedToEmbed } from './access.ts';

/** What an embed token sees of its own import: all that comes from its file, and nothing that comes from the store. */

type ImportView = z.output<typeof importView>;
type RowView = z.output<typeof rowView>;

/** `waitingFor` can name somebody else's import, and the charge tells the size of stored records. */
export const embeddedImport = ({ waitingFor, requestUnits, ...job }: ImportView): ImportView => ({
  ...job,
  actions: job.undo ? [] : job.actions.filter((action) => action !== 'undo'),
});

export function checkRowsQuery({ outcome, include }: z.output<typeof rowsQuery>): void {
  if (include?.includes('record')) throw closedToEmbed('read stored records. Leave "record" out of include');
  // Why a record was kept names the imports of others.
  if (outcome === 'kept' || outcome === 'reverted') throw closedToEmbed('list what an undo did');
}

/** It names what is shown, so that a property which rows gain later stays hidden. */
const embeddedRow = ({ row, outcome, duplicateOf, errors, cells, duplicateOfCells, changes }: RowView): RowView => ({
  row,
  outcome,
  duplicateOf,
  errors,
  cells,
  duplicateOfCells,
  changes: changes?.map(({ field, to }) => ({ field, to })),
});

export const onEach =
  <Item>(show: (item: Item) => Item) =>
  (page: Page<Item>): Page<Item> => ({ ...page, items: page.items.map(show) });

export const embeddedRows = onEach(embeddedRow);
