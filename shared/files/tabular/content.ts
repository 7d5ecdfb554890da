import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { refusals } from './remarks.ts';
import type { ByteSource } from './table.ts';

const HEAD_BYTES = 256 * 1024;
// Text made from a piece this small dies young, and a cell that is kept (V8 slices strings) pins little of it.
const PIECE_BYTES = 48 * 1024;

/** Bytes that can be read from their start any number of times. */
export interface Content {
  /** In small pieces, with a turn of the event loop between them. `onProgress` hears a share from 0 to 1. */
  read(onProgress?: (share: number) => void): AsyncIterable<Buffer>;
}

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Keeps the start of a file, which detection reads several times. */
export async function withCachedHead(source: ByteSource): Promise<ByteSource> {
  const headSize = Math.min(source.size, HEAD_BYTES);
  const head = await Array.fromAsync(source.read(0, headSize), (piece) => Buffer.from(piece));
  return {
    size: source.size,
    async *read(start = 0, end = source.size) {
      let offset = 0;
      for (const piece of head) {
        const [from, to] = [Math.max(start - offset, 0), Math.min(end - offset, piece.length)];
        if (from < to) yield piece.subarray(from, to);
        offset += piece.length;
      }
      if (end > Math.max(start, headSize)) yield* source.read(Math.max(start, headSize), end);
    },
  };
}

export function rangeOf(source: ByteSource, start = 0, end = source.size): Content {
  return {
    async *read(onProgress) {
      let done = 0;
      for await (const bytes of end > start ? source.read(start, end) : []) {
        for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
          const piece = asBuffer(bytes.subarray(at, at + PIECE_BYTES));
          done += piece.length;
          onProgress?.(done / (end - start));
          yield piece;
          await nextTurn();
        }
      }
      // A reply that ends early is a fault of the transport, and must pass neither for the file's end nor for its fault.
      if (done < end - start) throw new Error(`Reading the file gave ${done} of ${end - start} bytes.`);
    },
  };
}

type Method = 'gzip' | 'deflate';

const MEASURED_PIECE_BYTES = 1024 ** 2;
const BOMB_RATIO = 500;
const BOMB_BYTES = 256 * 1024 * 1024;

/** Deflate reaches 1,032 to 1 on filler, and real tables stay far below. This spares reading up to the limit. */
export function checkUnpacked(packed: number, unpacked: number, limit: number): void {
  if (unpacked > limit) throw refusals.unpackedSize(limit);
  if (unpacked > BOMB_BYTES && unpacked > packed * BOMB_RATIO) throw refusals.bomb(BOMB_RATIO);
}

async function* inflated(packed: AsyncIterable<Buffer>, method: Method, limit: number, chunkSize: number) {
  const inflater = (method === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize });
  const input = Readable.from(packed, { highWaterMark: 1 });
  let inputFailed = false;
  const closed = once(input, 'close').catch((error) => {
    inputFailed = true;
    inflater.destroy(error);
  });
  let total = 0;
  try {
    for await (const piece of input.pipe(inflater) as AsyncIterable<Buffer>) {
      total += piece.length;
      checkUnpacked(inflater.bytesWritten, total, limit);
      yield piece;
    }
  } catch (error) {
    const fromZlib = !inputFailed && String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw fromZlib ? refusals.damaged('its compressed data cannot be unpacked') : error;
  } finally {
    input.destroy();
    await closed;
  }
}

/** Once it looks set to pass the limit, it is unpacked ahead without being read, which is far quicker. */
export function unpacked(packed: Content, method: Method, limit: number): Content {
  let isMeasured = false;
  return {
    async *read(onProgress) {
      let [total, share] = [0, 0];
      const bytes = packed.read((done) => {
        share = done;
        onProgress?.(done);
      });
      for await (const piece of inflated(bytes, method, limit, PIECE_BYTES)) {
        total += piece.length;
        if (!isMeasured && total > limit / 100 && total > limit * share) {
          isMeasured = true;
          for await (const _ of inflated(packed.read(), method, limit, MEASURED_PIECE_BYTES));
        }
        yield piece;
      }
    },
  };
}

export async function firstBytes(content: Content, count: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const piece of content.read()) {
    pieces.push(piece);
    length += piece.length;
    if (length >= count) break;
  }
  return Buffer.concat(pieces, Math.min(length, count));
}
