import * as z from 'zod';
import type { ImportKind } from '../../files/mapping/fields.ts';
import { REASONS } from '../../files/mapping/reasons.ts';
import type { MappedRow, Reading } from '../../files/reading/reading.ts';
import { questionsOf, questionsView } from '../../files/tabular/questions.ts';
import { FileError } from '../../files/tabular/table.ts';
import { type Caller, ownerOf } from '../../platform/caller.ts';
import type { Services } from '../../platform/services.ts';
import { remarkView } from '../../values/faults.ts';
import { Problem } from '../../values/problems.ts';
import { catalogVersion } from '../fields/catalog.ts';
import { sealUpload } from '../uploads/seal.ts';
import { layersOver } from './corrections.ts';
import { OUTCOMES, type previewRequest } from './import.ts';
import { type Asking, recall } from './memory.ts';
import { requireSource } from './only-rejected.ts';
import { openRows } from './open.ts';
import { KINDS } from './rules/kinds.ts';
import { type Intent, isCandidate, type Validator, type Verdict } from './rules/rule.ts';
import { checkMapping } from './start.ts';
import { firstPerRecord } from './steps/chunk.ts';
import { detectedView, errorsOf, mappingView, rememberedView, rowErrorView } from './view.ts';

const PREVIEW_ROWS = 20;

const matchView = z
  .object({
    column: z.string(),
    field: z.string().nullable(),
    reason: z.enum(REASONS).describe('`none`: no field takes it, so it is kept as metadata. `secret`: it is left out.'),
    doubtful: z.boolean().describe('Somebody should look at it.'),
    message: z.string().describe('The reason, and any doubt, as a sentence.'),
    samples: z.array(z.string()).describe('Up to three different values.'),
  })
  .meta({ id: 'ColumnMatch' });

export const previewView = z
  .object({
    detected: detectedView,
    columns: z.array(z.string()),
    mapping: mappingView,
    matches: z.array(matchView).describe('For each column, why it has its field.'),
    rows: z.array(
      z.object({
        row: z.int(),
        outcome: z.enum(OUTCOMES).describe('What an import would do now.'),
        cells: z.array(z.string()).describe("The file's own text as corrected, one per column."),
        record: z.record(z.string(), z.unknown()).describe('The fields that the row gives.'),
        errors: z.array(rowErrorView).optional(),
      }),
    ),
    warnings: z.array(remarkView),
    questions: questionsView,
    remembered: rememberedView.optional(),
  })
  .meta({ id: 'Preview' });

async function firstRows(reading: Reading): Promise<MappedRow[]> {
  const rows: MappedRow[] = [];
  for await (const batch of reading.rows()) {
    if (rows.push(...batch.slice(0, PREVIEW_ROWS - rows.length)) === PREVIEW_ROWS) break;
  }
  return rows;
}

export function refuse(error: unknown): never {
  if (!(error instanceof FileError)) throw error;
  const { code, message } = error;
  throw new Problem('unreadable_file', message, [{ field: 'file', code, message }], { questions: questionsOf(error) });
}

/** Opens an upload as an import would, for a look at its start. */
export async function glanceAt(
  services: Services,
  { tenantId, owner }: Pick<Asking, 'tenantId' | 'owner'>,
  id: string,
  request: z.output<typeof previewRequest>,
) {
  const fieldsVersion = await catalogVersion(services, tenantId);
  await checkMapping(services, { tenantId, fieldsVersion }, request);
  const asking = {
    tenantId,
    owner,
    fieldsVersion,
    file: await sealUpload(services, tenantId, id, 'import'),
    request: { ...request, dryRun: true },
    rejectedIn: await requireSource(services, tenantId, { ...request, uploadId: id }),
  };
  const corrections = await layersOver(services, asking.rejectedIn, request.corrections);
  const recalled = await recall(services, asking).catch(refuse);
  return { recalled, ...(await openRows(services, asking, id, recalled, corrections).catch(refuse)) };
}

/** What an import would do with these rows now. */
export async function rehearse(
  services: Services,
  kind: ImportKind,
  { intent, validator }: { intent: Intent; validator: Validator },
  rows: readonly MappedRow[],
) {
  const results = rows.map((row) => ({ row, result: validator.validate(row) }));
  const candidates = results.map(({ result }) => result).filter(isCandidate);
  const decisions = firstPerRecord(await KINDS[kind].rule.decide(services, intent, candidates));
  return results.map(({ row, result }) =>
    isCandidate(result)
      ? { row, fields: result.fields, verdict: decisions.find((decision) => decision.row === row.number) as Verdict }
      : { row, verdict: result },
  );
}

/** A dry run of the first rows, within the request. */
export async function previewUpload(
  services: Services,
  caller: Caller,
  id: string,
  request: z.output<typeof previewRequest>,
): Promise<z.output<typeof previewView>> {
  const asker = { tenantId: caller.tenantId, owner: ownerOf(caller) };
  const { recalled, reading, intent, validator } = await glanceAt(services, asker, id, request);
  const mapped = await firstRows(reading).catch(refuse);

  const rehearsed = await rehearse(services, request.kind, { intent, validator }, mapped);
  const rows = rehearsed.map(({ row: { number, cells, input }, fields, verdict }) => ({
    row: number,
    outcome: verdict.outcome,
    cells: [...cells],
    record: { ...input, ...fields },
    errors: errorsOf(verdict, reading.mapping),
  }));
  const { columns, mapping } = reading;
  const { remembered } = recalled.memory;
  return {
    detected: reading.detected(),
    columns: [...columns],
    mapping,
    matches: reading.matches(),
    rows,
    warnings: [...reading.warnings(), ...validator.warnings()],
    questions: reading.questions(),
    remembered: remembered && { importId: remembered.importId, fileName: remembered.fileName, ...reading.choices },
  };
}
