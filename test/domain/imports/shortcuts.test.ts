/** Where an import spares itself a step, it must come to the same rows as one that takes them all. */
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { cancelImport, retryImport } from '../../../shared/domain/imports/control.ts';
import { Injected, useRig } from '../../support/rig.ts';
import { counts } from '../../support/tenant.ts';
import { fileOf, mode, RUNS, rows, withCustomers } from './colliding.ts';

const newWorld = useRig();

/** Large enough for a tenant's few keys to be asked for at once. */
const padded = (file) => file + '\n'.repeat(4000);
const person = (id, email = `${id}@x.example`, name = 'Ann') => [id, email, name, '', ''];
const people = (...ids) => ids.map((id) => person(id));
const outcomesOf = async (world, id) => (await world.rows(id)).map(({ outcome }) => outcome);

/** The names of the calls that `work` makes. */
async function callsOf(world, work) {
  const names = [];
  world.around = (name, _, call) => names.push(name) && call();
  await work();
  return names;
}

const smallChunks = fc.integer({ min: 1, max: 3 });
const requiredFields = fc.subarray(['address.city']);

test('a row has one outcome, whether it is decided as it is read, as it is planned or as it is applied', () =>
  fc.assert(
    fc.asyncProperty(
      fc.tuple(rows, fc.nat(3), rows, mode, fc.nat(), smallChunks, requiredFields),
      async ([some, few, lines, mode, seed, CHUNK_ROWS, REQUIRED_CUSTOMER_FIELDS]) => {
        const worldOf = (config) =>
          withCustomers(newWorld({ REQUIRED_CUSTOMER_FIELDS, ...config }), [
            ...some.slice(0, few),
            ...['Y', 'Z'].map((id) => [id, '', 'Stored', 'Oslo', '']),
          ]);
        const [whole, cut, file] = [await worldOf(), await worldOf({ CHUNK_ROWS }), fileOf(lines)];
        const real = await whole.import(file, { mode });
        for (const [content, dryRun] of [
          [file, true],
          [padded(file), true],
          [padded(file), false],
        ]) {
          const job = await cut.import(content, { mode, dryRun }, seed);
          expect([job.counts, job.changedFields]).toEqual([real.counts, real.changedFields]);
          expect(await cut.rows(job.id)).toEqual(await whole.rows(real.id));
          if (real.counts.rejected > 0) expect(await cut.rejects(job.id)).toEqual(await whole.rejects(real.id));
        }
        expect(await cut.records()).toEqual(await whole.records());
      },
    ),
    { seed: 20265, numRuns: RUNS },
  ));

test.each([true, false])('a file of new customers needs no lookup in a small tenant (dry run: %s)', async (dryRun) => {
  const world = await withCustomers(newWorld({ CHUNK_ROWS: 2 }), people('Z'));
  const id = await world.start(padded(fileOf(people('a', 'b', 'c', 'a', 'd'))), { dryRun });
  expect(await callsOf(world, world.drain)).not.toContain('store.findByKeys');
  expect((await world.view(id)).counts).toEqual(counts({ created: 4, duplicate: 1 }));
});

test.each([
  ['its external id', person('Z', '', 'Bo')],
  ['its email in another case', person('', 'z@X.example', 'Bo')],
])('a row that names a stored customer by %s is looked up, after rows that were not', async (_, row) => {
  const world = await withCustomers(newWorld({ CHUNK_ROWS: 2 }), people('Z'));
  const file = padded(fileOf([...people('a', 'b', 'c'), row, ...people('d', 'a', 'e')]));
  const expected = ['created', 'created', 'created', 'updated', 'created', 'duplicate', 'created'];
  for (const dryRun of [true, false])
    expect(await outcomesOf(world, (await world.import(file, { dryRun })).id)).toEqual(expected);
});

const STORED = people('a', 'b', 'c', 'd', 'e');
/** The second chunk names by its email alone the customer that the third names by its id. */
const WITH_TWIN = fileOf([
  ...people('a', 'b'),
  person('', 'e@x.example'),
  ...people('c'),
  person('e', ''),
  ...people('d'),
]);
const TWIN_OUTCOMES = ['unchanged', 'unchanged', 'unchanged', 'unchanged', 'duplicate', 'unchanged'];

test.each([true, false])('a twin is found in a chunk that has claimed nothing (dry run: %s)', async (dryRun) => {
  const world = await withCustomers(newWorld({ CHUNK_ROWS: 2 }), STORED);
  const job = await world.import(WITH_TWIN, { dryRun });
  expect(await outcomesOf(world, job.id)).toEqual(TWIN_OUTCOMES);
  expect(job.counts).toEqual(counts({ unchanged: 5, duplicate: 1 }));
});

test('a dry run whose rows keep apart has one task for each chunk', async () => {
  const world = await withCustomers(newWorld({ CHUNK_ROWS: 2 }), STORED);
  const id = await world.start(fileOf([...people('a', 'b', 'c', 'd'), person('e', '', 'Bo')]), { dryRun: true });
  let tasks = 0;
  for (; world.waiting.length > 0; tasks++) await world.deliverNext();
  expect(tasks).toBe(['prepare', 'chunk', 'chunk', 'chunk', 'twins', 'finish'].length);
  expect(await world.view(id)).toMatchObject({ counts: { unchanged: 4, updated: 1 }, changedFields: { name: 1 } });
});

test('a dry run that is cancelled at any moment counts the rows that it lists, and a retry completes it', async () => {
  const totals = new Set();
  for (let delivered = 0; ; delivered++) {
    const world = await withCustomers(newWorld({ CHUNK_ROWS: 2, TENANT_TASKS: 1 }), STORED);
    const id = await world.start(WITH_TWIN, { dryRun: true });
    for (let n = 0; n < delivered; n++) await world.deliverNext();
    const { actions, counts: sofar } = await world.view(id);
    expect(sofar.total).toBeLessThanOrEqual(6);
    if (!actions.includes('cancel')) break;
    await world.request((...who) => cancelImport(...who, id));
    await world.drain();
    const { status, counts: atCancel } = await world.view(id);
    expect([status, atCancel.total]).toEqual(['cancelled', (await world.rows(id)).length]);
    totals.add(atCancel.total);
    await world.request((...who) => retryImport(...who, id));
    await world.drain();
    expect(await world.view(id)).toMatchObject({ status: 'succeeded', counts: counts({ unchanged: 5, duplicate: 1 }) });
  }
  expect([...totals].sort()).toEqual([0, 2, 4, 6]);
});

test('a dry run that fails while it reads lists no row, and its retry goes by what is stored by then', async () => {
  const world = newWorld({ CHUNK_ROWS: 2 });
  const file = fileOf(STORED);
  world.around = (name, [path], call) =>
    name === 'blobs.put' && path.name.endsWith('0000002') ? Promise.reject(new Injected()) : call();
  const { id, status } = await world.import(file, { dryRun: true });
  expect([status, await world.rows(id)]).toEqual(['failed', []]);
  world.around = (_name, _args, call) => call();
  await world.import(file);
  await world.request((...who) => retryImport(...who, id));
  await world.drain();
  expect(await outcomesOf(world, id)).toEqual(Array(5).fill('unchanged'));
});

test('the rows that were decided as they were read keep their keys against the rejected ones', async () => {
  const world = newWorld({ CHUNK_ROWS: 2 });
  const first = await world.import(fileOf([...people('a', 'b'), person('c', 'bad'), person('d', 'bad')]), {
    dryRun: true,
  });
  const corrections = [
    { row: 4, column: 'email', to: 'a@x.example' },
    { row: 5, column: 'email', to: 'd@x.example' },
  ];
  const second = await world.import('unused', {
    uploadId: first.uploadId,
    onlyRejectedOf: first.id,
    corrections,
    dryRun: true,
  });
  expect(await world.rows(second.id)).toMatchObject([
    { row: 4, errors: [{ code: 'taken' }] },
    { row: 5, outcome: 'created' },
  ]);
});
