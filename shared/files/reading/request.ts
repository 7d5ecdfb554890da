import * as z from 'zod';
import { type Fault, quoted } from '../../values/faults.ts';
import { textKeyed } from '../../values/text-keyed.ts';
import type { DecimalMark } from '../cells/amounts.ts';
import { currencyCode } from '../cells/currencies.ts';
import { compactOf, type DateFormat, type DateOrder } from '../cells/dates.ts';
import { isIanaZone } from '../cells/zones.ts';
import { placeOfColumn } from '../mapping/addresses.ts';
import type { ImportKind, Mapping } from '../mapping/fields.ts';
import { FIELDS, isCustom, isField } from '../mapping/fields.ts';
import { isDelimiter, isEncoding } from '../tabular/options.ts';

const DATE_ORDERS: Record<DateOrder, RegExp> = {
  dmy: /^(?:dayfirst$|daymonthyear$|d+m+y+|t+m+j+$|j+m+a+$|d+m+[aj]+$)/,
  mdy: /^(?:monthfirst$|monthdayyear$|m+d+y+)/,
  ymd: /^(?:yearfirst$|yearmonthday$|iso$|y+m+d+)/,
};

function dateFormat(given: string): DateFormat | undefined {
  const isCompact = /^(?:[dtj]{1,2}mm|m{1,2}dd)(?:yy|jj|aa)$|^yymmdd$/i.test(given);
  const letters = given.toLowerCase().replace(/[^a-z]/g, '');
  const order = (['dmy', 'mdy', 'ymd'] as const).find((one) => DATE_ORDERS[one].test(letters));
  return order && isCompact ? compactOf(order) : order;
}

function decimalMark(given: string): DecimalMark | undefined {
  if (/^(?:\.|point|dot|period)$/i.test(given)) return '.';
  return /^(?:,|comma)$/i.test(given) ? ',' : undefined;
}

/** Text with many spellings, reduced to one. That one is itself accepted, so a stored request parses again. */
const spelled = <Value>(reduce: (given: string) => Value | undefined, message: string) =>
  z.string({ error: message }).transform((given, context) => {
    const value = reduce(given.trim());
    if (value !== undefined) return value;
    context.addIssue({ code: 'custom', input: given, message });
    return z.NEVER;
  });

const ROUND = { error: 'Must be a number of decimals from 0 to 4.' };
const SHEET = { error: "Must be a sheet's name, or its position counted from 1." };
const HEADER_ROW = { error: 'Must be a row number counted from 1, or 0 for a file without a header.' };

const oneOf = <const Value extends string>(a: Value, b: Value) =>
  z.enum([a, b], { error: `Must be ${a} or ${b}.` }).optional();

const options = z.strictObject({
  encoding: z
    .string()
    .refine(isEncoding, 'Must be an encoding such as utf-8, utf-16le or windows-1252.')
    .optional()
    .describe('The encoding of a text file, such as `utf-8` or `windows-1252`. Detected when absent.'),
  delimiter: z
    .string()
    .refine(isDelimiter, 'Must be one character such as , or ; or |, or the word tab.')
    .optional()
    .describe('The character between the values of a CSV file. Detected when absent.'),
  sheet: z
    .union([z.string().min(1, SHEET), z.int(SHEET).min(1, SHEET)], SHEET)
    .optional()
    .describe("A workbook's sheet, by name or by position from 1. The first visible one with data when absent."),
  headerRow: z
    .int(HEADER_ROW)
    .min(0, HEADER_ROW)
    .optional()
    .describe('The row of column names, counted from 1. With 0 there is none, and columns are named `1`, `2`, ….'),
  dateFormat: spelled(dateFormat, 'Must be dmy, mdy or ymd, or a pattern such as DD/MM/YYYY.')
    .optional()
    .describe('The order in dates such as 03/04/2026: `dmy`, `mdy`, `ymd`, or a pattern such as `DD/MM/YYYY`.'),
  decimal: spelled(decimalMark, 'Must be "." or ",", or the word point or comma.')
    .optional()
    .describe('The decimal mark of amounts: `.` or `,`, also written `point` or `comma`.'),
  currency: spelled(currencyCode, 'Must be a currency code such as EUR or USD.')
    .optional()
    .describe('The ISO 4217 code for transactions whose row gives no currency.'),
  debit: oneOf('negative', 'positive').describe('The sign of a debit. Negative when absent, as on a bank statement.'),
  amountUnit: oneOf('major', 'minor').describe('With `minor`, 999 EUR is 9.99 and 500 JPY is 500.'),
  round: z.int(ROUND).min(0, ROUND).max(4, ROUND).optional().describe('Rounds amounts to this many decimals.'),
  repeatedTotal: oneOf('once', 'each').describe(
    "Whether an amount that an order's lines repeat is counted once, or on each. Decided by the rows when absent.",
  ),
  unpaid: oneOf('reject', 'import').describe(
    'What becomes of rows whose status is failed, denied, declined, voided or the like. Rejected when absent.',
  ),
  timeZone: spelled((name) => (isIanaZone(name) ? name : undefined), 'Must be an IANA time zone such as Europe/Berlin.')
    .optional()
    .describe('The IANA zone of times that name none. UTC when absent.'),
  badValues: oneOf('reject', 'blank').describe(
    'With `blank`, a row is imported without an optional value that breaks a rule. Rejected when absent.',
  ),
  createCustomers: z
    .boolean()
    .optional()
    .describe('Creates the customer of a transaction when there is none, where the row would otherwise be rejected.'),
});

export const readRequest = z.strictObject({
  kind: z
    .enum(['customers', 'transactions'], { error: 'Must be customers or transactions.' })
    .default('customers')
    .describe('What the rows are.'),
  mapping: textKeyed(z.string({ error: 'Must be a field such as address.city, or null.' }).nullable())
    .optional()
    .describe(
      'Column (name, or number from 1) to dotted field. Overrides the automatic mapping; null ignores a column.',
    ),
  options: options.optional().describe('Settles what the file itself leaves open.'),
});

export type ReadRequest = z.output<typeof readRequest>;

export type ReadOptions = z.output<typeof options>;

const OF_SEVERAL = /^(?:reference|lastName|phone|email|customer\.email|customer\.name|address\.houseNumber)$/;

/** What is wrong with a mapping, whatever the file. */
export function mappingFaults(kind: ImportKind, mapping: Mapping = {}): Fault[] {
  const faults: Fault[] = [];
  const taken = new Map<string, string>();
  const columns = Object.keys(mapping);
  for (const [column, target] of Object.entries(mapping)) {
    if (target === null) continue;
    const field = `mapping.${column}`;
    // Each of several addresses, which their headings tell apart, has its own street and city.
    const slot = target.startsWith('address.') ? `${target} ${placeOfColumn(column, columns, target)}` : target;
    const excluded =
      target === 'amount'
        ? ['amount.debit', 'amount.credit']
        : /^amount\.(?:debit|credit)$/.test(target)
          ? ['amount']
          : [];
    const rival = [slot, ...excluded].map((one) => taken.get(one)).find((one) => one !== undefined);
    if (!isField(kind, target) && !isCustom(target)) {
      const known = [...FIELDS[kind].keys()].join(', ');
      const message = `${quoted(target)} is not a field of ${kind}. Use one of ${known}, custom.<key> or metadata.<key>.`;
      faults.push({ field, code: 'unknown_field', message });
    } else if (rival !== undefined && !OF_SEVERAL.test(target)) {
      const clash = taken.has(slot)
        ? `are both mapped to ${target}, which takes one column`
        : 'both give the amount, which is one column or a debit and a credit';
      faults.push({ field, code: 'field_mapped_twice', message: `${quoted(rival)} and ${quoted(column)} ${clash}.` });
    } else taken.set(slot, column);
  }
  return faults;
}
