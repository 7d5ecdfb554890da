import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { pairLog } from '../../shared/values/pair-log.ts';
import { removeFolder, temporaryFolder } from '../support/stack.ts';

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['on the disk', ''],
  ['in memory when the disk refuses them', 'missing'],
])('the pairs of a long log are kept %s, and leave no file', async (_, subfolder) => {
  const folder = await temporaryFolder();
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, join(folder, subfolder));
  const log = pairLog(1);
  const first = (n) => 0xffffffff - n;
  const places = Array.from({ length: 30_000 }, (_, n) => log.add(first(n), n + 1));
  expect(places.filter((place, n) => log.secondOf(place, first(n)) !== n + 1)).toEqual([]);
  expect(places.filter((place, n) => log.secondOf(place, first(n + 1)) !== 0)).toEqual([]);
  expect(readdirSync(folder)).toEqual([]);
  await removeFolder(folder);
});
