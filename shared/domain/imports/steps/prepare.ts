import { FileError } from '../../../files/tabular/table.ts';
import type { TaskContext } from '../../../platform/jobs/job.ts';
import type { Services } from '../../../platform/services.ts';
import { settlePacked } from '../../../platform/storage/packed.ts';
import { sameJson } from '../../../values/ids.ts';
import { correctionsOf } from '../corrections.ts';
import { keyOfColumns } from '../history.ts';
import type { Import } from '../import.ts';
import { type Asking, openRemembering, recall } from '../memory.ts';
import { sourceOfImport } from '../only-rejected.ts';
import { openRows } from '../open.ts';
import { measureRows } from '../outcomes.ts';
import { workFiles } from '../work-files.ts';
import { chunkWriter, rowsWriter } from './cutting.ts';
import { newRowTest } from './stored-keys.ts';

// Names of columns and sheets are kept in the import's document, of which Cosmos allows 2 MB.
const NAME_CHARACTERS = 200_000;

/** A second worker goes by the history as the first saw it, so that both cut the same chunks. */
async function recallOnce(services: Services, job: Import & Asking) {
  const own = await recall(services, job);
  if (job.request.kind === 'customers' && !job.request.remember) return own;
  const memory = await settlePacked(services.blobs, workFiles(job).memory, own.memory);
  const isSame = memory.remembered?.importId === own.memory.remembered?.importId;
  return { memory, source: isSame ? own.source : await openRemembering(services, job, memory.remembered) };
}

/** Streams the file. A file that cannot be read fails here, before any record has changed. */
export async function prepare(services: Services, job: Import, task: TaskContext) {
  const asking = { ...job, rejectedIn: await sourceOfImport(services, job) };
  const recalled = await recallOnce(services, asking);
  const corrections = await correctionsOf(services, job);
  const { reading, validator, rejectsOf } = await openRows(services, asking, job.id, recalled, corrections);
  if (JSON.stringify([reading.mapping, reading.detected()]).length > NAME_CHARACTERS) {
    throw new FileError(
      'header_too_long',
      'The names of the columns or sheets are too long. Check that the first row is the header, or set headerRow.',
    );
  }
  const writers = {
    rows: rowsWriter(services, job, await newRowTest(services, job)),
    customers: chunkWriter(services, job, 'customers'),
  };
  let rows = 0;
  for await (const batch of reading.rows()) {
    task.signal.throwIfAborted();
    rows += batch.length;
    await writers.rows.add(batch.map(validator.validate));
    await writers.customers.add(validator.takeCustomers());
    task.report(reading.progress());
  }
  const { count, areAllNew, settled, counts } = await writers.rows.end();
  measureRows(job, counts);
  const { mapping, ...recipe } = reading.recipe();
  const { remembered, earlier } = recalled.memory;
  const prepared = {
    rows,
    chunks: { rows: count, customers: await writers.customers.end() },
    settled,
    entangled: validator.chunksOverlap(),
    intoEmpty: areAllNew,
    detected: reading.detected(),
    mapping,
    recipe,
    columnsKey: keyOfColumns(reading.columns),
    columns: sameJson(Object.keys(mapping), reading.columns) ? undefined : reading.columns,
    earlier: earlier.map(({ importId }) => importId),
    rejectsOf,
    choices: job.request.remember || asking.rejectedIn ? reading.choices : undefined,
    remembered: remembered && { importId: remembered.importId, fileName: remembered.fileName },
  };
  const warnings = [...reading.warnings(), ...validator.warnings()];
  return (latest: Import): Import => ({ ...latest, prepared, counts, warnings: [...latest.warnings, ...warnings] });
}
