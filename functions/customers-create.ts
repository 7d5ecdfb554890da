import * as z from 'zod';
import { endpoint } from '../shared/app/endpoint.ts';
import { createCustomer } from '../shared/domain/customers/edit.ts';
import { customerInput } from '../shared/domain/customers/fields.ts';
import { customerReply } from '../shared/domain/customers/replies.ts';
import { customerView } from '../shared/domain/customers/view.ts';

endpoint('customers-create', {
  method: 'POST',
  route: 'customers',
  summary: 'Create a customer',
  role: 'editor',
  headers: z.object({
    'Idempotency-Key': z.string().min(1).max(255).optional().describe('A repeat returns the same customer.'),
  }),
  modelBody: customerInput,
  status: 201,
  returns: customerView,
  problems: ['key_taken', 'idempotency_key_reused'],
  handle: async ({ services, caller, headers, body }) => {
    const stored = await createCustomer(services, caller, body, headers['Idempotency-Key']);
    return customerReply(services, stored, { Location: `/api/customers/${stored.document.id}` });
  },
});
