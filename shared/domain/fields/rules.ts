import type * as z from 'zod';
import type { Services } from '../../platform/services.ts';
import { countryCodeOf } from '../../values/countries.ts';
import type { CustomValue } from '../../values/custom.ts';
import { decimalOf, orderKeyOf } from '../../values/decimal.ts';
import { email, soundEmail } from '../../values/email.ts';
import { type Broken, check, quoted } from '../../values/faults.ts';
import { boundKeyOf, type FieldType, isDay } from '../../values/field-definition.ts';
import { normalise, soundText, text } from '../../values/text.ts';
import { optionsOf } from './catalog.ts';
import { type Choices, choicesOf } from './choices.ts';
import type { Field } from './field.ts';
import { matcherOf } from './patterns.ts';

/** The rules for a field's values, the same for the API, imports and filters. */

/** A value as it is stored, or why there is none. A value that only breaks a bound or a pattern has both. */
export interface Judged {
  readonly value?: CustomValue;
  readonly broken?: Broken;
}

/** `country` gives that of the record, for a phone number that names none. */
type Parser = (given: unknown, country: () => string | undefined) => Judged;

export interface Rule {
  readonly field: Field;
  readonly choices: Choices;
  /** For a value that is not blank. */
  readonly judge: Parser;
}

const wrongType = (wanted: string): Judged => ({ broken: ['invalid_type', `Must be ${wanted}.`] });
const judged = (result: string | Broken): Judged =>
  typeof result === 'string' ? { value: result } : { broken: result };
const isNot = (given: unknown, code: string, what: string): Broken => [
  code,
  `${quoted(String(given))} is not ${what}.`,
];

const ofText =
  (parse: (text: string, country: () => string | undefined) => string | Broken): Parser =>
  (given, country) =>
    typeof given === 'string' ? judged(parse(normalise(given), country)) : wrongType('text');

const bySchema =
  (schema: z.ZodType<string>, shortcut: (given: unknown) => string | undefined): Parser =>
  (given) => {
    const sound = shortcut(given);
    if (sound) return { value: sound };
    const { value, faults: [fault] = [] } = check(schema, given);
    return fault ? { broken: [fault.code, fault.message] } : { value };
  };

const LONGEST_TEXT = 10_000;
const LONGEST_URL = 2048;
const HOST_FIRST = /^[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)*\.\p{L}{2,}(?::\d+)?(?:[/?#]|$)/u;

/** Only http and https, so that a page can make a link of it. People leave those out. */
function webAddress(given: string): string | Broken {
  if (given.length > LONGEST_URL) return ['too_long', `Has ${given.length} characters; the most is ${LONGEST_URL}.`];
  const url = HOST_FIRST.test(given) ? `https://${given}` : given;
  const isValid = /^https?:\/\/(?!\/)[^\s\p{Cc}\p{Cs}\\]+$/iu.test(url) && URL.canParse(url);
  return isValid ? url : isNot(given, 'invalid_url', 'a web address such as https://example.com');
}

function number(given: unknown): Judged {
  const value = decimalOf(given);
  if (value) return { value };
  if (typeof given === 'number') return wrongType('a decimal in quotes, as JSON numbers keep only 15 digits');
  if (typeof given !== 'string') return wrongType('a number');
  return { broken: isNot(given, 'invalid_number', 'a number such as 12.5, with up to 20 digits on each side') };
}

function multiselect(choices: Choices): Parser {
  return (given) => {
    if (!Array.isArray(given) || given.some((item) => typeof item !== 'string')) return wrongType('a list of text');
    const values: string[] = [];
    for (const name of given.map(normalise)) {
      const found = name && choices.find(name);
      if (typeof found !== 'string') return { broken: found };
      if (found && !values.includes(found)) values.push(found);
    }
    return { value: values };
  };
}

const PARSERS: Record<FieldType, (choices: Choices) => Parser | Promise<Parser>> = {
  text: () => bySchema(text(LONGEST_TEXT), (given) => soundText(given, LONGEST_TEXT)),
  number: () => number,
  boolean: () => (given) => (typeof given === 'boolean' ? { value: given } : wrongType('true or false')),
  date: () => ofText((day) => (isDay(day) ? day : isNot(day, 'invalid_date', 'a day such as 2026-03-31'))),
  select: (choices) => ofText(choices.find),
  multiselect,
  email: () => bySchema(email, soundEmail),
  async phone() {
    const { toE164 } = await import('./phones.ts');
    return ofText((phone, country) => toE164(phone, phone[0] === '+' ? undefined : country()));
  },
  url: () => ofText(webAddress),
  country: () => ofText((name) => countryCodeOf(name) ?? isNot(name, 'invalid_country', "a country's name or code")),
};

/** In items, or in characters, of which a pair of surrogates is one. */
const lengthOf = (value: CustomValue) =>
  (Array.isArray(value) ? value : String(value).replace(/[\ud800-\udbff][\udc00-\udfff]/g, '_')).length;

/** What `min` and `max` bound in a value. */
const boundedIn = (type: FieldType, value: CustomValue) =>
  type === 'date' ? String(value) : orderKeyOf(String(type === 'number' ? value : lengthOf(value)));

const said = (type: FieldType, value: CustomValue) =>
  type === 'number' || type === 'date'
    ? `Is ${value}`
    : `Has ${lengthOf(value)} ${type === 'multiselect' ? 'choices' : 'characters'}`;

async function limitsOf({ type, min, max, pattern }: Field) {
  if (min === undefined && max === undefined && !pattern) return undefined;
  const [least, most] = [min, max].map((bound) => (bound === undefined ? undefined : boundKeyOf(type, bound)));
  const [lowest, highest] = type === 'date' ? ['earliest', 'latest'] : ['least', 'most'];
  const matches = pattern ? await matcherOf(pattern) : undefined;
  return (value: CustomValue): Broken | undefined => {
    const key = boundedIn(type, value) ?? '';
    if (least && key < least) return ['too_small', `${said(type, value)}; the ${lowest} is ${min}.`];
    if (most && key > most) return ['too_big', `${said(type, value)}; the ${highest} is ${max}.`];
    if (!matches || matches(String(value))) return undefined;
    return ['pattern_mismatch', `${quoted(String(value))} does not match the pattern ${quoted(pattern ?? '')}.`];
  };
}

/** Loads what this one field needs: its options, and any library. */
export async function ruleOf(services: Services, tenantId: string, field: Field): Promise<Rule> {
  const choices = choicesOf((await optionsOf(services, tenantId, field)) ?? []);
  const [parse, limits] = await Promise.all([PARSERS[field.type](choices), limitsOf(field)]);
  const judge: Parser = (given, country) => {
    const parsed = parse(given, country);
    const broken = parsed.value === undefined ? undefined : limits?.(parsed.value);
    return broken ? { ...parsed, broken } : parsed;
  };
  return { field, choices, judge: limits ? judge : parse };
}
