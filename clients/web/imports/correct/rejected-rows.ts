import type { Client, FaultGroup, ImportRow, Page } from '../../../sdk/index.ts';
import { createCell } from '../../state/cell.ts';
import type { RejectedRow } from './corrections.ts';

const PAGE = 100;
/** Rows far from those last asked for are forgotten, so that memory does not grow with the scrolling. */
const PAGES_KEPT = 120;

export const rejectedOf = ({ items }: Page<ImportRow>): RejectedRow[] =>
  items.map(({ row, cells = [], errors = [] }) => ({ row, cells, errors }));

export const rowsQuery = (only?: FaultGroup) => ({
  outcome: 'rejected' as const,
  include: ['cells' as const],
  code: only?.code,
  column: only?.column,
});

/** An import's rejected rows by their position, fetched a page at a time. With `only`, those that have its fault. */
export async function openRejectedRows(client: Client, importId: string, only?: FaultGroup) {
  const query = { ...rowsQuery(only), limit: PAGE };
  const start = await client.imports.rows(importId, { ...query, count: true });
  const total = start.total ?? start.items.length;
  const pages = new Map([[0, rejectedOf(start)]]);
  const underWay = new Map<number, Promise<void>>();
  const arrivals = createCell(0);
  let lastAsked = 0;

  async function fetchPage(page: number): Promise<void> {
    try {
      pages.set(page, rejectedOf(await client.imports.rows(importId, { ...query, offset: page * PAGE })));
      for (const other of pages.keys()) if (Math.abs(other - lastAsked) > PAGES_KEPT) pages.delete(other);
      arrivals.set(arrivals.get() + 1);
    } finally {
      underWay.delete(page);
    }
  }

  return {
    total,
    /** Changes whenever rows have arrived. */
    arrivals,
    at: (index: number) => pages.get(Math.floor(index / PAGE))?.[index % PAGE],
    async load(first: number, last: number): Promise<void> {
      lastAsked = Math.floor(first / PAGE);
      for (let page = lastAsked; page * PAGE <= Math.min(last, total - 1); page++) {
        if (!pages.has(page) && !underWay.has(page)) underWay.set(page, fetchPage(page));
        await underWay.get(page);
      }
    },
  };
}

export type RejectedRows = Awaited<ReturnType<typeof openRejectedRows>>;
