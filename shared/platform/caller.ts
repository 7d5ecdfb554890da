import * as z from 'zod';
import { fieldKind } from '../values/field-definition.ts';
import { Problem } from '../values/problems.ts';
import type { Config } from './config.ts';

/** Each role may do all that the ones before it may. */
export const ROLES = ['reader', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export const callerView = z
  .object({
    tenantId: z.string(),
    id: z.string().describe('What `createdBy` and `updatedBy` record.'),
    role: z.enum(ROLES),
    name: z.string().optional(),
    email: z.string().optional(),
    canBeEmailed: z.literal(true).optional().describe('An import with `notify` would reach this caller.'),
    embed: z
      .object({ kinds: z.array(fieldKind) })
      .optional()
      .describe('For an embed token: what it may import.'),
  })
  .meta({ id: 'Caller' });

/** Who is asking, as a verified token says. */
export type Caller = Readonly<z.output<typeof callerView>>;

/** The `owner` of what an embed token makes, and the only one whose entries it sees. Other callers see all of a tenant's. */
export const ownerOf = ({ embed, id }: Caller) => embed && id;

export const hasKind = ({ embed }: Caller, kind: z.output<typeof fieldKind>) => embed?.kinds.includes(kind) ?? true;

export const isTenantId = (text: string) => /^[^\p{Cc}\p{Cs}]{1,128}$/u.test(text);

export const isAdmitted = ({ AUTH_TENANTS }: Config, tenantId: string) =>
  AUTH_TENANTS.length === 0 || AUTH_TENANTS.includes(tenantId);

export function requireRole(caller: Caller, role: Role): void {
  if (ROLES.indexOf(caller.role) >= ROLES.indexOf(role)) return;
  throw new Problem('forbidden', `This needs the role ${role}; the token has ${caller.role}.`);
}

/** Who changed a record, and when. */
export interface Stamp {
  readonly by: string;
  readonly at: string;
}

export const stampOf = (by: string): Stamp => ({ by, at: new Date().toISOString() });
