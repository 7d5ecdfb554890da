import type { Services } from '../../../platform/services.ts';
import { readPacked, settlePacked } from '../../../platform/storage/packed.ts';
import { type Counts, type Import, passOf } from '../import.ts';
import { newIds } from '../marks.ts';
import { storeOutcome } from '../outcomes.ts';
import { type Claim, claimsOf } from '../rules/claims.ts';
import type { Decision, Verdict } from '../rules/rule.ts';
import { workFiles } from '../work-files.ts';
import { openChunk } from './chunk.ts';

/** What a chunk's rows claim, where a row of another chunk could claim it too. */
export interface Claims {
  readonly index: number;
  readonly claims: Claim[];
  /** Of the rows that took effect in an earlier pass. */
  readonly granted?: Claim[];
}

/** No other row can mean a customer that has yet to be created. */
export function claimsIn(job: Import, plan: readonly Decision[]): Claim[] {
  const ownIds = newIds(job.id);
  return claimsOf(plan.filter(({ outcome, id = '', takes }) => takes || outcome !== 'created' || !ownIds.includes(id)));
}

/**
 * Plans a chunk without writing to a record. In the first pass, one whose rows keep apart leaves no claims, and a dry
 * run stores its outcome at once and gives its counts; see twins.ts for what becomes of both.
 */
export async function planChunk(services: Services, job: Import, index: number): Promise<Counts | undefined> {
  const { blobs } = services;
  const [files, pass] = [workFiles(job), passOf(job)];
  async function leave(claims: Claim[], granted: Claim[]): Promise<undefined> {
    await settlePacked(blobs, files.claims(pass, index), { index, claims, granted } satisfies Claims);
  }

  const outcome = pass > 0 && (await readPacked<Verdict[]>(blobs, files.outcome('rows', index)));
  if (outcome) return leave([], claimsOf(outcome));
  const chunk = await openChunk(services, job, 'rows', index);
  const decided = await chunk.decide();
  const keepsApart = (plan: readonly Decision[]) => pass === 0 && chunk.areApart(plan);
  // All that a dry run would look up in such a plan is what its updates change.
  const isNeedless = job.request.dryRun && keepsApart(decided) && decided.every(({ outcome }) => outcome !== 'updated');
  const plan = isNeedless ? decided : await chunk.record(0, decided);
  if (!isNeedless && !keepsApart(plan)) return leave(claimsIn(job, plan), claimsOf(await chunk.writtenEarlier()));
  return job.request.dryRun ? storeOutcome(blobs, job, 'rows', index, chunk.verdictsOf([plan])) : undefined;
}
