import * as z from 'zod';
import type { Config } from '../../platform/config.ts';
import type { Job } from '../../platform/jobs/job.ts';
import { isId } from '../../values/ids.ts';
import type { Import } from './import.ts';

/** One message per channel, so that a dead receiver of one neither delays nor repeats the other. */
export const noticeMessage = z.object({
  tenantId: z.string().min(1),
  importId: z.string().refine(isId),
  channel: z.enum(['webhook', 'email']),
  /** An import can end more than once: failed, then retried, then undone. */
  turn: z.int(),
  status: z.enum(['succeeded', 'failed', 'cancelled', 'undone']),
  attempt: z.int().default(0),
});

export type Notice = z.output<typeof noticeMessage>;

export function noticesOf(job: Import, status: Job['status'], config: Config): object[] {
  const channels = [config.WEBHOOK_URL && 'webhook', job.notifyAddress && status !== 'undone' && 'email'];
  return channels.flatMap((channel) =>
    channel ? [{ tenantId: job.tenantId, importId: job.id, channel, turn: job.turns, status }] : [],
  );
}

/** The same for every delivery of one notice, so that a receiver can drop repeats. */
export const noticeId = ({ importId, turn }: Notice) => `${importId}_${turn}`;
