import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi';
import manifest from '../../../package.json' with { type: 'json' };
import { acceptedSchema } from '../accepted.js';
import { PROBLEM_TYPE, problemSchema } from '../problem.js';
import { idempotencyHeader, parametersOf, type Route } from '../route.js';

const BINARY = { schema: { type: 'string', format: 'binary' } } as const;

/** The OpenAPI 3.1 description of routes, from the schemas that check their requests. */
export function openApiDocument(routes: Route[]): object {
  const generator = new OpenAPIHono();
  generator.openAPIRegistry.registerComponent('securitySchemes', 'sigv4', {
    type: 'apiKey',
    in: 'header',
    name: 'Authorization',
    description: 'AWS Signature Version 4 for execute-api. `stockrate serve` needs none.',
  });
  for (const route of routes) generator.openAPIRegistry.registerPath(operationOf(route));
  return generator.getOpenAPI31Document({
    openapi: '3.1.0',
    info: { title: 'stockrate', version: manifest.version, description: manifest.description },
    security: [{ sigv4: [] }, {}],
  });
}

function operationOf(route: Route): RouteConfig {
  const { method, path, operationId, summary, query, body, idempotent, status = 200, answer } = route;
  const accepted = body?.schema
    ? { 'application/json': { schema: body.schema }, 'application/yaml': { schema: body.schema } }
    : { 'application/octet-stream': BINARY };
  const content = Array.isArray(answer)
    ? Object.fromEntries(answer.map((type) => [type, BINARY]))
    : answer && { 'application/json': { schema: answer } };
  return {
    method: method.toLowerCase() as Lowercase<typeof method>,
    path,
    operationId,
    summary,
    request: {
      params: parametersOf(path),
      query,
      headers: idempotent && idempotencyHeader,
      body: body && { required: !body.optional, content: accepted },
    },
    responses: {
      [status]: { description: status === 202 ? 'Under way' : 'Done', content },
      ...(route.waits && {
        202: {
          description: 'Still being worked on. Repeat the request at `url`.',
          content: { 'application/json': { schema: acceptedSchema } },
        },
      }),
      default: { description: 'Refused, or failed', content: { [PROBLEM_TYPE]: { schema: problemSchema } } },
    },
  };
}
