import * as z from 'zod';
import type { Config } from '../../platform/config.ts';
import { inDays, now } from '../../values/moment.ts';
import { openCursor, sealCursor } from '../../values/paging.ts';
import { Problem } from '../../values/problems.ts';

const index = z.int().min(0);

/** The next record to read in the journal. `offset` counts within a subject's list. */
const mark = z.object({ batch: index, subject: index, offset: index });
export type Mark = z.output<typeof mark>;

/** A walk through what is stored: through all customers or `only` one, each followed by its transactions. */
const walk = z.object({
  only: z.uuid().optional(),
  /** The last customer that was given. */
  customer: z.uuid().optional(),
  /** Where its ledger goes on, unless that is done. */
  ledger: z.tuple([z.string(), z.string()]).optional(),
});
export type Walk = z.output<typeof walk>;

const place = z.object({
  /** When the journal began. It tells the journal from one in a store that has been replaced. */
  journal: z.string(),
  mark,
  /** To be finished before the journal is read on. */
  walk: walk.optional(),
});
export type Place = z.output<typeof place>;

const cursor = place.extend({ issuedAt: z.iso.datetime() });

export const cursorExpired = (why: string) =>
  new Problem('expired', `${why} Start again without a cursor, and replace your copy with what the feed gives.`);

export const cursorOf = (tenantId: string, at: Place) => sealCursor(['changes', tenantId], { ...at, issuedAt: now() });

export function placeOf({ RETENTION_DAYS }: Config, tenantId: string, text: string): Place {
  const { issuedAt, ...at } = openCursor(['changes', tenantId], text, cursor);
  if (issuedAt < inDays(-RETENTION_DAYS))
    throw cursorExpired(`This cursor is older than ${RETENTION_DAYS} days (RETENTION_DAYS).`);
  return at;
}
