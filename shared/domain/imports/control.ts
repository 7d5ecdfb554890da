import { type Caller, requireRole } from '../../platform/caller.ts';
import { accept } from '../../platform/jobs/accept.ts';
import { setGoing } from '../../platform/jobs/dispatch.ts';
import { changeEntry } from '../../platform/jobs/entries.ts';
import type { Run } from '../../platform/jobs/job.ts';
import { moveOn } from '../../platform/jobs/run.ts';
import { log } from '../../platform/log.ts';
import type { Services } from '../../platform/services.ts';
import { Problem } from '../../values/problems.ts';
import { sealUpload } from '../uploads/seal.ts';
import { type Import, isExpired } from './import.ts';
import { beginUndo, endImport, goOn, type StepName } from './sequence.ts';
import { importWorker } from './worker.ts';

type Action = 'cancel' | 'retry' | 'undo';

/** Why the import's state does not allow an action, or nothing when it does. */
export function obstacle(job: Import, action: Action): string | undefined {
  if (action === 'cancel') {
    if (!job.run || job.undo) return `it is ${job.status}`;
    return job.run.step === 'finish' && !job.stopped ? 'all its rows are done' : undefined;
  }
  if (job.run || job.status === 'undone') return `it is ${job.status}`;
  if (isExpired(job)) return 'its retention period is over';
  if (action === 'retry') return job.stopped ? undefined : `it has ${job.status}`;
  if (job.request.dryRun) return 'a dry run changes nothing';
  return job.prepared ? undefined : 'it has changed nothing';
}

async function control(
  services: Services,
  { tenantId }: Caller,
  id: string,
  action: Action,
  change: (job: Import) => Import | Promise<Import>,
) {
  const changed = await changeEntry<Import>(services.store, { type: 'import', tenantId, id }, async (job) => {
    const why = obstacle(job, action);
    if (why) throw new Problem('wrong_state', `Cannot ${action} this import: ${why}.`);
    return moveOn(await change(job), importWorker, services.config);
  });
  if (!changed.run) log('info', `import.${changed.status}`);
  await setGoing(services, changed);
  return changed;
}

const WRITING: readonly string[] = ['customers', 'apply'] satisfies StepName[];

/** Chunks that are being applied come to their end, so that the counts are true. A step that only looks stops at once, unless an earlier pass has rows to sum. */
export const cancelImport = (services: Services, caller: Caller, id: string) =>
  control(services, caller, id, 'cancel', (job) => {
    const { run } = job;
    if (!run || run.halted || job.stopped) return job;
    const givesOutcomes = WRITING.includes(run.step) || (job.request.dryRun && job.prepared);
    if (givesOutcomes || job.resumeAt) return { ...job, run: { ...run, halted: true } };
    return endImport({ ...job, stopped: run }, 'cancelled', services.config);
  });

/** The rejects file is made from the upload, which is therefore kept for as long again. Rows that were read need none. */
async function keepUpload(services: Services, { tenantId, file, prepared }: Import): Promise<void> {
  try {
    await sealUpload(services, tenantId, file.uploadId, 'import');
  } catch (error) {
    if (!(error instanceof Problem && error.code === 'not_found')) throw error;
    if (!prepared)
      throw new Problem('wrong_state', 'Cannot retry this import: its file is no longer kept. Upload it again.');
  }
}

export const retryImport = (services: Services, caller: Caller, id: string) =>
  control(services, caller, id, 'retry', async (job) => {
    if (job.undo) requireRole(caller, 'admin');
    else await keepUpload(services, job);
    return accept(services, goOn(job, job.stopped as Run));
  });

export const undoImport = (services: Services, caller: Caller, id: string) =>
  control(services, caller, id, 'undo', (job) =>
    accept(services, job.undo && job.stopped ? goOn(job, job.stopped) : beginUndo(job, caller.id)),
  );
