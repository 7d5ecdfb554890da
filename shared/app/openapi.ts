import * as z from 'zod';
import type { Role } from '../platform/caller.ts';
import { problemView } from '../platform/http/responses.ts';
import { TENANT_HEADER } from '../platform/http/tokens.ts';
import { PROBLEMS, type ProblemCode } from '../values/problems.ts';

export interface Operation {
  readonly name: string;
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below `/api/`. */
  readonly route: string;
  readonly summary: string;
  readonly role?: Role;
  /** Present when embed tokens may use it. */
  readonly embed?: object;
  /** The parts of the route other than `{id}`. */
  readonly params?: z.ZodObject;
  readonly query?: z.ZodObject;
  readonly headers?: z.ZodObject;
  readonly body?: z.ZodType;
  readonly bodyOptional?: boolean;
  readonly status?: number;
  readonly returns?: z.ZodType;
  /** When it answers 202 without a body, so that the caller asks again. */
  readonly notYet?: string;
  /** Beyond those that follow from having a role, an id or a body. */
  readonly problems?: readonly ProblemCode[];
}

/** Filled as the function files register themselves. */
export const operations: Operation[] = [];

const serviceHeaders = z.object({
  [TENANT_HEADER]: z
    .string()
    .optional()
    .describe('For a caller in SERVICE_CALLERS: the tenant to act for, percent-encoded.'),
});

function problemsOf({ role, route, body, problems = [] }: Operation): ProblemCode[] {
  const codes: ProblemCode[] = [...problems, 'internal', 'unavailable'];
  if (role) codes.push('validation_failed', 'unauthorized', 'forbidden');
  if (route.includes('{id}')) codes.push('not_found');
  if (body) codes.push('malformed_json', 'length_required', 'body_too_large', 'unsupported_media_type');
  return codes;
}

export function openApiDocument() {
  const schemas: Record<string, unknown> = {};

  /** Schemas that have an `id` go to the document's components. */
  function convert(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
    const wrapped = JSON.stringify(z.toJSONSchema(z.object({ schema }), { io }));
    const { properties, $defs } = JSON.parse(wrapped.replaceAll('"#/$defs/', '"#/components/schemas/'));
    Object.assign(schemas, $defs);
    return properties.schema;
  }

  const parameters = (place: string, schema: z.ZodObject | undefined) =>
    Object.entries(schema?.shape ?? {}).map(([name, field]) => {
      const { description, ...rest } = convert(field, 'input');
      return { name, in: place, description, required: !field.safeParse(undefined).success, schema: rest };
    });

  function responses(operation: Operation) {
    const { status = 200, returns, headers } = operation;
    const content = returns && { 'application/json': { schema: convert(returns, 'output') } };
    const all: Record<string, unknown> = { [status]: { description: operation.summary, content } };
    if (operation.notYet) all[202] = { description: `${operation.notYet}. Ask again after Retry-After.` };
    if (headers?.shape['If-None-Match']) all[304] = { description: 'Not changed' };
    for (const [code, group] of Map.groupBy(new Set(problemsOf(operation)), (problem) => PROBLEMS[problem][0])) {
      all[code] = {
        description: group.map((problem) => `\`${problem}\`: ${PROBLEMS[problem][1]}.`).join(' '),
        content: { 'application/problem+json': { schema: convert(problemView, 'output') } },
      };
    }
    return all;
  }

  function describe(operation: Operation) {
    const { name, method, route, summary, role, embed, body } = operation;
    const id = { name: 'id', in: 'path', required: true, schema: { type: 'string', format: 'uuid' } };
    const types = method === 'PATCH' ? ['application/merge-patch+json', 'application/json'] : ['application/json'];
    return {
      operationId: name,
      summary,
      description: role && `Needs the role \`${role}\` or a higher one${embed ? ', or an embed token' : ''}.`,
      tags: [route.split('/')[0]],
      security: role ? [{ bearer: [] }] : [],
      parameters: [
        ...(route.includes('{id}') ? [id] : []),
        ...parameters('path', operation.params),
        ...parameters('query', operation.query),
        ...parameters('header', operation.headers),
        ...parameters('header', role && serviceHeaders),
      ],
      requestBody: body && {
        required: !operation.bodyOptional,
        content: Object.fromEntries(types.map((type) => [type, { schema: convert(body, 'input') }])),
      },
      responses: responses(operation),
    };
  }

  const paths: Record<string, Record<string, unknown>> = {};
  // Some tools take the first path that matches, so `/customers/search` must come before `/customers/{id}`.
  for (const operation of operations.toSorted((a, b) => Number(a.route > b.route) - Number(a.route < b.route))) {
    const path = `/${operation.route}`;
    paths[path] = { ...paths[path], [operation.method.toLowerCase()]: describe(operation) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Curbside', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '/api' }],
    paths,
    components: { schemas, securitySchemes: { bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } } },
  };
}
