import * as z from 'zod';
import { openEndpoint } from '../shared/app/endpoint.ts';
import { openApiDocument } from '../shared/app/openapi.ts';

let document: ReturnType<typeof openApiDocument> | undefined;

openEndpoint('openapi-get', {
  method: 'GET',
  route: 'openapi.json',
  summary: 'This document',
  returns: z.looseObject({ openapi: z.string() }),
  handle: async () => {
    document ??= openApiDocument();
    return document;
  },
});
