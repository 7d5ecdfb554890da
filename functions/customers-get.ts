import * as z from 'zod';
import { endpoint } from '../shared/app/endpoint.ts';
import { getCustomer } from '../shared/domain/customers/edit.ts';
import { customerReply } from '../shared/domain/customers/replies.ts';
import { customerView, isFresh, tagOf } from '../shared/domain/customers/view.ts';
import { Reply } from '../shared/platform/http/responses.ts';
import { flag } from '../shared/values/paging.ts';

endpoint('customers-get', {
  method: 'GET',
  route: 'customers/{id}',
  summary: 'A customer',
  role: 'reader',
  query: z.strictObject({ deleted: flag.optional().describe('Finds a deleted customer too.') }),
  headers: z.object({ 'If-None-Match': z.string().optional() }),
  returns: customerView,
  handle: async ({ services, caller, id, query, headers }) => {
    const stored = await getCustomer(services, { tenantId: caller.tenantId, id, evenDeleted: query.deleted });
    if (isFresh(headers['If-None-Match'] ?? '', stored))
      return new Reply<never>(undefined, { ETag: tagOf(stored) }, 304);
    return customerReply(services, stored);
  },
});
