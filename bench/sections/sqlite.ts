import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Client } from '../../clients/sdk/index.ts';
import type { Files } from '../files.ts';
import {
  alone,
  benchStack,
  type Figure,
  importFile,
  median,
  percentile,
  round,
  seconds,
  TOO_MANY_TO_LIST,
  timeImport,
  uploadFile,
} from '../measure.ts';
import { MILLION, million } from '../million.ts';
import { lookups } from './lookups.ts';

async function freshImport(files: Files, rows: number) {
  await using stack = await benchStack();
  return await importFile(await stack.clientOf('large'), await files.csv(rows), rows);
}

/** Reads a customer 50 times a second, and imports 100 rows for a new tenant every other second, until told to stop. */
async function probe(clientOf: (tenant: string) => Promise<Client>, files: Files, until: Promise<unknown>) {
  let going = true;
  const stop = () => {
    going = false;
  };
  const reader = await clientOf('reader');
  const { id } = (await reader.customers.create({ name: 'Reader' })).customer;
  const small = await files.csv(100);
  const reads: number[] = [];
  const imports: number[] = [];
  async function repeat(pauseMs: number, times: number[], measure: () => Promise<number>) {
    for (; going; await setTimeout(pauseMs)) times.push(await measure());
  }
  await Promise.all([
    until.finally(stop),
    repeat(20, reads, () => seconds(() => reader.customers.get(id))),
    repeat(2000, imports, async () => importFile(await clientOf(crypto.randomUUID()), small, 100)),
  ]);
  return {
    p99: percentile(reads, 0.99) * 1000,
    usual: median(imports),
    worst: Math.max(...imports),
    imports: imports.length,
  };
}

async function* fairness(files: Files): AsyncIterable<Figure> {
  await using stack = await benchStack();
  await probe(stack.clientOf, files, setTimeout(3000));
  const idle = await probe(stack.clientOf, files, setTimeout(15_000));
  const large = await stack.clientOf('large');
  await importFile(large, await files.csv(TOO_MANY_TO_LIST, MILLION), TOO_MANY_TO_LIST);
  const running = timeImport(large, { uploadId: await uploadFile(large, await files.csv(MILLION)) });
  const busy = await probe(stack.clientOf, files, running);
  const { job, seconds: whole } = await running;
  if (job.counts.created !== MILLION) throw new Error('The large import fell short.');
  yield { name: '1M rows for a tenant that has customers, beside other work', text: `${round(whole, 1)} s` };
  yield {
    name: 'A 100-row import while another tenant imports 1M',
    text: `idle + ${round(busy.usual - idle.usual, 2)} s at the median and + ${round(busy.worst - idle.usual, 2)} s at the worst of ${busy.imports} (idle ${round(idle.usual, 2)} s)`,
    holds: busy.worst - idle.usual <= 3,
  };
  yield {
    name: 'p99 of reading a customer meanwhile',
    text: `${round(busy.p99, 1)} ms (idle ${round(idle.p99, 1)} ms)`,
    holds: busy.p99 <= 100,
  };
}

async function* scale(files: Files): AsyncIterable<Figure> {
  const file = await files.csv(MILLION);
  const folder = join(files.folder, 'bare');
  const bare = await alone('bare-sqlite', file, folder).finally(() => rm(folder, { recursive: true, force: true }));
  const tenths = [await freshImport(files, MILLION / 10)];

  const { data, seconds: whole, peak } = await million(files, 'customers');
  // So short a time varies too much to be taken once.
  while (tenths.length < 3) tenths.push(await freshImport(files, MILLION / 10));
  const tenth = median(tenths);
  yield {
    name: '1M rows against a bare script',
    text: `${round(bare / whole, 2)}× (${round(whole, 1)} and ${round(bare, 1)} s)`,
    holds: bare / whole >= 0.5,
  };
  yield {
    name: 'Time for 1M rows against 100,000',
    text: `${round(whole / tenth, 1)}× (${round(whole, 1)} and ${round(tenth, 1)} s)`,
    holds: whole / tenth <= 13,
  };
  yield { name: "Worker's peak memory at 1M rows", text: `${round(peak)} MB`, holds: peak <= 512 };

  await using stack = await benchStack({ data });
  const client = await stack.clientOf('large');
  yield {
    name: 'The same 1M rows again, all unchanged',
    text: `${round(await importFile(client, file, MILLION, {}, 'unchanged'), 1)} s`,
  };
  yield* lookups(files, client, MILLION);
}

export async function* sqlite(files: Files): AsyncIterable<Figure> {
  yield* scale(files);
  yield* fairness(files);
}
