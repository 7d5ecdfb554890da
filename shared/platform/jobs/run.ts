import { inDays, now } from '../../values/moment.ts';
import { type Caller, ownerOf } from '../caller.ts';
import type { Config } from '../config.ts';
import { SCHEMA_VERSION } from '../store/versions.ts';
import { currentTraceParent } from '../telemetry/signals.ts';
import type { Failure, Job, JobType, Lease, Run } from './job.ts';
import { noSlot } from './slots.ts';

/** The moves of a job's state, all pure. */

export function newJob<Type extends Job['type']>(
  type: Type,
  id: string,
  caller: Caller,
  firstStep: string,
): Job & { type: Type } {
  const entry = {
    id,
    schemaVersion: SCHEMA_VERSION,
    tenantId: caller.tenantId,
    type,
    seat: noSlot(id),
    createdAt: now(),
    createdBy: caller.id,
    owner: ownerOf(caller),
    traceParent: currentTraceParent(),
  };
  return begin<Job & { type: Type }>({ ...entry, status: 'queued', active: true, turns: 0 }, firstStep, 1);
}

export const begin = <J extends Job>(job: J, step: string, size: number, first = 0): J =>
  resume(job, { step, size, turn: 0, next: first, again: [], flights: [] });

/** Goes on with a run where it stopped. Tasks that were leased are done again. */
export function resume<J extends Job>(job: J, { step, size, next, again, flights }: Run): J {
  const turn = job.turns + 1;
  const run = { step, size, turn, next, again: [...again, ...flights.map((lease) => lease.index)], flights: [] };
  return { ...job, active: true, turns: turn, run, error: undefined, finishedAt: undefined };
}

export const end = <J extends Job>(job: J, status: Job['status'], config: Config): J => ({
  ...job,
  status,
  run: undefined,
  admitted: undefined,
  waitingFor: undefined,
  active: job.outbox !== undefined,
  seat: noSlot(job.id),
  finishedAt: now(),
  expiresAt: job.expiresAt ?? inDays(config.RETENTION_DAYS),
});

export const hasWaiting = (run: Run) => !run.halted && (run.again.length > 0 || run.next < run.size);

/** Takes the job past every step that has nothing left to do. */
export function moveOn<J extends Job>(job: J, type: JobType<J>, config: Config): J {
  let next = job;
  while (next.run?.flights.length === 0 && !hasWaiting(next.run)) next = type.advance(next, next.run, config);
  return next;
}

export const fractionDone = (run: Run) =>
  (run.next - run.again.length - run.flights.length + (run.partial ?? 0)) / Math.max(run.size, 1);

export function leaseNext(run: Run, since: number, dueAt: number): Run {
  const [index = run.next, ...again] = run.again;
  return {
    ...run,
    again,
    servedAt: since,
    next: run.again.length > 0 ? run.next : run.next + 1,
    flights: [...run.flights, { index, since, dueAt, resends: 0 }],
  };
}

export const withLease = (run: Run, index: number, change: Partial<Lease>): Run => ({
  ...run,
  flights: run.flights.map((lease) => (lease.index === index ? { ...lease, ...change } : lease)),
});

export const released = (run: Run, index: number): Run => ({
  ...run,
  partial: undefined,
  flights: run.flights.filter((lease) => lease.index !== index),
});

/** The job fails once its other tasks have ended. The failed one waits for a retry. */
export const failed = <J extends Job>(job: J, run: Run, index: number, error: Failure): J => ({
  ...job,
  error: job.error ?? error,
  run: { ...released(run, index), again: [...run.again, index], halted: true },
});
