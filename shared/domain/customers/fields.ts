import * as z from 'zod';
import type { Config } from '../../platform/config.ts';
import { customInput } from '../../values/custom.ts';
import { email } from '../../values/email.ts';
import { type Checked, check, type Fault, valueAt } from '../../values/faults.ts';
import { jsonBytes } from '../../values/json-size.ts';
import { type Filled, withoutBlanks } from '../../values/merge.ts';
import { amount } from '../../values/money.ts';
import { keyText, metadata, text } from '../../values/text.ts';
import { isPlainObject } from '../../values/text-keyed.ts';
import { LONGEST, soundFields } from './sound-fields.ts';

const line = text(LONGEST.line).nullish();

export const fieldsSchema = z.strictObject({
  externalId: keyText(LONGEST.externalId).nullish().describe('Your own id of the customer. Unique within the tenant.'),
  name: line,
  firstName: line,
  lastName: line,
  company: line,
  email: email.nullish(),
  phone: line,
  address: z
    .strictObject({ line1: line, line2: line, city: line, region: line, postalCode: line, country: line })
    .nullish(),
  creditLimit: amount.nullish(),
  paymentType: line,
  contacts: z.array(z.strictObject({ name: line, title: line, email: email.nullish(), phone: line })).nullish(),
  custom: customInput.nullish(),
  metadata: metadata.nullish(),
});

const ignored = z.unknown().optional().describe('Read-only; ignored.');

/** A customer as the API returned it can be sent back as it is. */
export const customerInput = fieldsSchema
  .extend({
    id: ignored,
    displayName: ignored,
    picture: ignored,
    createdAt: ignored,
    createdBy: ignored,
    updatedAt: ignored,
    updatedBy: ignored,
    deletedAt: ignored,
  })
  .meta({ id: 'CustomerInput', description: 'Null and blank text count as absent.' });

/** What a person can say about a customer. Each value keeps its own rule; `wholeFaults` judges them together. */
export type CustomerFields = Readonly<Filled<z.output<typeof fieldsSchema>>>;

export type CustomerRules = Pick<Config, 'REQUIRED_CUSTOMER_FIELDS' | 'MAX_CUSTOMER_BYTES'>;

export function displayNameOf({ name, firstName, lastName, company, email }: CustomerFields): string | undefined {
  return name ?? (firstName && lastName ? `${firstName} ${lastName}` : (firstName ?? lastName)) ?? company ?? email;
}

/** A metadata key can hold dots of its own. */
const pathOf = (field: string) => field.split(/\.(.*)/s, 2);

const isGiven = (value: unknown) =>
  typeof value === 'string' ? value.trim() !== '' : value !== undefined && value !== null;

const isNamed = ({ name, firstName, lastName, company, email }: Record<string, unknown>) =>
  isGiven(email) || isGiven(name) || isGiven(firstName) || isGiven(lastName) || isGiven(company);

/** What keeps these fields from making a customer by themselves. Works on input that breaks other rules too. */
export function missingFaults(fields: unknown, rules: CustomerRules): Fault[] {
  const faults: Fault[] = [];
  if (!isPlainObject(fields) || !isNamed(fields))
    faults.push({ field: 'name', code: 'required', message: 'A customer needs a name, a company or an email.' });
  for (const field of rules.REQUIRED_CUSTOMER_FIELDS) {
    if (!isGiven(valueAt(fields, pathOf(field))))
      faults.push({ field, code: 'required', message: `A customer needs a value for ${field}.` });
  }
  return faults;
}

export function sizeFaults(fields: unknown, most: number): Fault[] {
  const bytes = jsonBytes(fields, most);
  if (bytes <= most) return [];
  return [
    {
      field: '',
      code: 'too_large',
      message: `The record has ${bytes} bytes; the most is ${most}. Shorten its metadata.`,
    },
  ];
}

export const wholeFaults = (fields: unknown, rules: CustomerRules): Fault[] => [
  ...missingFaults(fields, rules),
  ...sizeFaults(fields, rules.MAX_CUSTOMER_BYTES),
];

// Compiled on first use: only imports need the speed, and a cold start should not pay for it.
let compiled: typeof fieldsSchema | undefined;

/** Some of a customer's fields, as a row of a file gives them. */
export function parseSomeFields(input: unknown): Checked<CustomerFields> {
  const sound = soundFields(input);
  if (sound) return { value: sound };
  compiled ??= z.compile(fieldsSchema);
  const checked = check(compiled, input);
  return checked.faults ? checked : { value: withoutBlanks(checked.value) };
}

/** A whole customer's fields, or all the rules that they break. */
export function parseFields(input: unknown, rules: CustomerRules): Checked<CustomerFields> {
  const checked = check(customerInput, input);
  if (checked.faults)
    return { faults: [...checked.faults, ...(isPlainObject(input) ? wholeFaults(input, rules) : [])] };
  const fields = withoutBlanks(
    Object.fromEntries(Object.entries(checked.value).filter(([name]) => name in fieldsSchema.shape)),
  );
  const faults = wholeFaults(fields, rules);
  return faults.length > 0 ? { faults } : { value: fields as CustomerFields };
}
