import * as z from 'zod';
import { endpoint } from '../shared/app/endpoint.ts';
import { deleteCustomer } from '../shared/domain/customers/edit.ts';
import { ifMatch, targetOf } from '../shared/domain/customers/replies.ts';
import { eraseCustomer } from '../shared/domain/erasure/erase.ts';
import { requireRole } from '../shared/platform/caller.ts';
import { flag } from '../shared/values/paging.ts';

endpoint('customers-delete', {
  method: 'DELETE',
  route: 'customers/{id}',
  summary: 'Delete or erase a customer',
  role: 'editor',
  query: z.strictObject({
    permanent: flag.optional().describe('Erases it with its picture and transactions. Needs the role admin.'),
  }),
  headers: ifMatch,
  status: 204,
  problems: ['precondition_failed'],
  handle: async (call) => {
    const { services, caller, query } = call;
    if (query.permanent) requireRole(caller, 'admin');
    await (query.permanent ? eraseCustomer : deleteCustomer)(services, caller, targetOf(call));
  },
});
