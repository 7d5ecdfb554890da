import { type TemporaryFile, temporaryFile } from '../../../values/temporary-disk.ts';
import { refusals } from '../remarks.ts';

const MEMORY_BYTES = 4 * 1024 * 1024;
// Less than the temporary disk holds, so that a workbook always fits once it is alone.
const MOST_BYTES = 512 * 1024 * 1024;
const GROUP = 16;
const MOST_GROUPS = 4_000_000;
const CACHED_GROUPS = 512;
const CACHED_GROUP_BYTES = 4096;

export interface StringStore {
  count(): number;
  add(text: string): void;
  at(index: number): string | undefined;
  close(): void;
}

/** Holds millions of strings in little memory: in groups as JSON, which move to disk when they outgrow a buffer. */
export function stringStore(): StringStore {
  const offsets = [0];
  const cache = new Map<number, string[]>();
  let pending: string[] = [];
  let buffer = Buffer.alloc(0);
  let file: TemporaryFile | undefined;
  let [onDisk, used] = [0, 0];

  function seal(): void {
    const json = JSON.stringify(pending);
    const size = Buffer.byteLength(json);
    if (onDisk + used + size > MOST_BYTES || offsets.length > MOST_GROUPS)
      throw refusals.workbookPart('distinct text', MOST_BYTES);
    if (used > 0 && used + size > buffer.length) {
      file ??= temporaryFile();
      file.append(buffer.subarray(0, used));
      [onDisk, used] = [onDisk + used, 0];
    }
    if (size > buffer.length) buffer = Buffer.allocUnsafe(Math.max(size, MEMORY_BYTES));
    used += buffer.write(json, used);
    offsets.push(onDisk + used);
    pending = [];
  }

  function jsonAt(start: number, end: number): string {
    if (file === undefined || start >= onDisk) return buffer.toString('utf8', start - onDisk, end - onDisk);
    return file.read(start, end).toString();
  }

  function groupAt(number: number): string[] | undefined {
    if (number === offsets.length - 1) return pending;
    const [start, end] = [offsets[number], offsets[number + 1]];
    if (start === undefined || end === undefined) return undefined;
    const group: string[] = JSON.parse(jsonAt(start, end));
    if (cache.size >= CACHED_GROUPS) cache.clear();
    if (end - start <= CACHED_GROUP_BYTES) cache.set(number, group);
    return group;
  }

  return {
    count: () => (offsets.length - 1) * GROUP + pending.length,
    add(text) {
      if (pending.push(text) === GROUP) seal();
    },
    at(index) {
      const number = Math.floor(index / GROUP);
      return (cache.get(number) ?? groupAt(number))?.[index % GROUP];
    },
    close: () => file?.close(),
  };
}
