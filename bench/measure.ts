import { execFile } from 'node:child_process';
import { openAsBlob } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { type Client, createClient, type ImportRequest, upload } from '../clients/sdk/index.ts';
import { startTestStack } from '../test/support/stack.ts';

export interface Figure {
  readonly name: string;
  /** The figure with what it came from. */
  readonly text: string;
  /** Absent when there is no target. */
  readonly holds?: boolean;
}

export const round = (value: number, digits = 0) => value.toLocaleString('en', { maximumFractionDigits: digits });

export const percentile = (values: readonly number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ?? Number.NaN;

export const median = (values: readonly number[]) => percentile(values, 0.5);

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function timesOf(count: number, measure: () => Promise<number>): Promise<number[]> {
  const times: number[] = [];
  while (times.length < count) times.push(await measure());
  return times;
}

/** With this many customers, an import no longer asks for all their keys at once, and looks every row up. */
export const TOO_MANY_TO_LIST = 10_001;

/** Runs one of bench/alone's scripts in a process of its own. Each prints the seconds that its work took. */
export async function alone(script: string, ...args: string[]): Promise<number> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    join(import.meta.dirname, 'alone', `${script}.ts`),
    ...args,
  ]);
  return Number(stdout.trim().split('\n').at(-1));
}

/** A stack as `npm start` runs it. */
export async function benchStack(options: Parameters<typeof startTestStack>[0] = {}) {
  const stack = await startTestStack({ workers: 2, ...options });
  const pids = stack.workerPids();
  return {
    ...stack,
    [Symbol.asyncDispose]: stack.stop,
    clientOf: async (tenant: string) => createClient({ url: stack.url, token: await stack.token({ tenant }) }),
    /** The highest resident memory that any queue worker has reached, in MB. Linux keeps it for us; a worker that died throws. */
    async peakMegabytes(): Promise<number> {
      if (process.platform !== 'linux') return Number.NaN;
      const statuses = await Promise.all(pids.map((pid) => readFile(`/proc/${pid}/status`, 'utf8')));
      return Math.max(...statuses.map((status) => (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6));
    },
  };
}

export const uploadFile = async (client: Client, path: string) =>
  (await upload(client, new File([await openAsBlob(path)], basename(path))).done).id;

/** From `POST /imports` until the import's `finishedAt`, so that polling need not be frequent enough to slow it. */
export async function timeImport(client: Client, request: ImportRequest, intervalMs = 500) {
  const start = Date.now();
  const job = await client.imports.wait((await client.imports.start(request)).id, { intervalMs });
  return { job, seconds: (Date.parse(job.finishedAt ?? '') - start) / 1000 };
}

/** The seconds that an import takes. It must give every row the expected outcome, or its time would mean nothing. */
export async function importFile(
  client: Client,
  path: string,
  rows: number,
  request: Partial<ImportRequest> = {},
  outcome: 'created' | 'unchanged' = 'created',
) {
  const { job, seconds } = await timeImport(client, { uploadId: await uploadFile(client, path), ...request });
  if (job.status !== 'succeeded' || job.counts[outcome] !== rows)
    throw new Error(`${basename(path)} ended as ${JSON.stringify(job)}`);
  return seconds;
}
