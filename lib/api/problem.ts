import * as z from 'zod';
import {
  ConflictError,
  InputError,
  LimitError,
  NotFoundError,
  type Problem,
  ScenarioError,
  SolverError,
  StockrateError,
  StoreError,
  UnstableError,
} from '../vocabulary/errors.js';

export const PROBLEM_TYPE = 'application/problem+json';

/** RFC 9457, with stockrate's own members from `code` on. */
export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe('Stable, unlike detail.'),
    field: z.string().optional().describe('The first field at fault: a dotted key, a parameter, a header, or body.'),
    errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  })
  .meta({ id: 'Problem' });
export type ProblemDocument = z.output<typeof problemSchema>;

/** A fault in the request as HTTP, rather than in what it asks for. */
export class RequestError extends InputError {
  override name = 'RequestError';

  constructor(code: keyof typeof REQUEST_STATUSES, problem: Problem) {
    super(problem, { code });
  }
}

/** A conflict that one field of the request causes: a name or a key that is taken. */
export class TakenError extends ConflictError {
  readonly key: string;

  constructor(key: string, cause: ConflictError) {
    super(cause.message, { cause });
    this.key = key;
  }
}

/** The API could not be reached, or something other than stockrate answered. */
export class RemoteError extends StockrateError {
  override name = 'RemoteError';
}

const REQUEST_STATUSES = {
  'invalid-json': 400,
  'foreign-request': 403,
  'no-such-route': 404,
  'method-not-allowed': 405,
  'request-too-large': 413,
  'unsupported-encoding': 415,
};

const STATUSES: Record<string, number> = {
  ...REQUEST_STATUSES,
  'not-found': 404,
  unstable: 422,
  'limit-exceeded': 422,
};

const TITLES: Record<number, string> = {
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  500: 'Internal Server Error',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
};

function statusOf(error: unknown): number {
  if (error instanceof InputError) return STATUSES[error.code] ?? 400;
  if (error instanceof ConflictError) return 409;
  if (error instanceof SolverError) return 422;
  if (error instanceof StoreError && error.code === 'busy') return 503;
  return error instanceof RemoteError ? 502 : 500;
}

/** The one place where an error becomes a status. What stockrate did not raise on purpose is not shown to the caller. */
export function problemOf(error: unknown): ProblemDocument {
  const status = statusOf(error);
  const { code, message: detail } =
    error instanceof StockrateError
      ? error
      : { code: 'internal-error', message: "The server failed unexpectedly. The cause is in the server's log." };
  const problem = { type: 'about:blank', title: TITLES[status], status, detail, code };
  if (error instanceof TakenError) return { ...problem, field: error.key };
  if (!(error instanceof InputError)) return problem;
  const errors = error.problems.map(({ key, message }) => ({ field: key || 'body', message }));
  return { ...problem, field: errors[0]?.field, errors };
}

export function problemResponse(error: unknown, headers: Record<string, string> = {}): Response {
  const problem = problemOf(error);
  const init = { status: problem.status, headers: { ...headers, 'content-type': PROBLEM_TYPE } };
  return new Response(JSON.stringify(problem), init);
}

/** The error that a problem document was made from, so that a remote command ends as a local one does. */
export function errorFrom({ status, code, detail, errors }: ProblemDocument): StockrateError {
  if (errors) {
    const problems = errors.map(({ field, message }) => ({ key: field === 'body' ? '' : field, message }));
    if (code === 'invalid-scenario') return new ScenarioError(problems);
    if (code === 'unstable') return new UnstableError(problems[0]);
    if (code === 'not-found') return new NotFoundError(problems[0]);
    if (code === 'limit-exceeded' || code === 'request-too-large') return new LimitError(problems[0]);
    return new InputError(problems, { code });
  }
  if (status === 409) return new ConflictError(detail);
  if (status === 422) return new SolverError(code, detail);
  return status === 500 && code !== 'internal-error' ? new StoreError(detail, { code }) : new RemoteError(code, detail);
}
