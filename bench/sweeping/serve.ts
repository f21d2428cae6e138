import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { columns, print } from '../../cli/terminal/output.js';
import { type Client, createClient } from '../../lib/api/client.js';
import { findingKey } from '../../lib/runs/storage/layout.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, inScratch, plant, writeJson } from '../measure.js';

const SOLVED = Number(process.env.BENCH_SCENARIOS ?? 1_000_000);
const KEYS = ['holdingCost', 'waitingCost', 'lostSaleCost'] as const;
/** An analysis reads the same columns whatever the plant, so the caps only make the rows quick to come by. */
const BASE = { ...plant, maxCustomers: 2, maxStock: 3 };
const VARY = Object.fromEntries(KEYS.map((key) => [key, { from: Number(BASE[key]) / 2, to: 2 * Number(BASE[key]) }]));

interface Load {
  megabytes: number;
  seconds: number;
  /** The slowest answer to a request for the sweep's status, while the analyses were being made. */
  slowestStatusMs: number;
}

/** The memory of `serve` under analysis requests that come at once, and how promptly it answers others meanwhile. */
export function run(): Promise<void> {
  return inScratch(async (folder, measure) => {
    const spec = { base: BASE, design: 'latin-hypercube', vary: VARY, samples: SOLVED };
    const { id } = JSON.parse(measure(CLI, 'sweep', writeJson(folder, 'sweep.json', spec), '--json').stdout);
    const single = await loadOn(folder, id, 2);
    const store = new DirectoryStore(join(folder, '.stockrate'));
    for (const name of ['overview', 'sensitivity']) await store.files.delete(findingKey(id, name));
    const loads = { 'one of each analysis': single, 'three of each': await loadOn(folder, id, 6) };
    const rows = Object.entries(loads).map(([name, { megabytes, seconds, slowestStatusMs }]) => [
      name,
      `${Math.round(megabytes)} MB`,
      `${(megabytes / single.megabytes).toFixed(2)}×`,
      `${seconds.toFixed(1)} s`,
      `${Math.round(slowestStatusMs)} ms`,
    ]);
    print(
      `serve: requests at once on a Latin hypercube of ${formatNumber(SOLVED)} rows`,
      ...columns([['', 'Peak memory', 'Ratio', 'Time', 'Slowest status'], ...rows], 'lrrrr'),
    );
  });
}

/** Starts a server, asks it for the two analyses by turns and all at once, and stops it. */
async function loadOn(folder: string, id: string, requests: number): Promise<Load> {
  const server = spawn(process.execPath, ['--require', './peak.cjs', CLI, 'serve', '--port', '0'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore', 'pipe'],
  });
  const peak = text(server.stdio[3] as Readable);
  let timing: Omit<Load, 'megabytes'>;
  try {
    const [url] = await once(createInterface(server.stdout as Readable), 'line');
    timing = await timeRequests(createClient({ url }), id, requests);
  } finally {
    server.kill();
  }
  return { ...timing, megabytes: (Number(await peak) * 1024) / 1e6 };
}

async function timeRequests(api: Client, id: string, requests: number): Promise<Omit<Load, 'megabytes'>> {
  await api.sweeps.get(id);
  const began = performance.now();
  const answers = Promise.all(
    Array.from({ length: requests }, (_, at) => (at % 2 ? api.overview(id) : api.sensitivity(id))),
  ).then(() => (performance.now() - began) / 1000);
  for (let slowestStatusMs = 0; ; ) {
    const asked = performance.now();
    await api.sweeps.get(id);
    slowestStatusMs = Math.max(slowestStatusMs, performance.now() - asked);
    const seconds = await Promise.race([answers, sleep(50)]);
    if (seconds !== undefined) return { seconds, slowestStatusMs };
  }
}
