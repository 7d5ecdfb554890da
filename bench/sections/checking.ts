import type { Files } from '../files.ts';
import { alone, benchStack, type Figure, importFile, median, round, TOO_MANY_TO_LIST, timesOf } from '../measure.ts';
import { MILLION, million } from '../million.ts';
import { searching } from './searching.ts';

/** What a person waits for again and again: dry runs and searches. */
export async function* checking(files: Files): AsyncIterable<Figure> {
  const { data, file } = await million(files, 'customers');
  const baseline = median(await timesOf(3, () => alone('papaparse-zod', file, String(MILLION))));
  await using stack = await benchStack({ data });

  async function dryRun(
    what: string,
    tenant: string,
    outcome: 'created' | 'unchanged',
    most?: number,
  ): Promise<Figure> {
    const time = await importFile(await stack.clientOf(tenant), file, MILLION, { dryRun: true }, outcome);
    return {
      name: `A dry run of 1M ${what} against papaparse and zod`,
      text: `${round(time / baseline, 1)}× (${round(time, 1)} and ${round(baseline, 2)} s)`,
      holds: most === undefined ? undefined : time / baseline <= most,
    };
  }

  yield await dryRun('new rows', 'empty', 'created', 6);
  yield await dryRun('unchanged rows', 'large', 'unchanged', 15);
  await importFile(await stack.clientOf('grown'), await files.csv(TOO_MANY_TO_LIST, MILLION), TOO_MANY_TO_LIST);
  yield await dryRun('new rows that must be looked up', 'grown', 'created');
  yield* searching(files, await stack.clientOf('large'), await stack.clientOf('small'), baseline);
}
