import { expect, test } from 'vitest';
import { openRejectedRows } from '../../clients/web/imports/correct/rejected-rows.ts';

test('a late answer about rows far away does not take the place of those in sight', async () => {
  const [END, MIDDLE] = [999_900, 500_000];
  const late = Promise.withResolvers();
  async function rows(_id, { offset = 0, limit }) {
    if (offset === END) await late.promise;
    return { total: 1_000_000, items: Array.from({ length: limit }, (_, n) => ({ row: offset + n + 2 })) };
  }
  const rejected = await openRejectedRows({ imports: { rows } }, 'id');
  const leftBehind = rejected.load(END, END + 10);
  await rejected.load(MIDDLE, MIDDLE + 10);
  late.resolve();
  await leftBehind;
  expect([rejected.at(MIDDLE)?.row, rejected.at(END), rejected.at(0)]).toEqual([MIDDLE + 2, undefined, undefined]);
});
