import { JOB_FAILED, type WaitOptions } from '../../runs/jobs/job.js';
import { jsonBytes, jsonIn } from '../../vocabulary/bytes/json.js';
import { LimitError, NotFoundError, type StockrateError } from '../../vocabulary/errors.js';
import type { Accepted } from '../accepted.js';
import { checkAddress, inMegabytes, LARGE_TABLE_FIX, MAX_GATEWAY_BYTES } from '../limits.js';
import { errorFrom, PROBLEM_TYPE, RemoteError } from '../problem.js';

export const MAX_ATTEMPTS = 5;
const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 10_000;
/** For an answer to begin. The gateway gives up long before; `serve` may be sorting a large sweep. */
const TIMEOUT_MS = 300_000;
const PACK_ABOVE_BYTES = 2 ** 20;
const LONGEST_REASON = 300;

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Call {
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  path: string;
  query?: object;
  json?: unknown;
  bytes?: Uint8Array;
  idempotencyKey?: string;
  /** A status that, on a retry, shows that an earlier attempt did the work although its answer was lost. */
  doneIf?: number;
}

const PAUSE_MS = 1000;

/** Makes a call, and parses the answer. */
export type Ask = <T>(call: Call) => Promise<T>;

/**
 * Sends calls to an API, and returns the body of each answer. It tries again after a 429, a 5xx or a broken
 * connection, so every call must be safe to repeat.
 */
export function createTransport(url: string, fetch: Fetch): (call: Call) => Promise<Uint8Array> {
  return async (call) => {
    const address = url + call.path + queryString(call.query);
    checkAddress(address);
    const { body, headers } = await bodyOf(call);
    if (call.idempotencyKey) headers['idempotency-key'] = call.idempotencyKey;
    const init: RequestInit = { method: call.method ?? 'GET', headers, body, redirect: 'manual' };
    for (let attempt = 1; ; attempt++) {
      let delay = FIRST_DELAY_MS * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
      let failure: unknown;
      try {
        const signal = AbortSignal.timeout(TIMEOUT_MS);
        const response = await fetch(address, { ...init, signal });
        const bytes = new Uint8Array(await response.arrayBuffer());
        if (response.ok) return bytes;
        if (attempt > 1 && response.status === call.doneIf) return new Uint8Array();
        failure = refusal(url, response, bytes, body?.length ?? 0);
        if (response.status !== 429 && response.status < 500) throw failure;
        // A recorded failure is the same however often it is read.
        if ((failure as StockrateError).code === JOB_FAILED) throw failure;
        delay = Math.max(delay, Math.min(LONGEST_DELAY_MS, 1000 * Number(response.headers.get('retry-after')) || 0));
      } catch (error) {
        if (error === failure || !isNetworkFault(error)) throw error;
        failure = unreachable(url, error);
        if (error.name === 'TimeoutError') throw failure;
      }
      if (attempt === MAX_ATTEMPTS) throw failure;
      await new Promise((resolve) => setTimeout(resolve, delay));
    }
  };
}

/** `fetch` fails with a TypeError for every fault of the network. */
export function isNetworkFault(error: unknown): error is Error {
  return error instanceof TypeError || (error instanceof Error && error.name === 'TimeoutError');
}

export function unreachable(url: string, error: Error): RemoteError {
  const cause = error.cause as { message?: string; code?: string } | undefined;
  const reason = cause?.message || cause?.code || error.message;
  const message = `Could not reach ${url} (${reason}). Check the URL, and that the server is running.`;
  return new RemoteError('unreachable', message, { cause: error });
}

/** The error for an answer that is not a success, from stockrate or from the gateway in front of it. */
export function refusal(url: string, response: Response, bytes: Uint8Array, sent: number): Error {
  const { status } = response;
  // A proxy's error page is no JSON: the status is then all that there is to go on.
  const document = jsonIn<Record<string, unknown>>(bytes);
  const ours = response.headers.get('content-type')?.startsWith(PROBLEM_TYPE) && typeof document?.detail === 'string';
  if (ours) return errorFrom({ code: 'remote-failed', ...document, status } as never);
  if (status === 413) {
    const size = `The request is ${inMegabytes(sent)} as sent, and a deployed API takes ${inMegabytes(MAX_GATEWAY_BYTES)}`;
    return new LimitError({ key: '', message: `${size}. ${LARGE_TABLE_FIX}` });
  }
  const reason = typeof document?.message === 'string' ? ` (${document.message.slice(0, LONGEST_REASON)})` : '';
  const answered = `${url} answered ${status}${reason}.`;
  if (status === 401 || status === 403) {
    const fix = 'Check that your AWS credentials are current and allow execute-api:Invoke on this API.';
    return new RemoteError('not-authorised', `${answered} ${fix}`);
  }
  if (status === 429) return new RemoteError('throttled', `${answered} It is busy: try again in a moment.`);
  const fix = status >= 500 ? "Try again, or look in the server's log." : 'Is that the URL of a stockrate API?';
  return new RemoteError('remote-failed', `${answered} ${fix}`);
}

async function bodyOf(call: Call): Promise<{ body?: Uint8Array<ArrayBuffer>; headers: Record<string, string> }> {
  const binary = { 'content-type': 'application/octet-stream' };
  if (!call.bytes && call.json === undefined) return { headers: {} };
  const body = (call.bytes ?? jsonBytes(call.json)) as Uint8Array<ArrayBuffer>;
  if (body.length <= PACK_ABOVE_BYTES) {
    return { body, headers: call.bytes ? binary : { 'content-type': 'application/json' } };
  }
  const packed = new Response(new Blob([body]).stream().pipeThrough(new CompressionStream('gzip')));
  // The gateway would mangle packed bytes that claimed to be JSON.
  return { body: new Uint8Array(await packed.arrayBuffer()), headers: { ...binary, 'content-encoding': 'gzip' } };
}

function queryString(query: object = {}): string {
  const pairs = Object.entries(query).flatMap(([key, values]) =>
    [values].flat().flatMap((value) => (value === undefined ? [] : [[key, String(value)]])),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

/** Makes a call that may be answered with 202, and repeats it where the answer says until the work is done. */
export async function askUntilDone<T>(ask: Ask, call: Call, options: WaitOptions = {}): Promise<T> {
  const { onProgress, retry = true, signal } = options;
  let answer = await ask<T | Accepted>({ ...call, query: { ...call.query, retry } });
  while (isAccepted(answer)) {
    onProgress?.(answer.progress);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    signal?.throwIfAborted();
    answer = await ask<T | Accepted>({ ...call, path: answer.url, query: undefined }).catch((error) => {
      if (call.method === 'DELETE' && error instanceof NotFoundError) return undefined as T;
      throw error;
    });
  }
  return answer;
}

function isAccepted(answer: unknown): answer is Accepted {
  const { status, url } = (answer ?? {}) as Partial<Accepted>;
  return status === 'working' && url?.startsWith('/v1/') === true;
}
