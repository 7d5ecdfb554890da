import { setTimeout } from 'node:timers/promises';
import { type Client, hasEnded } from '../../clients/sdk/index.ts';
import type { Files } from '../files.ts';
import { benchStack, type Figure, importFile, median, round, timesOf, uploadFile } from '../measure.ts';

const ROWS = 150_000;
const FILES_EACH = 4;
const PAUSE_MS = 1000;

async function haveEnded(client: Client): Promise<boolean> {
  const { items } = await client.imports.list();
  if (!items.every(hasEnded)) return false;
  if (items.some(({ counts }) => counts.created !== ROWS)) throw new Error('A large import fell short.');
  return true;
}

/** One-row imports by other tenants, from the moment that the large ones are sent until they have all ended. */
export async function* crowded(files: Files): AsyncIterable<Figure> {
  await using stack = await benchStack();
  const small = await files.csv(1);
  async function timeSmall(): Promise<number> {
    await setTimeout(PAUSE_MS);
    return importFile(await stack.clientOf(crypto.randomUUID()), small, 1);
  }
  const idle = await timesOf(9, timeSmall);

  const tenants = [await stack.clientOf('first'), await stack.clientOf('second')];
  const paths: string[] = [];
  for (let n = 0; n < FILES_EACH; n++) paths.push(await files.csv(ROWS, n * ROWS));
  const uploads: [Client, string][] = [];
  for (const path of paths) for (const client of tenants) uploads.push([client, await uploadFile(client, path)]);
  await Promise.all(uploads.map(([client, uploadId]) => client.imports.start({ uploadId })));
  const busy: number[] = [];
  do busy.push((await timeSmall()) - median(idle));
  while (!(await Promise.all(tenants.map(haveEnded))).every(Boolean));

  const [first = 0, usual, worst] = [busy[0], median(busy), Math.max(...busy)];
  yield {
    name: `A one-row import while two tenants each start ${FILES_EACH} of ${round(ROWS)} rows`,
    text: `idle + ${round(first, 2)} s at first, + ${round(usual, 2)} s at the median and + ${round(worst, 2)} s at the worst of ${busy.length} (idle ${round(median(idle), 2)} s)`,
    holds: worst <= 1,
  };
}
