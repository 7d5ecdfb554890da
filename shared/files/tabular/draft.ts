import { refusals } from './remarks.ts';
import type { Detected, Remark, Row, Table, TableLimits, TableOptions } from './table.ts';

/** What the readers of one file are given, and what they find out about it. */
export interface Draft {
  readonly options: TableOptions;
  readonly limits: TableLimits;
  readonly detected: Detected;
  readonly warnings: Remark[];
}

export type OnProgress = (share: number) => void;

const BATCH_ROWS = 2000;

export function checkRecordSize(text: string, row: number, { recordBytes }: TableLimits): void {
  // A UTF-16 unit takes at most three bytes in UTF-8.
  if (text.length * 3 > recordBytes && Buffer.byteLength(text) > recordBytes)
    throw refusals.recordSize(row, recordBytes);
}

export function tableOf(
  { limits, detected, warnings }: Draft,
  columns: readonly string[],
  read: (onProgress: OnProgress) => AsyncIterable<Row[]>,
  titles: Table['titles'] = [],
): Table {
  let latest = { share: 0, isOver: true };
  async function* rows(): AsyncIterable<Row[]> {
    const [outer, reading] = [latest, { share: 0, isOver: false }];
    latest = reading;
    let count = 0;
    const batches = read((share) => {
      reading.share = share;
    });
    try {
      for await (const batch of batches) {
        count += batch.length;
        if (count > limits.rows) throw refusals.rows(limits.rows);
        for (let at = 0; at < batch.length; at += BATCH_ROWS) yield batch.slice(at, at + BATCH_ROWS);
      }
      reading.share = 1;
    } finally {
      reading.isOver = true;
      // It was a look ahead in the midst of another reading, which now goes on.
      if (!outer.isOver) latest = outer;
    }
  }
  return { columns, titles, detected, warnings, rows, progress: () => latest.share };
}
