import * as z from 'zod';
import { ROW } from '../../../files/mapping/own-files.ts';
import { checksum } from '../../../files/mapping/repeats.ts';
import type { MappedRow, Reading } from '../../../files/reading/reading.ts';
import { keyOfRecipe } from '../../../files/reading/recipe.ts';
import type { Remark } from '../../../files/tabular/table.ts';
import { emailKey } from '../../../values/email.ts';
import { check, type Fault, quoted, valueAt } from '../../../values/faults.ts';
import { isId } from '../../../values/ids.ts';
import { keyIndex } from '../../../values/key-index.ts';
import { withoutBlanks } from '../../../values/merge.ts';
import type { CustomerKeys } from '../../customers/directory.ts';
import { type CustomerRules, fieldsSchema, sizeFaults } from '../../customers/fields.ts';
import { type TransactionFields, transactionInput } from '../../transactions/transaction.ts';
import { firstMentions } from './first-mentions.ts';
import { checksumOf, contentReferences, isByContent, whose } from './references.ts';
import { allErrors, type Before, duplicate, type Intent, rejected, sharedReference, type Validator } from './rule.ts';
import type { Alias, TransactionRow } from './transaction-rule.ts';

const rowSchema = transactionInput.extend({
  reference: transactionInput.shape.reference.optional(),
  customer: fieldsSchema.pick({ externalId: true, email: true, name: true }).optional(),
});

const hasKey = ({ input }: MappedRow) =>
  valueAt(input, ['customer', 'externalId']) || valueAt(input, ['customer', 'email']);

/** A customer with neither key can be named only by an export, through Curbside's own id. */
function exportedIdOf(mapped: MappedRow, { customerIdColumn }: Reading): string | undefined {
  const id = customerIdColumn < 0 || hasKey(mapped) ? undefined : mapped.cells[customerIdColumn];
  return id && isId(id) ? id : undefined;
}

function customerFaults(mapped: MappedRow): Fault[] {
  if (hasKey(mapped) || mapped.errors?.some((error) => error.field?.startsWith('customer.'))) return [];
  return [{ field: 'customer', code: 'required', message: "A transaction needs its customer's external id or email." }];
}

/** What a row without a reference is known by; see `withoutCustom`. */
function identityOf(content: Omit<TransactionFields, 'reference'>, { customText }: MappedRow): object {
  return customText ? { ...content, custom: undefined, metadata: { ...content.metadata, ...customText } } : content;
}

/** Checks the rows of one way of reading the file, and gives each its reference. */
function rowChecker(seed: string, rules: CustomerRules, before: Before | undefined) {
  const compiled = z.compile(rowSchema);
  const byContent = contentReferences(seed, before?.used);
  return (mapped: MappedRow, origin: string | undefined, exportedId?: string) => {
    const { value, faults = [] } = check(compiled, mapped.input);
    const errors = allErrors(mapped, [...(exportedId ? [] : customerFaults(mapped)), ...faults]);
    if (!value || errors.length > 0) return { errors };
    const { customer = {}, reference: given, ...content } = withoutBlanks(value);
    const tooLarge = sizeFaults(content, rules.MAX_CUSTOMER_BYTES);
    if (tooLarge.length > 0) return { errors: tooLarge };
    return {
      customer,
      given,
      fields: { reference: given ?? byContent(customer, identityOf(content, mapped), origin), ...content },
    };
  };
}

/** Which row of its source a row of a rejects file is. A row that was copied gets a number of its own. */
function originFinder(
  seed: string,
  { columns, rejectsOf }: Reading,
  before?: Before,
): (row: MappedRow) => string | undefined {
  if (before?.isSameFile) return ({ number }) => `${number}.1`;
  const index = rejectsOf ? columns.indexOf(ROW) : -1;
  const copies = keyIndex(seed);
  return ({ cells }) => {
    const number = cells[index]?.trim();
    if (!number) return undefined;
    copies.set(number, copies.get(number) + 1);
    return `${number}.${copies.get(number)}`;
  };
}

/** One id with several emails is a customer who has moved, or a code that the file's source gives to many. */
function emailWatch(seed: string) {
  const emails = keyIndex(seed);
  let first: Remark | undefined;
  return {
    see(row: number, { externalId, email }: CustomerKeys): void {
      if (first || !externalId || !email) return;
      const [earlier, own] = [emails.get(externalId), checksum([emailKey(email)])];
      if (!earlier) emails.set(externalId, own);
      else if (earlier !== own) {
        const message = `Rows with one customer id have different emails, first ${quoted(externalId)} in row ${row}. All are booked by the id. If they are different people, map the id's column to metadata.`;
        first = { code: 'emails_differ', message };
      }
    },
    warnings: () => (first ? [first] : []),
  };
}

const SOURCE_EXPIRED: Remark = {
  code: 'source_expired',
  message:
    'The import that rejected these rows is past its retention period, or out of reach. A row without a reference that equals one of its other rows is therefore taken for that one, and is unchanged.',
};

export function transactionValidator(
  { id: seed, request }: Intent,
  rules: CustomerRules,
  reading: Reading,
  before?: Before,
): Validator<TransactionRow> {
  const own = rowChecker(seed, rules, before);
  const recipe = keyOfRecipe(reading.recipe());
  const earlier = reading.earlier.map((other) => ({
    check: rowChecker(seed, rules, before),
    taken: keyIndex(seed),
    recipe: other.literal ? undefined : keyOfRecipe(other),
    isLine: reading.recipe().traits.once && !other.traits.once ? (true as const) : undefined,
  }));
  const compiled = z.compile(rowSchema);
  const originOf = originFinder(seed, reading, before);
  const [firstRows, contents] = [keyIndex(seed), keyIndex(seed)];
  const customers =
    request.options?.createCustomers && request.mode !== 'update' ? firstMentions(seed, rules) : undefined;
  const emails = emailWatch(seed);
  const seen = { externalId: false, email: false, doubts: false };

  /** Every row goes through each, so that its repeats are counted as they were then. */
  function aliasesOf(mapped: MappedRow, origin: string | undefined): Alias[] {
    return earlier.flatMap(({ check: checkAsThen, taken, ...alias }, at) => {
      const { customer, fields, given } = checkAsThen(mapped.earlier?.[at] ?? mapped, origin);
      // Of the rows that shared a reference, the first was stored.
      const key = given && whose(customer) + given;
      if (taken.get(key)) return [];
      taken.set(key, mapped.number);
      return fields
        ? [{ ...alias, reference: fields.reference, ...(given && { date: fields.date, amount: fields.amount }) }]
        : [];
    });
  }

  return {
    validate(mapped) {
      const row = mapped.number;
      const origin = originOf(mapped);
      const aliases = aliasesOf(mapped, origin);
      const exportedId = exportedIdOf(mapped, reading);
      const { errors, customer, fields, given } = own(mapped, origin, exportedId);
      if (errors) return rejected(row, errors);

      if (given) {
        const [key, content] = [(exportedId ?? whose(customer)) + given, checksumOf(fields)];
        const first = firstRows.get(key);
        if (first) return contents.get(key) === content ? duplicate(row, first) : sharedReference(row, first);
        // A row that may yet be rejected holds no reference. Planning finds any later row that has it too.
        if (mapped.doubts) seen.doubts = true;
        else {
          firstRows.set(key, row);
          contents.set(key, content);
        }
      }
      const { externalId, email } = customer;
      if (externalId) seen.externalId = true;
      if (email) seen.email = true;
      emails.see(row, customer);
      const others = aliases.filter(({ reference }) => reference !== fields.reference);
      return {
        row,
        fields,
        customer: { externalId, email },
        recipe,
        origin,
        aliases: others.length > 0 ? others : undefined,
        ...(exportedId ? { exportedId } : !mapped.doubts && customers?.mention(row, customer)),
      };
    },

    faultsOf: (mapped) => allErrors(mapped, check(compiled, mapped.input).faults),

    hasCounted({ row, fields, customer, exportedId }) {
      if (isByContent(fields.reference)) return;
      const key = (exportedId ?? whose(customer)) + fields.reference;
      firstRows.set(key, row);
      contents.set(key, checksumOf(fields));
    },

    takeCustomers: () => customers?.take() ?? [],
    chunksOverlap: () => (seen.externalId && seen.email) || seen.doubts,
    warnings: () => [
      ...emails.warnings(),
      ...(customers?.warnings() ?? []),
      ...(before?.isIncomplete ? [SOURCE_EXPIRED] : []),
    ],
  };
}
