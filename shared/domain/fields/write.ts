import type { Services } from '../../platform/services.ts';
import { countryCodeOf } from '../../values/countries.ts';
import { type CustomValues, customAt } from '../../values/custom.ts';
import { type Broken, type Fault, quoted, valueAt } from '../../values/faults.ts';
import type { FieldKind } from '../../values/field-definition.ts';
import { sameJson } from '../../values/ids.ts';
import { isPlainObject } from '../../values/text-keyed.ts';
import { currentFields } from './catalog.ts';
import type { Field } from './field.ts';
import { ruleOf } from './rules.ts';

/** Rules bind what a write changes. A value that is stored already passes, whatever has become of its field since. */

export const customFault = (key: string, [code, message]: Broken): Fault => ({ field: `custom.${key}`, code, message });

export const requiredFault = (key: string) => customFault(key, ['required', 'A value is required.']);

const codeOf = (name: unknown) => (typeof name === 'string' ? countryCodeOf(name) : undefined);

/** The country of the address, or else of the first of the record's country fields that has one. */
export function countryOf(record: unknown, custom: unknown, countryKeys: readonly string[]): string | undefined {
  const ofAddress = codeOf(valueAt(record, ['address', 'country']));
  return ofAddress ?? countryKeys.map((key) => codeOf(valueAt(custom, [key]))).find(Boolean);
}

export const keysOfCountries = (fields: readonly Field[]) =>
  fields.flatMap(({ type, key, archived }) => (type === 'country' && !archived ? key : []));

const isBlank = (given: unknown): boolean =>
  Array.isArray(given)
    ? given.every((item) => typeof item === 'string' && isBlank(item))
    : given === null || (typeof given === 'string' && given.trim() === '');

const unknown = (key: string): Broken => [
  'unknown_field',
  `${quoted(key)} is not a defined field. Define it first, or use metadata.`,
];
const ARCHIVED: Broken = ['archived_field', 'This field is archived, and takes no new values.'];

interface Write {
  readonly tenantId: string;
  readonly kind: FieldKind;
  /** The whole record as it is to be, for its country. */
  readonly record: unknown;
  /** What the request has under `custom`. */
  readonly given: unknown;
  /** Absent for a new record. */
  readonly stored?: CustomValues;
  /** Values that are not given stay. Otherwise only those of archived fields do, which a program may not know of. */
  readonly merges?: boolean;
}

/** The record's `custom` after a request to the API, and the rules that this breaks. */
export async function customAfter(
  services: Services,
  write: Write,
): Promise<{ custom: CustomValues; faults: Fault[] }> {
  const { tenantId, kind, stored } = write;
  const custom = { ...stored };
  const given = write.given ?? {};
  if (stored && (write.given === undefined || sameJson(given, stored))) return { custom, faults: [] };
  if (!isPlainObject(given))
    return { custom, faults: [{ field: 'custom', code: 'invalid_type', message: 'Must be an object.' }] };

  const all = (await currentFields(services, tenantId)).filter((field) => field.kind === kind);
  const active = all.filter(({ archived }) => !archived);
  const merges = write.merges && write.given !== null;
  const country = () => countryOf(write.record, merges ? { ...stored, ...given } : given, keysOfCountries(all));
  if (!merges) for (const { key } of active) if (!Object.hasOwn(given, key)) delete custom[key];

  const broken = new Map<string, Broken>();
  for (const [key, value] of Object.entries(given)) {
    const [field, before] = [all.find((one) => one.key === key), customAt(stored, key)];
    if (!field && before === undefined) broken.set(key, unknown(key));
    else if (isBlank(value)) delete custom[key];
    else if (sameJson(value, before)) continue;
    else if (!field || field.archived) broken.set(key, field ? ARCHIVED : unknown(key));
    else {
      const judged = (await ruleOf(services, tenantId, field)).judge(value, country);
      if (judged.value !== undefined) custom[key] = judged.value;
      if (judged.broken && (before === undefined || !sameJson(judged.value, before))) broken.set(key, judged.broken);
    }
  }
  const isLost = (key: string) =>
    customAt(custom, key) === undefined && !broken.has(key) && (!stored || customAt(stored, key) !== undefined);
  const lacking = active.filter(({ key, required }) => required && isLost(key));
  return {
    custom,
    faults: [...Array.from(broken, (entry) => customFault(...entry)), ...lacking.map(({ key }) => requiredFault(key))],
  };
}
