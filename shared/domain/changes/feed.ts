import * as z from 'zod';
import { findJournal, openJournal } from '../../platform/journal/batches.ts';
import { publish } from '../../platform/journal/publish.ts';
import type { Services } from '../../platform/services.ts';
import { pageQuery } from '../../values/paging.ts';
import type { changePage } from './change.ts';
import { cursorExpired, cursorOf, type Place, placeOf } from './cursor.ts';
import { readJournal } from './read-journal.ts';
import { walkOn } from './walk.ts';

export const changesQuery = z.strictObject({
  cursor: z.string().optional().describe('That of the last page. Without it, the feed begins with all that there is.'),
  limit: pageQuery.shape.limit,
});

/** A walk through everything, and then the journal from where it ended before the walk began. */
async function beginning(services: Services, tenantId: string): Promise<Place> {
  await openJournal(services.store, tenantId);
  // What is published now is passed over, and so does not come a second time after the walk.
  await publish(services, tenantId);
  const { createdAt, length } = (await openJournal(services.store, tenantId)).document;
  return { journal: createdAt, mark: { batch: length, subject: 0, offset: 0 }, walk: {} };
}

export async function listChanges(
  services: Services,
  tenantId: string,
  { cursor, limit }: z.output<typeof changesQuery>,
): Promise<z.output<typeof changePage>> {
  const place = cursor === undefined ? await beginning(services, tenantId) : placeOf(services.config, tenantId, cursor);
  const walked = place.walk ? await walkOn(services, tenantId, place.walk, limit) : { items: [], walk: undefined };
  if (walked.walk)
    return { items: walked.items, cursor: cursorOf(tenantId, { ...place, walk: walked.walk }), more: true };

  // In this order: a note that another reader has just taken is in the journal before it is gone.
  const hasNotesLeft = await publish(services, tenantId, 1);
  const journal = (await findJournal(services.store, tenantId))?.document;
  if (journal?.createdAt !== place.journal || place.mark.batch > journal.length)
    throw cursorExpired('The store has been replaced or restored since this cursor was given.');
  const { length } = journal;
  const { items, mark, walk } = await readJournal(services, tenantId, {
    from: place.mark,
    length,
    limit: limit - walked.items.length,
  });
  return {
    items: [...walked.items, ...items],
    cursor: cursorOf(tenantId, { journal: place.journal, mark, walk }),
    more: hasNotesLeft || mark.batch < length || walk !== undefined,
  };
}
