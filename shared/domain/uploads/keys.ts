import { randomUUID } from 'node:crypto';
import type * as z from 'zod';
import { type Caller, ownerOf } from '../../platform/caller.ts';
import { changeEntry, getEntry, trySaveEntry } from '../../platform/jobs/entries.ts';
import { freeSlot, noSlot, slotHolders } from '../../platform/jobs/slots.ts';
import type { Services } from '../../platform/services.ts';
import { untilUncontested } from '../../platform/store/save.ts';
import { SCHEMA_VERSION } from '../../platform/store/versions.ts';
import { inDays, now } from '../../values/moment.ts';
import { Problem } from '../../values/problems.ts';
import { sealed, type Upload, unlessDiscarded, uploadPath, type uploadRequest, type uploadView } from './upload.ts';

export function checkSize({ config }: Services, purpose: Upload['purpose'], size: number): void {
  const setting = purpose === 'picture' ? 'MAX_PICTURE_BYTES' : 'MAX_FILE_BYTES';
  if (size <= config[setting]) return;
  const advice = purpose === 'picture' ? 'Save it smaller.' : 'Split it, or compress it with gzip.';
  throw new Problem(
    'file_too_large',
    `The file has ${size} bytes; the limit is ${config[setting]} (${setting}). ${advice}`,
  );
}

async function keyFor({ keys, config }: Services, upload: Pick<Upload, 'tenantId' | 'id'>) {
  const path = uploadPath(upload);
  return { id: upload.id, blobName: path.name, ...(await keys.toWrite(path, config.VALET_KEY_SECONDS)) };
}

/** Nobody can list unused uploads to remove them, so one that was left for a day stops counting against the limit. */
async function freeAbandonedSlot({ store, config }: Services, tenantId: string): Promise<void> {
  const abandoned = (await slotHolders<Upload>(store, tenantId, 'upload')).find(
    ({ document }) => document.createdAt < inDays(-1),
  );
  if (!abandoned) {
    const detail = `A tenant may have ${config.MAX_UNUSED_UPLOADS} unused uploads (MAX_UNUSED_UPLOADS). Use or delete one first.`;
    throw new Problem('too_many_uploads', detail);
  }
  await trySaveEntry(store, { ...abandoned.document, seat: noSlot(abandoned.document.id) }, abandoned.etag);
}

export async function createUpload(services: Services, caller: Caller, request: z.output<typeof uploadRequest>) {
  const { store, config } = services;
  const { tenantId } = caller;
  checkSize(services, request.purpose, request.size);
  const key = await keyFor(services, { tenantId, id: randomUUID() });
  await untilUncontested(async () => {
    const slot = await freeSlot(store, tenantId, 'upload', config.MAX_UNUSED_UPLOADS);
    if (!slot) return void (await freeAbandonedSlot(services, tenantId));
    const stamps = { createdAt: now(), createdBy: caller.id, expiresAt: inDays(config.RETENTION_DAYS) };
    return trySaveEntry<Upload>(store, {
      id: key.id,
      schemaVersion: SCHEMA_VERSION,
      tenantId,
      type: 'upload',
      seat: slot,
      ...request,
      ...stamps,
      owner: ownerOf(caller),
      keyExpiresAt: key.expiresAt,
    });
  });
  return key;
}

/** A key is handed out only once it is on record, so that the entry outlives it. Asking for one counts as a use. */
export async function renewKey(services: Services, tenantId: string, id: string) {
  const key = await keyFor(services, { tenantId, id });
  await changeEntry<Upload>(services.store, { type: 'upload', tenantId, id }, (upload) => {
    if (unlessDiscarded(upload).snapshot) throw sealed();
    const isLatest = key.expiresAt > (upload.keyExpiresAt ?? '');
    return {
      ...upload,
      keyExpiresAt: isLatest ? key.expiresAt : upload.keyExpiresAt,
      expiresAt: inDays(services.config.RETENTION_DAYS),
    };
  });
  return key;
}

export async function describeUpload(
  { store, blobs }: Services,
  tenantId: string,
  id: string,
): Promise<z.output<typeof uploadView>> {
  const upload = unlessDiscarded((await getEntry<Upload>(store, 'upload', tenantId, id)).document);
  const [blocks, arrived] = await Promise.all([blobs.blocks(uploadPath(upload)), blobs.size(uploadPath(upload))]);
  const { fileName, size, purpose, createdAt } = upload;
  const state = upload.snapshot ? 'sealed' : arrived ? 'uploaded' : 'pending';
  return { id, fileName, size, purpose, state, blocks, createdAt };
}
