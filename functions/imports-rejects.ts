import * as z from 'zod';
import { endpoint } from '../shared/app/endpoint.ts';
import { ownImport } from '../shared/domain/embedding/access.ts';
import { rejectsWorkbookLink } from '../shared/domain/exports/rejects.ts';
import { rejectsLink } from '../shared/domain/imports/reports.ts';
import { Reply } from '../shared/platform/http/responses.ts';

endpoint('imports-rejects', {
  method: 'GET',
  route: 'imports/{id}/rejects',
  summary: 'A link to the rejected rows, as CSV or as a workbook',
  role: 'reader',
  query: z.strictObject({ format: z.enum(['csv', 'xlsx'], { error: 'Must be csv or xlsx.' }).default('csv') }),
  returns: z.object({ url: z.url(), expiresAt: z.iso.datetime() }),
  notYet: 'A large workbook is being made',
  problems: ['wrong_state', 'expired', 'too_large_for_xlsx', 'too_many_exports'],
  embed: { check: ownImport },
  async handle({ services, caller, id, query }) {
    if (query.format === 'csv') return rejectsLink(services, caller.tenantId, id);
    return (
      (await rejectsWorkbookLink(services, caller, id)) ?? new Reply<never>(undefined, { 'Retry-After': '2' }, 202)
    );
  },
});
