import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Blobs, Labels } from './blobs.ts';
import type { BlobPath } from './names.ts';

/**
 * Work files of jobs: one JSON value, gzipped. A long list has a line break after some of its commas, and is written
 * and read a line at a time: V8 takes fresh pages from the system for each large text, which costs more than parsing it.
 */

const zip = promisify(gzip);
const unzip = promisify(gunzip);
const chunkSize = 256 * 1024;
const ITEMS_A_LINE = 250;
const [LF, BRACKET] = [10, 91];

const packBytes = (bytes: Buffer) => zip(bytes, { level: 1, chunkSize });

export const pack = (json: string): Promise<Buffer> => packBytes(Buffer.from(json));

/** Some items of a list, as a line of it. */
export const lineOf = (items: readonly unknown[]): string => JSON.stringify(items).slice(1, -1);

/** Collects the lines of one list after another in the same memory. */
export function listPacker() {
  let room = Buffer.allocUnsafe(1024);
  let length = 0;

  function write(text: string): void {
    const most = length + 3 * text.length;
    if (most > room.length) room = Buffer.concat([room.subarray(0, length)], Math.ceil(1.5 * most));
    length += room.write(text, length);
  }

  return {
    add(line: string): void {
      write(length === 0 ? '[' : ',\n');
      write(line);
    },
    /** Nothing may be added until this has ended. */
    pack(): Promise<Buffer> {
      write(length === 0 ? '[]' : ']');
      const bytes = room.subarray(0, length);
      length = 0;
      return packBytes(bytes);
    },
  };
}

export function packValue(value: unknown): Promise<Buffer> {
  if (!Array.isArray(value)) return pack(JSON.stringify(value));
  const list = listPacker();
  for (let at = 0; at < value.length; at += ITEMS_A_LINE) list.add(lineOf(value.slice(at, at + ITEMS_A_LINE)));
  return list.pack();
}

async function parse(json: Buffer): Promise<unknown> {
  if (json[0] !== BRACKET || !json.includes(LF)) return JSON.parse(json.toString());
  const items: unknown[] = [];
  for (let start = 1; start < json.length; ) {
    const lineBreak = json.indexOf(LF, start);
    const end = lineBreak < 0 ? json.length : lineBreak;
    for (const item of JSON.parse(`[${json.toString('utf8', start, end - 1)}]`)) items.push(item);
    start = end + 1;
    await nextTurn();
  }
  return items;
}

export async function readPacked<T>(blobs: Blobs, path: BlobPath): Promise<T | undefined> {
  const bytes = await blobs.get(path);
  return bytes && ((await parse(await unzip(bytes, { chunkSize }))) as T);
}

export async function requirePacked<T>(blobs: Blobs, path: BlobPath): Promise<T> {
  const value = await readPacked<T>(blobs, path);
  if (value === undefined) throw Object.assign(new Error('A work file is missing.'), { code: 'WorkFileMissing' });
  return value;
}

/** Stores a value unless one is there, and returns whichever stands. Workers that race thus go on from the same one. */
export async function settlePacked<T>(blobs: Blobs, path: BlobPath, value: T, labels?: Labels): Promise<T> {
  const won = await blobs.putOnce(path, await packValue(value), labels);
  return won ? value : requirePacked(blobs, path);
}
