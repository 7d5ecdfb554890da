import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const READERS = [
  ...['xlsx', 'xls', 'ods', 'spreadsheetml', 'html', 'xml', 'vcard', 'zip'].map((name) => `tabular/${name}/open.ts`),
  ...['saxes', 'yauzl', 'numfmt', 'htmlparser2'].map((name) => `node_modules/${name}/`),
];

test("a cold start loads no reader but those of CSV and JSON, and none of zod's translations", async () => {
  const { metafile } = await build({
    absWorkingDir: join(import.meta.dirname, '../../..'),
    entryPoints: { index: 'functions/index.ts' },
    // What never leads to a reader is left out, to be quick.
    external: ['@azure/*', 'sharp'],
    outdir: 'unwritten',
    ...{ bundle: true, splitting: true, format: 'esm', platform: 'node', write: false, metafile: true },
  });
  const loaded = new Set(['unwritten/index.js']);
  for (const chunk of loaded)
    for (const { path, kind } of metafile.outputs[chunk]?.imports ?? [])
      if (kind !== 'dynamic-import') loaded.add(path);
  const readersIn = (chunks) => {
    const sources = [...chunks].flatMap((chunk) => Object.keys(metafile.outputs[chunk]?.inputs ?? {}));
    return READERS.filter((reader) => sources.some((source) => source.includes(reader)));
  };
  expect([readersIn(loaded), readersIn(Object.keys(metafile.outputs))]).toEqual([[], READERS]);
  // One `import { z } from 'zod'` in place of `import * as z` brings them all.
  const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  expect(bundled.filter((source) => source.includes('zod/v4/locales/'))).toEqual(['node_modules/zod/v4/locales/en.js']);
}, 30_000);
