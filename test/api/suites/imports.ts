import { readFile } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { counts, download, newTenant } from '../../support/tenant.ts';

const sample = await readFile(new URL('../../../samples/customers.csv', import.meta.url));

const outcomes = async (me, { id }) =>
  (await me.all(`/imports/${id}/rows?limit=3`)).map(({ outcome, errors }) =>
    outcome === 'rejected' ? errors[0].code : outcome,
  );

export function importsSuite(stack) {
  test('every row of the sample is accounted for, and a second import changes nothing', async () => {
    const me = await newTenant(stack);
    const job = await me.import(sample);
    expect(job).toMatchObject({
      status: 'succeeded',
      progress: 1,
      counts: counts({ created: 11, duplicate: 1, rejected: 3 }),
    });
    const rows = await me.all(`/imports/${job.id}/rows?limit=4`);
    expect(rows.map(({ row }) => row)).toEqual(Array.from({ length: 15 }, (_, n) => n + 2));
    expect(rows[10]).toMatchObject({ outcome: 'duplicate', duplicateOf: 5 });
    expect(await me.ok('GET', `/imports/${job.id}/rows?outcome=rejected&count=true&limit=1`)).toMatchObject({
      total: 3,
      items: [{ row: 7, errors: [{ message: 'Row 7, "Email": "ann@example" has no domain ending such as .com.' }] }],
    });
    const theo = await me.ok('GET', `/customers/${rows[3].id}`);
    expect(theo).toMatchObject({
      externalId: 'C-1004',
      address: { postalCode: '02114' },
      creditLimit: '1500.50',
      metadata: { Tier: 'silver' },
    });

    const before = await me.call('GET', `/customers/${theo.id}`);
    expect((await me.import(sample)).counts).toEqual(counts({ unchanged: 11, duplicate: 1, rejected: 3 }));
    expect((await me.call('GET', `/customers/${theo.id}`)).headers.get('etag')).toBe(before.headers.get('etag'));
    expect((await me.all('/imports?limit=1')).map(({ counts }) => counts.created)).toEqual([0, 11]);
  });

  test('the rejects file imports as it is once corrected', async () => {
    const me = await newTenant(stack);
    const job = await me.import(sample);
    const rejects = String(await download((await me.ok('GET', `/imports/${job.id}/rejects`)).url));
    const corrected = rejects
      .replace(',ann@example,', ',ann@example.com,')
      .replace(',ask finance,', ',10.00,')
      .replace(',amara@', ',oliver@');
    expect((await me.import(corrected)).counts).toEqual(counts({ created: 3 }));
    const [ann] = await me.find({ externalId: 'C-1006' });
    expect([ann.phone, ann.metadata]).toEqual(['+44 113 496 0105', { Tier: 'bronze' }]);
  });

  test.each([
    ['shift_jis', '山田 太郎'],
    ['gb18030', '王伟 𠀀'],
    ['big5', '陳志明'],
    ['euc-kr', '김민수'],
    ['euc-jp', '佐藤 さくら'],
  ])('the bundle finds its tables for %s', async (encoding, name) => {
    const me = await newTenant(stack);
    await me.import(iconv.encode(`id,name\nC-1,${name}\n`, encoding), { options: { encoding } });
    expect(await me.find({ externalId: 'C-1' })).toMatchObject([{ name }]);
  });

  test('the same request again returns the same import', async () => {
    const me = await newTenant(stack);
    const { id: uploadId } = await me.upload('name\nKeyless Kim\n');
    const replies = await Promise.all(
      [{}, { mode: 'upsert' }, { options: {} }, { mapping: {} }].map((more) =>
        me.ok('POST', '/imports', { uploadId, ...more }),
      ),
    );
    expect(new Set(replies.map(({ id }) => id)).size).toBe(1);
    expect((await me.ended(`/imports/${replies[0].id}`)).warnings.map(({ code }) => code)).toContain(
      'rows_without_key',
    );
    expect(replies[0].requested).toEqual({ mapping: {}, options: {}, notify: false });
    expect(await me.total()).toBe(1);
  });

  test('a row finds its customer by external id, else by email, and a blank cell keeps the stored value', async () => {
    const me = await newTenant(stack);
    await me.create({ externalId: 'A', email: 'ann@example.com', phone: '1', address: { city: 'Oslo' } });
    await me.create({ email: 'bo@example.com' });
    await me.create({ externalId: 'C', email: 'cy@example.com' });
    await me.create({ externalId: 'D', name: 'Di' });
    await me.create({ email: 'ed@example.com' });
    const rows = [
      'A,new@example.com,,NO',
      'B,BO@example.com,2,',
      'X,cy@example.com,3,',
      'D,ed@example.com,,',
      'E,,4,',
      'F,new@example.com,,',
    ];
    const job = await me.import(`id,email,phone,country\n${rows.join('\n')}`);
    expect(await outcomes(me, job)).toEqual(['updated', 'updated', 'taken', 'taken', 'required', 'taken']);
    expect(await me.find({ externalId: 'A' })).toMatchObject([
      { email: 'new@example.com', phone: '1', address: { city: 'Oslo', country: 'NO' } },
    ]);
    expect(await me.find({ externalId: 'B' })).toMatchObject([{ email: 'bo@example.com', phone: '2' }]);
  });

  test('of rows that share a key the first valid one counts', async () => {
    const me = await newTenant(stack);
    await me.create({ externalId: 'S', name: 'Stored', email: 's@example.com' });
    const rows = [
      'A,Bad,nope,',
      'A,Good,,',
      'A,Later,,',
      'B,,,1',
      'B,Whole,,',
      'S,,,2',
      'S,Second,,',
      ',Twin,s@example.com,',
    ];
    const job = await me.import(`id,name,email,phone\n${rows.join('\n')}`);
    expect(await outcomes(me, job)).toEqual([
      'invalid_email',
      'created',
      'duplicate',
      'required',
      'created',
      'updated',
      'duplicate',
      'duplicate',
    ]);
    expect((await me.find({})).map(({ name }) => name)).toEqual(['Good', 'Stored', 'Whole']);
  });

  test.each([
    ['create', ['already_exists', 'created']],
    ['update', ['updated', 'not_found']],
  ])('the mode %s rejects the rows that it does not cover', async (mode, expected) => {
    const me = await newTenant(stack);
    await me.create({ email: 'ann@example.com' });
    expect(
      await outcomes(me, await me.import('email,name\nann@example.com,Ann\nbo@example.com,Bo\n', { mode })),
    ).toEqual(expected);
  });

  test('a file that cannot be read fails by name before any write', async () => {
    const me = await newTenant(stack);
    const good = Array.from({ length: 6000 }, (_, n) => `Person ${n},p${n}@example.com`).join('\n');
    const job = await me.import(`name,email\n${good}\n"Open,x@example.com\nLast,y@example.com\n`);
    expect(job).toMatchObject({
      status: 'failed',
      counts: counts({}),
      error: { code: 'unclosed_quote', message: expect.stringMatching(/6,?002/) },
    });
    expect(await me.total()).toBe(0);
    for (const [method, action] of [
      ['GET', 'rejects'],
      ['POST', 'undo'],
      ['POST', 'cancel'],
    ]) {
      expect((await me.call(method, `/imports/${job.id}/${action}`)).status).toBe(409);
    }
  });

  test('a preview shows the first 20 rows as they would be imported, and changes nothing', async () => {
    const me = await newTenant(stack);
    await me.create({ email: 'p1@example.com' });
    const rows = Array.from({ length: 30 }, (_, n) => `Zoë ${n};${n === 2 ? 'nope' : `p${n}@example.com`};1.234,5`);
    const { id } = await me.upload(Buffer.from(`Name;E-Mail;Limit\r\n${rows.join('\r\n')}`, 'latin1'));
    const preview = await me.ok('POST', `/uploads/${id}/preview`, { mapping: { Limit: 'creditLimit' } });
    expect(preview).toMatchObject({
      columns: ['Name', 'E-Mail', 'Limit'],
      detected: { format: 'csv', delimiter: ';' },
      mapping: { 'E-Mail': 'email' },
    });
    expect(preview.rows).toHaveLength(20);
    expect(preview.rows.slice(0, 3)).toMatchObject([
      { row: 2, outcome: 'created', record: { name: 'Zoë 0', creditLimit: '1234.50' } },
      { row: 3, outcome: 'updated' },
      { row: 4, outcome: 'rejected', errors: [{ column: 'E-Mail', code: 'invalid_email' }] },
    ]);
    expect(await me.total()).toBe(1);
    const pdf = await me.upload('%PDF-1.7\n');
    expect((await me.call('POST', `/uploads/${pdf.id}/preview`)).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining('PDF'),
    });
  });

  test('a dry run gives the counts and rejects of the real run and changes no record', async () => {
    const me = await newTenant(stack);
    const stored = await me.create({ externalId: 'C-1001', name: 'Before' });
    const rejectsOf = async ({ id }) => String(await download((await me.ok('GET', `/imports/${id}/rejects`)).url));
    const dry = await me.import(sample, { dryRun: true });
    expect(await me.find({})).toEqual([stored]);
    expect((await me.call('POST', `/imports/${dry.id}/undo`)).status).toBe(409);
    const real = await me.import(sample);
    expect(real.counts.updated).toBe(1);
    expect([dry.counts, await rejectsOf(dry)]).toEqual([real.counts, await rejectsOf(real)]);
  });

  test('undo restores what was updated, deletes what was created, and reports what has changed since', async () => {
    const me = await newTenant(stack);
    await me.create({ externalId: 'A', name: 'Ann' });
    await me.create({ externalId: 'B', email: 'bo@example.com' });
    const job = await me.import('id,name,email\nA,Anne,a@example.com\nB,,b2@example.com\nC,Cy,\nD,Di,\n');
    await me.ok('PATCH', `/customers/${(await me.find({ externalId: 'D' }))[0].id}`, { phone: '1' });
    await me.create({ name: 'Heir', email: 'bo@example.com' });
    expect(await me.undo(job)).toMatchObject({
      status: 'undone',
      undo: { reverted: 2, kept: 2 },
      counts: job.counts,
      actions: [],
    });
    expect((await me.find({})).map(({ displayName, email }) => [displayName, email])).toEqual([
      ['Ann', undefined],
      ['b2@example.com', 'b2@example.com'],
      ['Di', undefined],
      ['Heir', 'bo@example.com'],
    ]);
    expect(await me.find({ deleted: true })).toMatchObject([{ name: 'Cy' }]);
    expect(await me.all(`/imports/${job.id}/rows?outcome=kept`)).toMatchObject([
      { row: 3, errors: [{ code: 'taken' }] },
      { row: 5, errors: [{ code: 'changed_since' }] },
    ]);
    for (const action of ['undo', 'retry', 'cancel'])
      expect((await me.call('POST', `/imports/${job.id}/${action}`)).status).toBe(409);
  });
}
