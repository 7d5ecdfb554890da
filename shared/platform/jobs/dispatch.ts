import * as z from 'zod';
import { isId } from '../../values/ids.ts';
import { errorFacts, log } from '../log.ts';
import type { Services } from '../services.ts';
import { untilUncontested } from '../store/save.ts';
import { shareOf } from './crowding.ts';
import { changeEntry, trySaveEntry } from './entries.ts';
import type { Addressed, Job } from './job.ts';
import { lineUp } from './line.ts';
import { shareOut } from './share.ts';

export const taskMessage = z.object({
  tenantId: z.string().min(1),
  jobId: z.string().refine(isId),
  turn: z.int(),
  index: z.int(),
});
export type TaskMessage = z.output<typeof taskMessage>;

export const IS_ACTIVE = { op: 'eq', path: 'active', value: true } as const;

const addressed = (item: object): Addressed =>
  'queue' in item ? (item as Addressed) : { queue: 'notices', message: item };

async function emptyOutbox({ store, queues }: Services, job: Job): Promise<void> {
  const sent = new Set(job.outbox?.map((notice) => JSON.stringify(notice)));
  await Promise.all(job.outbox?.map(addressed).map(({ queue, message }) => queues.send(queue, message)) ?? []);
  await changeEntry<Job>(store, job, (latest) => {
    const left = latest.outbox?.filter((notice) => !sent.has(JSON.stringify(notice))) ?? [];
    return {
      ...latest,
      outbox: left.length > 0 ? left : undefined,
      active: left.length > 0 || latest.run !== undefined,
    };
  });
}

/**
 * Moves a tenant's jobs on: applies `amend` to them, records the tasks that are due as leased, and then sends their
 * messages. After a crash between the two the leases become overdue, and the sweeper's dispatch sends them again.
 */
export async function dispatch(services: Services, tenantId: string, amend = (job: Job) => job): Promise<void> {
  const { store, queues, config } = services;
  await untilUncontested(async () => {
    const stored = new Map(
      (await store.query<Job>('jobs', tenantId, { where: IS_ACTIVE })).map((found) => [found.document.id, found]),
    );
    const jobs = Array.from(stored.values(), ({ document }) => amend(document));
    const amended = new Set(jobs.filter((job) => job !== stored.get(job.id)?.document).map((job) => job.id));
    const shares = shareOut(lineUp(jobs), {
      tasks: shareOf(tenantId, config.TENANT_TASKS),
      stallMs: config.STALL_SECONDS * 1000,
      now: Date.now(),
    });
    // A task must have been released before its place is given to another job. And a job is admitted only once those
    // behind it have been told to wait: a dispatch that does not know of it yet then fails on their ETags.
    const isAdmittedNow = (job: Job) => job.admitted && !stored.get(job.id)?.document.admitted;
    const rankOf = (job: Job) => (isAdmittedNow(job) ? 2 : amended.has(job.id) ? 0 : 1);
    shares.sort((a, b) => rankOf(a.job) - rankOf(b.job));

    for (const { job, send } of shares) {
      const { document: before, etag } = stored.get(job.id) ?? {};
      if (job !== before && !(await trySaveEntry(store, job, etag))) return undefined;
      if (before?.run && !job.run)
        log('info', `${job.type}.${job.status}`, { [`${job.type}Id`]: job.id, code: job.error?.code });
      await Promise.all(
        send.map((index) => queues.send('tasks', { tenantId, jobId: job.id, turn: job.run?.turn, index })),
      );
      // An outbox that another worker has just filled is that worker's to send, or the sweeper's if it fails to.
      const isOverdue = Date.now() - Date.parse(job.finishedAt ?? job.createdAt) > config.STALL_SECONDS * 1000;
      if (job.outbox && (amended.has(job.id) || isOverdue)) await emptyOutbox(services, job);
    }
    return true;
  });
}

/** For a request that has just stored a job. It will run whether this works or not, so the caller gets no error. */
export async function setGoing(services: Services, job: Job): Promise<void> {
  try {
    if (job.outbox) await emptyOutbox(services, job);
    await dispatch(services, job.tenantId);
  } catch (error) {
    log('warn', 'dispatch.deferred', errorFacts(error));
  }
}
