import { digest } from './ids.ts';
import { pairLog } from './pair-log.ts';

const SHARDS = 256;
/** A part of the hash, and a place in the log. */
const SLOT = 2;
const FULLEST = 0.94;
/** How full a table is to be once it has all the keys that are expected. */
const FULL = 0.9;
/** The last leap is a long one, since the memory of outgrown tables is seldom given back to the system. */
const GROWTH = { least: 1.25, early: 4, most: 64 };

function mix(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return (b ^ (b >>> 16)) >>> 0;
}

const firstSlot = (table: Uint32Array, high: number) => (high % (table.length / SLOT)) * SLOT;
const nextSlot = (table: Uint32Array, at: number) => (at + SLOT === table.length ? 0 : at + SLOT);

function grown(table: Uint32Array, expectedKeys: number): Uint32Array {
  const slots = table.length / SLOT;
  const wanted = expectedKeys / FULL / slots;
  const growth = wanted > GROWTH.most ? GROWTH.early : Math.max(wanted, GROWTH.least);
  const larger = new Uint32Array(Math.ceil(slots * growth) * SLOT);
  for (let from = 0; from < table.length; from += SLOT) {
    const [high = 0, place = 0] = [table[from], table[from + 1]];
    if (place === 0) continue;
    let to = firstSlot(larger, high);
    while (larger[to + 1] !== 0) to = nextSlot(larger, to);
    larger[to] = high;
    larger[to + 1] = place;
  }
  // Frees its memory now. The collector would let the outgrown tables of all shards pile up first.
  (table.buffer as ArrayBuffer).transfer(0);
  return larger;
}

/**
 * A map from text to a number from 1 to 2³² − 1, for the keys of a whole file. A `Map` stops at 16 million entries
 * and needs about 100 bytes for each. This keeps a 72-bit hash in place of the text; two of ten million keys share one
 * about once in a hundred million such files. The seed keeps that from being arranged. Only 40 bits must be in memory,
 * at 9 bytes a key. The rest and the number are in a log, which is read when those 40 match.
 * `progress` gives the share of the keys that has come so far, by which the tables grow straight to their last size.
 */
export function keyIndex(seed: string, progress?: () => number) {
  const seeds = Buffer.from(digest('key index', seed), 'hex');
  const [seedA, seedB, seedC] = [seeds.readInt32LE(0), seeds.readInt32LE(4), seeds.readInt32LE(8)];
  const tables: Uint32Array[] = Array.from({ length: SHARDS }, () => new Uint32Array(4 * SLOT));
  const sizes = new Uint32Array(SHARDS);
  const log = pairLog();
  /** The key that was sought last: its hash, its slot or the empty one where it belongs, and its number. */
  let sought: string | undefined;
  const hash = new Uint32Array(2);
  let shard = 0;
  let slot = 0;
  let found = 0;

  function hashOf(key: string): void {
    let a = seedA;
    let b = seedB;
    let c = seedC;
    for (let at = 0; at < key.length; at++) {
      const code = key.charCodeAt(at);
      a = Math.imul(a ^ code, 0xcc9e2d51);
      a = (a << 15) | (a >>> 17);
      b = (Math.imul(b ^ code, 0x1b873593) + a) | 0;
      b = (b << 13) | (b >>> 19);
      c = (Math.imul(c ^ code, 0x27d4eb2f) + b) | 0;
      c = (c << 17) | (c >>> 15);
    }
    hash[0] = mix(a ^ key.length);
    hash[1] = mix(b);
    shard = mix(c) % SHARDS;
  }

  function seek(key: string): void {
    hashOf(key);
    const table = tables[shard] as Uint32Array;
    const high = hash[0] as number;
    let at = firstSlot(table, high);
    for (found = 0; table[at + 1] !== 0; at = nextSlot(table, at)) {
      if (table[at] === high) found = log.secondOf(table[at + 1] as number, hash[1] as number);
      if (found !== 0) break;
    }
    slot = at;
    sought = key;
  }

  return {
    /** 0 when the key is absent. */
    get(key: string | undefined): number {
      if (key === undefined) return 0;
      seek(key);
      return found;
    },

    set(key: string | undefined, value: number): void {
      if (key === undefined) return;
      if (key !== sought) seek(key);
      sought = undefined;
      const table = tables[shard] as Uint32Array;
      const size = (sizes[shard] ?? 0) + (table[slot + 1] === 0 ? 1 : 0);
      sizes[shard] = size;
      table[slot] = hash[0] as number;
      table[slot + 1] = log.add(hash[1] as number, value);
      if (size + 1 <= (table.length / SLOT) * FULLEST) return;
      const share = progress?.();
      tables[shard] = grown(table, share ? sizes.reduce((sum, count) => sum + count) / SHARDS / share : 0);
    },
  };
}
