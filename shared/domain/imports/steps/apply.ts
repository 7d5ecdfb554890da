import { stampOf } from '../../../platform/caller.ts';
import type { TaskContext } from '../../../platform/jobs/job.ts';
import { writeManyNoted } from '../../../platform/journal/notes.ts';
import type { Services } from '../../../platform/services.ts';
import { readPacked } from '../../../platform/storage/packed.ts';
import { StoreBusy, type Write } from '../../../platform/store/port.ts';
import { mapInTurns } from '../../../values/turns.ts';
import { type ChunkSet, type Counts, type Import, passOf } from '../import.ts';
import { storeOutcome, tally, verdictOf } from '../outcomes.ts';
import type { Decision, Verdict } from '../rules/rule.ts';
import { workFiles } from '../work-files.ts';
import { type Chunk, openChunk } from './chunk.ts';
import { withEarlierVersions } from './earlier-versions.ts';
import { isWrite, roundsOfPass } from './plans.ts';

const MOST_ROUNDS_AT_ONCE = 10;

/** Returns the rows whose write was refused. */
async function write(
  services: Services,
  job: Import,
  chunk: Chunk,
  planned: readonly Decision[],
  task: TaskContext,
): Promise<number[]> {
  const { container } = chunk.rule;
  const stamp = stampOf(job.createdBy);
  const writes = await mapInTurns(planned, (decision): Write => {
    const { partition } = chunk.addressOf(decision);
    const document = chunk.rule.write(job, chunk.candidateOf(decision), decision, stamp);
    return decision.before
      ? { op: 'replace', partition, document, etag: decision.before.etag }
      : { op: 'create', partition, document };
  });
  await task.confirm();
  const results = await writeManyNoted(services, job, container, writes);
  await chunk.rule.afterWrites?.(
    services,
    job,
    writes.map(({ partition }) => partition),
  );
  // No write can be made to depend on the job, so one that came too late is found out afterwards; see late-writes.ts.
  await task.confirm();
  return planned.flatMap(({ row }, at) => (results[at]?.status === 'ok' ? [] : row));
}

/** Makes a plan's writes, and returns the decisions that someone else's change has overtaken. */
async function carryOut(
  services: Services,
  job: Import,
  chunk: Chunk,
  plan: readonly Decision[],
  task: TaskContext,
): Promise<Decision[]> {
  const refused = new Set<number>();
  for await (const planned of withEarlierVersions(services, job, plan.filter(isWrite)))
    for (const row of await write(services, job, chunk, planned, task)) refused.add(row);
  return chunk.notWritten(plan.filter(({ row }) => refused.has(row)));
}

async function settleRows(services: Services, job: Import, set: ChunkSet, task: TaskContext): Promise<Verdict[]> {
  const rounds = await roundsOfPass(services.blobs, job, set, task.index, passOf(job));
  const [only, second] = rounds;
  // A plan that names as many rows as a chunk can have says all there is to know, unless something is to be written.
  if (only?.length === job.chunkRows && !second && !only.some(isWrite))
    return only.map((decision) => verdictOf(job, decision));

  const chunk = await openChunk(services, job, set, task.index);
  if (!only) rounds.push(await chunk.record(0, await chunk.decide()));
  for (let tries = 1; !job.request.dryRun; tries++) {
    const overtaken = await carryOut(services, job, chunk, rounds.at(-1) ?? [], task);
    if (overtaken.length === 0) break;
    // Records that others keep changing are waited for like a throttled store.
    if (tries === MOST_ROUNDS_AT_ONCE) throw new StoreBusy();
    rounds.push(await chunk.planAgain(rounds.length, overtaken));
  }
  return chunk.verdictsOf(rounds);
}

/** Applies a chunk and stores its outcome once. A replay finishes the recorded plan. A dry run stops before the writes. */
export async function applyChunk(services: Services, job: Import, set: ChunkSet, task: TaskContext): Promise<Counts> {
  const { index } = task;
  const stored = await readPacked<Verdict[]>(services.blobs, workFiles(job).outcome(set, index));
  if (stored) return tally(stored);
  return storeOutcome(services.blobs, job, set, index, await settleRows(services, job, set, task));
}
