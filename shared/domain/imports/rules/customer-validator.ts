import type { Reading } from '../../../files/reading/reading.ts';
import { emailKey } from '../../../values/email.ts';
import { isId } from '../../../values/ids.ts';
import { keyIndex } from '../../../values/key-index.ts';
import { type CustomerRules, missingFaults, parseSomeFields, sizeFaults } from '../../customers/fields.ts';
import { emailInOtherRow } from './claims.ts';
import type { CustomerRow } from './customer-rule.ts';
import { allErrors, duplicate, type Intent, rejected, type Validator } from './rule.ts';

/** A key's holder is its row number and two bits. A row that could create a customer is sure to count. */
const holder = (row: number, hasId: boolean, isWhole: boolean) => row * 4 + (hasId ? 2 : 0) + (isWhole ? 1 : 0);
const rowOf = (held: number) => Math.floor(held / 4);
const hasId = (held: number) => held % 4 >= 2;
const isSure = (held: number) => held % 2 === 1;

export function customerValidator(intent: Intent, rules: CustomerRules, reading: Reading): Validator<CustomerRow> {
  const externalIds = keyIndex(intent.id, reading.progress);
  const emails = keyIndex(intent.id, reading.progress);
  const exportedIds = keyIndex(intent.id, reading.progress);
  const seen = { externalId: false, email: false, indirect: false, keyless: 0, firstKeyless: 0 };

  return {
    validate(mapped) {
      const row = mapped.number;
      const { value: fields, faults } = parseSomeFields(mapped.input);
      if (faults || mapped.errors) return rejected(row, allErrors(mapped, faults));
      const tooLarge = sizeFaults(fields, rules.MAX_CUSTOMER_BYTES);
      if (tooLarge.length > 0) return rejected(row, tooLarge);

      const { externalId } = fields;
      const email = fields.email && emailKey(fields.email);
      const exportedId =
        reading.customerIdColumn < 0 ? undefined : [mapped.cells[reading.customerIdColumn] ?? ''].find(isId);
      const byId = externalIds.get(externalId);
      const byEmail = emails.get(email);
      if (isSure(byId)) return duplicate(row, rowOf(byId));
      const hasOwnId = externalId ? !byId : exportedId !== undefined && !exportedIds.get(exportedId);
      if (hasOwnId && (isSure(byEmail) || hasId(byEmail)))
        return rejected(row, [emailInOtherRow(fields.email ?? '', rowOf(byEmail))]);
      if (isSure(byEmail)) return duplicate(row, rowOf(byId || byEmail));

      // It may yet be rejected, so it holds no key. Planning finds any later row that means the same customer.
      if (mapped.doubts) {
        seen.indirect = true;
        return { row, fields, exportedId };
      }

      const isWhole = missingFaults(fields, rules).length === 0;
      const standbyFor = rowOf(byId || byEmail) || undefined;
      if (isWhole || !standbyFor) {
        externalIds.set(externalId, holder(row, externalId !== undefined, isWhole));
        emails.set(email, holder(row, externalId !== undefined, isWhole));
      }
      exportedIds.set(exportedId, row);
      if (externalId) seen.externalId = true;
      if (email) seen.email = true;
      if (standbyFor || exportedId) seen.indirect = true;
      if (standbyFor && hasOwnId) return { row, fields, standbyFor, hasOwnId, exportedId };
      if (externalId || email || exportedId) return { row, fields, standbyFor, exportedId };

      if (isWhole && seen.keyless++ === 0) seen.firstKeyless = row;
      return { row, fields };
    },

    faultsOf: (mapped) => allErrors(mapped, parseSomeFields(mapped.input).faults),

    hasCounted({ row, fields: { externalId, email } }) {
      externalIds.set(externalId, holder(row, externalId !== undefined, true));
      emails.set(email && emailKey(email), holder(row, externalId !== undefined, true));
    },

    takeCustomers: () => [],

    chunksOverlap: () => (seen.externalId && seen.email) || seen.indirect,

    warnings() {
      if (seen.keyless === 0 || intent.request.mode === 'update') return [];
      const which =
        seen.keyless === 1
          ? `Row ${seen.firstKeyless} has`
          : `${seen.keyless} rows (first: row ${seen.firstKeyless}) have`;
      const message = `${which} neither an external id nor an email. Such a row creates a new customer each time it is imported.`;
      return [{ code: 'rows_without_key', message }];
    },
  };
}
