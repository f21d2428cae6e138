import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll } from 'vitest';
import { createClient } from '../../../lib/api/client.js';
import { CLI } from '../../support/commands/command.js';

/** Starts `stockrate serve` in a new folder, which holds its store. */
export async function startServer(...args) {
  const folder = mkdtempSync(join(tmpdir(), 'stockrate-'));
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...args], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof url !== 'string') throw new Error(`stockrate serve ended with status ${url}.`);
  const api = createClient({ url });
  return {
    url: new URL(url).origin,
    folder,
    api,
    /** Runs a sweep to its end, and returns its ID. */
    async sweep(spec) {
      const { id } = await api.sweeps.start(spec);
      while (['queued', 'running'].includes((await api.sweeps.get(id)).status)) await sleep(100);
      return id;
    },
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** One server for a test file. */
export function useServer() {
  const server = {} as Awaited<ReturnType<typeof startServer>>;
  beforeAll(async () => {
    Object.assign(server, await startServer('--workers', '1'));
  });
  afterAll(() => server.stop?.());
  return server;
}
