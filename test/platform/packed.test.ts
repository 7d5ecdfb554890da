import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readPacked, settlePacked } from '../../shared/platform/storage/packed.ts';
import { useRig } from '../support/rig.ts';

const newWorld = useRig();
const list = (length) => Array.from({ length }, (_, n) => ({ n, text: 'é,\n],[李' }));

test.each([[[]], [list(1)], [list(250)], [list(251)], [list(1000)], [{ items: list(300) }], ['a\nb']])(
  'a work file is plain JSON, and reads back as it was written (%#)',
  async (value) => {
    const { plain, tenantId } = newWorld();
    const path = { container: 'imports', name: `${tenantId}/file` };
    await settlePacked(plain.blobs, path, value);
    expect(await readPacked(plain.blobs, path)).toEqual(value);
    expect(JSON.parse(gunzipSync(await plain.blobs.get(path)).toString())).toEqual(value);
  },
);
