import type { HttpRequest } from '@azure/functions';
import type * as z from 'zod';
import { check } from '../../values/faults.ts';
import { invalid, Problem } from '../../values/problems.ts';
import type { Config } from '../config.ts';

export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const checked = check(schema, input);
  if (checked.faults) throw invalid(checked.faults);
  return checked.value;
}

const isDeeperThan = (depth: number, value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (depth === 0 || Object.values(value).some((item) => isDeeperThan(depth - 1, item)));

function decode(bytes: ArrayBuffer): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    const place = /\(line \d+ column \d+\)/.exec(String(error))?.[0];
    throw new Problem('malformed_json', `The body must be valid JSON in UTF-8${place ? ` ${place}` : ''}.`);
  }
}

/** With `optional`, no body at all counts as `{}`. */
export async function readJson(request: HttpRequest, config: Config, optional: boolean): Promise<unknown> {
  const bytes = await request.arrayBuffer();
  // The host drops a body that comes in chunks, and leaves only this header to show that there was one.
  if (bytes.byteLength === 0 && request.headers.has('transfer-encoding')) {
    throw new Problem(
      'length_required',
      'The body did not arrive, because it was sent in chunks. Send it with a Content-Length header. In .NET, use StringContent in place of PostAsJsonAsync.',
    );
  }
  if (bytes.byteLength === 0 && optional) return {};
  if (bytes.byteLength > config.MAX_BODY_BYTES) {
    throw new Problem(
      'body_too_large',
      `A request body may have ${config.MAX_BODY_BYTES} bytes. Send files through an upload.`,
    );
  }
  if (!/^application\/(merge-patch\+)?json\s*(;|$)/i.test(request.headers.get('content-type') ?? '')) {
    throw new Problem('unsupported_media_type', 'Send the body with "Content-Type: application/json".');
  }
  const body = decode(bytes);
  if (isDeeperThan(config.MAX_JSON_DEPTH, body)) {
    throw invalid([{ field: '', code: 'too_deep', message: `JSON may be nested ${config.MAX_JSON_DEPTH} deep.` }]);
  }
  return body;
}
