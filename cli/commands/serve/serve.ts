import { resolve } from 'node:path';
import { createApi } from '../../../lib/api/app.js';
import { StockrateError } from '../../../lib/vocabulary/errors.js';
import { withServices } from '../../connect.js';
import type { GlobalOptions } from '../../options.js';
import { builtFile } from '../../package-files.js';
import { reportFailure } from '../../terminal/failure.js';
import { print, printJson, printNotes } from '../../terminal/output.js';
import { createProxy } from './proxy.js';
import { type ServerOptions, startServer } from './server.js';
import { createSolver } from './solver.js';
import { startTicker } from './ticker.js';

const DEFAULT_PORT = 4747;

interface ServeOptions extends GlobalOptions {
  port?: number;
  workers?: number;
  maxScenarios?: number;
}

export function serve(options: ServeOptions): Promise<void> {
  if (options.remote !== undefined) return serveUntilStopped(createProxy(options.remote), options.remote, options);
  return withServices(options, async (services) => {
    // A store that cannot be opened is refused now, and not on every request.
    await services.sweeps.list({ limit: 1 });
    const api = createApi(services, {
      maxWireBytes: Number.POSITIVE_INFINITY,
      solve: createSolver(),
      onError: reportFailure,
    });
    const stopTicker = startTicker(services.schedules, {
      onRun: ({ schedule, id, status, reason = '' }) =>
        printNotes(`Run ${id} of ${schedule}: ${status}. ${reason}`.trim()),
      onError: reportFailure,
    });
    await serveUntilStopped(api.fetch, `the store ${resolve(options.store)}`, options).finally(stopTicker);
  });
}

async function serveUntilStopped(api: ServerOptions['api'], what: string, options: ServeOptions): Promise<void> {
  const settings = { api, dashboardFolder: builtFile('web/'), onError: reportFailure };
  const server = await startServer({ ...settings, port: options.port ?? DEFAULT_PORT }).catch((error) => {
    if (options.port === undefined && error instanceof StockrateError) return startServer({ ...settings, port: 0 });
    throw error;
  });
  const stopped = nextSignal();
  if (options.json) printJson({ url: server.url });
  else print(server.url);
  printNotes(`Serving ${what}. Open that URL in a browser; Ctrl-C stops the server.`);
  await stopped;
  await server.close();
}

/** Only the first signal is caught, so a second one ends the process at once. */
function nextSignal(): Promise<void> {
  return new Promise((done) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      done();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
