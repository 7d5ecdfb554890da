import { mkdtempDisposable } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { type Files, filesIn } from './files.ts';
import { type Figure, round } from './measure.ts';
import { checking } from './sections/checking.ts';
import { coldStart } from './sections/cold-start.ts';
import { correcting } from './sections/correcting.ts';
import { cosmos } from './sections/cosmos.ts';
import { crowded } from './sections/crowded.ts';
import { exporting } from './sections/exporting.ts';
import { fields } from './sections/fields.ts';
import { following } from './sections/following.ts';
import { formats, moreFormats } from './sections/formats.ts';
import { largeRecords } from './sections/large-records.ts';
import { largest } from './sections/largest.ts';
import { ledger } from './sections/ledger.ts';
import { limits } from './sections/limits.ts';
import { reading } from './sections/reading.ts';
import { sqlite } from './sections/sqlite.ts';
import { transactions } from './sections/transactions.ts';
import { uploading } from './sections/uploading.ts';

type Section = (files: Files) => AsyncIterable<Figure>;

/** Their targets are all of a worker's memory, and each leaves a core half idle, so they run two at a time. */
const OF_MEMORY: Record<string, Section> = {
  largest,
  'more-formats': moreFormats,
  formats,
  'large-records': largeRecords,
};

/** Each has the machine to itself. */
const OF_TIME: Record<string, Section> = {
  crowded,
  ledger,
  fields,
  correcting,
  reading,
  sqlite,
  checking,
  following,
  exporting,
  transactions,
  cosmos,
  'cold-start': coldStart,
  limits,
  uploading,
};

const names = Object.keys({ ...OF_MEMORY, ...OF_TIME });
const asked = process.argv.slice(2);
if (asked.some((name) => !names.includes(name))) {
  console.error(`Usage: npm run bench [-- ${names.join(' ')}]`);
  process.exit(1);
}
const askedOf = (sections: Record<string, Section>) =>
  Object.entries(sections)
    .filter(([name]) => asked.length === 0 || asked.includes(name))
    .values();

console.log(
  `${availableParallelism()} × ${cpus()[0]?.model}, ${round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
await using folder = await mkdtempDisposable(join(tmpdir(), 'curbside-bench-'));
const files = filesIn(folder.path);

async function run(sections: Iterable<[string, Section]>): Promise<void> {
  for (const [section, measure] of sections) {
    try {
      for await (const { name, text, holds } of measure(files)) {
        console.log(`${holds === undefined ? '     ' : holds ? 'holds' : 'SHORT'}  [${section}] ${name}: ${text}`);
        if (holds === false) process.exitCode = 1;
      }
    } catch (error) {
      console.log(`FAILED [${section}]`, error);
      process.exitCode = 1;
    }
  }
}

const waiting = askedOf(OF_MEMORY);
await Promise.all([run(waiting), run(waiting)]);
await run(askedOf(OF_TIME));
