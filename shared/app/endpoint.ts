import {
  app,
  type HttpMethod,
  type HttpRequest,
  type HttpResponseInit,
  type InvocationContext,
} from '@azure/functions';
import * as z from 'zod';
import { closedToEmbed } from '../domain/embedding/access.ts';
import { type Caller, type Role, requireRole } from '../platform/caller.ts';
import { parse, readJson } from '../platform/http/requests.ts';
import { jsonResponse, problemResponse, Reply } from '../platform/http/responses.ts';
import { logAbout } from '../platform/log.ts';
import type { Services } from '../platform/services.ts';
import { isId } from '../values/ids.ts';
import { notFound } from '../values/problems.ts';
import { identify } from './callers.ts';
import { observed, tracedRequest } from './observe.ts';
import { type Operation, operations } from './openapi.ts';
import { appConfig, appServices } from './services.ts';

interface Call<Query, Body, Headers, Params> {
  readonly services: Services;
  readonly caller: Caller;
  /** The route's `{id}`. */
  readonly id: string;
  readonly params: Params;
  readonly query: Query;
  readonly headers: Headers;
  readonly body: Body;
}

interface Endpoint<
  Query extends z.ZodObject,
  Body extends z.ZodType,
  Headers extends z.ZodObject,
  Returns extends z.ZodType,
  Params extends z.ZodObject,
> extends Omit<Operation, 'name' | 'body'> {
  readonly role: Role;
  readonly params?: Params;
  readonly query?: Query;
  readonly headers?: Headers;
  readonly body?: Body;
  /** In place of `body`, when a model applies the schema itself to report its other rules in the same answer. */
  readonly modelBody?: z.ZodType;
  readonly returns?: Returns;
  /** Opens the route to embed tokens, which get 403 without it. Both steps run for them alone. */
  readonly embed?: {
    check?(call: Call<z.output<Query>, z.output<Body>, z.output<Headers>, z.output<Params>>): Promise<void> | void;
    show?(body: z.output<Returns>): z.output<Returns>;
  };
  handle(
    call: Call<z.output<Query>, z.output<Body>, z.output<Headers>, z.output<Params>>,
  ): Promise<z.output<Returns> | Reply<z.output<Returns>>>;
}

const nothing = z.strictObject({});

/** Registers an HTTP function that checks no token. Whatever `answer` throws becomes a problem response. */
export function openRoute(
  name: string,
  methods: HttpMethod[],
  route: string,
  answer: (request: HttpRequest, context: InvocationContext) => Promise<HttpResponseInit>,
): void {
  app.http(name, {
    methods,
    route,
    // Functions' own keys are not used: callers prove themselves with a token.
    authLevel: 'anonymous',
    handler: (request, context) => observed(context, () => answer(request, context).catch(problemResponse)),
  });
}

/** Registers a route of the API that needs no token. */
export function openEndpoint(
  name: string,
  spec: Omit<Operation, 'name' | 'role'> & { handle(): Promise<unknown> },
): void {
  operations.push({ name, ...spec });
  openRoute(name, [spec.method], `api/${spec.route}`, async () => {
    // With a bad setting, these answer 503 like every other route.
    appConfig();
    return jsonResponse(200, await spec.handle());
  });
}

/** Registers a route of the API, checks its token and input, and adds it to the OpenAPI document. */
export function endpoint<
  Query extends z.ZodObject,
  Headers extends z.ZodObject,
  Params extends z.ZodObject,
  Body extends z.ZodType = z.ZodUnknown,
  Returns extends z.ZodType = z.ZodVoid,
>(name: string, spec: Endpoint<Query, Body, Headers, Returns, Params>): void {
  operations.push({ name, ...spec, body: spec.body ?? spec.modelBody });
  openRoute(name, [spec.method], `api/${spec.route}`, async (request, context) => {
    const services = await appServices();
    const caller = await identify(services, request);
    logAbout({ tenantId: caller.tenantId });
    const embed = caller.embed && spec.embed;
    if (caller.embed && !embed) throw closedToEmbed('use this route. It only uploads, previews and imports');
    requireRole(caller, spec.role);

    const id = request.params.id?.toLowerCase() ?? '';
    if (spec.route.includes('{id}')) {
      const subject = spec.route.slice(0, spec.route.indexOf('s/'));
      if (!isId(id)) throw notFound(subject);
      logAbout({ [`${subject}Id`]: id });
    }
    const given = Object.keys(spec.headers?.shape ?? {}).map((header) => [
      header,
      request.headers.get(header) ?? undefined,
    ]);
    const json =
      (spec.body ?? spec.modelBody) && (await readJson(request, services.config, spec.bodyOptional ?? false));
    const call = {
      services,
      caller,
      id,
      params: parse((spec.params ?? nothing) as Params, spec.params ? { ...request.params } : {}),
      query: parse((spec.query ?? nothing) as Query, Object.fromEntries(request.query)),
      headers: parse((spec.headers ?? nothing) as Headers, Object.fromEntries(given)),
      body: spec.body ? parse(spec.body, json) : (json as z.output<Body>),
    };
    await embed?.check?.(call);
    const result = await tracedRequest(`api/${spec.route}`, request, context, () => spec.handle(call));
    const reply = result instanceof Reply ? result : new Reply(result, {});
    const body = embed?.show && reply.body ? embed.show(reply.body) : reply.body;
    return jsonResponse(reply.status ?? spec.status ?? 200, body, reply.headers);
  });
}
