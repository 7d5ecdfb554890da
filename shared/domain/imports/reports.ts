import type * as z from 'zod';
import type { Caller } from '../../platform/caller.ts';
import { getEntry } from '../../platform/jobs/entries.ts';
import type { Services } from '../../platform/services.ts';
import type { Condition } from '../../platform/store/port.ts';
import { page, pageQuery } from '../../values/paging.ts';
import { Problem } from '../../values/problems.ts';
import { is } from './history.ts';
import { clientReference, type Import, isExpired } from './import.ts';
import { viewOf } from './view.ts';
import { workFiles } from './work-files.ts';

export const getImport = async ({ store }: Services, tenantId: string, id: string) =>
  (await getEntry<Import>(store, 'import', tenantId, id)).document;

export const importsQuery = pageQuery.extend({
  clientReference: clientReference.optional().describe('Only the imports with exactly this reference.'),
});

const visibleTo = ({ id, embed }: Caller): Condition[] =>
  embed ? [is('owner', id), { op: 'in', path: 'request.kind', values: embed.kinds }] : [];

export async function listImports({ store }: Services, caller: Caller, query: z.output<typeof importsQuery>) {
  const { tenantId } = caller;
  const references = query.clientReference === undefined ? [] : [query.clientReference];
  const where: Condition = {
    op: 'and',
    of: [
      is('type', 'import'),
      ...visibleTo(caller),
      ...references.map((reference) => is('request.clientReference', reference)),
    ],
  };
  const orderBy = ['type', 'createdAt', 'id'];
  const found = await page(query, {
    identity: ['imports', tenantId, ...references],
    shape: ['', ''],
    fetch: (after, limit) =>
      store.query<Import>('jobs', tenantId, {
        where,
        orderBy,
        descending: true,
        after: after && ['import', ...after],
        limit,
      }),
    positionOf: ({ document }) => [document.createdAt, document.id],
    count: () => store.count('jobs', tenantId, where),
  });
  return { ...found, items: found.items.map(({ document }) => viewOf(document)) };
}

export async function getUnexpired(services: Services, tenantId: string, id: string): Promise<Import> {
  const job = await getImport(services, tenantId, id);
  if (isExpired(job))
    throw new Problem('expired', 'The rows of this import are past their retention period. Its counts remain.');
  return job;
}

/** The attempt that made an import's rejects file, its number of rows, and its name without an ending. */
export async function rejectsOf(services: Services, tenantId: string, id: string) {
  const job = await getUnexpired(services, tenantId, id);
  if (job.rejectsTurn === undefined) {
    const lost = job.warnings.find(({ code }) => code === 'upload_expired');
    if (lost) throw new Problem('expired', lost.message);
    throw new Problem(
      'wrong_state',
      `The rejects file is made when an import has gone through its rows. This one is ${job.status}.`,
    );
  }
  const name = `${job.file.fileName.replace(/\.\w+(\.gz)?$/, '')}-rejects`;
  return { attempt: job.rejectsTurn, count: job.counts.rejected, name };
}

export async function rejectsLink(services: Services, tenantId: string, id: string) {
  const { attempt, name } = await rejectsOf(services, tenantId, id);
  const path = workFiles({ tenantId, id }).rejects(attempt);
  const { url, expiresAt } = await services.keys.toRead(path, services.config.VALET_KEY_SECONDS, `${name}.csv`);
  return { url, expiresAt };
}
