import type { Services } from '../../../platform/services.ts';
import { requirePacked, settlePacked } from '../../../platform/storage/packed.ts';
import type { Address } from '../../../platform/store/port.ts';
import { type ChunkSet, type Import, passOf } from '../import.ts';
import { hasMark, markOf } from '../marks.ts';
import { verdictOf } from '../outcomes.ts';
import { inPortions } from '../portions.ts';
import { contest } from '../rules/claims.ts';
import { ruleFor } from '../rules/kinds.ts';
import {
  type Candidate,
  type ChunkRow,
  type Decision,
  type ImportRecord,
  isCandidate,
  type Verdict,
} from '../rules/rule.ts';
import { workFiles } from '../work-files.ts';
import { decideInPortions } from './earlier-versions.ts';
import { earlierPasses, isWrite, lastDecisions, plansAhead, roundsOfPass } from './plans.ts';

/** Rows with different keys can still mean one stored record, or give one key to two. The first counts, after those that are `done`. */
export function firstPerRecord(decisions: Decision[], done: readonly Decision[] = []): Decision[] {
  const holders = new Map(done.map(({ row, id = '' }) => [id, row]));
  return decisions.map((decision) => {
    const { row, id, takes, content } = decision;
    return (id === undefined ? undefined : contest(holders, [row, id, takes, content])) ?? decision;
  });
}

/** A chunk's rows, and the making of its plans; see plans.ts. */
export async function openChunk(services: Services, job: Import, set: ChunkSet, index: number) {
  const { blobs } = services;
  const pass = passOf(job);
  const rule = ruleFor(job, set);
  const rows = await requirePacked<ChunkRow[]>(blobs, workFiles(job).chunk(set, index));
  const earlierRounds = (await earlierPasses(blobs, job, set, index)).flat();
  const candidates = new Map(rows.filter(isCandidate).map((candidate) => [candidate.row, candidate]));
  const candidateOf = ({ row }: Decision) => candidates.get(row) as Candidate;
  const addressOf = ({ partition = job.tenantId, id = '' }: Decision): Address => ({ partition, id });
  const record = (round: number, decisions: Decision[]) =>
    settlePacked(blobs, workFiles(job).plan(pass, set, index, round), decisions);

  /** Whether these cannot bear on each other, nor on others of which the same is true. */
  const areApart = (decisions: readonly Decision[]) =>
    decisions.every((decision) => decision.id === undefined || rule.keepsApart?.(candidateOf(decision), decision));

  /** The decisions' records as they are now, as many at a time as fit in memory. */
  async function* recordsOf(decisions: readonly Decision[]) {
    const portions = inPortions(services, decisions, async ({ store }, some) => ({
      some,
      records: await store.readMany<ImportRecord>(rule.container, some.map(addressOf)),
    }));
    for await (const { result } of portions) yield result;
  }

  /** Those of the planned writes whose record does not bear their mark. */
  async function notWritten(planned: readonly Decision[]): Promise<Decision[]> {
    const unmarked: Decision[][] = [];
    for await (const { some, records } of recordsOf(planned))
      unmarked.push(some.filter(({ row }, at) => !hasMark(records[at]?.document, markOf(job.id, row))));
    return unmarked.flat();
  }

  async function writtenEarlier(): Promise<Decision[]> {
    const unmade = new Set(await notWritten(earlierRounds.at(-1)?.filter(isWrite) ?? []));
    return [...lastDecisions(earlierRounds).values()].filter((decision) => isWrite(decision) && !unmade.has(decision));
  }

  return {
    rule,
    rows,
    /** Of the passes before this one. */
    earlierRounds,
    candidateOf,
    addressOf,
    areApart,
    recordsOf,
    notWritten,
    writtenEarlier,

    /** If another worker has recorded the round, its plan stands. */
    record,

    /** Decides the rows that have not taken effect against what is stored now; new customers, against nothing. */
    async decide(): Promise<Decision[]> {
      const done = await writtenEarlier();
      const doneRows = new Set(done.map(({ row }) => row));
      const open = [...candidates.values()].filter(({ row }) => !doneRows.has(row));
      const decisions = await decideInPortions(services, job, rule, open, job.prepared?.intoEmpty);
      const isLeftToTwins = set === 'rows' && plansAhead(job);
      return isLeftToTwins || (done.length === 0 && areApart(decisions)) ? decisions : firstPerRecord(decisions, done);
    },

    /** Of all its rows, after these rounds of this pass. */
    verdictsOf(rounds: readonly Decision[][]): Verdict[] {
      const decisions = lastDecisions([...earlierRounds, ...rounds]);
      return rows.map((given) => (isCandidate(given) ? verdictOf(job, decisions.get(given.row) as Decision) : given));
    },

    planAgain: async (round: number, overtaken: readonly Decision[]) =>
      record(round, firstPerRecord(await decideInPortions(services, job, rule, overtaken.map(candidateOf)))),

    /** Of this pass. */
    recordedRounds: () => roundsOfPass(blobs, job, set, index, pass),
  };
}

export type Chunk = Awaited<ReturnType<typeof openChunk>>;
