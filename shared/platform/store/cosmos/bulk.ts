import type { Items, OperationInput, OperationResponse } from '@azure/cosmos';
import { jsonBytes } from '../../../values/json-size.ts';
import { charging, currentPace } from '../charges.ts';
import { runsOf } from '../runs.ts';
import { BULK_PATIENCE_MS, type Effort, type Failure, isMissing, isPassing, persist } from './retry.ts';

export type Operation = OperationInput & { readonly partitionKey: string };
type Answer = OperationResponse & { subStatusCode?: number; retryAfterMilliseconds?: number };

interface Pending {
  readonly operation: Operation;
  answer?: Answer;
}

/** Azure takes 100 operations and 2 MB a request, in an encoding of its own: hence the margin. */
const REQUEST = { count: 100, size: 1_500_000 };
const IN_FLIGHT = 4;
/** A job's first request shows what its operations cost. Later ones are cut to this much of its rate. */
const PACED = { firstCount: 10, seconds: 0.25 };

const failureIn = (answer: Answer): Failure => ({
  code: answer.statusCode,
  substatus: answer.subStatusCode,
  retryAfterInMs: answer.retryAfterMilliseconds,
});

const isVerdict = (answer: Answer) =>
  answer.statusCode < 300 || [409, 412].includes(answer.statusCode) || isMissing(failureIn(answer));

/** 424: another operation of the request failed. 413 with 3402: the reply was full before this operation's turn. */
const wasSkipped = ({ statusCode, subStatusCode }: Answer) =>
  statusCode === 424 || (statusCode === 413 && subStatusCode === 3402);

/** The cheapest request, but all or nothing. Only its successes count: a refusal may be due to an undone write. */
async function sendBatch(items: Items, pending: Pending[], { abortSignal }: Effort): Promise<void> {
  // Copied, because the SDK overwrites the partition key with its JSON.
  const operations = pending.map(({ operation }) => ({ ...operation }));
  const options = { abortSignal, contentResponseOnWriteEnabled: false };
  const { result = [] } = await items.batch(operations, operations[0]?.partitionKey, options);
  pending.forEach((item, at) => {
    const answer = result[at];
    if (answer && answer.statusCode < 300) item.answer = answer;
  });
}

/** Each operation stands alone. `bulk` is deprecated, but its successor takes at least a second a call. */
async function sendBulk(items: Items, pending: Pending[], { abortSignal, progressed }: Effort): Promise<void> {
  const operations = pending.map(({ operation }) => operation);
  const contentResponseOnWriteEnabled = operations[0]?.operationType === 'Read';
  const answers: Answer[] = await items.bulk(
    operations,
    { continueOnError: true },
    { abortSignal, contentResponseOnWriteEnabled },
  );
  const failures = pending.flatMap((item, at) => {
    const answer = answers[at];
    if (!answer || wasSkipped(answer)) return { code: 449 };
    if (!isVerdict(answer)) return failureIn(answer);
    item.answer = answer;
    return [];
  });
  if (failures.length < pending.length) progressed();
  const [worst] = failures.sort((a: Failure, b: Failure) => (b.retryAfterInMs ?? 0) - (a.retryAfterInMs ?? 0));
  if (worst) throw Object.assign(new Error(), failures.find((failure) => !isPassing(failure)) ?? worst);
}

function settle(items: Items, pending: Pending[], expectedUnits: number): Promise<void> {
  const first = pending[0]?.operation;
  let tryBatch = pending.every(
    ({ operation }) => operation.operationType !== 'Read' && operation.partitionKey === first?.partitionKey,
  );
  async function attempt(effort: Effort): Promise<void> {
    if (tryBatch) {
      tryBatch = false;
      await sendBatch(items, pending, effort);
    }
    const open = pending.filter(({ answer }) => !answer);
    if (open.length > 0) await sendBulk(items, open, effort);
  }
  return persist(BULK_PATIENCE_MS, attempt, expectedUnits);
}

/** One answer per operation, in order, each a success or a true refusal. It throws only once nothing is in flight. */
export async function runOperations(items: Items, operations: readonly Operation[]): Promise<OperationResponse[]> {
  const pending = operations.map((operation): Pending => ({ operation }));
  const byPartition = [...Map.groupBy(pending, ({ operation }) => operation.partitionKey).values()].flat();
  const pace = currentPace();
  const most = { ...REQUEST, count: pace ? PACED.firstCount : REQUEST.count };
  const requests = runsOf(byPartition, most, ({ operation }) => jsonBytes(operation, REQUEST.size / REQUEST.count));
  let unitsEach = 0;

  // Cosmos shares out each second by itself. A few full requests would take one whole, and leave the API none of it.
  async function send(request: Pending[]): Promise<void> {
    const tally = { requestUnits: 0 };
    await charging(tally, () => settle(items, request, unitsEach * request.length));
    unitsEach = tally.requestUnits / request.length;
    if (pace) most.count = Math.min(Math.ceil((pace.rate() * PACED.seconds) / unitsEach), REQUEST.count);
  }

  const first = pace && requests.next().value;
  if (first) await send(first);
  // Where the rate is the limit, more lanes add no speed, and after a stall their requests would all land at once.
  const inFlight = most.count < REQUEST.count ? 1 : IN_FLIGHT;
  // A lane that throws closes the generator, which stops the other lanes too.
  const lanes = Array.from({ length: inFlight }, async () => {
    for (const request of requests) await send(request);
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
  return pending.map(({ answer }) => answer as Answer);
}
