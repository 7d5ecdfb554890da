import * as z from 'zod';
import type { Entry } from '../../platform/jobs/job.ts';
import { blobPath } from '../../platform/storage/names.ts';
import { notFound, Problem } from '../../values/problems.ts';
import { present, text } from '../../values/text.ts';

const purpose = z.enum(['import', 'picture'], { error: 'Must be import or picture.' });

export const uploadRequest = z
  .strictObject({
    fileName: text(255, (name) => (/\p{Cc}/u.test(name) ? ['invalid_text', 'Holds a control character.'] : undefined))
      .check(present)
      .describe("Shown to people. It has no part in the blob's name or in telling the format."),
    size: z.int().min(1, 'The file is empty.').describe('In bytes.'),
    purpose: purpose.default('import'),
  })
  .meta({ id: 'UploadRequest' });

export interface Upload extends Entry, Readonly<z.output<typeof uploadRequest>> {
  readonly type: 'upload';
  /** The blob snapshot that is its content for good. */
  readonly snapshot?: string;
  /** When the last of its keys runs out. Uploads of release 1 do not say. */
  readonly keyExpiresAt?: string;
  /** It was deleted or has expired, and is stored only so that the sweep finds what a live key may still write. */
  readonly discarded?: boolean;
}

export function unlessDiscarded(upload: Upload): Upload {
  if (upload.discarded) throw notFound('upload');
  return upload;
}

export const sealed = () =>
  new Problem('upload_sealed', 'This upload is in use and can no longer change. Make a new upload.');

export const uploadPath = ({ tenantId, id }: Pick<Upload, 'tenantId' | 'id'>) => blobPath('uploads', tenantId, id);

export const valetKeyView = z
  .object({
    id: z.uuid(),
    blobUri: z.url(),
    blobName: z.string(),
    credentials: z.string().describe('A SAS that can only write, and only this blob.'),
    url: z.url().describe('`blobUri` and `credentials` joined.'),
    expiresAt: z.iso.datetime(),
  })
  .meta({ id: 'ValetKey' });

export const uploadView = z
  .object({
    id: z.uuid(),
    fileName: z.string(),
    size: z.int(),
    purpose,
    state: z.enum(['pending', 'uploaded', 'sealed']),
    blocks: z.array(z.object({ id: z.string().describe('In base64, as it was sent.'), size: z.int() })),
    createdAt: z.iso.datetime(),
  })
  .meta({ id: 'Upload' });
