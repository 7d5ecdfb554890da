import { quoted } from './faults.ts';
import { soundText, text } from './text.ts';

// RFC 5322's dot-atom, with the letters of any script that RFC 6531 adds.
const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = '[\\p{L}\\p{M}\\p{N}]+(?:-+[\\p{L}\\p{M}\\p{N}]+)*';
const ADDRESS = new RegExp(`^${ATOM}(?:\\.${ATOM})*@(?:${LABEL}\\.)+(?!\\d+$)${LABEL}$`, 'u');
// A part of those, which is several times quicker to tell.
const USUAL_ADDRESS = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]+$/i;
const LONGEST = 254;

const isAddress = (value: string) => USUAL_ADDRESS.test(value) || ADDRESS.test(value);

/** What `email` makes of a value, or nothing if that is blank or refused. */
export function soundEmail(given: unknown): string | undefined {
  if (typeof given === 'string' && given.length <= LONGEST && USUAL_ADDRESS.test(given)) return given;
  const value = soundText(given, LONGEST);
  return value && ADDRESS.test(value) ? value : undefined;
}

function whatIsWrong(value: string): string {
  const parts = value.split('@');
  if (value.includes('\ufffd')) return 'holds a damaged character. Type it again';
  if (parts.length === 1) return 'has no @';
  if (parts.length > 2) return 'has more than one @. Give one address';
  if (/\s/.test(value)) return 'holds a space';
  if (!/.\../.test(parts[1] ?? '')) return 'has no domain ending such as .com';
  return 'is not an email address';
}

export const email = text(LONGEST, (value) =>
  isAddress(value) ? undefined : ['invalid_email', `${quoted(value)} ${whatIsWrong(value)}.`],
).describe('May hold letters of any script, and needs a dot in its domain.');

/** Two addresses are the same when their keys are. */
export const emailKey = (address: string) => address.toLowerCase();
