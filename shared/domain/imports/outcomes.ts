import type { Blobs, Labels } from '../../platform/storage/blobs.ts';
import { requirePacked, settlePacked } from '../../platform/storage/packed.ts';
import { measure } from '../../platform/telemetry/signals.ts';
import { type ChunkSet, type Counts, countsOf, type Import, OUTCOMES, passOf } from './import.ts';
import type { Decision, Verdict } from './rules/rule.ts';
import { workFiles } from './work-files.ts';

/** The chunks' outcomes. Each blob's metadata holds its counts, so a listing is enough to sum or to skip it. */

export interface UndoVerdict extends Omit<Verdict, 'outcome'> {
  readonly outcome: 'reverted' | 'kept';
}

/** In a chunk that was decided as it was read, a created row keeps its keys, for `onlyRejectedOf`. */
export interface SettledRow extends Verdict {
  readonly externalId?: string;
  readonly email?: string;
}

/** What an outcome keeps of a decision. A dry run gives out no id that would lead to nothing. */
export const verdictOf = (job: Import, { row, outcome, id, errors, duplicateOf, changed }: Decision): Verdict => ({
  row,
  outcome,
  id: job.request.dryRun && outcome === 'created' ? undefined : id,
  errors,
  duplicateOf,
  changed,
});

export function measureRows({ request: { kind, dryRun } }: Import, counts: Counts): void {
  for (const [outcome, rows] of Object.entries(counts))
    if (rows > 0) measure('curbside.rows', rows, { kind, outcome, dryRun });
}

type AnyVerdict = Verdict | UndoVerdict;
type Listed = Awaited<ReturnType<Blobs['list']>>;

export function countsIn(verdicts: readonly AnyVerdict[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { outcome } of verdicts) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}

export const labelsOf = (counts: Readonly<Record<string, number>>, pass?: number): Labels =>
  Object.fromEntries(
    Object.entries(pass === undefined ? counts : { ...counts, pass }).map(([name, count]) => [name, String(count)]),
  );

const ALL_OUTCOMES = [...OUTCOMES, 'reverted', 'kept'];

/** Of one outcome, or of all. */
export const countIn = (listed: readonly { labels: Labels }[], outcome?: AnyVerdict['outcome']) =>
  listed
    .flatMap(({ labels }) => (outcome ? [outcome] : ALL_OUTCOMES).map((name) => labels[name] ?? 0))
    .reduce<number>((sum, count) => sum + Number(count), 0);

export function tally(verdicts: readonly Verdict[]): Counts {
  const counts = countsIn(verdicts);
  return countsOf((outcome) => counts[outcome] ?? 0);
}

/** Stores a chunk's outcome once, and counts the one that stands. */
export async function storeOutcome(blobs: Blobs, job: Import, set: ChunkSet, index: number, verdicts: Verdict[]) {
  const labels = labelsOf(tally(verdicts), passOf(job));
  return tally(await settlePacked(blobs, workFiles(job).outcome(set, index), verdicts, labels));
}

/** Leaves out the first `offset`, without reading the blobs that hold only such. */
export async function* entriesIn<V extends AnyVerdict>(
  blobs: Blobs,
  listed: Listed,
  outcome?: V['outcome'],
  offset = 0,
) {
  let toSkip = offset;
  for (const blob of listed) {
    const count = countIn([blob], outcome);
    if (count > toSkip) {
      const all = await requirePacked<V[]>(blobs, { container: 'imports', name: blob.name });
      const entries = outcome ? all.filter((entry) => entry.outcome === outcome) : all;
      for (const entry of entries.slice(toSkip)) yield { name: blob.name, entry };
    }
    toSkip = Math.max(0, toSkip - count);
  }
}

export async function* rejectedRows(blobs: Blobs, listed: Listed) {
  for await (const { entry } of entriesIn<Verdict>(blobs, listed, 'rejected'))
    yield { row: entry.row, errors: entry.errors ?? [] };
}

/** How many rows change each field, the most first. Nothing where release 1 has planned a row, as it noted no fields. */
export async function changedFieldsIn(blobs: Blobs, listed: Listed): Promise<Record<string, number> | undefined> {
  const counts = new Map<string, number>();
  for await (const { entry } of entriesIn<Verdict>(blobs, listed, 'updated')) {
    if (!entry.changed) return undefined;
    for (const field of entry.changed) counts.set(field, (counts.get(field) ?? 0) + 1);
  }
  return Object.fromEntries([...counts].sort(([, a], [, b]) => b - a));
}
