import * as z from 'zod';
import type { WaitOptions } from '../runs/jobs/job.js';
import { MAX_PAGE_SIZE } from '../runs/results/page.js';
import { tableFileSchema } from '../study/spec.js';
import { InputError } from '../vocabulary/errors.js';
import { checkedBy, quote } from '../vocabulary/problems.js';
import { whole } from '../vocabulary/schemas.js';
import { answerOrAccept } from './accepted.js';
import type { Services } from './services.js';
import type { SolveRequest } from './solve.js';

/** A checked request, and what there is to answer it with. */
export interface RouteContext<Query> {
  services: Services;
  request: Request;
  params: Record<string, string>;
  query: Query;
  /** A parsed document, or bytes, as the route's `body` says. */
  body: unknown;
  idempotencyKey?: string;
  /** The most that an answer may hold. */
  maxResponseBytes: number;
  solve(request: SolveRequest): string | Promise<string>;
}

/** One entry of the table from which both the app and the OpenAPI document are made. */
export interface Route<Query extends z.ZodObject = z.ZodObject> {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** With placeholders such as `{id}`. */
  path: string;
  operationId: string;
  summary: string;
  query?: Query;
  /** A document's schema is the one that the service behind the route checks it with. No schema means bytes. */
  body?: { schema?: z.ZodType; maxBytes: number; optional?: true };
  /** Whether it honours `Idempotency-Key`. */
  idempotent?: true;
  /** Whether it may answer 202, and a place to ask again. See `answerOrAccept`. */
  waits?: true;
  status?: 201 | 202 | 204;
  /** The schema of a JSON answer, or the media types of another. */
  answer?: z.ZodType | string[];
  /** What a JSON answer is called if it is too large to send, and what to do then. */
  tooLarge?: { name: string; fix: string };
  /** Returns the value to send as JSON, or a whole response. */
  handle(context: RouteContext<z.output<Query>>): Promise<unknown>;
}

/** A route that may answer 202. Its `ask` hands `wait` to the service. */
export function waitingRoute<Shape extends z.ZodRawShape = Record<never, never>>({
  query,
  ask,
  ...rest
}: Omit<Route, 'query' | 'handle'> & {
  query?: Shape;
  ask(services: Services, id: string, wait: WaitOptions, query: z.output<z.ZodObject<Shape>>): Promise<unknown>;
}): Route {
  const handle: Route['handle'] = ({ services, params, request, query: { retry, ...given } }) =>
    answerOrAccept(request, retry === 'true', (wait) => ask(services, params.id, wait, given as never));
  const retry = flagParameter('Start the work again if it has failed.');
  return { ...rest, query: z.strictObject({ retry, ...query }), waits: true, handle };
}

/** Infers the handler's query type from the route's schema. */
export function route<Query extends z.ZodObject>(definition: Route<Query>): Route {
  return definition as Route;
}

/** A whole number in a query or a path, where everything is text. */
export function wholeParameter(least: number, most?: number): z.ZodType<number> {
  return z.preprocess(
    (text) => (typeof text === 'string' && /^\d+$/.test(text) ? Number(text) : text),
    whole(least, most),
  );
}

export function textParameter(): z.ZodString {
  return z.string({ error: 'must be given once' });
}

export function flagParameter(meaning: string): z.ZodOptional<z.ZodEnum<{ true: 'true'; false: 'false' }>> {
  return z.enum(['true', 'false'], { error: 'must be true or false' }).optional().describe(meaning);
}

export const pageQuery = z.strictObject({
  limit: wholeParameter(1, MAX_PAGE_SIZE).optional().describe('The most items on the page. It may hold fewer.'),
  cursor: textParameter().optional().describe('From the page before.'),
});

export const idempotencyHeader = z.object({
  'Idempotency-Key': z
    .string()
    .regex(/^[ -~]{1,255}$/, 'must be 1 to 255 printable ASCII characters')
    .optional()
    .describe('A request repeated with the same key is carried out once.'),
});

const PARAMETERS: Record<string, z.ZodType> = {
  id: z.string().describe("A sweep's ID, the start of one, or latest."),
  index: wholeParameter(0).describe("A scenario's index, from 0."),
  name: z.string(),
  run: z.string().describe("A run's ID, or latest."),
};

/** The schema of a path's placeholders. */
export function parametersOf(path: string): z.ZodObject {
  const names = [...path.matchAll(/{(\w+)}/g)].map(([, name]) => name);
  return z.object(Object.fromEntries(names.map((name) => [name, PARAMETERS[name]])));
}

/** For routes that take files in a JSON body. */
export const fileSchema = z.union([z.string(), tableFileSchema], {
  error: 'must be the name of a stored input, or { fileName, base64 }',
});

/** Checks a part of a request, with messages that name the field and the fix. */
export function checked<Schema extends z.ZodObject>(schema: Schema, value: unknown): z.output<Schema> {
  const [key] = Object.keys(schema.shape).length > 0 ? [] : Object.keys(value as object);
  if (key === undefined) return checkedBy(schema, value);
  throw new InputError({ key, message: `unknown key ${quote(key)}. Remove it: this route takes no query.` });
}

/** A URL's query for a schema. An empty value counts as left out, and only `where` is always a list. */
export function queryOf(url: string): Record<string, string | string[]> {
  const { searchParams } = new URL(url);
  const entries = [...new Set(searchParams.keys())].flatMap((key) => {
    const values = searchParams.getAll(key).filter((value) => value !== '');
    // X-Amz-… is the signature of a presigned URL.
    if (values.length === 0 || /^x-amz-/i.test(key)) return [];
    return [[key, key === 'where' || values.length > 1 ? values : values[0]]];
  });
  return Object.fromEntries(entries);
}
