import * as z from 'zod';
import { MOST_ROWS, tooManyRows } from '../../files/spreadsheet/excel-limits.ts';
import type { Caller } from '../../platform/caller.ts';
import { setGoing } from '../../platform/jobs/dispatch.ts';
import { findEntry, getEntry, trySaveEntry } from '../../platform/jobs/entries.ts';
import type { Job } from '../../platform/jobs/job.ts';
import { newJob } from '../../platform/jobs/run.ts';
import { slotForJob } from '../../platform/jobs/slots.ts';
import type { Services } from '../../platform/services.ts';
import { blobPath } from '../../platform/storage/names.ts';
import type { Condition } from '../../platform/store/port.ts';
import { untilUncontested } from '../../platform/store/save.ts';
import { remarkView } from '../../values/faults.ts';
import { notFound, Problem } from '../../values/problems.ts';
import { requireComplete } from '../customers/migration.ts';
import { conditionFor } from '../customers/search.ts';
import { catalogVersion, fieldsAsOf } from '../fields/catalog.ts';
import { checkRequest, type ExportRequest, exportRequest } from './request.ts';

type AfterCustomer = readonly [createdAt: string, customerId: string];

/** The last record that was collected: a customer, or a transaction in a ledger that may go on. */
export type Position = AfterCustomer | readonly [...AfterCustomer, at: string, transactionId: string];

/** Names one rejects file of an import. */
export interface RejectsSource {
  readonly importId: string;
  readonly attempt: number;
}

export interface Export extends Job {
  readonly type: 'export';
  readonly request: ExportRequest;
  /** For a job that exports no records, but makes the workbook of a large rejects file. */
  readonly rejects?: RejectsSource;
  /** The version of the tenant's field definitions that it goes by. Absent when the tenant had none. */
  readonly fieldsVersion?: string;
  readonly parts: number;
  readonly count: number;
  /** While there may be more to collect. */
  readonly after?: Position;
  /** For a table, whose header must name every key before the first row is written. */
  readonly metadataKeys: readonly string[];
}

export const exportPath = ({ tenantId, id }: Pick<Export, 'tenantId' | 'id'>, name: string) =>
  blobPath('exports', tenantId, id, name);

/** The tenant's own fields of the export's kind, archived ones too. */
export async function customFieldsOf(services: Services, job: Pick<Export, 'tenantId' | 'request' | 'fieldsVersion'>) {
  const fields = await fieldsAsOf(services, job.tenantId, job.fieldsVersion);
  return fields.filter(({ kind }) => kind === (job.request.kind ?? 'customers'));
}

export const exportView = z
  .object({
    id: z.uuid(),
    kind: exportRequest.shape.kind.unwrap(),
    format: exportRequest.shape.format.unwrap(),
    q: z.string().optional(),
    scope: exportRequest.shape.scope,
    filter: z.string().optional(),
    importId: z.string().optional(),
    ids: z.array(z.string()).optional(),
    from: z.string().optional(),
    to: z.string().optional(),
    columns: z.array(z.string()).optional(),
    headings: exportRequest.shape.headings,
    status: z.enum(['queued', 'running', 'succeeded', 'failed']),
    count: z.int().describe('The records found so far.'),
    url: z.url().optional().describe('Holds a read-only key; ask again for a fresh one.'),
    expiresAt: z.iso.datetime().optional().describe('Of the key in `url`.'),
    error: remarkView.optional(),
    createdAt: z.iso.datetime(),
    createdBy: z.string(),
    finishedAt: z.iso.datetime().optional(),
  })
  .meta({ id: 'Export' });

async function viewOf({ keys, config }: Services, job: Export): Promise<z.output<typeof exportView>> {
  const { id, request, count, error, createdAt, createdBy, finishedAt } = job;
  const status = exportView.shape.status.parse(job.status);
  const { kind = 'customers' } = request;
  const fileName = `${kind}-${createdAt.slice(0, 10)}.${request.format}`;
  const key =
    status === 'succeeded' ? await keys.toRead(exportPath(job, 'file'), config.VALET_KEY_SECONDS, fileName) : undefined;
  return {
    id,
    ...request,
    kind,
    status,
    count,
    url: key?.url,
    expiresAt: key?.expiresAt,
    error,
    createdAt,
    createdBy,
    finishedAt,
  };
}

/** Transactions lie in a partition for each customer, so only collecting them can count them. */
async function checkFitsSheet(
  { store }: Services,
  tenantId: string,
  request: ExportRequest,
  where: Condition,
): Promise<void> {
  if (request.format !== 'xlsx' || request.kind === 'transactions') return;
  const count = await store.count('customers', tenantId, where);
  if (count <= MOST_ROWS) return;
  const { code, message } = tooManyRows(count);
  throw new Problem(code, message);
}

/** Gives the job with this id, which a concurrent request may have started first. */
export async function startJob(
  services: Services,
  caller: Caller,
  wanted: Pick<Export, 'id' | 'request' | 'rejects' | 'fieldsVersion'>,
) {
  const { store } = services;
  const job = await untilUncontested(async () => {
    const saved = await trySaveEntry<Export>(store, {
      ...newJob('export', wanted.id, caller, wanted.rejects ? 'pack' : 'collect'),
      ...wanted,
      seat: await slotForJob(services, caller.tenantId, 'export'),
      parts: 0,
      count: 0,
      metadataKeys: [],
    });
    return saved ?? (await findEntry<Export>(store, 'export', caller.tenantId, wanted.id))?.document;
  });
  await setGoing(services, job);
  return job;
}

export async function startExport(services: Services, caller: Caller, request: ExportRequest) {
  const { tenantId } = caller;
  const fieldsVersion = await catalogVersion(services, tenantId);
  checkRequest(request, await customFieldsOf(services, { tenantId, request, fieldsVersion }));
  const where = await conditionFor(services, { tenantId, fieldsVersion }, request);
  await requireComplete(services, tenantId, request);
  await checkFitsSheet(services, tenantId, request, where);
  return viewOf(services, await startJob(services, caller, { id: crypto.randomUUID(), request, fieldsVersion }));
}

export async function describeExport(services: Services, tenantId: string, id: string) {
  const { document } = await getEntry<Export>(services.store, 'export', tenantId, id);
  if (document.rejects) throw notFound('export');
  return viewOf(services, document);
}
