import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { workbookOf } from '../../test/support/workbook.ts';
import { customer, type Files } from '../files.ts';
import { benchStack, type Figure, round, timeImport, uploadFile } from '../measure.ts';

const MiB = 1024 ** 2;

function* repeated(head: string, piece: string, times: number) {
  yield head;
  for (let n = 0; n < times; n++) yield piece;
}

/** Files just past each default limit, or far past it where that costs the sender nothing. */
const filesPastLimits = (files: Files) => ({
  '10 million rows': () => files.text('rows.csv', repeated('name\n', 'Ann\n'.repeat(100_000), 101)),
  '10 million rows, of ten columns': () => files.csv(10_000_001),
  '2,000 columns': () => files.text('columns.csv', [`name${',x'.repeat(200_000)}\n`]),
  '1 MiB a CSV record': () => files.text('record.csv', repeated('name\n"', 'x'.repeat(MiB), 200)),
  '1 MiB a JSON record': () => files.text('record.json', repeated('[{"name":"', 'x'.repeat(MiB), 200)),
  'JSON 32 deep': () => files.text('deep.json', repeated('[', '{"a":'.repeat(100_000), 100)),
  '4 GiB unpacked, gzip': () =>
    files.once('bomb.csv.gz', (path) =>
      writeFile(path, [gzipSync('name\nAnn\n'), ...Array(80).fill(gzipSync(Buffer.alloc(64 * MiB, '\n')))]),
    ),
  '4 GiB unpacked, gzip of long rows': () =>
    files.once('long.csv.gz', (path) => {
      const rows = Array.from({ length: 16_384 }, (_, n) => `${customer(n).cells[2]},${n} ${'note '.repeat(200)}\n`);
      return writeFile(path, [gzipSync('name,remark\n'), ...Array(270).fill(gzipSync(rows.join('')))]);
    }),
  '4 GiB unpacked, XLSX': () =>
    files.once('bomb.xlsx', async (path) => {
      const parts = { 'xl/worksheets/sheet1.xml': repeated('<worksheet><sheetData>', ' '.repeat(MiB), 4200) };
      await writeFile(path, await workbookOf([{ rows: [] }], { parts: parts as never }));
    }),
});

export async function* limits(files: Files): AsyncIterable<Figure> {
  for (const [name, make] of Object.entries(filesPastLimits(files))) {
    const file = await make();
    await using stack = await benchStack();
    const client = await stack.clientOf('large');
    const { job, seconds } = await timeImport(client, { uploadId: await uploadFile(client, file) });
    const peak = await stack.peakMegabytes();
    const text = `${job.error?.code ?? job.status} after ${round(seconds, 1)} s, ${round(peak)} MB at the peak`;
    yield { name: `Past ${name}`, text, holds: job.status === 'failed' && seconds < 30 && peak <= 512 };
  }
}
