import { Hono } from 'hono';
import * as z from 'zod';
import type { Page } from '../runs/storage/records.js';
import { InputError, LimitError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { readBytes, readDocument } from './http/body.js';
import { checkAddress, inMegabytes, MAX_GATEWAY_BYTES } from './limits.js';
import { problemResponse, RequestError } from './problem.js';
import { checked, idempotencyHeader, parametersOf, queryOf, type Route, type RouteContext } from './route.js';
import { ROUTES } from './routes.js';
import type { Services } from './services.js';
import { solveForRequest } from './solve.js';

export interface ApiOptions {
  /** The most bytes in a request or a response, as sent. The default is what fits through API Gateway and Lambda. */
  maxWireBytes?: number;
  /** Where `POST /v1/solve` runs. The default is this thread. */
  solve?: RouteContext<unknown>['solve'];
  /** Hears of each failure that is not the caller's fault. */
  onError?: (error: unknown, request: Request) => void;
}

const JSON_HEADERS = { 'content-type': 'application/json' };
const NO_QUERY = z.strictObject({});

/**
 * The HTTP API over some services, the same on Lambda and under `serve`.
 *
 * @example const response = await createApi(services).request('/v1/sweeps/latest');
 */
export function createApi(services: Services, options: ApiOptions = {}): Hono {
  const { maxWireBytes = MAX_GATEWAY_BYTES, solve = solveForRequest, onError = console.error } = options;
  const app = new Hono({ strict: false });
  app.use(async (context, next) => {
    await next();
    context.header('cache-control', 'no-store');
    context.header('x-content-type-options', 'nosniff');
  });
  for (const route of ROUTES) {
    const parameters = parametersOf(route.path);
    app.on(route.method, patternOf(route.path), async ({ req }) => {
      const { raw: request } = req;
      const params = req.param() as Record<string, string>;
      checked(parameters, params);
      checkAddress(request.url);
      const query = checked(route.query ?? NO_QUERY, queryOf(request.url));
      const headers = checked(idempotencyHeader, {
        'Idempotency-Key': route.idempotent && req.header('idempotency-key'),
      });
      const body = await bodyOf(route, request, maxWireBytes);
      const asked = { request, params, query, body, idempotencyKey: headers['Idempotency-Key'] };
      return answer(route, { ...asked, services, solve, maxResponseBytes: maxWireBytes });
    });
  }
  for (const path of new Set(ROUTES.map((route) => route.path))) {
    const allow = ROUTES.flatMap((route) => (route.path === path ? route.method : [])).join(', ');
    app.all(patternOf(path), ({ req }) => {
      const message = `${path} does not take the method ${req.method}. Use ${allow}.`;
      return problemResponse(new RequestError('method-not-allowed', { key: 'method', message }), { allow });
    });
  }
  app.notFound(({ req }) => noSuchRoute(req.path));
  app.onError((error, { req }) => {
    const response = problemResponse(error);
    if (response.status >= 500) onError(error, req.raw);
    return response;
  });
  return app;
}

export function noSuchRoute(path: string): Response {
  const message = `There is no route ${quote(path)}. GET /v1/openapi.json lists the routes.`;
  return problemResponse(new RequestError('no-such-route', { key: 'path', message }));
}

function patternOf(path: string): string {
  return path.replace(/{(\w+)}/g, ':$1');
}

async function bodyOf({ body }: Route, request: Request, wire: number): Promise<unknown> {
  if (!body) return undefined;
  const limits = { wire, unpacked: body.maxBytes };
  if (!body.schema) return readBytes(request, limits);
  const document = await readDocument(request, limits);
  if (document !== undefined || body.optional) return document;
  throw new InputError({ key: '', message: 'the body is empty. Send a JSON object.' });
}

/** A page that is too large to send is asked for again with fewer items: its cursor leads on to the rest. */
async function answer(route: Route, context: RouteContext<Record<string, unknown>>): Promise<Response> {
  const { status = 200 } = route;
  const value = await route.handle(context);
  if (value instanceof Response) return value;
  if (status === 204) return new Response(null, { status });
  const json = JSON.stringify(value);
  const size = Buffer.byteLength(json);
  if (size <= context.maxResponseBytes) return new Response(json, { status, headers: JSON_HEADERS });
  const items = route.query?.shape.limit ? (value as Page<unknown>).items.length : 0;
  if (items > 1) {
    const limit = Math.max(1, Math.floor((0.8 * items * context.maxResponseBytes) / size));
    return answer(route, { ...context, query: { ...context.query, limit } });
  }
  if (route.tooLarge) {
    const { name, fix } = route.tooLarge;
    const message = `${name} is over the ${inMegabytes(context.maxResponseBytes)} that one answer may hold. ${fix}`;
    throw new LimitError({ key: '', message });
  }
  const sizes = `is ${inMegabytes(size)}, and one may hold ${inMegabytes(context.maxResponseBytes)}`;
  const message = `The answer ${sizes}. Read the sweep's Parquet files instead: /v1/sweeps/{id}/files links to them.`;
  throw new LimitError({ key: 'path', message });
}
