import * as z from 'zod';
import type { Mapping } from '../../files/mapping/fields.ts';
import { correction } from '../../files/reading/corrections.ts';
import type { Reading } from '../../files/reading/reading.ts';
import type { Recipe } from '../../files/reading/recipe.ts';
import { readRequest } from '../../files/reading/request.ts';
import type { Remark } from '../../files/tabular/table.ts';
import type { Job, Run } from '../../platform/jobs/job.ts';
import { now } from '../../values/moment.ts';
import type { Total } from '../transactions/totals.ts';
import type { SealedFile } from '../uploads/seal.ts';

const mode = z.enum(['upsert', 'create', 'update'], { error: 'Must be upsert, create or update.' });

export const previewRequest = z
  .strictObject({
    ...readRequest.shape,
    mode: mode.default('upsert'),
    remember: z
      .boolean()
      .optional()
      .describe(
        "Starts from the choices of the tenant's last successful import with `remember`, of this kind and with the same column names.",
      ),
    corrections: z
      .array(correction)
      .optional()
      .describe('Made on cells as the file is read. The upload stays as it is.'),
    onlyRejectedOf: z
      .string()
      .optional()
      .describe(
        'The id of an import of this upload. Takes only the rows that it rejected, and starts from its mapping, options and corrections.',
      ),
  })
  .meta({ id: 'PreviewRequest' });

/** Kept exactly as given, since the caller looks for its own text. */
export const clientReference = z
  .string()
  .min(1, 'Must not be empty.')
  .max(256, 'May have 256 characters.')
  .refine((text) => text.isWellFormed() && !text.includes('\0'), 'Holds a character that is not text.');

export const importRequest = z
  .strictObject({
    uploadId: z.string(),
    ...previewRequest.shape,
    dryRun: z.boolean().default(false).describe('Gives the counts and rejects of the real run, and changes no record.'),
    notify: z.boolean().default(false).describe('Emails the caller at the end.'),
    clientReference: clientReference
      .optional()
      .describe('Your own text, which comes back in the import and its notices.'),
  })
  .meta({ id: 'ImportRequest' });

export type ImportRequest = z.output<typeof importRequest>;

export const OUTCOMES = ['created', 'updated', 'unchanged', 'duplicate', 'rejected'] as const;
export type Outcome = (typeof OUTCOMES)[number];
export type Counts = Readonly<Record<Outcome, number>>;

export const countsOf = (count: (outcome: Outcome) => number) =>
  Object.fromEntries(OUTCOMES.map((outcome) => [outcome, count(outcome)])) as Counts;

export const withTotal = (counts: Counts) => ({
  total: OUTCOMES.reduce((sum, outcome) => sum + counts[outcome], 0),
  ...counts,
});

/** `rows` are the file's rows. `customers` are those that a file of transactions creates before its rows are applied. */
export type ChunkSet = 'rows' | 'customers';

/** What reading the whole file has shown. */
export interface Prepared {
  readonly rows: number;
  readonly chunks: Readonly<Record<ChunkSet, number>>;
  /** Whether rows of different chunks can bear on each other, as when they name customers by both kinds of key. */
  readonly entangled: boolean;
  /** A file of customers of whom the tenant had none. Every chunk is planned as of that moment, which needs no lookup. */
  readonly intoEmpty?: boolean;
  /** For a dry run: how many of the first chunks were decided as they were read, and the folder of all its chunks and outcomes. */
  readonly settled?: { readonly chunks: number; readonly folder: string };
  /** For a dry run: planning has given every chunk its outcome. */
  readonly isDecided?: boolean;
  readonly detected: ReturnType<Reading['detected']>;
  readonly mapping: Mapping;
  /** This and all below are absent from release 1. */
  readonly recipe?: Omit<Recipe, 'mapping'>;
  readonly columnsKey?: string;
  /** Where the mapping's keys have another order, as names that are numbers do. */
  readonly columns?: readonly string[];
  /** The imports that have read these columns in other ways. */
  readonly earlier?: readonly string[];
  /** For a rejects file or `onlyRejectedOf`: the first import that rejected its rows. */
  readonly rejectsOf?: string;
  /** With `remember` or `onlyRejectedOf`: the request's choices over the remembered ones, for the next import to start from. */
  readonly choices?: Reading['choices'];
  readonly remembered?: { readonly importId: string; readonly fileName: string };
}

/** The first chunk of rows that is left to the steps after the reading. */
export const firstOpenChunk = ({ prepared }: Import) => prepared?.settled?.chunks ?? 0;

export const columnsOf = ({ columns, mapping }: Prepared) => columns ?? Object.keys(mapping);

interface Undo {
  readonly by: string;
  readonly reverted: number;
  readonly kept: number;
  /** For an import from before customers counted their edits: its end. Only `updatedAt` tells of an edit after it. */
  readonly editedIfAfter?: string;
}

/** Where an import that was asked for on the queue comes from. */
export interface Origin {
  /** Its name in the inbox. */
  readonly blob: string;
  /** The blob's ETag, without quotes. */
  readonly version: string;
  /** The same for the same message, whatever the version. */
  readonly key: string;
  readonly messageId: string;
}

export interface Import extends Job {
  readonly type: 'import';
  readonly file: SealedFile;
  /** Without its corrections; see corrections.ts. */
  readonly request: ImportRequest;
  readonly corrections?: { readonly own: number; readonly inherited: number };
  readonly origin?: Origin;
  readonly createdByName?: string;
  readonly notifyAddress?: string;
  /** Fixed at the start, so that every worker cuts the same chunks even if the setting changes. */
  readonly chunkRows: number;
  /** The version of the tenant's field definitions that it goes by. Absent when the tenant had none. */
  readonly fieldsVersion?: string;
  readonly prepared?: Prepared;
  readonly warnings: readonly Remark[];
  readonly counts: Counts;
  readonly totals?: readonly Total[];
  readonly changedFields?: Readonly<Record<string, number>>;
  readonly customersCreated?: number;
  readonly undo?: Undo;
  /** When each earlier pass ended. A pass is the work that one request sets going: the start, a retry or an undo. */
  readonly passesEnded?: readonly string[];
  /** The step that this pass goes on with, once it has looked at today's records. */
  readonly resumeAt?: Run;
  /** Names the rejects file, while that is up to date. */
  readonly rejectsTurn?: number;
  /** Where it was when it failed or was cancelled. */
  readonly stopped?: Run;
  /** Its work files are gone. */
  readonly purged?: boolean;
}

export const isExpired = (job: Import) =>
  job.purged === true || (!job.run && job.expiresAt !== undefined && job.expiresAt < now());

/** The number of its present or last pass, from 0. */
export const passOf = (job: Import) => job.passesEnded?.length ?? 0;

/** Passes that change records never overlap, so their ends tell their order. */
export const endOfPass = (job: Import, pass: number) => job.passesEnded?.[pass] ?? job.finishedAt ?? job.createdAt;
