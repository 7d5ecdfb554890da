/** Spans and metrics. Until `recordWith` is called they cost nothing, and no OpenTelemetry code is loaded. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { errorFacts, type Facts, log, logAbout, loggedFacts } from '../log.ts';

/** None has the tenant as a dimension, since each value would be a series to pay for. The logs name tenants. */
export const METRICS = {
  'curbside.rows': { kind: 'counter', unit: '{row}', description: 'Rows of imports that got their outcome' },
  'curbside.request_units': { kind: 'counter', unit: '{RU}', description: 'What Cosmos DB charged' },
  'curbside.wait': { kind: 'histogram', unit: 's', description: 'How long work waited, and for what' },
} as const;

export type Metric = keyof typeof METRICS;

export interface SpanStart {
  readonly name: string;
  /** A W3C `traceparent`. Without a valid one the span begins a trace. */
  readonly parent: string | undefined;
}

export interface Recorder {
  begin(start: SpanStart): { traceId: string; traceParent: string; end(facts: Facts, failed: boolean): void };
  measure(metric: Metric, value: number, dimensions: Facts): void;
}

const ANSWER_FIRST_MS = 20;

let open: (() => Promise<Recorder>) | undefined;
let opened: Promise<Recorder | undefined> | undefined;

/** `opener` is called when there is first something to record, which keeps it out of a cold start. */
export function recordWith(opener: (() => Promise<Recorder>) | undefined): void {
  [open, opened] = [opener, undefined];
}

function recorder(): Promise<Recorder | undefined> | undefined {
  // The work matters more than its telemetry.
  opened ??= open?.().catch((error: unknown) => void log('error', 'telemetry.failed', errorFacts(error)));
  return opened;
}

const current = new AsyncLocalStorage<string>();

/** The span that the caller runs in, for work that is to go on in its trace. */
export const currentTraceParent = (): string | undefined => current.getStore();

/** Runs `work` in a span, which gets the ids that its log lines have. Of an error it gets no more than they do. */
export async function traced<T>(start: SpanStart, work: () => Promise<T>): Promise<T> {
  const span = (await recorder())?.begin(start);
  if (!span) return work();
  logAbout({ traceId: span.traceId });
  try {
    const result = await current.run(span.traceParent, work);
    span.end(loggedFacts(), false);
    return result;
  } catch (error) {
    span.end({ ...loggedFacts(), ...errorFacts(error) }, true);
    throw error;
  }
}

export function measure(metric: Metric, value: number, dimensions: Facts): void {
  const record = () => void recorder()?.then((ready) => ready?.measure(metric, value, dimensions));
  // Loading the recorder holds the thread, so the answer that gave the first measurement leaves before it.
  if (open && !opened) setTimeout(record, ANSWER_FIRST_MS);
  else record();
}

export const measureWait = (cause: 'queue' | 'cap' | 'throttling', milliseconds: number) =>
  measure('curbside.wait', Math.max(milliseconds, 0) / 1000, { cause });
