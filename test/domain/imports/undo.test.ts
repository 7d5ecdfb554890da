import { describe, expect, test } from 'vitest';
import { removeExpired } from '../../../shared/app/retention.ts';
import { deleteCustomer, patchCustomer, restoreCustomer } from '../../../shared/domain/customers/edit.ts';
import { retryImport } from '../../../shared/domain/imports/control.ts';
import { createTransaction } from '../../../shared/domain/transactions/ledger.ts';
import { changeEntry } from '../../../shared/platform/jobs/entries.ts';
import { Injected, useRig } from '../../support/rig.ts';
import { counts } from '../../support/tenant.ts';
import {
  act,
  ask,
  CREATING,
  fieldsOf,
  isBulkWrite,
  keptOf,
  ledgersOf,
  letThrough,
  onlyCustomer,
  people,
  purchases,
  TRANSACTIONS,
  withAnn,
  withFailingWrites,
} from './doings.ts';

const newWorld = useRig();

const PURCHASE = { reference: 'R', date: '2026-01-01', amount: '1.00', currency: 'EUR' };

const changeJob = ({ plain, tenantId }, id, how) => changeEntry(plain.store, { type: 'import', tenantId, id }, how);

describe('later imports', () => {
  test.each([
    ['changed it', ['2.00'], '2.00'],
    ['changed it and set it back', ['2.00', '1.00'], '1.00'],
  ])('a transaction stays when they have %s', async (_, amounts, left) => {
    const { world } = await withAnn(newWorld());
    const { id } = await world.import(purchases('A,R1,1.00', 'A,R2,1.00'), TRANSACTIONS);
    for (const amount of amounts) await world.import(purchases(`A,R1,${amount}`), TRANSACTIONS);
    await act(world, 'undo', id);
    expect([await keptOf(world, id), await ledgersOf(world)]).toEqual([[[2, 'changed_since']], [[`R1 ${left}`]]]);
  });

  test('an update stays when one lists the customer, whichever chunks the two rows lie in', async () => {
    const { world } = await withAnn(newWorld({ CHUNK_ROWS: 1 }));
    const { id } = await world.import('id,name\nB,Bo\nC,Cy\nA,Anne\n');
    await world.import('id,name\nA,Anne\nD,Di\nB,Bo\n');
    await act(world, 'undo', id);
    expect(await keptOf(world, id)).toEqual([2, 4].map((row) => [row, 'listed_since']));
    expect((await fieldsOf(world)).map(({ name }) => name)).toEqual(['Anne', 'Bo', 'Di']);
  });

  test('a customer that came with transactions stays when a file of customers lists it', async () => {
    const world = newWorld();
    const { id } = await world.import(purchases('A,R1,1.00'), CREATING);
    await world.import('id,name\nA,A\n');
    await act(world, 'undo', id);
    expect([await keptOf(world, id), await ledgersOf(world)]).toEqual([[[2, 'listed_since']], [[]]]);
  });

  test('neither an earlier import, a dry run nor one that was undone keeps a record', async () => {
    const { world } = await withAnn(newWorld());
    await world.start('id,name\nA,Ann\n');
    const { id } = await world.import('id,name\nA,Anne\n');
    await world.import('id,name\nA,Anne\n', { dryRun: true });
    await act(world, 'undo', (await world.import('id,name\nA,Anne\n')).id);
    expect((await act(world, 'undo', id)).undo).toEqual({ reverted: 1, kept: 0 });
  });

  test('one whose own undo is further back in line still stands', async () => {
    const world = newWorld();
    const ids = [(await world.import(people(1))).id, (await world.import(people(1))).id];
    for (const id of ids) await ask(world, 'undo', id);
    await world.drain();
    expect(await keptOf(world, ids[0])).toEqual([[2, 'listed_since']]);
  });

  test('one that ran between an import and its retry is later than the first rows, and earlier than the others', async () => {
    const { world } = await withAnn(newWorld({ CHUNK_ROWS: 1, TENANT_TASKS: 1 }));
    const { id } = await withFailingWrites(world, () => world.import('id,name\nB,Bo\nA,Anne\n'), { passing: 1 });
    const between = await world.import('id,name\nB,Bo\nA,Ann\n');
    expect([between.counts, (await act(world, 'retry', id)).status]).toEqual([counts({ unchanged: 2 }), 'succeeded']);
    expect([(await act(world, 'undo', id)).undo, await keptOf(world, id)]).toEqual([
      { reverted: 1, kept: 1 },
      [[2, 'listed_since']],
    ]);
  });

  test('an earlier import is later in the rows that its retry found', async () => {
    const { world } = await withAnn(newWorld({ CHUNK_ROWS: 1, TENANT_TASKS: 1 }));
    const earlier = await withFailingWrites(world, () => world.import('id,name\nA,Ann\nB,Bo\n'));
    const { id } = await world.import('id,name\nA,Anne\nB,Bo\n');
    await act(world, 'retry', earlier.id);
    await act(world, 'undo', id);
    expect([await keptOf(world, id), (await fieldsOf(world)).map(({ name }) => name)]).toEqual([
      [[3, 'listed_since']],
      ['Ann', 'Bo'],
    ]);
  });

  test('of two that list a record, the last one decides', async () => {
    const { world } = await withAnn(newWorld({ CHUNK_ROWS: 1, TENANT_TASKS: 1 }));
    const { id } = await withFailingWrites(world, () => world.import('id,name\nA,Anne\n'));
    await world.import('id,name\nA,Ann\n');
    await act(world, 'retry', id);
    await world.import('id,name\nA,Anne\n');
    await act(world, 'undo', id);
    expect(await keptOf(world, id)).toEqual([[2, 'listed_since']]);
  });

  test('those that were undone keep nothing, though their marks have pushed out the first', async () => {
    const { world } = await withAnn(newWorld());
    const { id } = await world.import('id,name\nA,Anne\n');
    for (let n = 0; n < 10; n++) await act(world, 'undo', (await world.import(`id,phone\nA,${n}\n`)).id);
    await act(world, 'undo', id);
    expect(await fieldsOf(world)).toEqual([{ externalId: 'A', name: 'Ann' }]);
  });

  test('one whose rows are no longer kept may have listed anything', async () => {
    const world = newWorld();
    const [{ id }, later] = [await world.import(people(1)), await world.import(people(1))];
    await changeJob(world, later.id, (job) => ({ ...job, expiresAt: job.createdAt }));
    for (const _sweep of [1, 2]) await removeExpired(world.plain);
    await act(world, 'undo', id);
    expect(await keptOf(world, id)).toEqual([[2, 'listed_since']]);
  });
});

describe('transactions', () => {
  test('do not keep the update of their customer from being taken back', async () => {
    const { world, ann } = await withAnn(newWorld());
    const { id } = await world.import('id,name\nA,Anne\n');
    await createTransaction(world.plain, world.caller, ann.id, PURCHASE);
    await act(world, 'undo', id);
    expect(await fieldsOf(world)).toEqual([{ externalId: 'A', name: 'Ann' }]);
  });

  test.each(['goes on', 'dies'])(
    'one that comes in just before the undo deletes keeps its customer, when the worker %s',
    async (fate) => {
      const world = newWorld();
      const { id } = await world.import(people(1));
      world.around = async (name, _, call) => {
        if (!isBulkWrite(name)) return call();
        letThrough(world);
        await createTransaction(world.plain, world.caller, (await onlyCustomer(world)).id, PURCHASE);
        return fate === 'dies' ? call().then(() => Promise.reject(new Injected())) : call();
      };
      expect((await act(world, 'undo', id)).undo).toEqual({ reverted: 0, kept: 1 });
      expect([await keptOf(world, id), (await fieldsOf(world)).length]).toEqual([[[2, 'has_transactions']], 1]);
    },
  );
});

test('a customer that someone has restored and deleted again is not brought back by a repeated undo', async () => {
  const world = newWorld();
  const { plain, caller } = world;
  const { id } = await world.import(people(1));
  const target = await onlyCustomer(world);
  world.around = async (name, _, call) => {
    if (!isBulkWrite(name)) return call();
    letThrough(world);
    await call();
    await restoreCustomer(plain, caller, target);
    await createTransaction(plain, caller, target.id, PURCHASE);
    await deleteCustomer(plain, caller, target);
    throw new Injected();
  };
  expect([(await act(world, 'undo', id)).undo, await fieldsOf(world)]).toEqual([{ reverted: 1, kept: 0 }, []]);
});

describe('an import by release 1, which did not count edits', () => {
  const EDITS = {
    'a value that was set back': async ({ plain, caller }, target) => {
      for (const name of ['Other', null]) await patchCustomer(plain, caller, target, { name });
    },
    'a deletion that was taken back': async ({ plain, caller }, target) => {
      await deleteCustomer(plain, caller, target);
      await restoreCustomer(plain, caller, target);
    },
  };

  async function rewrite({ plain: { store }, tenantId }, { id }, how) {
    const { document, etag } = await store.read('customers', tenantId, id);
    await store.write('customers', { op: 'replace', partition: tenantId, document: how(document), etag });
  }

  test.each(Object.keys(EDITS))('keeps a customer after %s', async (edit) => {
    const world = newWorld();
    const { id } = await world.import(people(1));
    const target = await onlyCustomer(world);
    await EDITS[edit](world, target);
    await rewrite(world, target, ({ edits: _, ...customer }) => customer);
    await changeJob(world, id, ({ acceptedAt: _, ...job }) => job);
    expect((await act(world, 'undo', id)).undo).toEqual({ reverted: 0, kept: 1 });
  });

  test.each([
    ['picture', { picture: { ticket: '1', status: 'ready', version: '1' } }],
    ['name', { fields: { email: 'p0@example.com', name: 'Edited' } }],
  ])('keeps a customer with a later %s, also behind another import and its undo', async (_, edit) => {
    const world = newWorld();
    const { id } = await world.import(people(1));
    await rewrite(world, await onlyCustomer(world), (customer) => ({ ...customer, ...edit }));
    await act(world, 'undo', (await world.import('email,phone\np0@example.com,1\n')).id);
    await changeJob(world, id, ({ acceptedAt: _, ...job }) => job);
    expect((await act(world, 'undo', id)).undo).toEqual({ reverted: 0, kept: 1 });
  });
});

describe('an undo that has failed', () => {
  async function failedUndo() {
    const world = newWorld({ CHUNK_ROWS: 1, TENANT_TASKS: 1 });
    const { id } = await world.import(people(3));
    const job = await withFailingWrites(world, () => act(world, 'undo', id), { passing: 1 });
    expect(job).toMatchObject({ status: 'failed', undo: { reverted: 1, kept: 0 } });
    return { world, id };
  }

  test('is not for an editor to take up', async () => {
    const { world, id } = await failedUndo();
    await expect(retryImport(world.plain, { ...world.caller, role: 'editor' }, id)).rejects.toMatchObject({
      code: 'forbidden',
    });
    expect((await world.view(id)).status).toBe('failed');
  });

  test.each(['retry', 'undo'])('goes on by a %s, and minds the imports since', async (action) => {
    const { world, id } = await failedUndo();
    await world.import('email\np2@example.com\n');
    expect(await act(world, action, id)).toMatchObject({ status: 'undone', undo: { reverted: 2, kept: 1 } });
    expect(await fieldsOf(world)).toEqual([{ email: 'p2@example.com' }]);
  });

  test('minds them also when only the customers of its transactions are left', async () => {
    const world = newWorld();
    const { id } = await world.import(purchases('A,R1,1.00'), CREATING);
    await withFailingWrites(world, () => act(world, 'undo', id), { passing: 1 });
    await world.import('id,name\nA,A\n');
    expect((await act(world, 'retry', id)).undo).toEqual({ reverted: 1, kept: 1 });
  });
});

test('an undo that dies after removing the transactions of a half-written chunk still reports them', async () => {
  const { world } = await withAnn(newWorld());
  const file = purchases('A,R1,1.00', 'A,R2,1.00');
  const { id } = await withFailingWrites(world, () => world.import(file, TRANSACTIONS), { made: 1 });
  world.around = async (name, _, call) => {
    if (!isBulkWrite(name)) return call();
    letThrough(world);
    await call();
    throw new Injected();
  };
  expect([(await act(world, 'undo', id)).undo, await ledgersOf(world)]).toEqual([{ reverted: 1, kept: 0 }, [[]]]);
});
