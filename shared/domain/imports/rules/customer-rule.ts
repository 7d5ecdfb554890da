import type { DocumentStore, Stored } from '../../../platform/store/port.ts';
import { differingFields } from '../../../values/differences.ts';
import { emailKey } from '../../../values/email.ts';
import { sameJson } from '../../../values/ids.ts';
import { holdsAlready, mergePatch } from '../../../values/merge.ts';
import { type Customer, changed, newCustomer } from '../../customers/customer.ts';
import { type Directory, lookUp, match, NOBODY, takenFaults } from '../../customers/directory.ts';
import { type CustomerFields, type CustomerRules, wholeFaults } from '../../customers/fields.ts';
import { customerIdOf, ledgerOf } from '../../transactions/transaction.ts';
import { markOf, newIds, withMark } from '../marks.ts';
import { refusedByDoubts } from './custom-values.ts';
import {
  type Candidate,
  type Decision,
  duplicate,
  type Intent,
  type RowRule,
  refusedByMode,
  rejected,
} from './rule.ts';

export interface CustomerRow extends Candidate<CustomerFields> {
  /** An earlier row with the same key that can update a customer but not create one. It counts if the customer exists. */
  readonly standbyFor?: number;
  /** That key is only the email, and this row's own id can lead to another customer. */
  readonly hasOwnId?: true;
  /** For a row of an export: the customer that it was exported from, whatever its keys have been changed to. */
  readonly exportedId?: string;
}

/** A blank cell keeps the stored value, and an email in another case is no change. */
function merged(stored: CustomerFields, row: CustomerFields): CustomerFields {
  const fields = mergePatch(stored, row) as CustomerFields;
  return stored.email && row.email && emailKey(stored.email) === emailKey(row.email)
    ? { ...fields, email: stored.email }
    : fields;
}

/** The keys of the row that its customer does not have yet. */
function keysTaken({ externalId, email }: CustomerFields, stored: CustomerFields = {}): Decision['takes'] {
  const takes = {
    externalId: externalId === stored.externalId ? undefined : externalId,
    email: email && emailKey(email) !== emailKey(stored.email ?? '') ? emailKey(email) : undefined,
  };
  return takes.externalId || takes.email ? takes : undefined;
}

function decideRow(
  { row, fields, doubts, standbyFor, hasOwnId }: CustomerRow,
  directory: Directory,
  exported: Stored<Customer> | undefined,
  intent: Intent,
  rules: CustomerRules,
  ids: ReturnType<typeof newIds>,
): Decision<Customer> {
  const { found, fault } = exported ? { found: exported } : match(directory, fields);
  if (fault) return rejected(row, [fault]);
  if (found && standbyFor && !hasOwnId) return duplicate(row, standbyFor);
  const refused =
    refusedByMode(row, intent, found !== undefined, 'customer') ??
    (doubts && refusedByDoubts({ row, doubts }, found?.document.fields));
  if (refused) return refused;
  if (!found) {
    const faults = wholeFaults(fields, rules);
    if (faults.length > 0) return rejected(row, faults);
    return { row, outcome: 'created', id: ids.forRow(row), takes: standbyFor ? keysTaken(fields) : undefined };
  }
  const { id, fields: stored } = found.document;
  if (holdsAlready(stored, fields)) return { row, outcome: 'unchanged', id };
  const after = merged(stored, fields);
  if (sameJson(after, stored)) return { row, outcome: 'unchanged', id };
  const faults = [...takenFaults(directory, fields, id), ...wholeFaults(after, rules)];
  if (faults.length > 0) return rejected(row, faults);
  return {
    row,
    outcome: 'updated',
    id,
    before: found,
    takes: keysTaken(fields, stored),
    changed: differingFields(stored, after),
  };
}

/** By id. Most have been found by their keys already. */
async function exportedCustomers(
  store: DocumentStore,
  partition: string,
  rows: readonly CustomerRow[],
  directory: Directory,
) {
  const addresses = rows.flatMap(({ exportedId: id, fields }) =>
    id && match(directory, fields).found?.document.id !== id ? [{ partition, id }] : [],
  );
  const exported = new Map<string | undefined, Stored<Customer>>();
  for (const stored of addresses.length > 0 ? await store.readMany<Customer>('customers', addresses) : []) {
    if (stored && !stored.document.deleted) exported.set(stored.document.id, stored);
  }
  return exported;
}

export const customerRule: RowRule<CustomerRow, Customer> = {
  container: 'customers',

  async decide({ store, config }, intent, rows, noneStored) {
    const ids = newIds(intent.id);
    if (noneStored) return rows.map((row) => decideRow(row, NOBODY, undefined, intent, config, ids));
    const decisions: Decision<Customer>[] = [];
    // A row has two keys.
    const atOnce = store.keysAtOnce / 2;
    for (let at = 0; at < rows.length; at += atOnce) {
      const some = rows.slice(at, at + atOnce);
      const directory = await lookUp(
        store,
        intent.tenantId,
        some.map((row) => row.fields),
      );
      const exported = await exportedCustomers(store, intent.tenantId, some, directory);
      for (const row of some)
        decisions.push(decideRow(row, directory, exported.get(row.exportedId), intent, config, ids));
    }
    return decisions;
  },

  // The validator has left one such row for each external id, and for each email.
  keepsApart: ({ fields, standbyFor, doubts }, { outcome, takes }) =>
    !standbyFor && !doubts && (outcome === 'created' || (fields.externalId !== undefined && !takes?.externalId)),

  write({ id: importId, tenantId }, { row, fields }, { id = '', before }, stamp) {
    const marks = withMark(before?.document, markOf(importId, row));
    if (!before) return newCustomer({ id, tenantId, fields, marks }, stamp);
    return changed(before.document, { fields: merged(before.document.fields, fields), marks }, stamp);
  },

  isAsWritten: (current, written) =>
    current.edits === written.edits &&
    // Edits by release 1 were not counted.
    !current.deleted &&
    current.picture?.ticket === written.picture?.ticket &&
    sameJson(current.fields, written.fields),

  revert: (current, before, mark, stamp) =>
    changed(
      current,
      { ...(before ? { fields: before.fields } : { deletedAt: stamp.at }), marks: withMark(current, mark) },
      stamp,
    ),

  owners: {
    async among({ store }, { tenantId }, ids) {
      const ledgers = ids.map((id) => ledgerOf(tenantId, id));
      return (await store.occupied('transactions', ledgers)).map(customerIdOf);
    },
    reinstate: (current, mark, stamp) =>
      current.deleted && !current.edits
        ? changed(current, { deletedAt: undefined, marks: current.marks?.filter((other) => other !== mark) }, stamp)
        : undefined,
  },
};

/** For the customers of a file of transactions: creates those that are unknown, and leaves the others as they are. */
export const newCustomerRule: RowRule<CustomerRow, Customer> = {
  ...customerRule,
  decide: (services, intent, rows) =>
    customerRule.decide(services, { ...intent, request: { ...intent.request, mode: 'create' } }, rows),
};
