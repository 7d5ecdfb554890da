import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, vi } from 'vitest';
import { createServices } from '../../shared/app/services.ts';
import { WORKERS } from '../../shared/app/workers.ts';
import { importRequest } from '../../shared/domain/imports/import.ts';
import { getImport, rejectsLink } from '../../shared/domain/imports/reports.ts';
import { listRows } from '../../shared/domain/imports/rows.ts';
import { startImport } from '../../shared/domain/imports/start.ts';
import { viewOf } from '../../shared/domain/imports/view.ts';
import { ledgerOf } from '../../shared/domain/transactions/transaction.ts';
import { createUpload } from '../../shared/domain/uploads/keys.ts';
import { parseConfig } from '../../shared/platform/config.ts';
import { IS_ACTIVE } from '../../shared/platform/jobs/dispatch.ts';
import { reviveJobs } from '../../shared/platform/jobs/sweep.ts';
import { failTask, POISONED, runTask } from '../../shared/platform/jobs/tasks.ts';
import { logTo } from '../../shared/platform/log.ts';
import { seededRandom } from './random.ts';
import { removeFolder, startAzurite, temporaryFolder } from './stack.ts';
import { download, putBlob } from './tenant.ts';

const SILENT = { info() {}, warn() {}, error() {} };
const MAX_DEQUEUE_COUNT = 5;

/**
 * The use cases in the test's own process, on Azurite's blobs and the real SQLite adapter. Only the queue and its host
 * are played by the test, which can thereby fail any call and choose the order, repeats and losses of messages.
 */
export function useRig() {
  let azurite;
  let folder;
  let real;
  beforeAll(async () => {
    [azurite, folder] = await Promise.all([startAzurite(), temporaryFolder()]);
    const settings = {
      STORE: 'sqlite',
      SQLITE_FOLDER: folder,
      AUTH_ISSUER: 'http://127.0.0.1',
      AUTH_AUDIENCE: 'unused',
    };
    real = await createServices(parseConfig({ ...settings, AzureWebJobsStorage: azurite.connectionString }), () =>
      Promise.reject(),
    );
  });
  afterAll(async () => {
    await real?.store.close();
    await Promise.all([azurite?.stop(), removeFolder(folder)]);
  });
  return (config = {}) => newWorld({ ...real, config: { ...real.config, ...config } });
}

/** One tenant, with a queue of its own. */
function newWorld(real) {
  const caller = { tenantId: randomUUID(), id: 'tester', role: 'admin', email: 'tester@example.com' };
  const { tenantId } = caller;
  const waiting = [];
  const notices = [];
  const queues = {
    send: async (queue, message) =>
      void (queue === 'tasks' ? waiting.push({ message, tries: 0 }) : notices.push(message)),
  };
  const scan = async (...call) =>
    (await real.store.scan(...call)).filter(({ document }) => document.tenantId === tenantId);
  const plain = { ...real, queues, store: { ...real.store, scan } };

  const intercepted = (part) =>
    Object.fromEntries(
      Object.entries(plain[part]).map(([method, call]) => [
        method,
        typeof call === 'function' ? (...args) => world.around(`${part}.${method}`, args, () => call(...args)) : call,
      ]),
    );
  const services = {
    ...plain,
    store: intercepted('store'),
    blobs: intercepted('blobs'),
    queues: intercepted('queues'),
  };

  async function deliver(entry) {
    const isPoisoned = entry.tries >= MAX_DEQUEUE_COUNT;
    try {
      await logTo(SILENT, () =>
        isPoisoned ? failTask(services, WORKERS, entry.message, POISONED) : runTask(services, WORKERS, entry.message),
      );
    } catch (error) {
      if (!(error instanceof Injected)) throw error;
      waiting.push({ ...entry, tries: entry.tries + 1 });
    }
  }

  let skipped = 0;
  async function after(minutes, work) {
    skipped += minutes * 60_000;
    const now = Date.now;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + skipped);
    await work().finally(() => clock.mockRestore());
  }
  const sweepAfter = (minutes) => after(minutes, () => logTo(SILENT, () => reviveJobs(plain, WORKERS)));

  const isActive = async () => (await plain.store.count('jobs', tenantId, IS_ACTIVE)) > 0;

  const world = {
    caller,
    tenantId,
    /** With `around` in the way of every call. */
    services,
    /** The same without. */
    plain,
    waiting,
    notices,
    around: (_name, _args, call) => call(),
    after,
    sweepAfter,

    deliverNext: () => deliver(waiting.shift()),

    /** Delivers until no job is left. With a seed: in any order, several at once, some twice, some never. */
    async drain(seed) {
      const random = seededRandom(seed);
      const done = [];
      for (let sweeps = 0; sweeps < 50; sweeps++) {
        while (waiting.length > 0) {
          if (seed === undefined) await world.deliverNext();
          else {
            const batch = waiting
              .splice(Math.floor(random() * waiting.length), 1 + Math.floor(random() * 3))
              .filter(() => random() > 0.1);
            done.push(...batch);
            const repeats = [...batch.filter(() => random() < 0.4), ...done.filter(() => random() < 0.05)];
            await Promise.all([...batch, ...repeats].map(deliver));
          }
        }
        if (!(await isActive())) return;
        await sweepAfter(10);
      }
      throw new Error('A job never came to its end.');
    },

    async upload(content, purpose = 'import') {
      const key = await createUpload(plain, caller, {
        fileName: 'file.csv',
        size: Buffer.byteLength(content),
        purpose,
      });
      await putBlob(key.url, content);
      return key.id;
    },

    /** As a client would: a request that fails on an injected fault is sent again. */
    async request(send) {
      for (;;) {
        try {
          return await logTo(SILENT, () => send(services, caller));
        } catch (error) {
          if (!(error instanceof Injected)) throw error;
        }
      }
    },

    async start(content, request = {}) {
      const uploadId = await world.upload(content);
      return (await world.request((...who) => startImport(...who, importRequest.parse({ uploadId, ...request })))).id;
    },

    async import(content, request, seed) {
      const id = await world.start(content, request);
      await world.drain(seed);
      return world.view(id);
    },

    view: async (id) => viewOf(await getImport(plain, tenantId, id)),

    rows: async (id, outcome) =>
      (await listRows(plain, tenantId, id, { limit: 1000, outcome })).items.map(({ id: _, ...row }) => row),

    rejects: async (id) => String(await download((await rejectsLink(plain, tenantId, id)).url)),

    customers: async () => (await plain.store.query('customers', tenantId, {})).map(({ document }) => document),

    /** Everything that is stored, without ids and times. `writes` counts the import rows that took effect on a record. */
    async records() {
      const shapeOf = ({ fields, deleted, marks = [] }) => ({ fields, deleted, writes: marks.length });
      const inOrder = (shapes) => shapes.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
      const customers = (await world.customers()).map(async (customer) => {
        const ledger = await plain.store.query('transactions', ledgerOf(tenantId, customer.id), {});
        return { ...shapeOf(customer), transactions: inOrder(ledger.map(({ document }) => shapeOf(document))) };
      });
      return inOrder(await Promise.all(customers));
    },
  };
  return world;
}

export class Injected extends Error {}
