import { app, type InvocationContext } from '@azure/functions';
import type * as z from 'zod';
import { BadSettings, sweepSchedule } from '../platform/config.ts';
import { errorFacts, log, logAbout } from '../platform/log.ts';
import type { Services } from '../platform/services.ts';
import type { QueueName } from '../platform/storage/names.ts';
import { type Delivery, decodeMessage } from '../platform/storage/queues.ts';
import { observed } from './observe.ts';
import { appQueues, appServices } from './services.ts';

const BAD_SETTINGS_WAIT_SECONDS = 30;

/** The host logs whatever a function throws, so it gets an error that quotes nothing. */
function invoke(context: InvocationContext, work: () => Promise<void>): Promise<void> {
  return observed(context, async () => {
    try {
      await work();
    } catch (error) {
      log('error', 'invocation.failed', errorFacts(error));
      throw new Error('The invocation failed; the event invocation.failed says where.');
    }
  });
}

/** Gives nothing while a setting is bad, and logs which. */
const servicesIfSetUp = () =>
  appServices().catch((error: unknown) => {
    if (!(error instanceof BadSettings)) throw error;
    error.log();
    return undefined;
  });

interface Worker<Message> {
  handle(services: Services, message: Message, delivery: Delivery): Promise<void>;
  /** Runs once the host has given up on a message. */
  poisoned?(services: Services, message: Message, delivery: Delivery): Promise<void>;
}

/** Registers a queue's worker, and another for its poison queue. `read` gives nothing for a message that is dropped. */
function listen<Message>(queue: QueueName, worker: Worker<Message>, read: (body: unknown) => Message | undefined) {
  const register = (queueName: string, handle: Worker<Message>['handle']) =>
    app.storageQueue(queueName, {
      queueName,
      connection: 'AzureWebJobsStorage',
      handler: (body, context) =>
        invoke(context, async () => {
          const message = read(body);
          if (message === undefined) return;
          const services = await servicesIfSetUp();
          // Failing would use up the message's tries long before anybody has mended the setting.
          if (!services) return (await appQueues()).send(queue, message, BAD_SETTINGS_WAIT_SECONDS);
          const { id = context.invocationId, dequeueCount } = context.triggerMetadata ?? {};
          await handle(services, message, { id: String(id), isRepeat: Number(dequeueCount) > 1 });
        }),
    });
  register(queue, worker.handle);
  register(`${queue}-poison`, async (...call) => {
    try {
      await worker.poisoned?.(...call);
    } finally {
      log('error', 'message.poisoned', { queue });
    }
  });
}

/** For a queue that only the app sends to. Nobody waits for a message that it cannot read, so that is only logged. */
export function queueWorker<Message extends { tenantId: string }>(
  queue: QueueName,
  worker: Worker<Message> & { readonly message: z.ZodType<Message> },
): void {
  listen(queue, worker, (body) => {
    const json = decodeMessage(body);
    const { data: message } = worker.message.safeParse(json);
    if (message) logAbout({ tenantId: message.tenantId });
    else log('error', 'message.poisoned', { queue, reason: json === undefined ? 'undecodable' : 'malformed' });
    return message;
  });
}

/** For a queue that others send to. The worker gets every message: its JSON, or its text when it holds none. */
export const openQueueWorker = (queue: QueueName, worker: Worker<unknown>): void =>
  listen(queue, worker, (body) => decodeMessage(body) ?? String(body));

export function sweeper(name: string, handle: (services: Services) => Promise<void>): void {
  app.timer(name, {
    schedule: sweepSchedule(process.env),
    useMonitor: false,
    handler: (_, context) =>
      invoke(context, async () => {
        const services = await servicesIfSetUp();
        if (services) await handle(services);
      }),
  });
}
