import * as z from 'zod';
import type { Caller } from '../../platform/caller.ts';
import { Reply } from '../../platform/http/responses.ts';
import type { Services } from '../../platform/services.ts';
import type { Stored } from '../../platform/store/port.ts';
import { refuse } from '../../values/faults.ts';
import type { Customer } from './customer.ts';
import type { Target } from './edit.ts';
import { tagOf, viewOf } from './view.ts';

/** How the routes of one customer carry its version. */

export const ifMatch = z.object({
  'If-Match': z
    .string()
    // Whoever sends it empty meant to guard the write, and has lost the ETag.
    .check((context) =>
      refuse(
        context,
        context.value ? undefined : ['required', 'Is empty. Send the ETag that you read, or leave the header out.'],
      ),
    )
    .optional()
    .describe('The ETag that was read. A stale one gets 412, and an empty one 400.'),
});

export const targetOf = (call: { caller: Caller; id: string; headers: z.output<typeof ifMatch> }): Target => ({
  tenantId: call.caller.tenantId,
  id: call.id,
  ifMatch: call.headers['If-Match'],
});

export const customerReply = async (
  services: Services,
  stored: Stored<Customer>,
  headers: Record<string, string> = {},
) => new Reply(await viewOf(services, stored.document), { ETag: tagOf(stored), ...headers });
