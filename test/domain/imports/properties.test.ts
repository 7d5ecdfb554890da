import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { undoImport } from '../../../shared/domain/imports/control.ts';
import { useRig } from '../../support/rig.ts';
import { fileOf, mode, RUNS, rows, withCustomers } from './colliding.ts';

const newWorld = useRig();

const worldWith = (stored, config) => withCustomers(newWorld(config), stored);

const visible = async (world) =>
  Object.fromEntries((await world.customers()).filter(({ deleted }) => !deleted).map(({ id, fields }) => [id, fields]));

test("imports and then their undos, last first, leave every customer's fields as they were", () =>
  fc.assert(
    fc.asyncProperty(rows, fc.array(fc.tuple(rows, mode), { minLength: 1, maxLength: 2 }), async (stored, files) => {
      const world = await worldWith(stored, { CHUNK_ROWS: 4 });
      const history = [];
      for (const [lines, mode] of files)
        history.unshift({ before: await visible(world), job: await world.import(fileOf(lines), { mode }) });
      for (const { before, job } of history) {
        await world.request((...who) => undoImport(...who, job.id));
        await world.drain();
        expect(await visible(world)).toEqual(before);
        expect((await world.view(job.id)).undo).toEqual({ reverted: job.counts.created + job.counts.updated, kept: 0 });
      }
    }),
    { seed: 20261, numRuns: RUNS },
  ));

/** Imports the file as a dry run, in one chunk, and in chunks of one row in any order. */
async function expectOneResult(stored, file, request, seed, config) {
  const [whole, cut] = [await worldWith(stored, config), await worldWith(stored, { ...config, CHUNK_ROWS: 1 })];
  const dry = await whole.import(file, { ...request, dryRun: true });
  const real = await whole.import(file, request);
  const shuffled = await cut.import(file, request, seed);
  expect([real.status, real.counts.total]).toEqual(['succeeded', file.split('\n').length - 1]);
  expect(await whole.rows(dry.id)).toEqual(await whole.rows(real.id));
  expect(await cut.rows(shuffled.id)).toEqual(await whole.rows(real.id));
  expect(await cut.records()).toEqual(await whole.records());
}

test('a row of customers has one outcome in a dry run, in one chunk, and in many chunks in any order', () =>
  fc.assert(
    fc.asyncProperty(rows, rows, mode, fc.nat(), fc.subarray(['address.city']), (stored, lines, mode, seed, required) =>
      expectOneResult(stored, fileOf(lines), { mode }, seed, { REQUIRED_CUSTOMER_FIELDS: required }),
    ),
    {
      seed: 20262,
      numRuns: RUNS,
      examples: [
        [
          [],
          [
            ['A', '', '', '', '1'],
            ['A', '', 'Ann', '', ''],
          ],
          'upsert',
          2,
          [],
        ],
        [
          [['A', '', 'Ann', 'Oslo', '']],
          [
            ['A', 'a@x.example', '', '', ''],
            ['B', 'a@x.example', 'Bo', 'Rome', ''],
          ],
          'upsert',
          0,
          ['address.city'],
        ],
      ],
    },
  ));

test('so has a row for a tenant without customers, the same as beside a customer that no row means', () =>
  fc.assert(
    fc.asyncProperty(rows, mode, fc.nat(), async (lines, mode, seed) => {
      const outcomes = async (stored) => {
        const world = await worldWith(stored, { CHUNK_ROWS: 2 });
        return world.rows((await world.import(fileOf(lines), { mode }, seed)).id);
      };
      expect(await outcomes([])).toEqual(await outcomes([['Z', '', '', '', '']]));
    }),
    { seed: 20264, numRuns: RUNS },
  ));

const purchasesOf = (lines) =>
  [
    'customer id,email,reference,date,amount',
    ...lines.map(([id, email, , , reference]) => `${id},${email},${reference},2026-01-01,5.00`),
  ].join('\n');
const CREATING = { kind: 'transactions', options: { currency: 'EUR', createCustomers: true } };

test('so has a row of transactions that may create its customer', () =>
  fc.assert(
    fc.asyncProperty(rows, rows, fc.nat(), (stored, lines, seed) =>
      expectOneResult(stored, purchasesOf(lines), CREATING, seed),
    ),
    {
      seed: 20263,
      numRuns: RUNS,
      examples: [
        [
          [['', 'a@x.example', '', '', '']],
          [
            ['A', 'a@x.example', '', '', '1'],
            ['A', '', '', '', '2'],
          ],
          0,
        ],
      ],
    },
  ));

test('purchases go to the one customer that their keys tie together, and equal ones all count', async () => {
  const world = newWorld();
  const keys = [
    ['', 'a@x.example'],
    ['A', 'a@x.example'],
    ['B', 'a@x.example'],
    ['A', ''],
  ];
  const { id } = await world.import(purchasesOf(keys.map((pair) => [...pair, '', '', ''])), CREATING);
  expect((await world.rows(id)).map(({ outcome }) => outcome)).toEqual(['created', 'created', 'rejected', 'created']);
  expect((await world.records()).map(({ transactions }) => transactions.length)).toEqual([3]);
});
