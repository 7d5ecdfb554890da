import { createDefaultHttpClient, type HttpClient } from '@azure/core-rest-pipeline';
import { CosmosClient, type CosmosClientOptions, type JSONObject } from '@azure/cosmos';
import { charge } from '../charges.ts';
import { checkKeyPath, checkWrite, idOf, isStorableId, layouts } from '../layout.ts';
import type {
  Address,
  Condition,
  Container,
  Document,
  DocumentStore,
  Scalar,
  Stored,
  Write,
  WriteResult,
} from '../port.ts';
import { runsOf } from '../runs.ts';
import { type Operation, runOperations } from './bulk.ts';
import { type Search, searcher } from './queries.ts';
import { BULK_PATIENCE_MS, failureOf, isMissing, POINT_PATIENCE_MS, persist } from './retry.ts';
import { listedBytes, valuesAt } from './sql.ts';

/** Azure allows a query 512 KB, and a list 16,000 values. */
const LOOKUP = { count: 10_000, size: 490_000 };
/** A lookup of more keys than this comes from an import, and has no caller waiting. */
const FEW_KEYS = 10;
const PARTITION_SAMPLE = 1000;
const REFUSALS: Readonly<Record<string, 'conflict' | 'stale' | 'missing'>> = {
  404: 'missing',
  409: 'conflict',
  412: 'stale',
};

function storedOf<T>(resource: unknown): Stored<T> {
  const { _etag, _rid, _self, _ts, _attachments, ...document } = resource as Record<string, unknown>;
  return { document: document as T, etag: _etag as string };
}

function operationOf(write: Write): Operation {
  const partitionKey = write.partition;
  const id = idOf(write);
  // The SDK's type for a delete lacks `ifMatch`, which the service honours and the SDK passes on.
  if (write.op === 'delete') return { operationType: 'Delete', partitionKey, id, ifMatch: write.etag } as Operation;
  const resourceBody = write.document as unknown as JSONObject;
  return write.op === 'create'
    ? { operationType: 'Create', partitionKey, resourceBody }
    : { operationType: 'Replace', partitionKey, id, resourceBody, ifMatch: write.etag };
}

/** Charges are read off the wire, since refusals and the SDK's own requests have them too. */
function chargingClient(): HttpClient {
  const client = createDefaultHttpClient();
  return {
    async sendRequest(request) {
      const response = await client.sendRequest(request);
      charge(Number(response.headers.get('x-ms-request-charge')) || 0);
      return response;
    },
  };
}

export function openCosmos(access: CosmosClientOptions, databaseId: string): DocumentStore {
  const client = new CosmosClient({
    ...access,
    httpClient: chargingClient(),
    // Instances must read each other's writes, which a session does not promise. A weaker account refuses this.
    consistencyLevel: 'Strong',
    connectionPolicy: {
      // The account has one region, so discovery would only add a request to each cold start.
      enableEndpointDiscovery: false,
      requestTimeout: 30_000,
      retryOptions: { maxRetryAttemptCount: 0 },
    },
  });
  const containerOf = (container: Container) => client.database(databaseId).container(container);

  const search = searcher((container) => containerOf(container).items);
  const documents = async <T>(container: Container, wanted: Omit<Search, 'result'>) =>
    (await search(container, { ...wanted, result: '*' })).map(storedOf<T>);

  function send(container: Container, write: Write, abortSignal: AbortSignal) {
    if (write.op === 'create') return containerOf(container).items.create(write.document, { abortSignal });
    const item = containerOf(container).item(idOf(write), write.partition);
    const options = {
      abortSignal,
      accessCondition: write.etag ? { type: 'IfMatch', condition: write.etag } : undefined,
    };
    return write.op === 'replace' ? item.replace(write.document, options) : item.delete(options);
  }

  return {
    keysAtOnce: LOOKUP.count,

    async read<T extends Document>(container: Container, partition: string, id: string) {
      if (!isStorableId(id)) return undefined;
      return persist(POINT_PATIENCE_MS, async ({ abortSignal }) => {
        const { resource, statusCode, substatus } = await containerOf(container)
          .item(id, partition)
          .read({ abortSignal });
        if (resource) return storedOf<T>(resource);
        const failure = { code: statusCode, substatus };
        if (!isMissing(failure)) throw Object.assign(new Error(), failure);
      });
    },

    async readMany<T extends Document>(container: Container, addresses: readonly Address[]) {
      const possible = addresses.filter(({ id }) => isStorableId(id));
      const operations = possible.map(
        ({ partition, id }): Operation => ({ operationType: 'Read', partitionKey: partition, id }),
      );
      const answers = (await runOperations(containerOf(container).items, operations)).values();
      return addresses.map(({ id }) => {
        const answer = isStorableId(id) ? answers.next().value : undefined;
        return answer?.statusCode === 200 ? storedOf<T>(answer.resourceBody) : undefined;
      });
    },

    async write(container, write) {
      checkWrite(container, write);
      return persist(POINT_PATIENCE_MS, async ({ abortSignal }): Promise<WriteResult> => {
        try {
          return { status: 'ok', etag: (await send(container, write, abortSignal)).etag ?? '' };
        } catch (error) {
          const failure = failureOf(error);
          const status = REFUSALS[failure.code ?? ''];
          if (!status || (status === 'missing' && (write.op === 'create' || !isMissing(failure)))) throw error;
          return { status };
        }
      });
    },

    async writeMany(container, writes) {
      for (const write of writes) checkWrite(container, write);
      const answers = await runOperations(containerOf(container).items, writes.map(operationOf));
      return answers.map(({ statusCode, eTag = '' }) => {
        const status = REFUSALS[statusCode];
        return status ? { status } : { status: 'ok', etag: eTag };
      });
    },

    async findByKeys<T extends Document>(...call: Parameters<DocumentStore['findByKeys']>) {
      const [container, partition, keys, meter] = call;
      const wanted = Object.entries(keys).flatMap(([path, values]) => {
        checkKeyPath(container, path);
        return values.map((value) => ({ path, value }));
      });
      const patienceMs = wanted.length > FEW_KEYS ? BULK_PATIENCE_MS : POINT_PATIENCE_MS;
      const found = new Map<string, Stored<T>>();
      for (const run of runsOf(wanted, LOOKUP, ({ value }) => listedBytes(value))) {
        const of = Array.from(
          Map.groupBy(run, ({ path }) => path),
          ([path, group]): Condition => ({ op: 'in', path, values: group.map(({ value }) => value) }),
        );
        const holders = await documents<T>(container, { partition, where: { op: 'or', of }, patienceMs, meter });
        for (const stored of holders) found.set(stored.document.id, stored);
        if (meter?.(0) === false) break;
      }
      return [...found.values()];
    },

    query: (container, partition, query) => documents(container, { ...query, partition }),

    project: (container, partition, query) =>
      search(container, { ...query, partition, result: valuesAt(query.paths) }) as Promise<Scalar[][]>,

    async count(container, partition, where) {
      // Each page holds the count of the part that it covered.
      const counts = await search(container, { where, partition, result: 'VALUE COUNT(1)' });
      return counts.reduce<number>((sum, count) => sum + Number(count), 0);
    },

    async occupied(container, partitions) {
      const path = layouts[container].partitionPath;
      const sample = {
        result: valuesAt([path]),
        partition: undefined,
        limit: PARTITION_SAMPLE,
        patienceMs: BULK_PATIENCE_MS,
      };
      const found = new Set<string>();
      for (let open of runsOf(partitions, LOOKUP, listedBytes)) {
        // A partition that has shown itself is left out of the next query, so that a large one is not read to its end.
        for (let isCut = true; isCut && open.length > 0; open = open.filter((partition) => !found.has(partition))) {
          const rows = await search(container, { ...sample, where: { op: 'in', path, values: open } });
          for (const [partition] of rows as [string][]) found.add(partition);
          isCut = rows.length === PARTITION_SAMPLE;
        }
      }
      return [...found];
    },

    scan: (container, where, limit) =>
      documents(container, { where, limit, partition: undefined, patienceMs: BULK_PATIENCE_MS }),

    // Azure's own files are beyond our reach.
    scrub: async () => {},

    close: async () => client.dispose(),
  };
}
