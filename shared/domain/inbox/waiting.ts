import * as z from 'zod';
import { type Caller, isAdmitted } from '../../platform/caller.ts';
import { findEntry, trySaveEntry } from '../../platform/jobs/entries.ts';
import type { Entry } from '../../platform/jobs/job.ts';
import { freeSlot, noSlot } from '../../platform/jobs/slots.ts';
import { errorFacts, log } from '../../platform/log.ts';
import type { Services } from '../../platform/services.ts';
import type { Condition } from '../../platform/store/port.ts';
import { SCHEMA_VERSION } from '../../platform/store/versions.ts';
import { inDays, now } from '../../values/moment.ts';
import type { Problem } from '../../values/problems.ts';
import { is } from '../imports/history.ts';
import type { Import, ImportRequest, Origin } from '../imports/import.ts';
import { importIdOf, startImport } from '../imports/start.ts';
import { type Upload, uploadPath } from '../uploads/upload.ts';
import { fileNameOf, inboxPath } from './names.ts';
import { isRefusal, Refusal, refuse } from './refusal.ts';

/**
 * A request from the queue waits in the store until its tenant has a free slot. Waiting on the queue would lose the
 * order, let the message expire, and leave the blob open to change.
 */
export interface Waiting extends Entry {
  readonly type: 'request';
  readonly origin: Origin;
  readonly size: number;
  readonly request: ImportRequest;
}

export const SENDER = { id: 'import-requests', name: 'Queue or drop folder', role: 'editor' } as const;

const ORDER = ['type', 'createdAt', 'id'];
const MOST_SWEPT = 10_000;
const LONGEST_PAUSE_SECONDS = 30;

/** The app's message to itself, to look again whether the first in line can start. */
export const reminder = z.strictObject({ waiting: z.object({ tenantId: z.string().min(1), id: z.string() }) });

export async function lastWaiting({ store }: Services, tenantId: string, where: Condition) {
  const query = { where: { op: 'and', of: [is('type', 'request'), where] }, orderBy: ORDER } as const;
  return (await store.query<Waiting>('jobs', tenantId, { ...query, descending: true, limit: 1 }))[0]?.document;
}

export function requireAdmitted({ config }: Services, tenantId: string): void {
  if (!isAdmitted(config, tenantId))
    throw new Refusal('tenant_not_admitted', 'This tenant is not admitted here. Add it to AUTH_TENANTS.');
}

/**
 * Copies the blob to where uploads lie. A snapshot in the inbox would go with a blob that its producer deletes.
 * False when that version is gone. As a request is stored before its copy is made, it is ahead of any later version's.
 */
export const secure = ({ blobs }: Services, { tenantId, origin, request }: Waiting) =>
  blobs.copyOnce(inboxPath(origin.blob), origin.version, uploadPath({ tenantId, id: request.uploadId }));

export const replaced = () =>
  new Refusal(
    'blob_replaced',
    'The blob was replaced or deleted before it could be sealed. Give each file a name of its own, or wait for its result.',
  );

const leave = ({ store }: Services, { tenantId, id }: Waiting) =>
  store.write('jobs', { op: 'delete', partition: tenantId, id });

/** The entry goes last, so that a crash repeats the result and does not lose it. */
export async function turnAway(services: Services, waiting: Waiting, reason: Refusal | Problem): Promise<void> {
  const { tenantId, origin, request } = waiting;
  // Another worker may have started it meanwhile, and the import then gives the result.
  if (!(await findEntry<Import>(services.store, 'import', tenantId, importIdOf(tenantId, request)))) {
    await refuse(services, { tenantId, blob: origin.blob, clientReference: request.clientReference }, reason);
    await services.blobs.remove(uploadPath({ tenantId, id: request.uploadId }));
  }
  await leave(services, waiting);
}

async function start(services: Services, waiting: Waiting): Promise<void> {
  const { tenantId, origin, size, request } = waiting;
  requireAdmitted(services, tenantId);
  if (!(await secure(services, waiting))) throw replaced();
  await trySaveEntry<Upload>(services.store, {
    id: request.uploadId,
    schemaVersion: SCHEMA_VERSION,
    tenantId,
    type: 'upload',
    seat: noSlot(request.uploadId),
    purpose: 'import',
    fileName: fileNameOf(origin.blob),
    size,
    createdAt: now(),
    createdBy: SENDER.id,
    expiresAt: inDays(services.config.RETENTION_DAYS),
  });
  await startImport(services, { ...SENDER, tenantId } satisfies Caller, request, origin);
  await leave(services, waiting);
}

/** False when it must wait on. */
async function tryToStart(services: Services, waiting: Waiting): Promise<boolean> {
  const { store, config } = services;
  if (!(await freeSlot(store, waiting.tenantId, 'import', config.MAX_UNFINISHED_IMPORTS))) return false;
  try {
    await start(services, waiting);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (error.code === 'too_many_imports') return false;
    await turnAway(services, waiting, error);
  }
  return true;
}

/**
 * Starts a tenant's waiting requests, the oldest first, while it has slots. Only the first in line has a reminder on
 * the queue, however long the line is: the one that `ownId` names renews it, or whoever has made it the first.
 */
export async function startWaiting(services: Services, tenantId: string, ownId?: string): Promise<void> {
  for (let hasMoved = false; ; hasMoved = true) {
    const query = { where: is('type', 'request'), orderBy: ORDER, limit: 1 };
    const first = (await services.store.query<Waiting>('jobs', tenantId, query))[0]?.document;
    if (!first) return;
    if (await tryToStart(services, first)) continue;
    if (!hasMoved && first.id !== ownId) return;
    const waitedSeconds = hasMoved ? 0 : (Date.now() - Date.parse(first.createdAt)) / 1000;
    const pause = Math.min(1 + Math.max(waitedSeconds, 0) / 20, LONGEST_PAUSE_SECONDS);
    return services.queues.send('import-requests', { waiting: { tenantId, id: first.id } }, Math.floor(pause));
  }
}

/** Heals a lost reminder, and a crash between storing a request and starting it. */
export async function reviveWaiting(services: Services): Promise<void> {
  const all = await services.store.scan<Waiting>('jobs', is('type', 'request'), MOST_SWEPT);
  for (const tenantId of new Set(all.map(({ document }) => document.tenantId))) {
    await startWaiting(services, tenantId).catch((error: unknown) =>
      log('error', 'sweep.failed', { tenantId, ...errorFacts(error) }),
    );
  }
}
