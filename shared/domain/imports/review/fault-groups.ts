import * as z from 'zod';
import type { RowError } from '../../../files/reading/reading.ts';
import { keyIndex } from '../../../values/key-index.ts';

export const faultGroupView = z
  .object({
    column: z.string().optional().describe('Absent for a fault of the whole row.'),
    field: z.string().optional(),
    code: z.string(),
    value: z
      .string()
      .optional()
      .describe('The cell of all these rows, to use as `from`. Absent for the group of all the rarer values.'),
    count: z.int(),
    row: z.int().describe('One of the rows, which `message` is about.'),
    message: z.string(),
    suggestion: z.string().optional().describe('What `value` was probably meant to be.'),
    suggestions: z.int().optional().describe('Without `value`: how many of the rows have a suggestion of their own.'),
  })
  .meta({ id: 'FaultGroup' });

export type FaultGroup = z.output<typeof faultGroupView>;

export interface CellFault extends RowError {
  readonly value?: string;
  readonly suggestion?: string;
}

/** For each column and code. */
const MOST_LISTED = 100;
const MOST_REMEMBERED = 1000;
/** Up to this many values that occur once are listed too. */
const FEW = 10;
const LONGEST_VALUE = 200;

interface Kind {
  count: number;
  suggestions: number;
  /** A row whose value cannot be listed. */
  other?: FaultGroup;
  values: Map<string, FaultGroup>;
}

const byCount = (a: FaultGroup, b: FaultGroup) => b.count - a.count || a.row - b.row;

function groupsOf({ count, suggestions, other, values }: Kind): FaultGroup[] {
  const all = [...values.values()].sort(byCount);
  const single = all.filter((group) => group.count === 1);
  const few = [single, single.filter(({ suggestion }) => suggestion)].find(({ length }) => length <= FEW) ?? [];
  const listed = [...all.filter((group) => group.count > 1), ...few].slice(0, MOST_LISTED);
  const example = other ?? all.find((group) => !listed.includes(group));
  if (!example) return listed;
  const sum = (groups: FaultGroup[]) => groups.reduce((total, group) => total + group.count, 0);
  const { value: _, suggestion: __, ...rest } = example;
  const suggested = suggestions - sum(listed.filter(({ suggestion }) => suggestion));
  return [...listed, { ...rest, count: count - sum(listed), suggestions: suggested || undefined }];
}

/** Groups faults by column, code and value. Counts are exact, and only the commonest values are kept as text. */
export function faultGroups(seed: string) {
  const kinds = new Map<string, Kind>();
  const counts = keyIndex(seed);

  function remember({ values }: Kind, value: string, group: FaultGroup): void {
    // A copy, since a cell can be a slice that keeps much of the file in memory.
    const own = structuredClone(group);
    if (values.set(own.value ?? value, own).size < 2 * MOST_REMEMBERED) return;
    for (const rare of [...values.values()].sort(byCount).slice(MOST_REMEMBERED)) values.delete(rare.value ?? '');
  }

  return {
    add(row: number, faults: readonly CellFault[]): void {
      const distinct = new Map(
        faults.map((one) => [JSON.stringify([one.code, one.column, one.column ?? one.field]), one]),
      );
      for (const [key, { column, field, code, value, message, suggestion }] of distinct) {
        const kind: Kind = kinds.get(key) ?? { count: 0, suggestions: 0, values: new Map() };
        kinds.set(key, kind);
        kind.count++;
        if (suggestion) kind.suggestions++;
        const group = { column, field: field || undefined, code, value, count: 1, row, message, suggestion };
        if (value === undefined || value.length > LONGEST_VALUE) {
          kind.other ??= structuredClone(group);
          continue;
        }
        const count = counts.get(key + value) + 1;
        counts.set(key + value, count);
        const known = kind.values.get(value);
        if (known) known.count = count;
        else remember(kind, value, { ...group, count });
      }
    },
    /** The most frequent first. */
    list: () => [...kinds.values()].flatMap(groupsOf).sort(byCount),
  };
}
