import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { recordsOf } from '../support/sheet.ts';

import { folder, launch, newTenant, read, saved, useCommandLine } from './running.ts';

useCommandLine();

test('fields are proposed, defined, given values and archived', async () => {
  const { run, json } = await newTenant();
  const proposal = await run('fields', 'propose', await saved('tags.csv', 'Name,Tags\nAnn,a|b\nBo,b\nCy,a\n'), 'Tags');
  await run('fields', 'set', 'customers', 'tags', '--from', await saved('tags.json', proposal.stdout));
  await run('fields', 'set', 'customers', 'vip', '--label', 'VIP', '--type', 'boolean', '--required');
  const values = ['tags=b', 'tags=a', 'vip=no'].flatMap((pair) => ['--custom', pair]);
  expect((await json('customers', 'create', '--name', 'Di', ...values)).custom).toEqual({
    tags: ['b', 'a'],
    vip: false,
  });
  await run('fields', 'archive', 'customers', 'tags');
  expect((await run('fields', 'list', '--archived')).stdout).toMatch(
    /tags +multiselect +Tags +archived\n.*vip +boolean +VIP +required/,
  );
  expect((await run('fields', 'template', 'customers')).stdout).toMatch(/Payment type,VIP\r\n$/);
});

describe.concurrent('customers', () => {
  test('are created, changed, deleted, restored and erased', async () => {
    const { run, json, client } = await newTenant();
    const from = await saved('ann.json', '\ufeff{"name":"Ann","phone":"1","address":{"country":"NO"}}');
    const { id, ...created } = await json(
      'customers',
      'create',
      '--from',
      from,
      '--city',
      'Oslo',
      '--metadata',
      'a=b=c',
    );
    expect(created).toMatchObject({ address: { country: 'NO', city: 'Oslo' }, metadata: { a: 'b=c' } });
    const { etag } = await client.customers.get(id);
    const updated = await json('customers', 'update', id, '--phone', '', '--postal-code', '0150', '--if-match', etag);
    expect([updated.phone, updated.address]).toEqual([undefined, { country: 'NO', city: 'Oslo', postalCode: '0150' }]);
    expect(await run('customers', 'delete', id, '--if-match', etag)).toMatchObject({ code: 1 });
    await run('customers', 'delete', id);
    expect((await run('customers', 'get', id, '--deleted')).stdout).toMatch(/address.city +Oslo\n.*deletedAt.*ETag/s);
    expect(await json('customers', 'restore', id)).not.toHaveProperty('deletedAt');
    await run('customers', 'erase', id);
    await expect(client.customers.get(id, { deleted: true })).rejects.toMatchObject({ status: 404 });
  });

  test('are searched in every field, and deleted and restored by the many', async () => {
    const { run, json, client } = await newTenant();
    const { id } = (await client.customers.create({ name: 'Ann', phone: '(617) 555-0300' })).customer;
    await client.customers.create({ name: 'Bo' });
    expect((await json('customers', 'list', '-q', '5550300', '--scope', 'all')).items).toMatchObject([{ id }]);
    expect(await run('customers', 'delete-many')).toMatchObject({ code: 1 });
    expect((await run('customers', 'delete-many', '--all')).stdout).toBe('Deleted 2 customers.\n');
    expect(await json('customers', 'restore-many', '--ids', id)).toMatchObject({ changed: 1 });
  });

  test('get transactions and a picture', async () => {
    const { run, json, client } = await newTenant();
    const { id } = (await client.customers.create({ name: 'Ann' })).customer;
    await run(
      'transactions',
      'add',
      id,
      '--reference',
      'R',
      '--date',
      '2026-01-02',
      '--amount',
      '-3.50',
      '--currency',
      'EUR',
    );
    expect((await run('transactions', 'list', id)).stdout).toContain('Total: -3.50 EUR in 1 transaction\n');
    const portrait = join(import.meta.dirname, '../sdk/portrait.png');
    expect((await json('customers', 'picture', id, portrait)).picture).toMatchObject({ status: 'ready' });
    expect(await run('customers', 'picture', id, await saved('no.png', 'text'))).toMatchObject({ code: 1 });
    expect(await json('customers', 'picture', id, '--remove')).not.toHaveProperty('picture');
  });

  test('are listed and exported, and their text stays text', async () => {
    const { run, client } = await newTenant();
    const name = 'A\x1b[2J\nB\u202e\x9b!';
    for (const customer of [{ name }, { name: 'Bo' }]) await client.customers.create(customer);
    const page = await run('customers', 'list', '--limit', '1', '--count');
    expect(page.stdout).toContain('A\\u001b[2J\\nB\\u202e\\u009b!\n1 of 2.\nThere are more: add --cursor ');
    const { stdout } = await run('customers', 'list', '--all', '--limit', '1', '--sort', '-displayName', '--json');
    expect(stdout).toMatch(/^[ -~\n]+$/);
    expect(JSON.parse(stdout).items.map(({ name }) => name)).toEqual(['Bo', name]);

    await run('export', '--out', 'bo.jsonl', '--filter', "name eq 'Bo'");
    expect(JSON.parse(await read('bo.jsonl'))).toMatchObject({ name: 'Bo' });
    expect((await run('export')).stdout).toContain(name);
  });

  test("a file's ending makes an export a workbook, and flags choose its rows and columns", async () => {
    const { run, client } = await newTenant();
    const { id } = (await client.customers.create({ name: 'Ann' })).customer;
    for (const date of ['2026-01-01', '2026-01-02', '2026-01-03'])
      await client.transactions.create(id, { reference: date, date, amount: '1.5', currency: 'EUR' });
    const flags = '--kind transactions --from 2026-01-02 --to 2026-01-02 --columns date,amount --headings labels';
    const { stderr } = await run('export', ...flags.split(' '), '--columns', 'customer.name', '--out', 'ann.XLSX');
    expect(stderr).toContain('Wrote 1 transaction to ann.XLSX.');
    expect(await recordsOf(await readFile(join(folder, 'ann.XLSX')))).toEqual([
      { Date: '2026-01-02', Amount: '1.5', 'Customer name': 'Ann' },
    ]);
  });
});

describe.concurrent('the feed of changes', () => {
  const itemsIn = (jsonLines) =>
    jsonLines
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));

  test('`changes` prints JSON Lines, and goes on from the cursor that it tells or keeps', async () => {
    const { run, client } = await newTenant();
    await client.customers.create({ name: 'Ann' });
    const [ann] = (await client.customers.list()).items;
    const [told, kept] = await Promise.all([run('changes'), run('changes', '--cursor-file', 'kept.cursor')]);
    expect(itemsIn(told.stdout)).toEqual([{ type: 'customer', id: ann.id, record: ann }]);
    expect(kept).toEqual({ code: 0, stdout: told.stdout, stderr: '' });
    await client.customers.erase(ann.id);
    for (const flags of [
      ['--cursor', /--cursor (\S+)/.exec(told.stderr)[1]],
      ['--cursor-file', 'kept.cursor'],
    ])
      expect(itemsIn((await run('changes', ...flags)).stdout)).toEqual([
        { type: 'customer', id: ann.id, removed: true },
      ]);
  });

  test('`changes --follow` prints changes as they come', async ({ expect }) => {
    const { tenant, client } = await newTenant();
    const { child, result } = launch(['changes', '--follow', '--cursor-file', 'followed.cursor', '--tenant', tenant]);
    const cursor = () => read('followed.cursor').catch(() => '');
    try {
      await expect.poll(cursor).not.toBe('');
      const first = await cursor();
      await client.customers.create({ name: 'Ann' });
      await expect.poll(cursor).not.toBe(first);
    } finally {
      child.kill();
    }
    expect(itemsIn((await result).stdout)).toMatchObject([{ record: { name: 'Ann' } }]);
  });
});
