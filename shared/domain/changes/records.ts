import type * as z from 'zod';
import type { Services } from '../../platform/services.ts';
import type { Address } from '../../platform/store/port.ts';
import type { Customer } from '../customers/customer.ts';
import { type CustomerView, viewOf as viewOfCustomer } from '../customers/view.ts';
import { erasedAmong } from '../transactions/removal.ts';
import { customerIdOf, type Transaction, type transactionView, viewOf } from '../transactions/transaction.ts';

export type RecordView = CustomerView | z.output<typeof transactionView>;

type Reader = (
  services: Services,
  tenantId: string,
  addresses: readonly Address[],
) => Promise<(RecordView | undefined)[]>;

/** Records as they are now: one entry per address, and none for a record that is gone. */
export const READERS: Record<'customers' | 'transactions', Reader> = {
  async customers(services, _, addresses) {
    const found = await services.store.readMany<Customer>('customers', addresses);
    return Promise.all(found.map((stored) => stored && viewOfCustomer(services, stored.document)));
  },

  /** A long ledger outlasts its erased customer for a while, and must not be seen meanwhile. */
  async transactions({ store }, tenantId, addresses) {
    const found = await store.readMany<Transaction>('transactions', addresses);
    const owners = new Set(found.flatMap((stored) => (stored ? customerIdOf(stored.document.ledger) : [])));
    const erased = new Set(await erasedAmong(store, tenantId, [...owners]));
    return found.map((stored) =>
      stored && !erased.has(customerIdOf(stored.document.ledger)) ? viewOf(stored.document) : undefined,
    );
  },
};
