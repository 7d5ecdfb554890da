import * as z from 'zod';
import { isTenantId } from '../../platform/caller.ts';
import { check, quoted } from '../../values/faults.ts';
import { invalid } from '../../values/problems.ts';
import { isPlainObject } from '../../values/text-keyed.ts';
import { type ImportRequest, importRequest } from '../imports/import.ts';
import { folderOfTenant, isPlainName, tenantOfBlob } from './names.ts';
import { type Echo, Refusal } from './refusal.ts';

/** Reads what arrives on `import-requests`: a back end's own message, or Event Grid's. All pure. */

export interface InboxRequest {
  readonly tenantId: string;
  readonly blob: string;
  readonly choices: Omit<ImportRequest, 'uploadId'>;
  /** Only an event says which version of the blob it means. */
  readonly version?: string;
}

const ownMessage = z.strictObject({
  tenantId: z.string(),
  blob: z.string(),
  ...importRequest.pick({
    kind: true,
    mode: true,
    dryRun: true,
    mapping: true,
    options: true,
    remember: true,
    clientReference: true,
  }).shape,
});

/** Event Grid's own schema has `eventType`, and CloudEvents has `type`. They agree on the rest. */
const event = z
  .object({
    eventType: z.string().optional(),
    type: z.string().optional(),
    subject: z.string(),
    data: z.object({ eTag: z.string().optional() }).optional().catch(undefined),
  })
  .transform(({ eventType, type, subject, data }) => ({
    type: eventType ?? type,
    // Unlike the event's URL, its subject holds the name as it is.
    blob: /^\/blobServices\/default\/containers\/inbox\/blobs\/(.+)$/s.exec(subject)?.[1],
    version: data?.eTag?.replaceAll('"', ''),
  }))
  .refine(({ type }) => type !== undefined);

/** Event Grid's documents show an event within a list, as a webhook gets it. */
const eventIn = (json: unknown) => event.safeParse(Array.isArray(json) && json.length === 1 ? json[0] : json).data;

function fromEvent({ type, blob, version }: z.output<typeof event>): InboxRequest {
  if (type !== 'Microsoft.Storage.BlobCreated' || blob === undefined)
    throw new Refusal('unsupported_event', 'Only the event BlobCreated of the container inbox starts an import.');
  const [, kind, file] = blob.split('/');
  if (file === undefined || (kind !== 'customers' && kind !== 'transactions')) {
    throw new Refusal(
      'not_in_drop_folder',
      'A dropped file must lie in <tenant>/customers/ or <tenant>/transactions/. Move it there, or send a message that names it.',
    );
  }
  return { ...fromMessage({ tenantId: tenantOfBlob(blob), blob, kind, remember: true }), version };
}

function fromMessage(json: unknown): InboxRequest {
  if (!isPlainObject(json)) {
    throw new Refusal(
      'malformed_json',
      'The message must be a JSON object in UTF-8, plain or in base64, such as {"tenantId":"acme","blob":"acme/people.csv"}.',
    );
  }
  // Many serialisers write null for what was not set.
  const { value, faults } = check(
    ownMessage,
    Object.fromEntries(Object.entries(json).filter(([, one]) => one !== null)),
  );
  if (faults) throw invalid(faults);
  const { tenantId, blob, ...choices } = value;
  if (!isTenantId(tenantId))
    throw new Refusal('tenant_not_admitted', "A tenant's id has 1 to 128 characters, and no control character.");
  if (!isPlainName(blob) || !blob.includes('/') || tenantOfBlob(blob) !== tenantId) {
    throw new Refusal(
      'blob_outside_tenant',
      `The blob's name must begin with ${quoted(`${folderOfTenant(tenantId)}/`)} and have at most 1,024 characters. None of its parts may be empty, end in a dot, or hold a backslash or control character.`,
    );
  }
  return { tenantId, blob, choices: { ...choices, notify: false } };
}

/** Throws the reason when the message cannot be used. */
export function readRequest(json: unknown): InboxRequest {
  const found = eventIn(json);
  return found ? fromEvent(found) : fromMessage(json);
}

const shortText = (value: unknown) => (typeof value === 'string' ? value.slice(0, 1024).toWellFormed() : undefined);

function textOf(json: unknown): string {
  try {
    return typeof json === 'string' ? json : JSON.stringify(json);
  } catch {
    return 'JSON that is nested too deep to show';
  }
}

/** Works on any message, however broken. */
export function echoOf(json: unknown): Echo {
  const dropped = eventIn(json)?.blob;
  const named = dropped ? { tenantId: tenantOfBlob(dropped), blob: dropped } : json;
  const { tenantId, blob, clientReference } = isPlainObject(named) ? named : ({} as Record<string, unknown>);
  return {
    tenantId: shortText(tenantId),
    blob: shortText(blob),
    clientReference: shortText(clientReference),
    received: typeof blob === 'string' ? undefined : shortText(textOf(json)),
  };
}
