import { expect, test } from 'vitest';
import { keyIndex } from '../../shared/values/key-index.ts';

const COUNT = 200_000;

test.each([
  ['unknown', undefined],
  ['known', (at) => at / COUNT],
  ['said to be 0', () => 0],
  ['said to be 1', () => 1],
])('tells 200,000 similar keys apart when their progress is %s', (_, shareAt) => {
  let at = 0;
  const index = keyIndex('seed', shareAt && (() => shareAt(at)));
  const keys = Array.from({ length: COUNT }, (_, n) => `customer${n}@example.com`);
  const takenEarly = [];
  for (; at < COUNT; at++) {
    if (index.get(keys[at])) takenEarly.push(keys[at]);
    index.set(keys[at], at + 1);
  }
  expect(takenEarly).toEqual([]);
  expect(keys.filter((key, n) => index.get(key) !== n + 1)).toEqual([]);
});

test('a key that is set again has its latest number, whichever was sought in between', () => {
  const index = keyIndex('seed');
  const keys = Array.from({ length: 5000 }, (_, n) => `k${n % 1700}`);
  for (const key of keys) {
    const count = index.get(key);
    if (count % 2) index.get('another');
    index.set(key, count + 1);
  }
  expect([index.get('k0'), index.get('k1599'), index.get('k1600'), index.get('another')]).toEqual([3, 3, 2, 0]);
});
