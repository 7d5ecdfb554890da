import { mkdir } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { valueAt } from '../../../values/faults.ts';
import { checkKeyPath, checkWrite, layouts } from '../layout.ts';
import type { Address, Container, Document, DocumentStore, Stored, Write, WriteResult } from '../port.ts';
import { runsOf } from '../runs.ts';
import { applyChanges, changesOf } from './changes.ts';
import { type Connection, connect } from './connection.ts';
import { beforeBulkWrites, whenFree } from './locking.ts';
import { project } from './project.ts';
import { IN_PARTITION } from './schema.ts';
import { searchers } from './searchers.ts';
import { type Select, selectCount, selectDocuments } from './select.ts';
import { lazyThread, rowsOf } from './thread.ts';

const CACHE_MIB = 4;
/** One transaction. Larger is faster, as each rewrites the index pages that it touches, but makes a single write wait. */
const WRITE_SLICE = { count: 2000, size: 4 * 1024 ** 2 };
/** A few milliseconds of the event loop. */
const READ_SLICE = 500;
const FEW_KEYS = 10;
/** So few are written in place, where a small import waits for neither the slices nor the checkpoints of a large one. */
const FEW_WRITES = 200;
const WRITES_PER_CHECKPOINT = 1000;

const storedOf = <T>({ etag, body }: Record<string, unknown>): Stored<T> => ({
  document: JSON.parse(body as string),
  etag: etag as string,
});

async function inSlices<T, R>(items: readonly T[], work: (slice: T[]) => Promise<R[]>): Promise<R[]> {
  const results: R[] = [];
  for (let at = 0; at < items.length; at += READ_SLICE) {
    if (at > 0) await setImmediate();
    results.push(...(await work(items.slice(at, at + READ_SLICE))));
  }
  return results;
}

/**
 * Any number of processes can share the folder. Small writes and reads that an index answers run in place; bulk
 * writes have one thread and searches others, so that neither holds up the event loop or the other.
 */
export async function openSqlite(folder: string): Promise<DocumentStore> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const connections = {} as Record<Container, Connection>;
  const disconnect = () => {
    for (const { database } of Object.values(connections)) database.close();
  };
  try {
    for (const container of Object.keys(layouts) as Container[]) {
      connections[container] = await connect(folder, container, CACHE_MIB);
    }
  } catch (error) {
    disconnect();
    throw error;
  }
  const writer = lazyThread(folder);
  const searching = searchers(folder);
  const sinceCheckpoint = new Map<Container, number>();
  let closing: Promise<void> | undefined;

  function checkOpen(): void {
    if (closing) throw new Error('The document store is closed.');
  }

  function connectionTo(container: Container): Connection {
    checkOpen();
    return connections[container];
  }

  function rows(container: Container, partition: string | undefined, select: Select) {
    const connection = connectionTo(container);
    return select.direct ? rowsOf(connection, select) : searching.rows(container, partition, select);
  }

  const documents = async <T>(...call: Parameters<typeof selectDocuments>) =>
    (await rows(call[0], call[1], selectDocuments(...call))).map(storedOf<T>);

  function read<T>(container: Container, { partition, id }: Address): Stored<T> | undefined {
    const sql = `SELECT etag, body FROM documents WHERE ${IN_PARTITION} AND id = ?`;
    const row = connectionTo(container).statement(sql).get(partition, id);
    return row && storedOf(row);
  }

  async function writeInPlace(container: Container, writes: readonly Write[]): Promise<WriteResult[]> {
    const changes = [...changesOf(container, writes)];
    const results = await beforeBulkWrites(connections[container].file, () =>
      applyChanges(connectionTo(container), changes),
    );
    const written = (sinceCheckpoint.get(container) ?? 0) + writes.length;
    const isDue = written >= WRITES_PER_CHECKPOINT && !closing;
    sinceCheckpoint.set(container, isDue ? 0 : written);
    // The log keeps whatever a failed checkpoint could not move, and the next one tries again.
    if (isDue) writer.run(container, 'checkpoint', undefined).catch(() => {});
    return results;
  }

  async function writeInThread(container: Container, writes: readonly Write[]): Promise<WriteResult[]> {
    const results: WriteResult[] = [];
    let underWay: Promise<WriteResult[]> | undefined;
    // The loop serialises each slice while the thread writes the one before.
    for (const slice of runsOf(changesOf(container, writes), WRITE_SLICE, ([, , , , body]) => body.length)) {
      results.push(...((await underWay) ?? []));
      checkOpen();
      underWay = writer.run(container, 'apply', slice);
    }
    return results.concat((await underWay) ?? []);
  }

  return {
    keysAtOnce: READ_SLICE,

    read: (container, partition, id) => whenFree(() => read(container, { partition, id })),

    readMany: <T extends Document>(container: Container, addresses: readonly Address[]) =>
      inSlices(addresses, (slice) => whenFree(() => slice.map((address) => read<T>(container, address)))),

    async write(container, write) {
      checkWrite(container, write);
      return (await writeInPlace(container, [write]))[0] as WriteResult;
    },

    async writeMany(container, writes) {
      for (const write of writes) checkWrite(container, write);
      if (writes.length === 0) return [];
      return writes.length <= FEW_WRITES ? writeInPlace(container, writes) : writeInThread(container, writes);
    },

    async findByKeys<T extends Document>(...call: Parameters<DocumentStore['findByKeys']>) {
      const [container, partition, keys, meter] = call;
      const found = new Map<string, Stored<T>>();

      /** Row by row, so that the meter can stop it at any. */
      function readOn({ sql, parameters }: Select): boolean {
        for (const row of connectionTo(container)
          .statement(sql)
          .iterate(...parameters)) {
          const stored = storedOf<T>(row);
          if (found.has(stored.document.id)) continue;
          found.set(stored.document.id, stored);
          if (meter?.((row.body as string).length) === false) return false;
        }
        return true;
      }

      for (const path of Object.keys(keys)) checkKeyPath(container, path);
      for (const [path, all] of Object.entries(keys)) {
        // Keys are unique, so one that a found document holds can lead to no other.
        const held = new Set(Array.from(found.values(), ({ document }) => valueAt(document, [path])));
        const open = all.filter((value) => !held.has(value));
        for (let at = 0; at < open.length; at += READ_SLICE) {
          if (all.length > FEW_KEYS) await setImmediate();
          const where = { op: 'in', path, values: open.slice(at, at + READ_SLICE) } as const;
          if (!(await whenFree(() => readOn(selectDocuments(container, partition, { where })))))
            return [...found.values()];
        }
      }
      return [...found.values()];
    },

    query: documents,

    project: (container, partition, query) => project(() => connectionTo(container), partition, query),

    count: async (container, partition, where) =>
      Number((await rows(container, partition, selectCount(container, partition, where)))[0]?.count),

    occupied: (container, partitions) =>
      inSlices(partitions, (slice) =>
        whenFree(() => {
          const any = connectionTo(container).statement(`SELECT 1 FROM documents WHERE ${IN_PARTITION} LIMIT 1`);
          return slice.filter((partition) => any.get(partition));
        }),
      ),

    scan: (container, where, limit) => documents(container, undefined, { where, limit }),

    async scrub(container) {
      checkOpen();
      await writer.run(container, 'scrub', undefined);
    },

    close() {
      closing ??= Promise.all([writer.stop(), searching.stop()]).then(disconnect);
      return closing;
    },
  };
}
