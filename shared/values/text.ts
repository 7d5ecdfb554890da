import * as z from 'zod';
import { type Broken, quoted, refuse } from './faults.ts';
import { textKeyed } from './text-keyed.ts';

const BEYOND_ASCII = /[^\t\n -~]/;

// Normalising takes quadratic time in the number of accents on one letter. Unicode's stream-safe text has 30 at most.
const HEAP_OF_ACCENTS = /(?<!\p{M})\p{M}{100}/u;

export function normalise(text: string): string {
  const trimmed = text.trim();
  return BEYOND_ASCII.test(trimmed) && !HEAP_OF_ACCENTS.test(trimmed) ? trimmed.normalize('NFC') : trimmed;
}

// Letters that Unicode does not split into a base and an accent.
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};

/** Text without case and accents, for searching and sorting. Stored documents hold its result. */
export function fold(text: string): string {
  if (!BEYOND_ASCII.test(text)) return text.toLowerCase();
  return (HEAP_OF_ACCENTS.test(text) ? text : text.normalize('NFKD'))
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøđðþłıς’]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

const isText = (value: string) => !value.includes('\0') && value.isWellFormed() && !HEAP_OF_ACCENTS.test(value);

/** Most cells: letters that have no other normal form, and no white space at either end. */
function isPlain(value: string): boolean {
  for (let at = 0; at < value.length; at++) {
    const code = value.charCodeAt(at);
    if (code > 32 && code < 0x300 && code !== 0xa0) continue;
    if (code !== 32 || at === 0 || at === value.length - 1) return false;
  }
  return true;
}

/** What `text` makes of a value, or nothing if it refuses it. */
export function soundText(given: unknown, most: number): string | undefined {
  if (typeof given !== 'string') return undefined;
  if (isPlain(given)) return given.length <= most ? given : undefined;
  const value = normalise(given);
  return value.length <= most && isText(value) ? value : undefined;
}

/** Trimmed and NFC-normalised, and otherwise as typed. `judge` adds a rule for text that is not blank. */
export const text = (most: number, judge?: (value: string) => Broken | undefined) =>
  z
    .string()
    .check((context) => {
      const sound = soundText(context.value, most);
      const value = sound ?? normalise(context.value);
      context.value = value;
      if (value.length > most) refuse(context, ['too_long', `Has ${value.length} characters; the most is ${most}.`]);
      else if (sound === undefined) refuse(context, ['invalid_text', 'Holds a character that is not text.']);
      else if (judge && value) refuse(context, judge(value));
    })
    .meta({ maxLength: most });

export const present = (context: z.core.ParsePayload<string>) =>
  refuse(context, context.value ? undefined : ['required', 'A value is required.']);

const DAMAGED = /[\p{Cc}\ufffd]/u;

/** Text that identifies a record, where one damaged character would make a different record. */
export const keyText = (most: number) =>
  text(most, (value) =>
    DAMAGED.test(value)
      ? ['invalid_text', `${quoted(value)} holds a damaged or invisible character. Type it again.`]
      : undefined,
  );

export function soundKey(given: unknown, most: number): string | undefined {
  const value = soundText(given, most);
  return value && DAMAGED.test(value) ? undefined : value;
}

export const LONGEST_METADATA = { key: 1000, value: 1024 ** 2 };

export const metadata = textKeyed(text(LONGEST_METADATA.value).nullable(), text(LONGEST_METADATA.key).check(present));
