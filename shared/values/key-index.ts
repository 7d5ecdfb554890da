import { digest } from './ids.ts';

const SHARDS = 256;
const SLOT = 3;
const FULLEST = 0.94;
/** How full a table is to be once it has all the keys that are expected. */
const FULL = 0.88;
const GROWTH = { least: 1.25, most: 8 };

function mix(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return (b ^ (b >>> 16)) >>> 0;
}

/** The slot that holds this hash, or the empty one where it belongs. */
function slotOf(table: Uint32Array, high: number, low: number): number {
  let at = (high % (table.length / SLOT)) * SLOT;
  while (table[at + 2] !== 0 && (table[at] !== high || table[at + 1] !== low))
    at = at + SLOT === table.length ? 0 : at + SLOT;
  return at;
}

function grown(table: Uint32Array, progress: number | undefined): Uint32Array {
  const expected = progress ? FULLEST / FULL / progress : 0;
  const growth = Math.min(Math.max(expected, GROWTH.least), GROWTH.most);
  const larger = new Uint32Array(Math.ceil((table.length / SLOT) * growth) * SLOT);
  for (let from = 0; from < table.length; from += SLOT) {
    if (table[from + 2] === 0) continue;
    const to = slotOf(larger, table[from] ?? 0, table[from + 1] ?? 0);
    for (let part = 0; part < SLOT; part++) larger[to + part] = table[from + part] ?? 0;
  }
  // Frees its memory now. The collector would let the outgrown tables of all shards pile up first.
  (table.buffer as ArrayBuffer).transfer(0);
  return larger;
}

/**
 * A map from text to a number from 1 to 2³² − 1, for the keys of a whole file. A `Map` stops at 16 million entries
 * and needs about 100 bytes for each. This keeps a 72-bit hash in place of the text, about 14 bytes an entry; two of
 * ten million keys share one about once in a hundred million such files. The seed keeps that from being arranged.
 * `progress` gives the share of the keys that has come so far, by which the tables grow straight to their last size.
 */
export function keyIndex(seed: string, progress?: () => number) {
  const seeds = Buffer.from(digest('key index', seed), 'hex');
  const [seedA, seedB, seedC] = [seeds.readInt32LE(0), seeds.readInt32LE(4), seeds.readInt32LE(8)];
  const tables: Uint32Array[] = Array.from({ length: SHARDS }, () => new Uint32Array(4 * SLOT));
  const sizes = new Uint32Array(SHARDS);
  let hashed: string | undefined;
  let high = 0;
  let low = 0;
  let shard = 0;

  function tableOf(key: string): Uint32Array {
    if (key !== hashed) {
      let a = seedA;
      let b = seedB;
      let c = seedC;
      for (let at = 0; at < key.length; at++) {
        const code = key.charCodeAt(at);
        a = Math.imul(a ^ code, 0xcc9e2d51);
        a = (a << 15) | (a >>> 17);
        b = Math.imul(b ^ code, 0x1b873593) + a;
        b = (b << 13) | (b >>> 19);
        c = Math.imul(c ^ code, 0x27d4eb2f) + b;
        c = (c << 17) | (c >>> 15);
      }
      high = mix(a ^ key.length);
      low = mix(b);
      shard = mix(c) % SHARDS;
      hashed = key;
    }
    return tables[shard] as Uint32Array;
  }

  return {
    /** 0 when the key is absent. */
    get(key: string | undefined): number {
      if (key === undefined) return 0;
      const table = tableOf(key);
      return table[slotOf(table, high, low) + 2] ?? 0;
    },

    set(key: string | undefined, value: number): void {
      if (key === undefined) return;
      const table = tableOf(key);
      const at = slotOf(table, high, low);
      const size = (sizes[shard] ?? 0) + (table[at + 2] === 0 ? 1 : 0);
      sizes[shard] = size;
      table[at] = high;
      table[at + 1] = low;
      table[at + 2] = value;
      if (size + 1 > (table.length / SLOT) * FULLEST) tables[shard] = grown(table, progress?.());
    },
  };
}
