import { isMark } from '../../../files/cells/placeholders.ts';
import { CUSTOM, type ImportKind, type Mapping } from '../../../files/mapping/fields.ts';
import type { Doubt, MappedRow } from '../../../files/reading/reading.ts';
import type { Services } from '../../../platform/services.ts';
import { type CustomValue, type CustomValues, customAt } from '../../../values/custom.ts';
import type { FieldType } from '../../../values/field-definition.ts';
import { sameJson } from '../../../values/ids.ts';
import { remembering } from '../../../values/remembering.ts';
import type { CustomerRules } from '../../customers/fields.ts';
import type { Field } from '../../fields/field.ts';
import { type Judged, type Rule, ruleOf } from '../../fields/rules.ts';
import { countryOf, customFault, keysOfCountries, requiredFault } from '../../fields/write.ts';
import { type Candidate, isCandidate, rejected, type Validator, type Verdict } from './rule.ts';

/**
 * The rules of a tenant's own fields, as an import applies them. They bind only what a row changes, and what that is
 * shows only once its record has been looked up. Until then a broken rule is a doubt, which the row carries with it.
 */

const requiredAmong = (fields: readonly Field[], kind: ImportKind) =>
  fields.flatMap((field) => (field.kind === kind && field.required && !field.archived ? field.key : []));

/** For telling which rows could create a customer. */
export const withRequired = (rules: CustomerRules, fields: readonly Field[]): CustomerRules => ({
  ...rules,
  REQUIRED_CUSTOMER_FIELDS: [
    ...rules.REQUIRED_CUSTOMER_FIELDS,
    ...requiredAmong(fields, 'customers').map((key) => CUSTOM + key),
  ],
});

type CellJudge = (cell: CustomValue, country: () => string | undefined) => Judged;

/** In a column of one of these, the same few cells come again and again. */
const REPEATING: readonly FieldType[] = ['select', 'multiselect', 'country'];

function cellJudge({ field, choices, judge }: Rule): CellJudge {
  if (!REPEATING.includes(field.type)) return judge;
  const ofText = remembering((text) => {
    const given = field.type === 'multiselect' ? choices.split(text) : text;
    const { value = given, broken } = judge(given, () => undefined);
    return { value, broken };
  });
  return (cell) => ofText(String(cell));
}

/** The row with only those values under `custom` that keep their rules, as they are to be stored. */
function judged(row: MappedRow, judges: readonly [Field, CellJudge][], countryKeys: readonly string[]): MappedRow {
  const cells = row.input.custom as CustomValues | undefined;
  if (!cells) return row;
  const custom: CustomValues = {};
  const country = countryOf.bind(undefined, row.input, cells, countryKeys);
  let doubts = row.doubts;
  for (const [field, judge] of judges) {
    const cell = customAt(cells, field.key);
    if (cell === undefined) continue;
    const { value = cell, broken } = judge(cell, country);
    if (!broken) custom[field.key] = value;
    // A dash stands for no choice and no country, unless the field has such a value.
    else if (!isMark(String(cell))) doubts = [...(doubts ?? []), { ...customFault(field.key, broken), value }];
  }
  return { ...row, input: { ...row.input, custom }, doubts };
}

const lacks = ({ doubts, input }: MappedRow, key: string) =>
  !doubts?.some(({ field }) => field === CUSTOM + key) &&
  [customAt(input.custom as CustomValues, key) ?? []].flat().length === 0;

const errorsOf = (doubts: readonly Doubt[]) => doubts.map(({ value: _, ...error }) => error);

/** Loads the rules of the fields that the file has columns for, and of no others. */
export async function withCustomRules(
  services: Services,
  { tenantId, kind, fields }: { tenantId: string; kind: ImportKind; fields: readonly Field[] },
  mapping: Mapping,
  validator: Validator,
): Promise<Validator> {
  const targets = new Set(Object.values(mapping));
  const mapped = fields.filter((field) => field.kind === kind && targets.has(CUSTOM + field.key));
  const required = requiredAmong(fields, kind);
  if (mapped.length === 0 && required.length === 0) return validator;
  const judges: [Field, CellJudge][] = [];
  for (const field of mapped) judges.push([field, cellJudge(await ruleOf(services, tenantId, field))]);
  const countryKeys = keysOfCountries(mapped);

  function validate(given: MappedRow) {
    const row = judged(given, judges, countryKeys);
    const lacking = required.filter((key) => lacks(row, key));
    if (!row.doubts && lacking.length === 0) return validator.validate(row);

    const doubts = [...(row.doubts ?? []), ...lacking.map(requiredFault)];
    // The validator of customers knows of the required fields itself.
    const result = validator.validate(kind === 'customers' ? row : { ...row, doubts });
    if (isCandidate(result)) return { ...result, doubts };
    return row.doubts ? rejected(row.number, [...(result.errors ?? []), ...errorsOf(row.doubts)]) : result;
  }
  const faultsOf = (row: MappedRow) => [
    ...validator.faultsOf(row),
    ...errorsOf(judged(row, judges, countryKeys).doubts ?? []),
  ];
  return { ...validator, validate, faultsOf };
}

/** Rejects a row for those of its doubts that its record does not lay to rest. A new record has no `stored`. */
export function refusedByDoubts(
  { row, doubts }: Omit<Candidate, 'fields'>,
  stored?: { custom?: CustomValues },
): Verdict | undefined {
  const isStored = ({ field = '', code, value }: Doubt) =>
    code === 'required' ||
    (value !== undefined && sameJson(value, customAt(stored?.custom, field.slice(CUSTOM.length))));
  const standing = stored ? doubts?.filter((doubt) => !isStored(doubt)) : doubts;
  return standing?.length ? rejected(row, errorsOf(standing)) : undefined;
}
