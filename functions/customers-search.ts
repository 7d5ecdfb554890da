import * as z from 'zod';
import { endpoint } from '../shared/app/endpoint.ts';
import { customerPage, customerQuery, listCustomers } from '../shared/domain/customers/search.ts';

// The host refuses a URL over 8 KB, and a filter can be several times that once it is percent-encoded.
endpoint('customers-search', {
  method: 'POST',
  route: 'customers/search',
  summary: 'Find customers, with a query that is too long for a URL',
  role: 'reader',
  body: customerQuery.extend({
    count: z.boolean().optional().describe('Adds `total`.'),
    deleted: z.boolean().default(false).describe('Lists the deleted customers in place of the others.'),
  }),
  returns: customerPage,
  handle: ({ services, caller, body }) => listCustomers(services, caller.tenantId, body),
});
