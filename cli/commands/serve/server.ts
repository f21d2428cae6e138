import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { problemResponse } from '../../../lib/api/problem.js';
import { InputError, StockrateError } from '../../../lib/vocabulary/errors.js';
import { CONTENT_SECURITY_POLICY, createDashboard } from './dashboard.js';
import { refusalOfForeign } from './guard.js';

const HOST = '127.0.0.1';
/** How long requests under way have to finish when the server closes. */
const CLOSING_MS = 1000;

export interface ServerOptions {
  /** 0 picks a free one. */
  port: number;
  api(request: Request): Response | Promise<Response>;
  dashboardFolder: string;
  onError(error: unknown): void;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

/** Serves an API under /v1 and the dashboard beside it, to this machine only. */
export async function startServer({ port, api, dashboardFolder, onError }: ServerOptions): Promise<RunningServer> {
  const dashboard = createDashboard(dashboardFolder);
  const respond = async (request: Request): Promise<Response> => {
    const refusal = refusalOfForeign(request);
    if (refusal) return problemResponse(refusal);
    try {
      return await (new URL(request.url).pathname.startsWith('/v1/') ? api : dashboard)(request);
    } catch (error) {
      if (!(error instanceof InputError)) onError(error);
      return problemResponse(error);
    }
  };
  const listener = getRequestListener(respond, {
    overrideGlobalObjects: false,
    errorHandler: () =>
      problemResponse(new InputError({ key: 'Host', message: `The Host or the URL is malformed. Use ${HOST}.` })),
  });
  const server = createServer((incoming, outgoing) => {
    outgoing.setHeader('content-security-policy', CONTENT_SECURITY_POLICY);
    outgoing.setHeader('x-content-type-options', 'nosniff');
    outgoing.setHeader('cross-origin-resource-policy', 'same-origin');
    outgoing.setHeader('referrer-policy', 'same-origin');
    listener(incoming, outgoing);
  });
  await once(server.listen(port, HOST), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const fault = cause.code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${cause.code})`;
    const message = `Port ${port} ${fault}. Choose another with --port, or --port 0 for any free one.`;
    throw new StockrateError('port-unavailable', message, { cause });
  });
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    async close() {
      const deadline = setTimeout(() => server.closeAllConnections(), CLOSING_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(deadline);
    },
  };
}
