import * as z from 'zod';
import { quoted, refuse } from './faults.ts';

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:T([01]\d|2[0-3])(:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const DAY_OF_ANY_MONTH = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/;

/** A day stays a day; a time becomes UTC, which it is taken to be when it has no offset. */
export function parseMoment(given: string): string | undefined {
  if (DAY_OF_ANY_MONTH.test(given)) return given;
  const [, day, hour, rest, offset = 'Z'] = MOMENT.exec(given) ?? [];
  // Date rolls 30 February over into March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  if (!hour) return day;
  const time = new Date(`${day}T${hour}${rest}${offset}`);
  const year = time.getUTCFullYear();
  return year >= 0 && year <= 9999 ? time.toISOString() : undefined;
}

const isDay = (moment: string) => moment.length === 10;
export const startOf = (moment: string) => (isDay(moment) ? `${moment}T00:00:00.000Z` : moment);
export const endOf = (moment: string) => (isDay(moment) ? `${moment}T23:59:59.999Z` : moment);

export const notAMoment = (given: string) =>
  `${quoted(given)} is not a date such as 2026-03-31 or 2026-03-31T14:30:00Z.`;

export const moment = z
  .string()
  .check((context) => {
    const given = context.value.trim();
    const parsed = parseMoment(given);
    if (parsed) context.value = parsed;
    else refuse(context, ['invalid_date', notAMoment(given)]);
  })
  .meta({ description: 'An ISO 8601 day or time.', examples: ['2026-03-31'] });

export const now = () => new Date().toISOString();

export const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();
