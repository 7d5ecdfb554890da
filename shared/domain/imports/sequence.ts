import type { Config } from '../../platform/config.ts';
import type { Addressed, Job, Run } from '../../platform/jobs/job.ts';
import { begin, end, fractionDone, resume } from '../../platform/jobs/run.ts';
import { firstOpenChunk, type Import } from './import.ts';
import { noticesOf } from './notice.ts';
import { resultOf } from './result.ts';
import { plansAhead } from './steps/plans.ts';

/** The order of an import's steps. All pure. */

export type StepName =
  'prepare' | 'customers' | 'plan' | 'twins' | 'apply' | 'finish' | 'listings' | 'undo' | 'undo-customers';

interface Step {
  readonly name: StepName;
  readonly size: number;
  readonly first?: number;
  /** Its rough share of the time. */
  readonly weight: number;
}

function stepsOf(job: Import): Step[] {
  const { rows = 0, customers = 0 } = job.prepared?.chunks ?? {};
  const customersWeight = (50 * customers) / Math.max(rows, 1);
  if (job.undo) {
    return [
      { name: 'listings', size: 1, weight: 1 },
      { name: 'undo', size: rows, weight: 50 },
      { name: 'undo-customers', size: customers, weight: customersWeight },
    ];
  }
  const ahead = plansAhead(job) ? 1 : 0;
  const planning = ahead && job.request.dryRun ? 55 : 10;
  return [
    { name: 'prepare', size: 1, weight: 0 },
    { name: 'customers', size: customers, weight: customersWeight },
    { name: 'plan', size: ahead * rows, first: ahead * firstOpenChunk(job), weight: ahead * planning },
    { name: 'twins', size: ahead, weight: 0 },
    { name: 'apply', size: rows, first: job.prepared?.isDecided ? rows : firstOpenChunk(job), weight: 60 - planning },
    { name: 'finish', size: 1, weight: 1 },
  ];
}

// Fixed, because the other steps' sizes are known only after it.
const PREPARE_SHARE = { dryRun: 0.6, real: 0.15 };

export function progressOf(job: Import): number {
  const run = job.resumeAt ?? job.stopped ?? job.run;
  if (!run) return 1;
  const reading = PREPARE_SHARE[job.request.dryRun ? 'dryRun' : 'real'];
  if (run.step === 'prepare') return reading * fractionDone(run);
  const steps = stepsOf(job);
  const at = steps.findIndex(({ name }) => name === run.step);
  const weightOf = (some: Step[]) => some.reduce((sum, { weight }) => sum + weight, 0);
  const done = (weightOf(steps.slice(0, at)) + (steps[at]?.weight ?? 0) * fractionDone(run)) / weightOf(steps);
  return job.undo ? done : reading + (1 - reading) * done;
}

export function endImport(job: Import, status: Job['status'], config: Config): Import {
  const results: Addressed[] = job.origin ? [{ queue: 'import-results', message: resultOf(job, status) }] : [];
  const outbox = [...(job.outbox ?? []), ...noticesOf(job, status, config), ...results];
  return end({ ...job, outbox: outbox.length > 0 ? outbox : undefined }, status, config);
}

const nextPass = (job: Import): Import => ({
  ...job,
  stopped: undefined,
  passesEnded: [...(job.passesEnded ?? []), job.finishedAt ?? job.createdAt],
});

export function beginUndo(job: Import, by: string): Import {
  const editedIfAfter = job.acceptedAt ? undefined : job.finishedAt;
  const undo = { by, reverted: 0, kept: 0, editedIfAfter };
  return begin({ ...nextPass(job), status: 'undoing', undo, resumeAt: undefined }, 'listings', 1);
}

/** The steps that rest on what an earlier step has found out, and that step. */
const FOUND_OUT_BY: Partial<Record<string, StepName>> = {
  plan: 'plan',
  twins: 'plan',
  apply: 'plan',
  listings: 'listings',
  undo: 'listings',
  'undo-customers': 'listings',
};

const isFindingOut = (step: string) => ['plan', 'twins', 'listings'].includes(step);

/** Goes on where the job stopped. Anything may have happened since, so what it had found out is found out anew. */
export function goOn(ended: Import, stopped: Run): Import {
  const job: Import = ended.undo
    ? { ...nextPass(ended), status: 'undoing' }
    : {
        ...nextPass(ended),
        status: 'queued',
        prepared: ended.prepared && { ...ended.prepared, intoEmpty: undefined },
        rejectsTurn: undefined,
        expiresAt: undefined,
      };
  const first = stepsOf(job).find(({ name }) => name === FOUND_OUT_BY[stopped.step]);
  if (!first) return resume(job, stopped);
  return begin(
    { ...job, resumeAt: isFindingOut(stopped.step) ? job.resumeAt : stopped },
    first.name,
    first.size,
    first.first,
  );
}

export function advance(job: Import, run: Run, config: Config): Import {
  if (job.error) return endImport({ ...job, stopped: job.stopped ?? run }, 'failed', config);
  // A cancelled import still gets its sums and its rejects file.
  if (run.halted) return begin({ ...job, stopped: run }, 'finish', 1);
  const steps = stepsOf(job);
  const next = steps[steps.findIndex(({ name }) => name === run.step) + 1];
  if (next && job.resumeAt && !isFindingOut(next.name)) return resume({ ...job, resumeAt: undefined }, job.resumeAt);
  if (next) return begin(job, next.name, next.size, next.first);
  return endImport(job, job.undo ? 'undone' : job.stopped ? 'cancelled' : 'succeeded', config);
}
