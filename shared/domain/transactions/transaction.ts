import * as z from 'zod';
import type { Stamp } from '../../platform/caller.ts';
import type { Document } from '../../platform/store/port.ts';
import { SCHEMA_VERSION } from '../../platform/store/versions.ts';
import { customInput, customView } from '../../values/custom.ts';
import { quoted } from '../../values/faults.ts';
import { derivedId } from '../../values/ids.ts';
import type { Filled } from '../../values/merge.ts';
import { moment, startOf } from '../../values/moment.ts';
import { amount } from '../../values/money.ts';
import { keyText, metadata, present, text } from '../../values/text.ts';

const currency = text(1000, (value) =>
  /^[A-Za-z]{3}$/.test(value)
    ? undefined
    : ['invalid_currency', `${quoted(value)} is not a three-letter currency code such as EUR.`],
)
  .check(present)
  .toUpperCase();

export const transactionInput = z
  .strictObject({
    reference: keyText(255).check(present).describe("Unique among the customer's transactions."),
    date: moment,
    amount: amount.check(present),
    currency: currency.describe('An ISO 4217 code.'),
    description: text(10_000).nullish(),
    custom: customInput.nullish(),
    metadata: metadata.nullish(),
  })
  .meta({ id: 'TransactionInput' });

export type TransactionFields = Readonly<Filled<z.output<typeof transactionInput>>>;

export interface Transaction extends Document {
  /** The partition: one customer's transactions. */
  readonly ledger: string;
  /** `fields.date` as a full time, for order and ranges. */
  readonly at: string;
  readonly fields: TransactionFields;
  readonly createdAt: string;
  readonly createdBy: string;
  /** The latest import rows that wrote it; see imports/marks.ts. */
  readonly marks?: readonly string[];
  /** The key of the recipe by which an import created it. Absent from release 1 and from the API. */
  readonly recipe?: string;
}

/** A customer's id has a fixed length, so no two pairs give the same text. */
export const ledgerOf = (tenantId: string, customerId: string) => `${tenantId}|${customerId}`;

export const customerIdOf = (ledger: string) => ledger.slice(ledger.lastIndexOf('|') + 1);

/** The database's rule of one document per id is thus the rule of one transaction per reference. */
export const transactionId = (ledger: string, reference: string) => derivedId(customerIdOf(ledger), reference);

export const newTransaction = (
  ledger: string,
  fields: TransactionFields,
  stamp: Stamp,
  marks?: readonly string[],
): Transaction => ({
  id: transactionId(ledger, fields.reference),
  schemaVersion: SCHEMA_VERSION,
  ledger,
  at: startOf(fields.date),
  createdAt: stamp.at,
  createdBy: stamp.by,
  marks,
  fields,
});

export const withFields = (
  transaction: Transaction,
  fields: TransactionFields,
  marks: readonly string[],
): Transaction => ({
  ...transaction,
  at: startOf(fields.date),
  marks,
  fields,
});

export const transactionView = z
  .object({
    id: z.uuid(),
    customerId: z.uuid(),
    reference: z.string(),
    date: z.string().describe('A day, or a time in UTC.'),
    amount: z.string(),
    currency: z.string(),
    description: z.string().optional(),
    custom: customView.optional(),
    metadata: z.record(z.string(), z.string()).optional(),
    createdAt: z.iso.datetime(),
    createdBy: z.string(),
  })
  .meta({ id: 'Transaction' });

export const viewOf = ({
  id,
  ledger,
  fields,
  createdAt,
  createdBy,
}: Transaction): z.output<typeof transactionView> => ({
  id,
  customerId: customerIdOf(ledger),
  ...fields,
  createdAt,
  createdBy,
});
