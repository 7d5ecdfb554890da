/** A worker that pauses before its write. */
import { expect, test } from 'vitest';
import { deleteCustomer } from '../../../shared/domain/customers/edit.ts';
import { eraseCustomer } from '../../../shared/domain/erasure/erase.ts';
import { Injected, useRig } from '../../support/rig.ts';
import {
  act,
  ask,
  CREATING,
  create,
  fieldsOf,
  isBulkWrite,
  ledgersOf,
  letThrough,
  onlyCustomer,
  pauseAt,
  people,
  purchases,
  TRANSACTIONS,
  withAnn,
} from './doings.ts';

const newWorld = useRig();

async function pausedPurchases() {
  const { world, ann } = await withAnn(newWorld());
  const id = await world.start(purchases('A,R1,1.00', 'A,R2,1.00'), TRANSACTIONS);
  return { world, ann, id, goOn: await pauseAt(world, isBulkWrite) };
}

async function stall(world, id) {
  while ((await world.view(id)).status !== 'failed') await world.sweepAfter(12 * 60);
  world.waiting.length = 0;
}

test('does not put back what an undo has removed', async () => {
  const { world, id, goOn } = await pausedPurchases();
  await world.drain();
  await world.import(purchases('A,R2,1.00'), TRANSACTIONS);
  const undone = await act(world, 'undo', id);
  await goOn();
  expect([await ledgersOf(world), await world.view(id)]).toEqual([[['R2 1.00']], undone]);
});

test('nor when it dies right after the write', async () => {
  const { world, id, goOn } = await pausedPurchases();
  await world.drain();
  await act(world, 'undo', id);
  world.around = () => Promise.reject(new Injected());
  await goOn();
  expect(await ledgersOf(world)).toEqual([['R1 1.00', 'R2 1.00']]);
  letThrough(world);
  await world.drain();
  expect(await ledgersOf(world)).toEqual([[]]);
});

test('nor when the undo has read the records and is yet to say so', async () => {
  const { world, id, goOn } = await pausedPurchases();
  await world.drain();
  await ask(world, 'undo', id);
  const finishUndo = await pauseAt(world, (name, [path]) => name === 'blobs.putOnce' && path.name.includes('/undone/'));
  await goOn();
  await finishUndo();
  expect([await ledgersOf(world), (await world.view(id)).undo]).toEqual([[[]], { reverted: 2, kept: 0 }]);
});

test('leaves alone what an undo has kept, though its reason is gone', async () => {
  const world = newWorld();
  const id = await world.start('id,name\nA,Ann\n');
  const goOn = await pauseAt(world, isBulkWrite);
  await world.drain();
  const later = await world.import(purchases('A,R1,1.00'), TRANSACTIONS);
  for (const undone of [id, later.id]) await act(world, 'undo', undone);
  await goOn();
  expect(await fieldsOf(world)).toEqual([{ externalId: 'A', name: 'Ann' }]);
});

test('neither creates nor updates for an import that stalled and was undone', async () => {
  const { world } = await withAnn(newWorld());
  const id = await world.start('id,name\nA,Anne\nB,Bo\n');
  const goOn = await pauseAt(world, isBulkWrite);
  await stall(world, id);
  expect((await act(world, 'undo', id)).undo).toEqual({ reverted: 0, kept: 0 });
  await goOn();
  expect([await fieldsOf(world), await world.rows(id)]).toEqual([[{ externalId: 'A', name: 'Ann' }], []]);
});

test('nor creates the customers of its transactions', async () => {
  const world = newWorld();
  const id = await world.start(purchases('A,R1,1.00'), CREATING);
  const goOn = await pauseAt(world, isBulkWrite);
  await stall(world, id);
  await act(world, 'undo', id);
  await goOn();
  expect(await fieldsOf(world)).toEqual([]);
});

test('leaves nothing of a plan that a retry has replaced', async () => {
  const { world, ann, id, goOn } = await pausedPurchases();
  await stall(world, id);
  await deleteCustomer(world.plain, world.caller, ann);
  await create(world, { externalId: 'A', name: 'Anew' });
  await act(world, 'retry', id);
  await goOn();
  expect(await ledgersOf(world)).toEqual([['R1 1.00', 'R2 1.00'], []]);
});

test('does not write at all when it wakes before it has asked', async () => {
  const world = newWorld();
  const id = await world.start(people(1));
  const goOn = await pauseAt(world, (name, [path]) => name === 'blobs.putOnce' && path.name.includes('/plan/'));
  await world.drain();
  const target = await onlyCustomer(world);
  await world.request((...who) => eraseCustomer(...who, target));
  await goOn();
  expect([(await world.view(id)).status, await world.customers()]).toEqual(['succeeded', []]);
});
