import * as z from 'zod';
import { decimalOf, orderKeyOf } from './decimal.ts';
import { type Fault, quoted } from './faults.ts';
import { parseMoment } from './moment.ts';
import { fold, keyText, present, text } from './text.ts';

/** What a tenant, or the setting FIELDS, says of a field of its own. */

export const MOST_FIELDS = 500;
const MOST_OPTIONS = 5000;
const MOST_ALIASES = 50;

const TYPES = [
  ...(['text', 'number', 'boolean', 'date', 'select'] as const),
  ...(['multiselect', 'email', 'phone', 'url', 'country'] as const),
];
export type FieldType = (typeof TYPES)[number];

export const fieldKind = z.enum(['customers', 'transactions'], { error: 'Must be customers or transactions.' });
export type FieldKind = z.output<typeof fieldKind>;

const FIELD_KEY = /^[A-Za-z]\w{0,63}$/;
export const fieldKey = z
  .string()
  .regex(
    FIELD_KEY,
    'Must be up to 64 letters a to z, digits and underscores, with a letter first, such as loyalty_tier.',
  );

const name = text(255).check(present);
const aliases = z.array(name).max(MOST_ALIASES, `At most ${MOST_ALIASES} aliases.`).optional();
const bound = z.union([z.number(), z.string().max(50)], { error: 'Must be a number, or a day such as 2026-03-31.' });

const option = z.strictObject({
  value: keyText(255).check(present).describe('What is stored.'),
  label: name.optional().describe('What people see. By default the value.'),
  aliases,
});

export const definitionShape = {
  label: name,
  type: z.enum(TYPES, { error: `Must be one of ${TYPES.join(', ')}.` }).describe('Never changes.'),
  required: z.boolean().optional().describe('A new record needs a value, and a stored value cannot be removed.'),
  aliases: aliases.describe('Further headings under which an import finds it.'),
  min: bound.optional().describe('Of a number, a date, the length of text, or the count of a multiselect.'),
  max: bound.optional(),
  pattern: z.string().min(1).max(1000).optional().describe('RE2 syntax. The whole value must match.'),
  options: z.array(option).max(MOST_OPTIONS, `At most ${MOST_OPTIONS} options.`).optional(),
};

export type Definition = z.output<z.ZodObject<typeof definitionShape>>;
export type Option = z.output<typeof option>;

/** A choice is found whatever its case, accents and spacing. Punctuation counts: A+ is not A-. */
export const choiceKey = (given: string) => fold(given).replace(/\s+/g, ' ');

export const isDay = (given: string) => given.length === 10 && given >= '1000' && parseMoment(given) === given;

const hasOptions = (type: FieldType) => type === 'select' || type === 'multiselect';
const isTextual = (type: FieldType) => ['text', 'email', 'phone', 'url'].includes(type);

/** Text that sorts as a `min` or `max` of this type does. Nothing for one that does not suit the type. */
export function boundKeyOf(type: FieldType, given: string | number): string | undefined {
  if (type === 'date') return typeof given === 'string' && isDay(given) ? given : undefined;
  const decimal = decimalOf(given) ?? '';
  return type === 'number' || /^\d+$/.test(decimal) ? orderKeyOf(decimal) : undefined;
}

const misplaced = (field: string, type: FieldType): Fault => ({
  field,
  code: 'not_applicable',
  message: `Does not apply to a field of the type ${type}.`,
});

function boundFaults(definition: Definition): Fault[] {
  const { type } = definition;
  const given = (['min', 'max'] as const).filter((field) => definition[field] !== undefined);
  if (['boolean', 'select', 'country'].includes(type)) return given.map((field) => misplaced(field, type));
  const keys = given.map((field) => boundKeyOf(type, definition[field] ?? ''));
  const wanted =
    type === 'date' ? 'a day such as 2026-03-31' : type === 'number' ? 'a number' : 'a whole number from 0';
  const [least, most] = keys;
  if (least && most && least > most)
    return [{ field: 'max', code: 'invalid_range', message: 'Must not be below "min".' }];
  return given.flatMap((field, at) =>
    keys[at] ? [] : { field, code: 'invalid_value', message: `Must be ${wanted}.` },
  );
}

function optionFaults({ type, options = [] }: Definition): Fault[] {
  if (!hasOptions(type)) return options.length > 0 ? [misplaced('options', type)] : [];
  if (options.length === 0) return [{ field: 'options', code: 'required', message: 'Give at least one option.' }];
  const values = new Set<string>();
  return options.flatMap(({ value }, at) => {
    const isRepeat = values.has(value);
    values.add(value);
    const message = `Another option has the value ${quoted(value)}.`;
    return isRepeat ? { field: `options.${at}.value`, code: 'taken', message } : [];
  });
}

/** The parts of a definition that do not suit its type or each other. */
export const definitionFaults = (definition: Definition): Fault[] => [
  ...boundFaults(definition),
  ...(definition.pattern && !isTextual(definition.type) ? [misplaced('pattern', definition.type)] : []),
  ...optionFaults(definition),
];
