import type { Doubt, MappedRow, RowError } from '../../../files/reading/reading.ts';
import type { Remark } from '../../../files/tabular/table.ts';
import type { Stamp } from '../../../platform/caller.ts';
import type { Services } from '../../../platform/services.ts';
import type { Container, Document, Stored } from '../../../platform/store/port.ts';
import type { Fault } from '../../../values/faults.ts';
import type { Import, ImportRequest, Outcome } from '../import.ts';
import type { Marked } from '../marks.ts';
import type { UsedRepeats } from './references.ts';

/** What a rule needs to know of its import. */
export interface Intent extends Pick<Import, 'id' | 'tenantId' | 'owner'> {
  readonly request: Pick<ImportRequest, 'mode' | 'dryRun' | 'options'>;
}

/** What the imports before a rejects file, or before `onlyRejectedOf`, have done with the source's other rows. */
export interface Before {
  readonly used: UsedRepeats;
  /** Their work files are gone. */
  readonly isIncomplete?: boolean;
  /** The file is that source itself, so each row still has its number. */
  readonly isSameFile?: boolean;
}

/** What became of a row. */
export interface Verdict {
  readonly row: number;
  readonly outcome: Outcome;
  readonly id?: string;
  readonly errors?: readonly RowError[];
  /** The earlier row that counts in its place. */
  readonly duplicateOf?: number;
  /** For an update: the fields that it changes. Absent from release 1. */
  readonly changed?: readonly string[];
}

/** A row that is valid by itself. What it does depends on what is stored. */
export interface Candidate<Fields = object> {
  readonly row: number;
  readonly fields: Fields;
  /** See custom-values.ts. */
  readonly doubts?: readonly Doubt[];
}

export type ChunkRow<C extends Candidate = Candidate> = C | Verdict;

export const isCandidate = <C extends Candidate>(row: ChunkRow<C>): row is C => 'fields' in row;

export interface ImportRecord extends Document, Marked {
  readonly fields: object;
  readonly updatedAt?: string;
}

/** A row's entry in a plan. With the row itself, it is enough to make the write and to take it back. */
export interface Decision<R extends ImportRecord = ImportRecord> extends Verdict {
  /** When it is not the tenant. */
  readonly partition?: string;
  /** For an update: the version that it was decided on. */
  readonly before?: Stored<R>;
  /** In place of `before`: the work file that holds it; see steps/earlier-versions.ts. */
  readonly beforeIn?: string;
  /** The unique keys that it gives its record, where another row of the file could want them too. */
  readonly takes?: { readonly externalId?: string; readonly email?: string };
  /** A checksum of the row's values, where another row that means the same record must have the same. */
  readonly content?: number;
}

/** Checks a file's rows in order, and remembers their keys. */
export interface Validator<C extends Candidate = Candidate> {
  validate(row: MappedRow): ChunkRow<C>;
  /** The faults of a row's own values. Remembers nothing. */
  faultsOf(row: MappedRow): RowError[];
  /** Before any row is validated: one of this file that an earlier import has taken, and that keeps its keys. */
  hasCounted(row: C): void;
  /** The customers that must be created first, as found since the last call. */
  takeCustomers(): Candidate[];
  chunksOverlap(): boolean;
  warnings(): Remark[];
}

/** All that differs from one kind of record to another. */
export interface RowRule<C extends Candidate = Candidate, R extends ImportRecord = ImportRecord> {
  readonly container: Container;
  /** Looks the rows up in bulk, unless it is known that `noneStored`, and decides each by itself. Changes nothing. */
  decide(services: Services, intent: Intent, rows: readonly C[], noneStored?: boolean): Promise<Decision<R>[]>;
  /** Of two rows for which this is true, neither can mean the other's record or take its keys. */
  keepsApart?(row: C, decision: Decision<R>): boolean;
  /** The record as a row that was decided to be `created` or `updated` leaves it. */
  write(intent: Intent, row: C, decision: Decision<R>, stamp: Stamp): R;
  /** Runs after each bulk write, with the partitions that it went to. */
  afterWrites?(services: Services, intent: Intent, partitions: readonly string[]): Promise<void>;
  /** Whether the record is as `write` left it, and nobody but imports has written it since. */
  isAsWritten(current: R, written: R): boolean;
  /** The record as it is after an undo, or nothing if it is to be removed. */
  revert(current: R, before: R | undefined, mark: string, stamp: Stamp): R | undefined;
  /** For a kind of record that transactions belong to. An undo must not delete one that has any. */
  readonly owners?: {
    /** Those of the ids that own a transaction. */
    among(services: Services, intent: Intent, ids: readonly string[]): Promise<string[]>;
    /** The record as it was before the undo with this mark deleted it, or nothing if someone has changed it since. */
    reinstate(current: R, mark: string, stamp: Stamp): R | undefined;
  };
}

const MOST_ERRORS = 30;

export const rejected = (row: number, errors: readonly RowError[]): Verdict => ({
  row,
  outcome: 'rejected',
  errors: errors.slice(0, MOST_ERRORS),
});

export const duplicate = (row: number, duplicateOf: number): Verdict => ({ row, outcome: 'duplicate', duplicateOf });

/** Rows that share a reference and differ are no duplicates: one of the two would be lost without a word. */
export const sharedReference = (row: number, first: number) =>
  rejected(row, [
    {
      field: 'reference',
      code: 'shared_reference',
      message: `Row ${first} has the same customer and reference, and other values. Give this row a reference of its own.`,
    },
  ]);

/** A cell that could not be read is absent for the model, which would report it a second time. */
export function allErrors({ errors = [] }: MappedRow, faults: readonly Fault[] = []): RowError[] {
  const isNew = (fault: Fault) =>
    !errors.some((error) => error.field === fault.field || (!error.field && fault.code === 'required'));
  return [...errors, ...faults.filter(isNew)];
}

/** The verdict when the import's mode does not allow what the row would do. */
export function refusedByMode(row: number, { request }: Intent, exists: boolean, what: string): Verdict | undefined {
  if (exists && request.mode === 'create') {
    return rejected(row, [
      { code: 'already_exists', message: `This ${what} exists already, and the mode "create" changes none.` },
    ]);
  }
  if (!exists && request.mode === 'update') {
    return rejected(row, [
      { code: 'not_found', message: `There is no such ${what}, and the mode "update" creates none.` },
    ]);
  }
  return undefined;
}
