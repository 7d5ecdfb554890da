import { type TemporaryFile, temporaryFile } from './temporary-disk.ts';

const PAGE_PAIRS = 8192;
const PAIR_BYTES = 8;
/** 8 MiB, which few files pass. */
const PAGES_IN_MEMORY = 128;

/** A log's file ends when the log is collected. */
const openFiles = new FinalizationRegistry((file: TemporaryFile) => file.close());

/** A list of pairs of 32-bit numbers that only grows. A long one goes to the temporary disk, while that has room. */
export function pairLog(pagesInMemory = PAGES_IN_MEMORY) {
  const pages: (Uint32Array | undefined)[] = [];
  let length = 0;
  let file: TemporaryFile | undefined;
  let onDisk = 0;
  let hasRoom = true;

  /** Moves the full pages that are still in memory. Once one is refused, it and all later ones stay. */
  function moveToDisk(): void {
    try {
      if (!file) {
        file = temporaryFile();
        openFiles.register(pages, file);
      }
      for (; onDisk < pages.length; pages[onDisk++] = undefined)
        file.append(Buffer.from((pages[onDisk] as Uint32Array).buffer));
    } catch {
      hasRoom = false;
    }
  }

  function turnPage(): void {
    const full = pages.at(-1);
    if (hasRoom && pages.length > pagesInMemory) moveToDisk();
    pages.push(full && onDisk === pages.length ? full : new Uint32Array(2 * PAGE_PAIRS));
  }

  return {
    /** Gives the pair's place, from 1. */
    add(first: number, second: number): number {
      const at = 2 * (length % PAGE_PAIRS);
      if (at === 0) turnPage();
      const page = pages[pages.length - 1] as Uint32Array;
      page[at] = first;
      page[at + 1] = second;
      return ++length;
    },

    /** The second number of the pair at this place, or 0 if its first is another. */
    secondOf(place: number, first: number): number {
      const page = pages[Math.floor((place - 1) / PAGE_PAIRS)];
      const at = 2 * ((place - 1) % PAGE_PAIRS);
      if (page) return page[at] === first ? (page[at + 1] ?? 0) : 0;
      const start = (place - 1) * PAIR_BYTES;
      const bytes = (file as TemporaryFile).read(start, start + PAIR_BYTES);
      return bytes.readUInt32LE(0) === first ? bytes.readUInt32LE(4) : 0;
    },
  };
}
