import type { WaitOptions } from '../../runs/jobs/job.js';
import { NotFoundError } from '../../vocabulary/errors.js';
import type { Accepted } from '../accepted.js';
import type { Call } from './transport.js';

const PAUSE_MS = 1000;

/** Makes a call, and parses the answer. */
export type Ask = <T>(call: Call) => Promise<T>;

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
