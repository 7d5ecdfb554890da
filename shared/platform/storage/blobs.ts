import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import type { BlobServiceClient } from '@azure/storage-blob';
import { hasStatus, unlessMissing } from './errors.ts';
import type { BlobPath } from './names.ts';

const BLOCK_CHARACTERS = 4 * 1024 ** 2;
const BLOCK_BYTES = 4 * 1024 ** 2;
const COPY_POLL_MS = 500;

export type Labels = Record<string, string>;

/** All ids of one blob must be equally long. */
const blockId = (index: number) => btoa(String(index).padStart(6, '0'));

/** Each piece is copied as it comes, so that it dies young. */
async function bytesOf(stream: AsyncIterable<Buffer | string>, length = 0): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for await (const piece of stream as AsyncIterable<Buffer>) {
    bytes.set(piece, filled);
    filled += piece.length;
  }
  return bytes.subarray(0, filled);
}

export function blobsOf(service: BlobServiceClient) {
  const containers = new Map<string, ReturnType<BlobServiceClient['getContainerClient']>>();
  const containerOf = ({ container }: BlobPath) => {
    const client = containers.get(container) ?? service.getContainerClient(container);
    containers.set(container, client);
    return client;
  };
  const at = (path: BlobPath) => containerOf(path).getBlockBlobClient(path.name);

  async function list(prefix: BlobPath): Promise<{ name: string; labels: Labels }[]> {
    const found = [];
    for await (const blob of containerOf(prefix).listBlobsFlat({ prefix: prefix.name, includeMetadata: true })) {
      found.push({ name: blob.name, labels: blob.metadata ?? {} });
    }
    return found;
  }

  async function remove(path: BlobPath): Promise<void> {
    const attempt = () => unlessMissing(at(path).delete({ deleteSnapshots: 'include' }));
    await attempt().catch(async (error: unknown) => {
      if (!hasStatus(error, 412)) throw error;
      // The holder of a write key can leave a lease on the blob.
      await at(path).getBlobLeaseClient().breakLease(0);
      await attempt();
    });
  }

  async function put(path: BlobPath, bytes: Buffer, contentType?: string, labels?: Labels): Promise<void> {
    await at(path).upload(bytes, bytes.length, { blobHTTPHeaders: { blobContentType: contentType }, metadata: labels });
  }

  async function stageBlock(path: BlobPath, index: number, bytes: Buffer): Promise<void> {
    await at(path).stageBlock(blockId(index), bytes, bytes.length);
  }

  async function commitBlocks(path: BlobPath, count: number, contentType: string): Promise<void> {
    const ids = Array.from({ length: count }, (_, index) => blockId(index));
    await at(path).commitBlockList(ids, { blobHTTPHeaders: { blobContentType: contentType } });
  }

  /** Blocks are numbered, not named at random as the SDK's own are, so two writers of the same text do no harm. */
  async function putStream(path: BlobPath, text: AsyncIterable<string>, contentType: string): Promise<void> {
    let blocks = 0;
    let pending = '';
    for await (const piece of text) {
      if (pending.length >= BLOCK_CHARACTERS && piece) {
        await stageBlock(path, blocks++, Buffer.from(pending));
        pending = '';
      }
      pending += piece;
    }
    if (blocks === 0) return put(path, Buffer.from(pending), contentType);
    await stageBlock(path, blocks, Buffer.from(pending));
    await commitBlocks(path, blocks + 1, contentType);
  }

  /** For bytes that differ from one writer to the next, as compressed ones can. The first to finish stands, whole. */
  async function putStreamOnce(path: BlobPath, bytes: AsyncIterable<Buffer>, contentType: string): Promise<void> {
    const stream = Readable.from(bytes, { objectMode: false });
    const options = { conditions: { ifNoneMatch: '*' }, blobHTTPHeaders: { blobContentType: contentType } };
    try {
      await at(path).uploadStream(stream, BLOCK_BYTES, 2, options);
    } catch (error) {
      // The winner's commit also discards the blocks of others, so losing shows as one of several errors.
      if (!hasStatus(error, 400, 409, 412) || !(await at(path).exists())) throw error;
    } finally {
      stream.destroy();
    }
  }

  /** Storage copies in the background when it must. Such a copy fails if its source changes meanwhile. */
  async function isCopied(path: BlobPath): Promise<boolean> {
    for (;;) {
      const status = (await unlessMissing(at(path).getProperties()))?.copyStatus;
      if (status !== 'pending') return status === 'success';
      await setTimeout(COPY_POLL_MS);
    }
  }

  /** Copies one version of a blob, unless that was done before. False when the source no longer has that version. */
  async function copyOnce(source: BlobPath, version: string, target: BlobPath): Promise<boolean> {
    if (await isCopied(target)) return true;
    try {
      await at(target).beginCopyFromURL(at(source).url, { sourceConditions: { ifMatch: `"${version}"` } });
    } catch (error) {
      // Another worker may have made the copy, or be making it.
      if (await isCopied(target)) return true;
      if (hasStatus(error, 404, 412)) return false;
      throw error;
    }
    return isCopied(target);
  }

  /** Leaves a blob that is written anew meanwhile, or that somebody has leased. */
  async function removeOlder(prefix: BlobPath, time: Date): Promise<void> {
    for await (const { name, properties } of containerOf(prefix).listBlobsFlat({ prefix: prefix.name })) {
      if (properties.lastModified >= time) continue;
      const options = { deleteSnapshots: 'include', conditions: { ifUnmodifiedSince: time } } as const;
      await at({ ...prefix, name })
        .delete(options)
        .catch((error: unknown) => {
          if (!hasStatus(error, 400, 404, 409, 412)) throw error;
        });
    }
  }

  return {
    put,
    copyOnce,
    removeOlder,
    putStream,
    putStreamOnce,
    stageBlock,
    commitBlocks,
    /** The blobs whose names begin like this, in order of name. */
    list,
    remove,

    async removeAll(prefix: BlobPath): Promise<void> {
      const names = (await list(prefix)).map((blob) => blob.name);
      for (let start = 0; start < names.length; start += 16) {
        await Promise.all(names.slice(start, start + 16).map((name) => remove({ ...prefix, name })));
      }
    },

    async get(path: BlobPath, range?: { snapshot: string; start: number; end: number }): Promise<Buffer | undefined> {
      const blob = range ? at(path).withSnapshot(range.snapshot) : at(path);
      const response = await unlessMissing(
        blob.download(range?.start, range && range.end - range.start, { maxRetryRequests: 3 }),
      );
      return response?.readableStreamBody && bytesOf(response.readableStreamBody, response.contentLength);
    },

    /** False when the blob was there already, which is then left as it is. */
    async putOnce(path: BlobPath, bytes: Buffer, labels?: Labels): Promise<boolean> {
      try {
        await at(path).upload(bytes, bytes.length, { conditions: { ifNoneMatch: '*' }, metadata: labels });
        return true;
      } catch (error) {
        if (hasStatus(error, 409, 412)) return false;
        throw error;
      }
    },

    /** Committed or not, each id once. */
    async blocks(path: BlobPath): Promise<{ id: string; size: number }[]> {
      const held = await unlessMissing(at(path).getBlockList('all'));
      const sizes = new Map(
        [...(held?.committedBlocks ?? []), ...(held?.uncommittedBlocks ?? [])].map(({ name, size }) => [name, size]),
      );
      return Array.from(sizes, ([id, size]) => ({ id, size }));
    },

    async size(path: BlobPath, snapshot = ''): Promise<number | undefined> {
      return (await unlessMissing(at(path).withSnapshot(snapshot).getProperties()))?.contentLength;
    },

    async describe(path: BlobPath): Promise<{ size: number; version: string } | undefined> {
      const found = await unlessMissing(at(path).getProperties());
      return found && { size: found.contentLength ?? 0, version: (found.etag ?? '').replaceAll('"', '') };
    },

    async snapshot(path: BlobPath): Promise<string | undefined> {
      return (await unlessMissing(at(path).createSnapshot()))?.snapshot;
    },

    async removeSnapshot(path: BlobPath, snapshot: string): Promise<void> {
      await unlessMissing(at(path).withSnapshot(snapshot).delete());
    },
  };
}

export type Blobs = ReturnType<typeof blobsOf>;
