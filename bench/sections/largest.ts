import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { writeWorkbook } from '../../test/support/workbook.ts';
import type { Files } from '../files.ts';
import { benchStack, type Figure, round, seconds, uploadFile } from '../measure.ts';

const MOST_ROWS = 10_000_000;
const MOST_UNPACKED = 4 * 1024 ** 3;

/** Reading the file is an import's one task that grows with it. */
async function timeReading(path: string, dryRun = true) {
  await using stack = await benchStack();
  const client = await stack.clientOf('large');
  const { id } = await client.imports.start({ uploadId: await uploadFile(client, path), dryRun });
  const time = await seconds(async () => {
    for (let job = await client.imports.get(id); !job.rowsInFile; job = await client.imports.get(id)) {
      if (job.error) throw new Error(job.error.message);
      await setTimeout(500);
    }
  });
  return { time, peak: await stack.peakMegabytes() };
}

function* numberRows() {
  yield ['Email', ...Array.from({ length: 99 }, (_, column) => `Score ${column}`)];
  for (let n = 0; n < 100_000; n++)
    yield [`p${n}@example.com`, ...Array.from({ length: 99 }, (_, column) => (n * 31 + column * 7919) % 100_000)];
}

async function unpackedBytes(path: string): Promise<number> {
  const zip = await promisify<string, yauzl.ZipFile>(yauzl.open)(path);
  let bytes = 0;
  zip.on('entry', (entry: yauzl.Entry) => {
    bytes += entry.uncompressedSize;
  });
  await new Promise((resolve) => zip.on('end', resolve));
  return bytes;
}

export async function* largest(files: Files): AsyncIterable<Figure> {
  for (const dryRun of [true, false]) {
    const csv = await timeReading(await files.csv(MOST_ROWS), dryRun);
    yield {
      name: `The longest invocation for 10 million rows of CSV, in ${dryRun ? 'a dry run' : 'a real import'}`,
      text: `${round(csv.time)} s, ${round(csv.peak)} MB at the peak`,
      holds: csv.peak <= 450,
    };
  }

  const path = await files.once('numbers.xlsx', (to) => writeWorkbook(to, [{ rows: numberRows() }]));
  const [{ time }, bytes] = [await timeReading(path), await unpackedBytes(path)];
  const atLimit = `${round((time * MOST_UNPACKED) / bytes / 60)} minutes at 4 GiB by proportion`;
  yield {
    name: 'The same for a workbook of 10 million cells',
    text: `${round(time)} s for ${round(bytes / 1e6)} MB unpacked; ${atLimit}`,
  };
}
