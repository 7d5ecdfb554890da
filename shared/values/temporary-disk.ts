import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** An instance on the Flex plan has 0.8 GB of temporary disk, for the host and for all the files that it has in hand. */
const ROOM_BYTES = 640 * 1024 * 1024;

/** What the files in hand have left of it. */
export const disk = { freeBytes: ROOM_BYTES };

export interface TemporaryFile {
  /** Throws `TemporaryDiskBusy` when there is no room. That is no fault of the file in hand: read it again later. */
  append(bytes: Buffer): void;
  read(start: number, end: number): Buffer;
  close(): void;
}

const BUSY = 'TemporaryDiskBusy';
const busy = () => Object.assign(new Error('Other files fill the temporary disk.'), { code: BUSY });

/** A file without a name, which the system removes however the process ends. */
export function temporaryFile(): TemporaryFile {
  const path = join(tmpdir(), `curbside-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  let size = 0;
  return {
    append(bytes) {
      if (bytes.length > disk.freeBytes) throw busy();
      writeFileSync(file, bytes);
      size += bytes.length;
      disk.freeBytes -= bytes.length;
    },
    read(start, end) {
      const bytes = Buffer.allocUnsafe(end - start);
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, start));
    },
    close() {
      disk.freeBytes += size;
      closeSync(file);
    },
  };
}
