import { expect, onTestFinished, test } from 'vitest';
import { disk, temporaryFile } from '../../../shared/values/temporary-disk.ts';
import { useRig } from '../../support/rig.ts';
import { workbookOf } from '../../support/workbook.ts';

const newWorld = useRig();
const MiB = 1024 ** 2;

test('a workbook waits while others fill the temporary disk, and uses up no try', async () => {
  const room = disk.freeBytes;
  expect(room).toBeLessThan(0.8e9);
  onTestFinished(() => void Object.assign(disk, { freeBytes: room }));
  disk.freeBytes = 6 * MiB;
  const other = temporaryFile();
  other.append(Buffer.alloc(3 * MiB));

  // Its text is more than is kept in memory.
  const rows = Array.from({ length: 250 }, (_, n) => [`p${n}@example.com`, `${n} ${'note '.repeat(4000)}.`]);
  const world = newWorld();
  const id = await world.start(await workbookOf([{ rows: [['Email', 'Note'], ...rows] }]), { dryRun: true });
  await world.deliverNext();
  expect(world.waiting).toMatchObject([{ tries: 0 }]);
  expect(await world.view(id)).toMatchObject({ status: 'running', rowsInFile: undefined });

  other.close();
  await world.drain();
  expect(await world.view(id)).toMatchObject({ status: 'succeeded', counts: { created: 250 } });
  expect(disk.freeBytes).toBe(6 * MiB);
});
