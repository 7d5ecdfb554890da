import * as z from 'zod';
import { type Caller, stampOf } from '../../platform/caller.ts';
import { writeNoted } from '../../platform/journal/notes.ts';
import type { Services } from '../../platform/services.ts';
import type { Condition, DocumentStore, WriteResult } from '../../platform/store/port.ts';
import { quoted } from '../../values/faults.ts';
import { withoutBlanks } from '../../values/merge.ts';
import { endOf, moment, startOf } from '../../values/moment.ts';
import { page, pageOf, pageQuery } from '../../values/paging.ts';
import { invalid, notFound, Problem } from '../../values/problems.ts';
import type { Customer } from '../customers/customer.ts';
import { getCustomer } from '../customers/edit.ts';
import { sizeFaults } from '../customers/fields.ts';
import { customAfter } from '../fields/write.ts';
import { cachedTotalsOf, forgetTotals, totalsOf } from './totals.ts';
import {
  customerIdOf,
  ledgerOf,
  newTransaction,
  type Transaction,
  type transactionInput,
  transactionView,
  viewOf,
} from './transaction.ts';

export const ledgerQuery = pageQuery.extend({
  from: moment.optional().describe('The first day or time, included.'),
  to: moment.optional().describe('The last day or time, included.'),
});

export const ledgerPage = pageOf(transactionView).extend({
  totals: z
    .array(z.object({ currency: z.string(), count: z.int(), amount: z.string() }))
    .describe('Over the whole range.'),
});

const orderBy = ['at', 'id'];

export function rangeOf({ from, to }: { from?: string; to?: string }): Condition | undefined {
  if (from && to && startOf(from) > endOf(to)) {
    throw invalid([{ field: 'to', code: 'invalid_range', message: 'Must not be before "from".' }]);
  }
  const of: Condition[] = [];
  if (from) of.push({ op: 'ge', path: 'at', value: startOf(from) });
  if (to) of.push({ op: 'le', path: 'at', value: endOf(to) });
  return of.length > 0 ? { op: 'and', of } : undefined;
}

export async function listTransactions(
  services: Services,
  tenantId: string,
  customerId: string,
  query: z.output<typeof ledgerQuery>,
) {
  const { store } = services;
  const where = rangeOf(query);
  await getCustomer(services, { tenantId, id: customerId });
  const ledger = ledgerOf(tenantId, customerId);
  const totals = await (query.cursor ? cachedTotalsOf : totalsOf)(store, { tenantId, ledger, where });
  const found = await page(query, {
    identity: ['transactions', ledger],
    shape: ['', ''],
    fetch: (after, limit) =>
      store.query<Transaction>('transactions', ledger, { where, orderBy, descending: true, after, limit }),
    positionOf: ({ document }) => [document.at, document.id],
    count: async () => totals.reduce((sum, { count }) => sum + count, 0),
  });
  return { ...found, items: found.items.map(({ document }) => viewOf(document)), totals: [...totals] };
}

/**
 * Takes a write back when its customer has gone meanwhile. An erasure or an undo deletes the customer before it looks
 * at the ledger, so either it meets the write or this finds the customer gone.
 */
async function keepIfOwned(store: DocumentStore, tenantId: string, { ledger, id }: Transaction, result: WriteResult) {
  const owner = await store.read<Customer>('customers', tenantId, customerIdOf(ledger));
  if (owner && !owner.document.deleted) return true;
  // A refused write may have met an older transaction, which a customer that can be restored must keep.
  if (!owner || result.status === 'ok')
    await writeNoted(store, tenantId, 'transactions', { op: 'delete', partition: ledger, id });
  if (!owner) await store.scrub('transactions');
  return false;
}

export async function createTransaction(
  services: Services,
  caller: Caller,
  customerId: string,
  input: z.output<typeof transactionInput>,
) {
  const { store } = services;
  const { tenantId } = caller;
  const { custom, faults } = await customAfter(services, {
    tenantId,
    kind: 'transactions',
    record: input,
    given: input.custom,
  });
  const fields = withoutBlanks({ ...input, custom });
  faults.push(...sizeFaults(fields, services.config.MAX_CUSTOMER_BYTES));
  if (faults.length > 0) throw invalid(faults);
  await getCustomer(services, { tenantId, id: customerId });
  const ledger = ledgerOf(tenantId, customerId);
  const transaction = newTransaction(ledger, fields, stampOf(caller.id));
  // Not `save`: two equal requests in one millisecond would both pass for the one that was stored.
  const creation = { op: 'create', partition: ledger, document: transaction } as const;
  const result = await writeNoted(store, tenantId, 'transactions', creation);
  const isOwned = await keepIfOwned(store, tenantId, transaction, result);
  await forgetTotals(store, tenantId, [ledger]);
  if (!isOwned) throw notFound('customer');
  if (result.status === 'ok') return viewOf(transaction);
  const message = `This customer already has a transaction with the reference ${quoted(fields.reference)}.`;
  throw new Problem('key_taken', message, [{ field: 'reference', code: 'taken', message }]);
}
