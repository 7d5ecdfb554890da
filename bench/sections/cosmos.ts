import type { Client } from '../../clients/sdk/index.ts';
import { startCosmosProxy } from '../../test/support/cosmos-proxy.ts';
import type { Files } from '../files.ts';
import {
  alone,
  benchStack,
  type Figure,
  importFile,
  median,
  round,
  TOO_MANY_TO_LIST,
  timeImport,
  uploadFile,
} from '../measure.ts';

type Settings = Partial<Record<string, string>>;

const ROWS = 50_000;
/** How many customers the tenant has beforehand. Only among the most is every row looked up. */
const EARLIER = { first: 0, later: 1, grown: TOO_MANY_TO_LIST };
type When = keyof typeof EARLIER;
const WHEN = Object.keys(EARLIER) as When[];

const nameOf = (when: When) => `customers stored before: ${round(EARLIER[when])}`;

async function addEarlier(files: Files, client: Client, when: When): Promise<Client> {
  if (when === 'later') await client.customers.create({ name: 'Earlier' });
  if (when === 'grown') await importFile(client, await files.csv(EARLIER.grown, ROWS), EARLIER.grown);
  return client;
}

const LATENCY_MS = 10;

/** A new emulator in a process of its own. With `latencyMs` it is reached through a proxy that waits so long. */
async function account(latencyMs?: number) {
  const emulator = await benchStack({ store: 'cosmos', workers: 1, settings: { SWEEP_SCHEDULE: '0 0 0 1 1 *' } });
  const { COSMOS_ENDPOINT = '', COSMOS_KEY = '' } = emulator.settings;
  const proxy = await startCosmosProxy(COSMOS_ENDPOINT, { atomic: false, faults: { latencyMs } });
  return {
    proxy,
    settings: { COSMOS_ENDPOINT: proxy.endpoint, COSMOS_KEY },
    [Symbol.asyncDispose]: () => proxy.stop().then(emulator.stop),
  };
}

const usualWay = (file: string, { COSMOS_ENDPOINT = '', COSMOS_KEY = '' }: Settings) =>
  alone('usual-cosmos', file, COSMOS_ENDPOINT, COSMOS_KEY);

async function usualWayOnLoopback(file: string) {
  await using stack = await benchStack({ store: 'cosmos', workers: 1 });
  return await usualWay(file, stack.settings);
}

async function ourWay(files: Files, when: When, settings?: Record<string, string>) {
  await using stack = await benchStack({ store: 'cosmos', settings });
  // The usual way is timed with its code loaded, so each worker loads its own beforehand.
  const few = await files.csv(100);
  await Promise.all(['one', 'two'].map(async (tenant) => importFile(await stack.clientOf(tenant), few, 100)));
  const client = await addEarlier(files, await stack.clientOf('large'), when);
  return await importFile(client, await files.csv(ROWS), ROWS);
}

const against = (name: string, ours: number, usual: number, least: number): Figure => ({
  name: `50,000 rows against one upsert a row, ${name}`,
  text: `${round(usual / ours, 1)}× (${round(ours, 1)} and ${round(usual, 1)} s)`,
  holds: usual / ours >= least,
});

/** The ways take turns, each time on a new emulator. */
async function* speed(files: Files): AsyncIterable<Figure> {
  const runs = [];
  for (let run = 0; run < 3; run++) {
    const [first, usual] = [await ourWay(files, 'first'), await usualWayOnLoopback(await files.csv(ROWS))];
    runs.push({ first, usual, later: await ourWay(files, 'later'), grown: await ourWay(files, 'grown') });
  }
  const usual = median(runs.map((run) => run.usual));
  for (const when of WHEN) {
    const ours = median(runs.map((run) => run[when]));
    yield against(nameOf(when), ours, usual, when === 'first' ? 3 : 3.5);
  }
}

async function* speedFromAfar(files: Files): AsyncIterable<Figure> {
  async function fromAfar(way: (settings: Record<string, string>) => Promise<number>) {
    await using far = await account(LATENCY_MS);
    return await way(far.settings);
  }
  const file = await files.csv(ROWS);
  const usual = await fromAfar((settings) => usualWay(file, settings));
  for (const when of ['later', 'grown'] as const) {
    const ours = await fromAfar((settings) => ourWay(files, when, settings));
    yield against(`with ${LATENCY_MS} ms added to each request, ${nameOf(when)}`, ours, usual, 4);
  }
}

/** Everything that reaches Cosmos from the request to the end: also job state, sweeps, and a poll every second. */
async function* requests(files: Files): AsyncIterable<Figure> {
  const file = await files.csv(ROWS);
  await using watched = await account();
  const { proxy } = watched;
  const settings = { ...watched.settings, SWEEP_SCHEDULE: '0 * * * * *', STALL_SECONDS: '120' };
  await using stack = await benchStack({ store: 'cosmos', settings });

  async function counted(client: Client, outcome: 'created' | 'unchanged') {
    const uploadId = await uploadFile(client, file);
    proxy.resetRequests();
    if ((await timeImport(client, { uploadId }, 1000)).job.counts[outcome] !== ROWS)
      throw new Error(`Not every row was ${outcome}.`);
    return { ...proxy.requests };
  }
  for (const when of WHEN) {
    const { total, ...kinds } = await counted(await addEarlier(files, await stack.clientOf(when), when), 'created');
    const each = Object.entries(kinds).flatMap(([kind, count]) => (count ? `${count} ${kind}` : []));
    yield {
      name: `Requests per 1,000 new rows, ${nameOf(when)}`,
      text: `${round((total * 1000) / ROWS, 1)} (${each.join(', ')})`,
      holds: (total * 1000) / ROWS <= 20,
    };
  }

  const client = await stack.clientOf('first');
  const since = new Date().toISOString();
  const again = await counted(client, 'unchanged');
  const { total: written } = await client.customers.list({ filter: `updatedAt ge ${since}`, count: true, limit: 1 });
  const bulk = again.batch + again.bulk;
  yield {
    name: 'Customer writes when the file is imported again',
    text: `${written} customers, ${bulk} bulk requests`,
    holds: written === 0 && bulk === 0,
  };
}

export async function* cosmos(files: Files): AsyncIterable<Figure> {
  yield* speed(files);
  yield* speedFromAfar(files);
  yield* requests(files);
}
