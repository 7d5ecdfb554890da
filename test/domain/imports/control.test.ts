import { expect, test } from 'vitest';
import { cancelImport, retryImport, undoImport } from '../../../shared/domain/imports/control.ts';
import { StoreBusy } from '../../../shared/platform/store/port.ts';
import { Injected, useRig } from '../../support/rig.ts';
import { counts } from '../../support/tenant.ts';

const newWorld = useRig();

const people = (count, prefix = 'p') =>
  `email\n${Array.from({ length: count }, (_, n) => `${prefix}${n}@example.com`).join('\n')}`;

async function act(world, action, id) {
  await world.request((...who) => action(...who, id));
  await world.drain();
  return world.view(id);
}

/** The second chunk's write stops halfway, each time that it is tried. */
async function poisoned() {
  const world = newWorld({ CHUNK_ROWS: 2, TENANT_TASKS: 1 });
  world.around = async (name, [container, writes], call) => {
    if (name !== 'store.writeMany' || writes[0].document.emailKey !== 'p2@example.com') return call();
    await world.plain.store.writeMany(container, writes.slice(0, 1));
    throw new Injected();
  };
  const job = await world.import(people(8));
  world.around = (_name, _args, call) => call();
  return { world, job };
}

test('a poisoned message fails its import with a reason, and a retry goes on from there', async () => {
  const { world, job } = await poisoned();
  expect(job).toMatchObject({
    status: 'failed',
    error: { code: 'poisoned' },
    counts: counts({ created: 2 }),
    actions: ['retry', 'undo'],
  });
  const retried = await act(world, retryImport, job.id);
  expect([retried.status, retried.error, retried.counts]).toEqual(['succeeded', undefined, counts({ created: 8 })]);
  expect((await world.records()).map(({ writes }) => writes)).toEqual(Array(8).fill(1));
});

test('undoing a failed import also takes back the chunk that it left half written', async () => {
  const { world, job } = await poisoned();
  expect((await act(world, undoImport, job.id)).undo).toEqual({ reverted: 3, kept: 0 });
  expect((await world.records()).map(({ deleted }) => deleted)).toEqual([true, true, true]);
});

test('a cancel at any moment ends with true counts, and a retry completes the import', async () => {
  const file = `id,email\n${Array.from({ length: 8 }, (_, n) => `${n},p${n}@example.com`).join('\n')}`;
  const createdAtCancel = new Set();
  for (let delivered = 0; ; delivered++) {
    const world = newWorld({ CHUNK_ROWS: 2, TENANT_TASKS: 2 });
    const id = await world.start(file);
    for (let n = 0; n < delivered; n++) await world.deliverNext();
    if (!(await world.view(id)).actions.includes('cancel')) break;
    const created = await act(world, cancelImport, id).then(async (job) => {
      const stored = (await world.customers()).length;
      expect([job.status, job.counts]).toEqual(['cancelled', counts({ created: stored })]);
      return stored;
    });
    createdAtCancel.add(created);
    expect(await act(world, retryImport, id)).toMatchObject({ status: 'succeeded', counts: counts({ created: 8 }) });
  }
  expect([...createdAtCancel]).toEqual([0, 4, 6, 8]);
});

test('throttling, for longer than a message has tries, only slows an import', async () => {
  const world = newWorld();
  await world.import(people(1, 'earlier'));
  const id = await world.start(people(3));
  const refusals = { 'store.writeMany': 12, 'store.project': 12, 'store.findByKeys': 12, 'blobs.putOnce': 12 };
  world.around = (name, _, call) => {
    if (!(name in refusals) || refusals[name]-- <= 0) return call();
    throw name.startsWith('store') ? new StoreBusy() : Object.assign(new Error('ServerBusy'), { statusCode: 503 });
  };
  await world.drain();
  expect(await world.view(id)).toMatchObject({ status: 'succeeded', counts: counts({ created: 3 }) });
  expect(Math.max(...Object.values(refusals))).toBeLessThan(0);
});

test('an import whose messages never arrive fails in the end, and can be retried', async () => {
  const world = newWorld();
  const id = await world.start(people(1));
  for (let hour = 0; hour < 12; hour++) await world.sweepAfter(60);
  expect(await world.view(id)).toMatchObject({ status: 'failed', error: { code: 'stalled' } });
  expect((await act(world, retryImport, id)).counts).toEqual(counts({ created: 1 }));
});

test('an import goes on after the app has been stopped for days', async () => {
  const world = newWorld();
  const id = await world.start(people(1));
  await world.sweepAfter(3 * 24 * 60);
  await world.sweepAfter(0);
  await world.drain();
  expect(await world.view(id)).toMatchObject({ status: 'succeeded', counts: counts({ created: 1 }) });
});

test('a task that is throttled for a day on end fails its import, and time stopped does not count', async () => {
  const world = newWorld({ STALL_SECONDS: 3600 });
  const id = await world.start(people(1));
  world.around = (name, _, call) => (name === 'blobs.putOnce' ? Promise.reject(new StoreBusy()) : call());
  await world.after(3 * 24 * 60, world.deliverNext);
  async function statusAfter(hours) {
    for (let hour = 0; hour < hours; hour++) {
      await world.after(59, world.deliverNext);
      await world.sweepAfter(1);
    }
    return world.view(id);
  }
  expect(await statusAfter(23)).toMatchObject({ status: 'running' });
  expect(await statusAfter(1)).toMatchObject({ status: 'failed', error: { code: 'stalled' } });
});

test("a tenant's share of the queue grows with neither the size nor the number of its files", async () => {
  const world = newWorld({ CHUNK_ROWS: 2, TENANT_TASKS: 3 });
  const large = [];
  for (const prefix of 'abcde') large.push(await world.start(people(16, prefix)));
  let most = 0;
  while (world.waiting.length > 0) {
    most = Math.max(most, world.waiting.length);
    await world.deliverNext();
  }
  expect(most).toBe(3);
  for (const id of large) expect((await world.view(id)).counts).toEqual(counts({ created: 16 }));
});

test("a dry run does not wait for the same tenant's large import, even when that fills the tenant's share", async () => {
  const world = newWorld({ CHUNK_ROWS: 2, TENANT_TASKS: 1 });
  const large = await world.start(people(60));
  await world.deliverNext();
  const small = await world.start(people(1, 'small'), { dryRun: true });
  while ((await world.view(small)).status !== 'succeeded') await world.deliverNext();
  expect((await world.view(large)).counts.total).toBeLessThan(30);
});
