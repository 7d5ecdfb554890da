/** What a customer stores so that a search over everything finds it. Stored documents hold the result. */
import { countryCodeOf } from '../../values/countries.ts';
import { fold } from '../../values/text.ts';
import type { CustomerFields } from './fields.ts';

/** With the largest fields that a setting allows, the document still fits in Cosmos DB's 2 MB. */
const MOST_CHARACTERS = 100_000;
/** Fewer digits than this in metadata are hardly a phone number. */
const PHONE_DIGITS = 7;

const TWO_LETTERS: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', å: 'aa', ø: 'oe' };
const HAS_TWO_LETTER_SPELLING = /[äöüåø]/i;

/** Folded, but as people write it without the key for a letter: `mueller`. */
export const spelledOut = (word: string) =>
  fold(word.toLowerCase().replace(/[äöüåø]/g, (letter) => TWO_LETTERS[letter] ?? letter));

export const isLikePhone = (text: string) => /^[\d\s()+./-]+$/.test(text);

/** The `(0)` of `+44 (0)20…` is not dialled with the country's code. */
export const digitsOf = (phone: string) => phone.replace(/(?<=\d\s?)\(0\)|\D/g, '');

/** Folded text has no capitals and a searched word no tab, so only a country's name finds this. */
export const countryToken = (code: string) => `\t${code}`;

const phoneLines = (phone: string | undefined) =>
  phone === undefined ? [] : isLikePhone(phone) ? [digitsOf(phone)] : [digitsOf(phone), phone];

function freeLines(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(freeLines);
  if (typeof value !== 'string') return [];
  const digits = isLikePhone(value) ? digitsOf(value) : '';
  return digits.length >= PHONE_DIGITS && digits !== value ? [value, digits] : [value];
}

function asLines(values: Iterable<string | undefined>): string {
  let text = '';
  for (const value of values) if (value) text += `\n${value}`;
  return text;
}

/** The shortest first, so that one long note cannot push the others past the limit. */
const shortestFirst = (text: string) =>
  text
    .split('\n')
    .sort((a, b) => a.length - b.length)
    .join('\n')
    .slice(0, MOST_CHARACTERS)
    .toWellFormed();

/** All that is searched besides names, company and email: folded, each value after a line break, phones as digits. */
export function searchRestOf(fields: CustomerFields): string {
  const { externalId, phone, address, contacts, custom, metadata } = fields;
  const lines = [externalId, ...phoneLines(phone), ...Object.values(address ?? {})];
  for (const contact of contacts ?? [])
    lines.push(contact.name, contact.title, contact.email, ...phoneLines(contact.phone));
  let text = asLines(lines);
  if (custom) text += asLines(freeLines(Object.values(custom)));
  if (metadata) text += asLines(freeLines(Object.values(metadata)));

  const { name = '', firstName = '', lastName = '', company = '', email = '' } = fields;
  const whole = `${name} ${firstName} ${lastName} ${company} ${email}${text}`;
  text = fold(text);
  if (HAS_TWO_LETTER_SPELLING.test(whole)) {
    const words = whole.split(/\s/).filter((word) => HAS_TWO_LETTER_SPELLING.test(word));
    text += asLines(new Set(words.map(spelledOut)));
  }
  const country = address?.country && countryCodeOf(address.country);
  return (text.length > MOST_CHARACTERS ? `\n${shortestFirst(text)}` : text) + (country ? countryToken(country) : '');
}
