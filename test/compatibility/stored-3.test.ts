import { afterAll, beforeAll, expect, test } from 'vitest';
import seen from '../fixtures/v3/seen.json' with { type: 'json' };
import { counts } from '../support/tenant.ts';
import { openRelease } from './release.ts';

/** What version 3 adds: dry runs whose rows were decided as they were read or planned, and lists in several lines. */

const { ids } = seen;
let release;

beforeAll(async () => {
  release = await openRelease('v3', { RETENTION_DAYS: '36500' });
});
afterAll(() => release?.stop());

test('its dry runs give the answers that they gave then', async () => {
  for (const [path, answer] of Object.entries(seen.answers))
    expect(await release.me.ok('GET', path), path).toMatchObject(answer);
});

test('their rows keep their keys against a corrected one', async () => {
  const { me } = release;
  const corrections = [{ row: 2, column: 'Email', to: 'n7@example.com' }];
  const { id } = await me.ok('POST', '/imports', { uploadId: ids.upload, onlyRejectedOf: ids.settled, corrections });
  expect((await me.ended(`/imports/${id}`)).counts).toEqual(counts({ rejected: 1 }));
  expect((await me.ok('GET', `/imports/${id}/rows`)).items).toMatchObject([{ errors: [{ code: 'taken' }] }]);
});
