import { randomBytes } from 'node:crypto';
import * as z from 'zod';
import { type Caller, isAdmitted, isTenantId } from '../../platform/caller.ts';
import { findEntry, trySaveEntry } from '../../platform/jobs/entries.ts';
import type { Entry } from '../../platform/jobs/job.ts';
import { noSlot } from '../../platform/jobs/slots.ts';
import { log } from '../../platform/log.ts';
import type { Services } from '../../platform/services.ts';
import { untilUncontested } from '../../platform/store/save.ts';
import { SCHEMA_VERSION } from '../../platform/store/versions.ts';
import { fieldKind } from '../../values/field-definition.ts';
import { derivedId } from '../../values/ids.ts';
import { inDays, now } from '../../values/moment.ts';
import { Problem } from '../../values/problems.ts';

/** An embed token is this prefix, its tenant in base64url, a dot and a random secret. The tenant names the partition to look in. */
const PREFIX = 'cbe_';
const SECRET_BYTES = 32;
const DAY_SECONDS = 86_400;

const lifetimeError = `Must be a whole number of seconds, from 1 to ${DAY_SECONDS}.`;

export const embedTokenRequest = z
  .strictObject({
    // Neither trimmed nor normalised, which could make one user of two.
    user: z
      .string()
      .refine(
        (user) => /^[^\p{Cc}\p{Cs}]{1,256}$/u.test(user),
        'Must be 1 to 256 characters, none a control character.',
      )
      .optional()
      .describe('Your id for the person. Tokens with the same one share uploads and imports; one without shares none.'),
    kinds: z
      .array(fieldKind)
      .min(1, 'Name a kind, or leave this out for both.')
      .optional()
      .describe('What it may import. Both by default.'),
    expiresIn: z
      .int(lifetimeError)
      .min(1, lifetimeError)
      .max(DAY_SECONDS, lifetimeError)
      .default(3600)
      .describe('In seconds.'),
  })
  .meta({ id: 'EmbedTokenRequest' });

export const embedTokenView = z
  .object({ token: z.string().describe('Shown only this once.'), expiresAt: z.iso.datetime() })
  .meta({ id: 'EmbedToken' });

/** Its id is a hash of the token, which is stored nowhere. */
interface EmbedToken extends Entry {
  readonly type: 'token';
  readonly user?: string;
  readonly kinds: z.output<typeof fieldKind>[];
  readonly expiresAt: string;
}

const idOf = (token: string) => derivedId('embed token', token);

export function createEmbedToken(
  { store }: Services,
  { tenantId, id: createdBy }: Caller,
  { user, kinds, expiresIn }: z.output<typeof embedTokenRequest>,
): Promise<z.output<typeof embedTokenView>> {
  return untilUncontested(async () => {
    const parts = [Buffer.from(tenantId), randomBytes(SECRET_BYTES)];
    const token = PREFIX + parts.map((part) => part.toString('base64url')).join('.');
    const id = idOf(token);
    const saved = await trySaveEntry<EmbedToken>(store, {
      id,
      schemaVersion: SCHEMA_VERSION,
      tenantId,
      type: 'token',
      seat: noSlot(id),
      user,
      kinds: fieldKind.options.filter((kind) => kinds?.includes(kind) ?? true),
      createdAt: now(),
      createdBy,
      expiresAt: inDays(expiresIn / DAY_SECONDS),
    });
    if (!saved) return undefined;
    log('info', 'embed_token.created', { tokenId: id, by: createdBy });
    return { token, expiresAt: saved.expiresAt };
  });
}

export const isEmbedToken = (token: string) => token.startsWith(PREFIX);

export async function embedCaller({ store, config }: Services, token: string): Promise<Caller> {
  const [tenant = ''] = token.slice(PREFIX.length).split('.');
  const tenantId = Buffer.from(tenant, 'base64url').toString();
  const isServed = isTenantId(tenantId) && isAdmitted(config, tenantId);
  const stored = isServed ? await findEntry<EmbedToken>(store, 'token', tenantId, idOf(token)) : undefined;
  if (!stored || stored.document.expiresAt <= now())
    throw new Problem('unauthorized', 'The embed token has expired, or was not made here. Ask for a new one.');
  const { id, user, kinds } = stored.document;
  return { tenantId, id: user ? `embed:${user}` : `embed-token:${id}`, role: 'editor', name: user, embed: { kinds } };
}
