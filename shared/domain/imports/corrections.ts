import * as z from 'zod';
import { isMetadata } from '../../files/mapping/fields.ts';
import { headerKey } from '../../files/mapping/heading.ts';
import { isCardNumber, isSecretName } from '../../files/mapping/secrets.ts';
import { type Correction, correction, type Layers, withoutSkips } from '../../files/reading/corrections.ts';
import type { Services } from '../../platform/services.ts';
import { requirePacked, settlePacked } from '../../platform/storage/packed.ts';
import { columnsOf, type Import } from './import.ts';
import { workFiles } from './work-files.ts';

/** An import's corrections are a work file. Its document is written at the end of each task, and has to stay small. */

export const correctionsOf = async ({ blobs }: Services, job: Import): Promise<Layers> =>
  job.corrections ? requirePacked(blobs, workFiles(job).corrections) : [];

/** Those of the import whose rejected rows a request takes up, and then the request's own. */
export const layersOver = async (services: Services, source: Import | undefined, own: readonly Correction[] = []) => [
  ...(source ? withoutSkips(await correctionsOf(services, source)).filter((layer) => layer.length > 0) : []),
  own,
];

/** Gives the import as it is to be stored. Inherited corrections are copied, as their import expires sooner. */
export async function setCorrectionsAside(services: Services, job: Import, source?: Import): Promise<Import> {
  const { corrections: own = [], ...request } = job.request;
  const layers = await layersOver(services, source, own);
  const all = layers.reduce((sum, { length }) => sum + length, 0);
  if (all === 0) return { ...job, request };
  await settlePacked(services.blobs, workFiles(job).corrections, layers);
  return { ...job, request, corrections: { own: own.length, inherited: all - own.length } };
}

export const correctionsView = z.object({ items: z.array(correction) });

/** The request's own, without any that would show a secret which somebody has typed. */
export async function listCorrections(services: Services, job: Import): Promise<z.output<typeof correctionsView>> {
  const columns = job.prepared ? columnsOf(job.prepared) : [];
  const keys = columns.map(headerKey);
  function isSecret({ column, from = '', to = '' }: Correction): boolean {
    if (column === undefined) return false;
    const name = columns.includes(column)
      ? column
      : (columns[keys.indexOf(headerKey(column))] ?? columns[Number(column) - 1]);
    const field = name && job.prepared?.mapping[name];
    if (field && !isMetadata(field)) return false;
    return isSecretName(name ?? column) || isCardNumber(from.trim()) || isCardNumber(to.trim());
  }
  const own = (await correctionsOf(services, job)).at(-1) ?? [];
  return { items: own.filter((one) => !isSecret(one)) };
}
