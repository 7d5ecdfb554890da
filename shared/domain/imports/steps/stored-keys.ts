import type { Services } from '../../../platform/services.ts';
import { emailKey } from '../../../values/email.ts';
import type { Import } from '../import.ts';
import type { CustomerRow } from '../rules/customer-rule.ts';
import { type ChunkRow, isCandidate } from '../rules/rule.ts';

/** A tenant with few customers is asked for all their keys once, which spares a file of new ones every lookup. */

const MOST_CUSTOMERS = 10_000;
/** Keeps that one query cheaper than the lookups of a small file would be. */
const FILE_BYTES_A_CUSTOMER = 200;

/**
 * Gives the test of whether a row can mean no stored customer, or nothing where that takes lookups. So it does while a
 * job is ahead in line, which may yet create customers.
 */
export async function newRowTest({ store }: Services, { request, admitted, tenantId, file }: Import) {
  if (request.kind !== 'customers' || !(admitted || request.dryRun)) return undefined;
  const most = Math.min(MOST_CUSTOMERS, Math.floor(file.size / FILE_BYTES_A_CUSTOMER));
  const stored = await store.project('customers', tenantId, {
    paths: ['id', 'externalIdKey', 'emailKey'],
    where: { op: 'eq', path: 'deleted', value: false },
    orderBy: ['deleted', 'createdAt', 'id'],
    limit: most + 1,
  });
  if (stored.length > most) return undefined;
  const keys = new Set<unknown>(stored.flat());
  return (row: ChunkRow): boolean => {
    if (keys.size === 0 || !isCandidate(row)) return true;
    const { fields, exportedId, standbyFor } = row as CustomerRow;
    // A row that stands by can want a key that an update takes.
    if (standbyFor || keys.has(exportedId) || keys.has(fields.externalId)) return false;
    return !(fields.email && keys.has(emailKey(fields.email)));
  };
}
