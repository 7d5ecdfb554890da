import type { DocumentStore, Stored } from '../../platform/store/port.ts';
import { emailKey } from '../../values/email.ts';
import { type Fault, quoted } from '../../values/faults.ts';
import type { Customer } from './customer.ts';

export interface CustomerKeys {
  readonly externalId?: string | undefined;
  readonly email?: string | undefined;
}

/** Who holds each of a set of keys. */
export interface Directory {
  byExternalId(externalId: string | undefined): Stored<Customer> | undefined;
  byEmail(email: string | undefined): Stored<Customer> | undefined;
}

export const NOBODY: Directory = { byExternalId: () => undefined, byEmail: () => undefined };

export async function lookUp(store: DocumentStore, tenantId: string, all: readonly CustomerKeys[]): Promise<Directory> {
  const externalIds = new Set<string>();
  const emails = new Set<string>();
  for (const { externalId, email } of all) {
    if (externalId) externalIds.add(externalId);
    if (email) emails.add(emailKey(email));
  }
  const found = await store.findByKeys<Customer>('customers', tenantId, {
    externalIdKey: [...externalIds],
    emailKey: [...emails],
  });
  if (found.length === 0) return NOBODY;
  const byExternalId = new Map<string, Stored<Customer>>();
  const byEmail = new Map<string, Stored<Customer>>();
  for (const stored of found) {
    byExternalId.set(stored.document.externalIdKey, stored);
    byEmail.set(stored.document.emailKey, stored);
  }
  return {
    byExternalId: (externalId) => (externalId ? byExternalId.get(externalId) : undefined),
    byEmail: (email) => (email ? byEmail.get(emailKey(email)) : undefined),
  };
}

/** The keys that a customer other than `id` holds. */
export function takenFaults(directory: Directory, keys: CustomerKeys, id: string): Fault[] {
  const holders = { externalId: directory.byExternalId(keys.externalId), email: directory.byEmail(keys.email) };
  return (['externalId', 'email'] as const)
    .filter((field) => holders[field] && holders[field].document.id !== id)
    .map((field) => ({
      field,
      code: 'taken',
      message: `Another customer has the ${field} ${quoted(keys[field] ?? '')}.`,
    }));
}

/** The customer that a row means: by external id, else by email, unless that email's owner has another external id. */
export function match(
  directory: Directory,
  { externalId, email }: CustomerKeys,
): { found?: Stored<Customer>; fault?: Fault } {
  const found = directory.byExternalId(externalId);
  if (found) return { found };
  const owner = directory.byEmail(email);
  const other = owner?.document.fields.externalId;
  if (!externalId || !other) return { found: owner };
  const message = `${quoted(email ?? '')} belongs to the customer with the external id ${quoted(other)}.`;
  return { fault: { field: 'email', code: 'taken', message } };
}
