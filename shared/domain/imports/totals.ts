import type { Services } from '../../platform/services.ts';
import { readPacked, requirePacked } from '../../platform/storage/packed.ts';
import { sumByCurrency, type Total } from '../transactions/totals.ts';
import { firstOpenChunk, type Import } from './import.ts';
import type { SettledRow } from './outcomes.ts';
import { type Candidate, type ChunkRow, isCandidate, type Verdict } from './rules/rule.ts';
import type { TransactionRow } from './rules/transaction-rule.ts';
import { workFiles } from './work-files.ts';

/** Each chunk's valid rows, with the outcome of those that have one so far. */
export async function* candidatesOf<C extends Candidate>({ blobs }: Services, job: Import) {
  const files = workFiles(job);
  for (let index = 0; index < firstOpenChunk(job); index++) {
    const rows = await requirePacked<SettledRow[]>(blobs, files.outcome('rows', index));
    // Such a chunk is of customers, and has kept only their keys.
    yield rows.map(({ row, outcome, externalId, email }) => ({
      row: { row, fields: { externalId, email } } as C,
      outcome,
    }));
  }
  for (let index = firstOpenChunk(job); index < (job.prepared?.chunks.rows ?? 0); index++) {
    const [rows, verdicts = []] = await Promise.all([
      requirePacked<ChunkRow<C>[]>(blobs, files.chunk('rows', index)),
      readPacked<Verdict[]>(blobs, files.outcome('rows', index)),
    ]);
    const outcomes = new Map(verdicts.map(({ row, outcome }) => [row, outcome]));
    yield rows.filter(isCandidate).map((row) => ({ row, outcome: outcomes.get(row.row) }));
  }
}

export const transactionsOf = candidatesOf<TransactionRow>;

/** The money of the rows that were created, updated or unchanged, to hold against the file's source. */
export function totalsOfImport(services: Services, job: Import): Promise<Total[]> {
  async function* amounts() {
    for await (const rows of transactionsOf(services, job)) {
      const counted = rows.filter(({ outcome }) => outcome && outcome !== 'rejected' && outcome !== 'duplicate');
      yield counted.map(({ row: { fields } }) => [fields.currency, fields.amount] as const);
    }
  }
  return sumByCurrency(amounts());
}
