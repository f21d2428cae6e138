import { createApi } from '../../../lib/api/app.js';
import { signedFetch } from '../../../lib/api/client/signing.js';
import { isNetworkFault, refusal, unreachable } from '../../../lib/api/client/transport.js';
import { apiRoot, createClient } from '../../../lib/api/client.js';
import { readAsSent } from '../../../lib/api/http/body.js';
import { MAX_SWEEP_BODY_BYTES } from '../../../lib/api/limits.js';
import { PROBLEM_TYPE, problemResponse } from '../../../lib/api/problem.js';

/** Only these pass, so the browser's cookies and Origin do not go out, and nothing of the signature comes back. */
const REQUEST_HEADERS = ['content-type', 'content-encoding', 'idempotency-key'];
const RESPONSE_HEADERS = ['content-type', 'content-disposition', 'cache-control', 'location', 'allow', 'retry-after'];

/** Passes requests on to a deployed API, signed here so that no credential reaches the browser. */
export function createProxy(remote: string): (request: Request) => Promise<Response> {
  const root = apiRoot(remote);
  const fetch = signedFetch(root);
  const paging = createApi(createClient({ url: root, fetch }), {
    maxWireBytes: Number.POSITIVE_INFINITY,
    onError: () => {},
  });
  return async (request) => {
    const { pathname, search } = new URL(request.url);
    // The gateway cannot send a large export in one answer, so it is put together here from pages of rows.
    if (/^\/v1\/sweeps\/[^/]+\/export$/.test(pathname)) return paging.fetch(request);
    const sent = await readAsSent(request, { wire: MAX_SWEEP_BODY_BYTES, unpacked: MAX_SWEEP_BODY_BYTES });
    const response = await fetch(root + pathname + search, {
      method: request.method,
      headers: picked(request.headers, REQUEST_HEADERS),
      body: sent.length > 0 ? sent : undefined,
      redirect: 'manual',
    }).catch((error) => {
      throw isNetworkFault(error) ? unreachable(root, error) : error;
    });
    const { ok, status, headers } = response;
    if (ok || headers.get('content-type')?.startsWith(PROBLEM_TYPE)) {
      return new Response(response.body, { status, headers: picked(headers, RESPONSE_HEADERS) });
    }
    // The gateway's own words stay here: when it refuses a signature, it may quote the session token.
    return problemResponse(refusal(root, response, new Uint8Array(), sent.length));
  };
}

function picked(headers: Headers, names: string[]): Record<string, string> {
  return Object.fromEntries([...headers].filter(([name]) => names.includes(name)));
}
