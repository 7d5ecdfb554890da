/** The document store, shaped by Cosmos DB: calls name a container and a partition, and nothing spans documents. */

export type Container = 'customers' | 'transactions' | 'jobs';

export type Scalar = string | number | boolean;

/** Every document also holds its partition, at the path that containers.json names. */
export interface Document {
  readonly id: string;
  readonly schemaVersion: number;
}

/** A document without any property of the store's own, and the quoted tag of this version of it. */
export interface Stored<T> {
  readonly document: T;
  readonly etag: string;
}

export interface Address {
  readonly partition: string;
  readonly id: string;
}

interface Place {
  readonly path: string;
  /** A property of the object at that path. Unlike a path, it can be a caller's text. */
  readonly key?: string;
}

/**
 * Paths are dotted and come from code, never from a caller. Text compares by exact characters.
 * Logic has two values: a test of an absent path is false, so `not` of it is true.
 */
export type Condition =
  | (Place & { readonly op: 'eq' | 'gt' | 'ge' | 'lt' | 'le'; readonly value: Scalar })
  | (Place & { readonly op: 'startsWith' | 'endsWith' | 'contains'; readonly value: string })
  /** Of a list of text: one of its items is the value. */
  | { readonly op: 'has'; readonly path: string; readonly value: string }
  /** The path leads to a list of texts, one of which starts so. */
  | { readonly op: 'someStartsWith'; readonly path: string; readonly value: string }
  | { readonly op: 'in'; readonly path: string; readonly values: readonly string[] }
  | (Place & { readonly op: 'defined' })
  | { readonly op: 'and' | 'or'; readonly of: readonly Condition[] }
  | { readonly op: 'not'; readonly of: Condition };

export interface Query {
  readonly where?: Condition;
  /** `['id']`, or exactly the paths that follow the partition's in a composite index of containers.json. */
  readonly orderBy?: readonly string[];
  readonly descending?: boolean;
  /** One value per `orderBy` path: only documents that sort after this position are returned. */
  readonly after?: readonly Scalar[];
  /** Fewer documents than this come back only when there are no more. */
  readonly limit?: number;
}

/** A query for a few values of each document, which costs the same memory however large the documents are. */
export interface Projection extends Query {
  /** Each must lead to a scalar in every document that is found. */
  readonly paths: readonly string[];
  readonly orderBy: readonly string[];
  readonly limit: number;
}

/** Is told the size, as JSON, of documents as they arrive. When it answers false, the read ends with what it has. */
export type Meter = (characters: number) => boolean;

export type Write =
  | { readonly op: 'create'; readonly partition: string; readonly document: Document }
  | { readonly op: 'replace'; readonly partition: string; readonly document: Document; readonly etag: string }
  | { readonly op: 'delete'; readonly partition: string; readonly id: string; readonly etag?: string };

/**
 * `conflict`: the id or a unique key is taken. `stale`: the ETag no longer matches. `missing`: no such document.
 * A write that is sent again after a lost reply meets its own effect, and so can report any of the three.
 */
export type WriteResult =
  { readonly status: 'ok'; readonly etag: string } | { readonly status: 'conflict' | 'stale' | 'missing' };

export interface DocumentStore {
  /** How many keys are best looked up together. More save no request, and only keep more documents in memory. */
  readonly keysAtOnce: number;
  read<T extends Document>(container: Container, partition: string, id: string): Promise<Stored<T> | undefined>;
  /** One entry per address, in order. */
  readMany<T extends Document>(container: Container, addresses: readonly Address[]): Promise<(Stored<T> | undefined)[]>;
  write(container: Container, write: Write): Promise<WriteResult>;
  /** One result per write, in order. Any number, any partitions, each document at most once. A throw can leave some done. */
  writeMany(container: Container, writes: readonly Write[]): Promise<WriteResult[]>;
  /** The documents whose unique key at any of these paths is among the given values, each once. Any number of values. */
  findByKeys<T extends Document>(
    container: Container,
    partition: string,
    keys: Readonly<Record<string, readonly string[]>>,
    meter?: Meter,
  ): Promise<Stored<T>[]>;
  query<T extends Document>(container: Container, partition: string, query: Query): Promise<Stored<T>[]>;
  /** For each document, its values in the order of `paths`. */
  project(container: Container, partition: string, query: Projection): Promise<Scalar[][]>;
  count(container: Container, partition: string, where?: Condition): Promise<number>;
  /** Those of the partitions that hold a document, in no order. Any number of partitions. */
  occupied(container: Container, partitions: readonly string[]): Promise<string[]>;
  /** Searches all partitions, in no order. For housekeeping only: no request of a tenant may reach it. */
  scan<T extends Document>(container: Container, where: Condition, limit: number): Promise<Stored<T>[]>;
  /** Removes what deleted and replaced documents have left in the store's own files. Too slow for every write. */
  scrub(container: Container): Promise<void>;
  close(): Promise<void>;
}

/** The store is throttled, locked or briefly unavailable, and the adapter's own retries are used up. */
export class StoreBusy extends Error {
  readonly retryAfterSeconds: number;

  constructor(retryAfterSeconds = 1, options?: ErrorOptions) {
    super('The document store is busy.', options);
    this.name = 'StoreBusy';
    this.retryAfterSeconds = retryAfterSeconds;
  }
}
