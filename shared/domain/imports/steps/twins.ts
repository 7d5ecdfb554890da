import type { TaskContext } from '../../../platform/jobs/job.ts';
import type { Services } from '../../../platform/services.ts';
import { packValue, readPacked, requirePacked, settlePacked } from '../../../platform/storage/packed.ts';
import { keyIndex } from '../../../values/key-index.ts';
import { countsOf, firstOpenChunk, type Import, passOf } from '../import.ts';
import { countIn, labelsOf, measureRows, tally } from '../outcomes.ts';
import { contest } from '../rules/claims.ts';
import type { Decision, Verdict } from '../rules/rule.ts';
import { workFiles } from '../work-files.ts';
import { type Claims, claimsIn } from './plan.ts';
import { lastDecisions } from './plans.ts';

/** For a chunk whose rows keep apart. */
async function claimsLeftOut({ blobs }: Services, job: Import, index: number): Promise<Claims> {
  const files = workFiles(job);
  const plan =
    (await readPacked<Decision[]>(blobs, files.plan(0, 'rows', index, 0))) ??
    (await requirePacked<Verdict[]>(blobs, files.outcome('rows', index)));
  return { index, claims: claimsIn(job, plan) };
}

/** The one case in which an outcome changes: a dry run has stored it before the twins were known. */
async function amendOutcome({ blobs }: Services, job: Import, index: number, twins: readonly Verdict[]): Promise<void> {
  const path = workFiles(job).outcome('rows', index);
  const stored = await readPacked<Verdict[]>(blobs, path);
  if (!stored) return;
  const verdicts = [...lastDecisions([stored, twins]).values()];
  await blobs.put(path, await packValue(verdicts), undefined, labelsOf(tally(verdicts), passOf(job)));
}

async function contestClaims(services: Services, job: Import, task: TaskContext): Promise<void> {
  const { blobs } = services;
  const [files, pass] = [workFiles(job), passOf(job)];
  const listed = new Set((await blobs.list(files.allClaims(pass))).map(({ name }) => name));
  if (listed.size === 0) return;
  async function* allClaims(): AsyncIterable<Claims> {
    for (let index = firstOpenChunk(job); index < (job.prepared?.chunks.rows ?? 0); index++) {
      task.signal.throwIfAborted();
      const path = files.claims(pass, index);
      if (listed.has(path.name)) yield await requirePacked<Claims>(blobs, path);
      else if (pass === 0) yield await claimsLeftOut(services, job, index);
    }
  }

  const holders = keyIndex(job.id);
  if (pass > 0) for await (const { granted = [] } of allClaims()) for (const [row, id] of granted) holders.set(id, row);
  for await (const { index, claims } of allClaims()) {
    const found = claims.flatMap((claim) => contest(holders, claim) ?? []);
    if (found.length === 0) continue;
    const twins = await settlePacked(blobs, files.twins(pass, index), found);
    if (job.request.dryRun) await amendOutcome(services, job, index, twins);
  }
}

/**
 * Finds the rows that claim what another has, as when one names a customer by external id and one by email. A dry run
 * whose chunks all have their outcomes then has nothing left to apply.
 */
export async function findTwins(services: Services, job: Import, task: TaskContext) {
  await contestClaims(services, job, task);
  if (!job.request.dryRun || job.resumeAt || !job.prepared) return (latest: Import) => latest;
  const outcomes = await services.blobs.list(workFiles(job).allOutcomes);
  const isDecided = outcomes.length === job.prepared.chunks.rows;
  // Otherwise `apply` comes to every chunk but the settled ones, and counts it.
  const counted = isDecided ? outcomes : outcomes.slice(0, firstOpenChunk(job));
  const countsIn = (some: typeof outcomes) => countsOf((outcome) => countIn(some, outcome));
  measureRows(job, countsIn(counted.slice(firstOpenChunk(job))));
  const prepared = { ...job.prepared, isDecided };
  return (latest: Import): Import => ({ ...latest, prepared, counts: countsIn(counted) });
}
