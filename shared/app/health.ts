import * as z from 'zod';
import { unresolvedSecrets } from '../domain/notifications/channels.ts';
import { errorFacts, log } from '../platform/log.ts';
import type { Services } from '../platform/services.ts';
import { blobPath } from '../platform/storage/names.ts';
import { remarkView } from '../values/faults.ts';
import { Problem } from '../values/problems.ts';

export const healthView = z.object({
  status: z.literal('ok'),
  warnings: z.array(remarkView).optional().describe('What does not work, though the API and imports do.'),
});

const FRESH_MS = 5000;

let last: { at: number; down: Promise<string[]> } | undefined;

async function partsDown({ store, blobs }: Services): Promise<string[]> {
  const probes = {
    'the document store': store.read('jobs', 'health', 'health'),
    'blob storage': blobs.get(blobPath('imports', 'health', 'health')),
  };
  const results = Object.entries(probes).map(([part, probe]) =>
    probe.then(
      () => [],
      (error: unknown) => {
        log('error', 'health.failed', { part, ...errorFacts(error) });
        return [part];
      },
    ),
  );
  return (await Promise.all(results)).flat();
}

/** Anyone may ask, so an answer is reused for a few seconds and asking costs the store next to nothing. */
export async function health(services: Services): Promise<z.output<typeof healthView>> {
  if (!last || Date.now() - last.at > FRESH_MS) last = { at: Date.now(), down: partsDown(services) };
  const down = await last.down;
  if (down.length > 0) throw new Problem('unavailable', `Cannot reach ${down.join(' or ')}.`);
  const warnings = unresolvedSecrets(services.config).map(({ channel, setting }) => ({
    code: 'unresolved_secret',
    message: `No ${channel} notice can be sent: ${setting} is a Key Vault reference that was not resolved. Check the secret and the app's access to it.`,
  }));
  return { status: 'ok', warnings: warnings.length > 0 ? warnings : undefined };
}
