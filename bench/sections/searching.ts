import { setTimeout } from 'node:timers/promises';
import type { Client, CustomerQuery } from '../../clients/sdk/index.ts';
import type { Files } from '../files.ts';
import { type Figure, importFile, median, round, seconds, timesOf } from '../measure.ts';

const SAMPLES = 9;
const NOBODY: CustomerQuery = { q: 'nobody', scope: 'all' };

const milliseconds = (time: number) => `${round(time * 1000, 1)} ms`;

/** Among the customers of `large`. `baseline` is the seconds that papaparse and zod take for their file. */
export async function* searching(files: Files, large: Client, small: Client, baseline: number): AsyncIterable<Figure> {
  await importFile(small, await files.csv(1000), 1000);

  const search = (query: CustomerQuery, expected: number, client = large) =>
    seconds(async () => {
      const { items, incomplete } = await client.customers.list(query);
      if (incomplete || items.length !== expected) throw new Error(`${query.q} found ${items.length} customers.`);
    });

  for (const scope of ['names', 'all'] as const) {
    const time = median(await timesOf(SAMPLES, () => search({ ...NOBODY, scope }, 0)));
    yield {
      name: `A search that finds nobody, scope ${scope}`,
      text: `${round(time / baseline, 2)}× (${milliseconds(time)})`,
      holds: time / baseline <= 0.5,
    };
  }
  const common = await timesOf(SAMPLES, () => search({ q: 'usa', scope: 'all' }, 50));
  yield { name: 'A search that finds a quarter of them', text: milliseconds(median(common)) };

  const idle = await timesOf(SAMPLES, () => search(NOBODY, 0, small));
  const busy = await timesOf(SAMPLES, async () => {
    const long = search({ ...NOBODY, count: true }, 0);
    await setTimeout(10);
    return (await Promise.all([search(NOBODY, 0, small), long]))[0];
  });
  yield {
    name: "Another tenant's search meanwhile",
    text: `${milliseconds(median(busy))} at the median and ${milliseconds(Math.max(...busy))} at the worst (idle ${milliseconds(median(idle))})`,
    holds: Math.max(...busy) <= 0.1,
  };
}
