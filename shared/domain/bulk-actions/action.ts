import * as z from 'zod';
import type { Caller } from '../../platform/caller.ts';
import { setGoing } from '../../platform/jobs/dispatch.ts';
import { getEntry, trySaveEntry } from '../../platform/jobs/entries.ts';
import type { Job } from '../../platform/jobs/job.ts';
import { newJob } from '../../platform/jobs/run.ts';
import { slotForJob } from '../../platform/jobs/slots.ts';
import type { Services } from '../../platform/services.ts';
import { untilUncontested } from '../../platform/store/save.ts';
import { remarkView } from '../../values/faults.ts';
import { invalid } from '../../values/problems.ts';
import { fold } from '../../values/text.ts';
import { requireComplete } from '../customers/migration.ts';
import { conditionFor, listedSelection } from '../customers/search.ts';

export const bulkRequest = z
  .strictObject({
    action: z.enum(['delete', 'restore'], { error: 'Must be delete or restore.' }),
    ...listedSelection.shape,
    all: z.boolean().optional().describe('Must be true to act on every customer, with nothing to narrow them.'),
  })
  .meta({ id: 'BulkActionRequest' });

type BulkRequest = z.output<typeof bulkRequest>;

export interface BulkAction extends Job {
  readonly type: 'action';
  readonly request: BulkRequest;
  /** The ids that the next step changes. They are stored first, so that a replay counts them once. */
  readonly picked: readonly string[];
  /** The last customer that was picked, while there may be more. */
  readonly after?: readonly [createdAt: string, id: string];
  readonly changed: number;
  readonly skipped: number;
  readonly skippedIds: readonly string[];
}

export const bulkView = z
  .object({
    id: z.uuid(),
    action: bulkRequest.shape.action,
    status: z.enum(['queued', 'running', 'succeeded', 'failed']),
    changed: z.int().describe('The customers deleted or restored so far.'),
    skipped: z.int().describe('Those that stay deleted, as another customer now has their email or external id.'),
    skippedIds: z.array(z.uuid()).describe('The first 100 of them.'),
    error: remarkView.optional(),
    createdAt: z.iso.datetime(),
    createdBy: z.string(),
    finishedAt: z.iso.datetime().optional(),
  })
  .meta({ id: 'BulkAction' });

function viewOf(job: BulkAction): z.output<typeof bulkView> {
  const { id, request, changed, skipped, error, createdAt, createdBy, finishedAt } = job;
  const status = bulkView.shape.status.parse(job.status);
  const skippedIds = [...job.skippedIds];
  return { id, action: request.action, status, changed, skipped, skippedIds, error, createdAt, createdBy, finishedAt };
}

/** A search that came out blank by mistake must not delete everybody. */
function checkRequest(request: BulkRequest): void {
  const { q, filter, importId, ids, all } = request;
  if (all || fold(q ?? '').trim() || filter?.trim() || importId || ids) return;
  const message = 'Choose customers by ids, q, filter or importId, or set this to true for every one.';
  throw invalid([{ field: 'all', code: 'required', message }]);
}

export async function startBulkAction(services: Services, caller: Caller, request: BulkRequest) {
  // A bad filter is the caller's to hear of now, and not from a failed job.
  await conditionFor(services, caller, request);
  checkRequest(request);
  await requireComplete(services, caller.tenantId, request);
  const job = await untilUncontested(async () =>
    trySaveEntry<BulkAction>(services.store, {
      ...newJob('action', crypto.randomUUID(), caller, 'pick'),
      seat: await slotForJob(services, caller.tenantId, 'action'),
      request,
      picked: [],
      changed: 0,
      skipped: 0,
      skippedIds: [],
    }),
  );
  await setGoing(services, job);
  return viewOf(job);
}

export const describeBulkAction = async ({ store }: Services, tenantId: string, id: string) =>
  viewOf((await getEntry<BulkAction>(store, 'action', tenantId, id)).document);
