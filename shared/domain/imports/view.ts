import * as z from 'zod';
import type { Mapping } from '../../files/mapping/fields.ts';
import { columnOf, type RowError } from '../../files/reading/reading.ts';
import { questionsView } from '../../files/tabular/questions.ts';
import { FORMATS } from '../../files/tabular/table.ts';
import { remarkView } from '../../values/faults.ts';
import { obstacle } from './control.ts';
import { columnsOf, type Import, withTotal } from './import.ts';
import { progressOf } from './sequence.ts';

export const detectedView = z
  .object({
    format: z.enum(FORMATS).describe('`spreadsheetml` is Excel 2003 XML, and `xml` any other.'),
    compression: z.enum(['gzip', 'zip']),
    encoding: z.string(),
    delimiter: z.string(),
    sheet: z.string(),
    sheets: z.array(z.string()),
    headerRow: z.int(),
    dateSystem: z.literal([1900, 1904]),
    dateFormat: z.string(),
    decimal: z.string(),
    kind: z.enum(['customers', 'transactions']).describe('What the rows look like, whatever was asked for.'),
    layout: z.string().describe('The product whose export the file is.'),
  })
  .partial()
  .required({ format: true })
  .meta({ id: 'Detected' });

export const mappingView = z.record(z.string(), z.string().nullable());

const optionsView = z
  .object({
    encoding: z.string(),
    delimiter: z.string(),
    sheet: z.union([z.string(), z.int()]),
    headerRow: z.int(),
    dateFormat: z.string(),
    decimal: z.string(),
    currency: z.string(),
    debit: z.enum(['negative', 'positive']),
    amountUnit: z.enum(['major', 'minor']),
    round: z.int(),
    repeatedTotal: z.enum(['once', 'each']),
    unpaid: z.enum(['reject', 'import']),
    timeZone: z.string(),
    badValues: z.enum(['reject', 'blank']),
    createCustomers: z.boolean(),
  })
  .partial();

export const rememberedView = z
  .object({
    importId: z.uuid(),
    fileName: z.string(),
    mapping: mappingView.optional(),
    options: optionsView.optional(),
  })
  .describe(
    "With `remember` or `onlyRejectedOf`: the import that this one starts from, and its choices with the request's own over them.",
  );

const ACTIONS = ['cancel', 'retry', 'undo'] as const;
const count = z.int();

export const importView = z
  .object({
    id: z.uuid(),
    uploadId: z.uuid(),
    fileName: z.string(),
    blob: z.string().optional().describe('The file in the inbox, when a queue message or the drop folder started it.'),
    clientReference: z.string().optional(),
    kind: z.enum(['customers', 'transactions']),
    mode: z.enum(['upsert', 'create', 'update']),
    dryRun: z.boolean(),
    status: z.enum(['queued', 'running', 'succeeded', 'failed', 'cancelled', 'undoing', 'undone']),
    cancelling: z
      .literal(true)
      .optional()
      .describe('A cancel was asked for, and the last chunks are coming to their end.'),
    waitingFor: z
      .uuid()
      .optional()
      .describe(
        'The import that it waits behind. Imports and undos take effect in the order in which they were accepted.',
      ),
    progress: z.number().min(0).max(1),
    rowsInFile: count.optional().describe('Known once the file has been read.'),
    counts: z
      .object({ total: count, created: count, updated: count, unchanged: count, duplicate: count, rejected: count })
      .describe('The rows that have an outcome so far. `total` is the sum of the others.'),
    totals: z
      .array(z.object({ currency: z.string(), count, amount: z.string() }))
      .readonly()
      .optional()
      .describe('For transactions, once all rows are done: those that were created, updated or unchanged.'),
    changedFields: z
      .record(z.string(), count)
      .optional()
      .describe('Once all rows are done: how many of the updated rows change each field.'),
    corrections: count.optional().describe('How many the request gave. `GET /imports/{id}/corrections` lists them.'),
    customersCreated: count.optional().describe('By `createCustomers`.'),
    requestUnits: z
      .number()
      .optional()
      .describe('What Cosmos DB has charged for its tasks so far, retries and undo included. Absent on SQLite.'),
    undo: z
      .object({ reverted: count, kept: count })
      .optional()
      .describe('`kept` records were left alone; see `rows?outcome=kept`.'),
    actions: z.array(z.enum(ACTIONS)).describe('What its state allows now.'),
    requested: z
      .object({
        mapping: mappingView,
        options: optionsView,
        notify: z.boolean(),
        remember: z.boolean().optional(),
        onlyRejectedOf: z.uuid().optional(),
      })
      .describe('What the request chose, for running the upload again.'),
    detected: detectedView.optional(),
    columns: z.array(z.string()).optional().describe("In the file's order."),
    mapping: mappingView.optional(),
    warnings: z.array(remarkView),
    error: remarkView.optional(),
    questions: questionsView.optional(),
    remembered: rememberedView.optional(),
    createdAt: z.iso.datetime(),
    createdBy: z.string(),
    createdByName: z.string().optional(),
    finishedAt: z.iso.datetime().optional(),
    expiresAt: z.iso.datetime().optional().describe('When its rows, its rejects file and the chance to undo it go.'),
  })
  .meta({ id: 'Import' });

export function viewOf(job: Import): z.output<typeof importView> {
  const { id, request, status, prepared, counts, undo, run } = job;
  const failure = status === 'failed' ? job.error : undefined;
  return {
    id,
    uploadId: job.file.uploadId,
    fileName: job.file.fileName,
    blob: job.origin?.blob,
    clientReference: request.clientReference,
    kind: request.kind,
    mode: request.mode,
    dryRun: request.dryRun,
    status,
    cancelling: run && !job.error && (run.halted || job.stopped) ? true : undefined,
    waitingFor: job.waitingFor,
    progress: Math.floor(progressOf(job) * 1000) / 1000,
    rowsInFile: prepared?.rows,
    counts: withTotal(counts),
    totals: job.totals,
    changedFields: job.changedFields,
    corrections: job.corrections?.own || undefined,
    customersCreated: job.customersCreated,
    requestUnits: job.requestUnits,
    undo: undo && { reverted: undo.reverted, kept: undo.kept },
    actions: ACTIONS.filter((action) => !obstacle(job, action)),
    requested: {
      mapping: request.mapping ?? {},
      options: request.options ?? {},
      notify: request.notify,
      remember: request.remember,
      onlyRejectedOf: request.onlyRejectedOf,
    },
    detected: prepared?.detected,
    columns: prepared && [...columnsOf(prepared)],
    mapping: prepared?.mapping,
    warnings: [...job.warnings],
    error: failure && { code: failure.code, message: failure.message },
    questions: failure?.questions,
    remembered: prepared?.remembered && { ...prepared.remembered, ...prepared.choices },
    createdAt: job.createdAt,
    createdBy: job.createdBy,
    createdByName: job.createdByName,
    finishedAt: job.finishedAt,
    expiresAt: job.expiresAt,
  };
}

export const rowErrorView = z
  .object({
    field: z.string().optional(),
    column: z.string().optional(),
    code: z.string(),
    message: z.string(),
    suggestion: z.string().optional().describe("With a rejected row's cells: what this one was probably meant to be."),
  })
  .meta({ id: 'RowError' });

/** Gives a row's errors their column, and messages that can stand alone. */
export function errorsOf(
  verdict: { row: number; errors?: readonly (RowError & { suggestion?: string })[]; duplicateOf?: number },
  mapping: Mapping = {},
) {
  const { row, errors, duplicateOf } = verdict;
  if (duplicateOf)
    return [
      {
        code: 'duplicate',
        message: `Row ${row} means the same record as row ${duplicateOf}, which is taken in its place.`,
      },
    ];
  return errors?.map((error) => {
    const { field, code, message, suggestion } = error;
    const column = columnOf(error, mapping);
    const place = column ?? field;
    return {
      field: field || undefined,
      column,
      code,
      message: `Row ${row}${place ? `, "${place}"` : ''}: ${message}`,
      suggestion,
    };
  });
}
