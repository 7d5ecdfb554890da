import * as z from 'zod';
import type { Services } from '../../platform/services.ts';
import { blobPath } from '../../platform/storage/names.ts';
import type { Stored } from '../../platform/store/port.ts';
import { customView } from '../../values/custom.ts';
import { remarkView } from '../../values/faults.ts';
import type { Customer } from './customer.ts';

const some = z.string().optional();

export const customerView = z
  .object({
    id: z.uuid(),
    displayName: z.string().describe('The first of: name, first and last name, company, email.'),
    externalId: some,
    name: some,
    firstName: some,
    lastName: some,
    company: some,
    email: some,
    phone: some,
    address: z
      .object({ line1: some, line2: some, city: some, region: some, postalCode: some, country: some })
      .optional(),
    creditLimit: some,
    paymentType: some,
    contacts: z.array(z.object({ name: some, title: some, email: some, phone: some })).optional(),
    custom: customView.optional(),
    metadata: z.record(z.string(), z.string()).optional(),
    picture: z
      .object({
        status: z
          .enum(['processing', 'ready', 'failed'])
          .describe('Of the latest request. The links show the last good picture.'),
        url: some,
        thumbnailUrl: some,
        error: remarkView.optional(),
      })
      .optional(),
    createdAt: z.iso.datetime(),
    createdBy: z.string(),
    updatedAt: z.iso.datetime(),
    updatedBy: z.string(),
    deletedAt: z.iso.datetime().optional(),
  })
  .meta({ id: 'Customer' });

export type CustomerView = z.output<typeof customerView>;

export function viewWithoutPicture(customer: Customer): CustomerView {
  const { id, displayName, fields, createdAt, createdBy, updatedAt, updatedBy, deletedAt } = customer;
  return { id, displayName, ...fields, createdAt, createdBy, updatedAt, updatedBy, deletedAt };
}

export const picturePath = ({ tenantId, id }: Pick<Customer, 'tenantId' | 'id'>, ...parts: string[]) =>
  blobPath('pictures', tenantId, id, parts.join('/'));

const HOUR_SECONDS = 3600;

export async function viewOf({ keys }: Services, customer: Customer): Promise<CustomerView> {
  const { status, version, error } = customer.picture ?? {};
  if (!status) return viewWithoutPicture(customer);
  const link = async (size: string) =>
    version && (await keys.toRead(picturePath(customer, version, size), 2 * HOUR_SECONDS)).url;
  return {
    ...viewWithoutPicture(customer),
    picture: { status, url: await link('large'), thumbnailUrl: await link('small'), error },
  };
}

const versionOf = ({ document, etag }: Stored<Customer>) => document.formerEtag ?? etag;

/** With a picture the tag also changes each hour, or a 304 would leave a client with links that have expired. */
export const tagOf = (stored: Stored<Customer>) =>
  stored.document.picture?.version
    ? versionOf(stored).replace(/"$/, `~${Math.floor(Date.now() / 1000 / HOUR_SECONDS)}"`)
    : versionOf(stored);

const tagsIn = (header: string) => header.split(',').map((tag) => tag.trim().replace(/^W\//, ''));

/** For If-Match: whether the header names the stored version. */
export const isVersion = (header: string, stored: Stored<Customer>) =>
  tagsIn(header).some((tag) => tag === '*' || tag.replace(/~\d+"$/, '"') === versionOf(stored));

/** For If-None-Match: whether the client's copy is still good. */
export const isFresh = (header: string, stored: Stored<Customer>) =>
  tagsIn(header).some((tag) => tag === '*' || tag === tagOf(stored));
