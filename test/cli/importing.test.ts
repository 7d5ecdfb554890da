import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { upload } from '../../clients/sdk/index.ts';
import { recordsOf } from '../support/sheet.ts';
import { removeFolder, temporaryFolder } from '../support/stack.ts';

import { folder, launch, newTenant, read, saved, serve, stack, useCommandLine } from './running.ts';

useCommandLine();

describe.concurrent('importing', () => {
  test('several files and standard input import in turn, and one that fails stops no other', async () => {
    const { tenant, run, json, client } = await newTenant();
    const file = await saved('first.csv', 'email,name\nann@example.com,Ann\n');
    const args = ['import', file, 'absent.csv', '-', '--client-reference', 'batch', '--tenant', tenant, '--json'];
    const temporary = await temporaryFolder();
    const { child, result } = launch(args, { TMPDIR: temporary });
    child.stdin.end('email,name\nann@example.com,Anna\n');
    const { code, stdout, stderr } = await result;
    expect([code, stderr, await readdir(temporary)]).toEqual([
      1,
      expect.stringContaining('Cannot read absent.csv'),
      [],
    ]);
    await removeFolder(temporary);
    expect(JSON.parse(stdout)).toMatchObject([
      { fileName: file, counts: { created: 1 } },
      { fileName: 'stdin', counts: { updated: 1 } },
    ]);
    expect((await client.customers.list()).items).toMatchObject([{ name: 'Anna' }]);

    expect((await run('import', await saved('flawed.csv', 'email\nbo@example.com\nbad\n'), file)).code).toBe(2);
    expect((await json('imports', 'list', '--client-reference', 'batch')).items).toHaveLength(2);
  });

  test('a dropped file imports as the last one with its columns was mapped', async () => {
    const { run, client, tenant } = await newTenant();
    await run(
      'import',
      await saved('monday.csv', 'email,Wo\nann@example.com,Oslo\n'),
      '--remember',
      '--map',
      'Wo=address.city',
    );
    const file = await saved('tuesday.csv', 'email,Wo\nann@example.com,Bergen\n');
    expect(await run('drop', file)).toMatchObject({ code: 1, stderr: expect.stringContaining('--data') });
    expect(await run('drop', file, '--data', stack.data)).toMatchObject({ code: 0, stderr: '' });
    await expect
      .poll(async () => (await client.imports.list()).items[0])
      .toMatchObject({ blob: `${tenant}/customers/${file}`, status: 'succeeded' });
    expect((await client.customers.list()).items).toMatchObject([{ address: { city: 'Bergen' } }]);
  });

  test('rejected rows are shown, saved and told by the exit code, and the import can be taken back', async () => {
    const { run, json, client, tenant } = await newTenant();
    const file = await saved('mixed.csv', 'name,email\nAnn,ann@example.com\nBo,bo@example\n');
    const { code, stdout, stderr } = await run('import', file, '--rejects', 'mixed-rejects.csv');
    expect({ code, stderr }).toEqual({ code: 2, stderr: '' });
    expect(stdout).toMatch(/created +1\n.*rejected +1\n.*Row 3, "email": .*mixed-rejects.csv/s);
    const [job] = (await client.imports.list()).items;
    expect(stdout).toContain(`curbside imports undo ${job.id} --tenant ${tenant}`);
    expect(await read('mixed-rejects.csv')).toContain('bo@example');

    expect((await run('imports', 'rejects', job.id)).stdout).toContain('bo@example');
    await run('imports', 'rejects', job.id, '--out', 'mixed-rejects.xlsx');
    expect(await recordsOf(await readFile(join(folder, 'mixed-rejects.xlsx')))).toMatchObject([
      { email: 'bo@example' },
    ]);
    expect((await run('imports', 'list')).stdout).toMatch(/succeeded +customers +2 +1 +mixed.csv/);
    expect(await json('imports', 'show', job.id)).toEqual(job);
    expect((await run('imports', 'rows', job.id, '--outcome', 'rejected')).stdout).toMatch(/^ +3 +rejected +Row 3/m);
    expect((await run('imports', 'faults', job.id)).stdout).toMatch(/^ +1 +email +"bo@example"/m);
    const fixes = [{ column: 'email', from: 'bo@example', to: 'bo@example.org' }];
    await writeFile(join(folder, 'fixes.json'), JSON.stringify(fixes));
    const flags = ['--corrections', 'fixes.json'];
    expect((await run('imports', 'check', job.id, '3', ...flags)).stdout).toBe('Row 3 would be taken.\n');
    const corrected = await json('imports', 'correct', job.id, '--dry-run', ...flags);
    expect(corrected.counts).toMatchObject({ total: 1, created: 1 });
    expect(await json('imports', 'corrections', corrected.id)).toEqual(fixes);
    expect(await run('imports', 'cancel', job.id)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Cannot cancel'),
    });
    expect(await json('imports', 'undo', job.id)).toMatchObject({ status: 'undone', undo: { reverted: 1 } });
  });

  test('every option has a flag, and any text can name a column', async () => {
    const { run, client } = await newTenant();
    const rows = 'Report\na=b;__proto__;when;sum;note;other\nZoë;R1;03/04/2026;1,234;x;y\n';
    const { code, stdout } = await run(
      ...['import', await saved('sales.csv', Buffer.from(rows, 'latin1')), '--json', '--kind', 'transactions'],
      ...['--mode', 'create', '--encoding', 'windows-1252', '--delimiter', ';', '--header-row', '2', '--notify'],
      ...['--date-format', 'dmy', '--decimal', ',', '--currency', 'NOK', '--create-customers'],
      ...['a=b=customer.externalId', '__proto__=reference', 'when=date', 'sum=amount', 'note=', 'other=null'].flatMap(
        (pair) => ['--map', pair],
      ),
    );
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'succeeded',
      mode: 'create',
      warnings: expect.arrayContaining([expect.objectContaining({ code: 'cannot_notify' })]),
    });
    expect(code).toBe(0);
    const [{ id }] = (await client.customers.list({ externalId: 'Zoë' })).items;
    const [sale] = (await client.transactions.list(id)).items;
    expect(sale).toMatchObject({ reference: 'R1', date: '2026-04-03', amount: '1.234', currency: 'NOK' });
    expect(sale.metadata).toBeUndefined();
  });

  test('a failed import exits with 1, names the flag that settles it, and is still JSON', async () => {
    const { run } = await newTenant();
    const file = await saved('unclear.csv', 'email,date,amount,currency\nann@example.com,03/04/2026,5,EUR\n');
    const failed = await run('import', file, '--kind', 'transactions', '--json');
    const { id, status } = JSON.parse(failed.stdout);
    expect([failed.code, status]).toEqual([1, 'failed']);
    const retried = await run('imports', 'retry', id);
    expect(retried).toMatchObject({ code: 1, stdout: expect.stringContaining('dateFormat (--date-format)') });
  });

  test('a preview and a dry run change nothing', async () => {
    const { run, client } = await newTenant();
    const file = await saved('lists.json', JSON.stringify({ a: [{ name: 'Ann' }], b: [{ Vorname: 'Bo' }] }));
    expect((await run('preview', file, '--sheet', 'b')).stdout).toMatch(/Vorname +firstName +Bo\n.* 1 +created +Bo\n/s);
    const dryRun = await run('import', file, '--sheet', '2', '--dry-run');
    expect(dryRun).toMatchObject({ code: 0, stdout: expect.stringMatching(/created +1\n.*without --dry-run/s) });
    expect((await client.customers.list()).items).toEqual([]);
  });

  test('an interrupted upload goes on in the next run', async ({ expect }) => {
    const { tenant, client } = await newTenant();
    const file = await saved('large.csv', `name,note\n${`Ann,${'x'.repeat(1000)}\n`.repeat(4300)}`);
    let storage = '';
    let isHolding = true;
    using proxy = await serve(async (request, response) => {
      const { method, url, headers } = request;
      const body = method === 'GET' ? undefined : await buffer(request);
      if (isHolding && method === 'PUT' && body.length < 2 ** 22) return;
      const { host, connection, ...passed } = headers;
      const answer = await fetch((method === 'PUT' ? storage : stack.url) + url, { method, headers: passed, body });
      const content = await answer.text();
      storage ||= content.match(/"blobUri":"(http:\/\/[^/]+)/)?.[1] ?? '';
      response.writeHead(answer.status).end(storage ? content.replaceAll(storage, proxy.url) : content);
    });
    const args = ['preview', file, '--tenant', tenant, '--url', proxy.url];
    const state = { XDG_STATE_HOME: join(folder, tenant) };
    const entries = () => readdir(join(folder, tenant, 'curbside'));
    const first = launch(args, state);
    const blocks = async () =>
      (await client.uploads.get(await read(join(tenant, 'curbside', ...(await entries()))))).blocks;
    await expect.poll(blocks).toHaveLength(1);
    first.child.kill('SIGINT');
    expect(await first.result).toMatchObject({ code: 130, stderr: expect.stringContaining('again') });
    isHolding = false;
    expect(await launch(args, state).result).toMatchObject({
      code: 0,
      stderr: 'Resumed: 4.2 MB had been sent before.\n',
    });
    expect(await entries()).toEqual([]);
  });
});

// By itself, since it holds the workers.
test('an import names the one that it waits for, and an undo says what it left alone and why', async () => {
  const { run, client } = await newTenant();
  const file = new File(['email\nann@example.com\n'], 'twice.csv');
  const start = async () => client.imports.start({ uploadId: (await upload(client, file).done).id });
  const signal = (name) => {
    for (const pid of stack.workerPids()) process.kill(pid, name);
  };
  signal('SIGSTOP');
  onTestFinished(() => signal('SIGCONT'));
  const [first, second] = [await start(), await start()];
  expect((await run('imports', 'show', second.id)).stdout).toContain(`Waiting for the import ${first.id}.`);
  signal('SIGCONT');
  await client.imports.wait(first.id);
  expect((await run('imports', 'undo', first.id)).stdout).toMatch(
    /Left alone:\n +Row 2: A later import, of "twice.csv"/,
  );
});
