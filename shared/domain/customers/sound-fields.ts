import { soundEmail } from '../../values/email.ts';
import { withoutBlanks } from '../../values/merge.ts';
import { spelledAmount } from '../../values/money.ts';
import { LONGEST_METADATA, soundKey, soundText } from '../../values/text.ts';
import { isPlainObject, setOwn } from '../../values/text-keyed.ts';

/**
 * A shortcut through the schema in fields.ts, for the usual row: one without a fault, a blank or contacts. It applies
 * the same rules to each value, in a third of the time, and leaves every other row to the schema.
 */

export const LONGEST = { line: 1000, externalId: 255 };

type Values = Record<string, unknown>;

/** How many of the row's values have been found sound. A module's variable, so that a row costs no closure. */
let sound = 0;

function counted<T>(value: T | undefined): T | undefined {
  if (value) sound++;
  return value;
}

const line = (given: unknown) => counted(soundText(given, LONGEST.line));

function sizeOf(values: Values): number {
  let size = 0;
  for (const _ in values) size++;
  return size;
}

function soundAddress(given: Values): Values {
  const address: Values = {};
  if (given.line1) address.line1 = line(given.line1);
  if (given.line2) address.line2 = line(given.line2);
  if (given.city) address.city = line(given.city);
  if (given.region) address.region = line(given.region);
  if (given.postalCode) address.postalCode = line(given.postalCode);
  if (given.country) address.country = line(given.country);
  return address;
}

function soundMetadata(given: unknown): Values | undefined {
  let metadata: Record<string, string> | undefined;
  for (const name in isPlainObject(given) ? given : {}) {
    const [key, value] = [
      soundText(name, LONGEST_METADATA.key),
      soundText((given as Values)[name], LONGEST_METADATA.value),
    ];
    if (!key || !value) return undefined;
    metadata ??= {};
    setOwn(metadata, key, value);
  }
  return metadata;
}

/** In the schema's order. Spelled out because V8 stores under a written name several times faster than under a computed one. */
export function soundFields(given: unknown): Values | undefined {
  if (!isPlainObject(given)) return undefined;
  const fields: Values = {};
  let wanted = sizeOf(given);
  sound = 0;
  if (given.externalId) fields.externalId = counted(soundKey(given.externalId, LONGEST.externalId));
  if (given.name) fields.name = line(given.name);
  if (given.firstName) fields.firstName = line(given.firstName);
  if (given.lastName) fields.lastName = line(given.lastName);
  if (given.company) fields.company = line(given.company);
  if (given.email) fields.email = counted(soundEmail(given.email));
  if (given.phone) fields.phone = line(given.phone);
  if (isPlainObject(given.address) && sizeOf(given.address) > 0) {
    wanted += sizeOf(given.address) - 1;
    fields.address = soundAddress(given.address);
  }
  if (typeof given.creditLimit === 'string') fields.creditLimit = counted(spelledAmount(given.creditLimit));
  if (given.paymentType) fields.paymentType = line(given.paymentType);
  if (given.custom) fields.custom = counted(withoutBlanks({ custom: given.custom }).custom);
  if (given.metadata) fields.metadata = counted(soundMetadata(given.metadata));
  return sound === wanted ? fields : undefined;
}
