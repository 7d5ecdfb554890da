import type { HttpResponseInit } from '@azure/functions';
import * as z from 'zod';
import { questionsView } from '../../files/tabular/questions.ts';
import { PROBLEMS, Problem } from '../../values/problems.ts';
import { BadSettings } from '../config.ts';
import { errorFacts, log } from '../log.ts';
import { isStorageBusy } from '../storage/errors.ts';
import { StoreBusy } from '../store/port.ts';

type Headers = Record<string, string>;

/** A handler's result, when it has more to say than a body. */
export class Reply<Body> {
  readonly body: Body | undefined;
  readonly headers: Headers;
  readonly status: number | undefined;

  constructor(body: Body | undefined, headers: Headers, status?: number) {
    this.body = body;
    this.headers = headers;
    this.status = status;
  }
}

export function jsonResponse(status: number, body: unknown, headers: Headers = {}): HttpResponseInit {
  const always = {
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    // The platform decides which origins may call, but shows their pages none of these.
    'Access-Control-Expose-Headers': 'ETag, Location, Retry-After',
  };
  if (body === undefined) return { status, headers: { ...always, ...headers } };
  return { status, body: JSON.stringify(body), headers: { ...always, 'Content-Type': 'application/json', ...headers } };
}

export const problemView = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable; for programs.'),
    detail: z.string().describe('What to do; for people.'),
    errors: z.array(z.object({ field: z.string(), code: z.string(), message: z.string() })).optional(),
    questions: questionsView.optional(),
  })
  .meta({ id: 'Problem' });

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof BadSettings) {
    error.log();
    return new Problem('unavailable', 'The service has a bad setting. Its log names it, under settings.invalid.');
  }
  if (error instanceof StoreBusy || isStorageBusy(error)) {
    log('warn', 'request.throttled');
    return new Problem('unavailable', 'The service is busy. Send the request again after the time in Retry-After.');
  }
  log('error', 'request.failed', errorFacts(error));
  return new Problem('internal', 'The request failed, and the failure has been logged. Try again.');
}

/** The one place where errors become responses (RFC 9457). */
export function problemResponse(error: unknown): HttpResponseInit {
  const { code, message: detail, errors, members } = asProblem(error);
  const [status, title] = PROBLEMS[code];
  const headers: Headers = { 'Content-Type': 'application/problem+json' };
  if (status === 401) headers['WWW-Authenticate'] = 'Bearer';
  if (status === 429) headers['Retry-After'] = '30';
  if (status === 503)
    headers['Retry-After'] = String(Math.max(1, Math.ceil(error instanceof StoreBusy ? error.retryAfterSeconds : 2)));
  return jsonResponse(
    status,
    { type: `urn:curbside:problem:${code}`, title, status, code, detail, errors, ...members },
    headers,
  );
}
