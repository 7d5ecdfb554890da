import * as z from 'zod';
import { endpoint } from '../shared/app/endpoint.ts';
import { customerReply, ifMatch, targetOf } from '../shared/domain/customers/replies.ts';
import { customerView } from '../shared/domain/customers/view.ts';
import { setPicture } from '../shared/domain/pictures/request.ts';
import { SEAL_PROBLEMS } from '../shared/domain/uploads/seal.ts';

endpoint('pictures-set', {
  method: 'PUT',
  route: 'customers/{id}/picture',
  summary: "Make an upload the customer's picture",
  role: 'editor',
  headers: ifMatch,
  body: z.strictObject({ uploadId: z.string() }),
  status: 202,
  returns: customerView,
  problems: [...SEAL_PROBLEMS, 'precondition_failed', 'too_many_pictures'],
  handle: async (call) =>
    customerReply(call.services, await setPicture(call.services, call.caller, targetOf(call), call.body.uploadId)),
});
