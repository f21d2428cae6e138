import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { columns, print } from '../../cli/terminal/output.js';
import { type Client, createClient } from '../../lib/api/client.js';
import { listBatches } from '../../lib/runs/steps/list-batches.js';
import { solveBatch } from '../../lib/runs/steps/solve-batch.js';
import { findingKey } from '../../lib/runs/storage/layout.js';
import { StoreSweeps } from '../../lib/runs/store-sweeps.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, inScratch, plant, writeJson } from '../measure.js';

const PLANNED = 10_000_000;
const SOLVED = Number(process.env.BENCH_SCENARIOS ?? 1_000_000);
const DESIGNS = ['grid', 'sobol', 'morris', 'latin-hypercube'];
const KEYS = ['holdingCost', 'waitingCost', 'lostSaleCost'] as const;
/** An analysis reads the same columns whatever the plant, so the caps only make the rows quick to come by. */
const BASE = { ...plant, maxCustomers: 2, maxStock: 3 };
const IDLE_RUNNER = { concurrency: 1, start: async () => {}, stop: async () => {}, isAlive: async () => true };

interface Load {
  megabytes: number;
  seconds: number;
  /** The slowest answer to a request for the sweep's status, while the analyses were being made. */
  slowestStatusMs: number;
}

/** The memory of `serve` under analysis requests that come at once, and how promptly it answers others meanwhile. */
export function run(): Promise<void> {
  return inScratch(async (folder, measure) => {
    const rows: string[][] = [];
    const add = (name: string, load: Load, peer: Load): void => {
      const figures = [`${Math.round(load.megabytes)} MB`, `${(load.megabytes / peer.megabytes).toFixed(2)}×`];
      rows.push([name, ...figures, `${load.seconds.toFixed(1)} s`, `${Math.round(load.slowestStatusMs)} ms`]);
    };
    const table = (title: string): void =>
      print(title, ...columns([['', 'Peak memory', 'Ratio', 'Time', 'Slowest status'], ...rows.splice(0)], 'lrrrr'));

    const store = new DirectoryStore(join(folder, '.stockrate'));
    let idle: Load | undefined;
    for (const design of DESIGNS) {
      const { id, solved } = await cancelledAfterTwoBatches(store, specOf(design, PLANNED));
      idle ??= await loadOn(folder, id, 0);
      if (rows.length === 0) add('no request', idle, idle);
      add(`${design}, ${formatNumber(solved)} rows`, await loadOn(folder, id, 4), idle);
    }
    table(`serve: four requests on a sweep of ${formatNumber(PLANNED)}, cancelled after two batches (target: 400 MB)`);

    const file = writeJson(folder, 'sweep.json', specOf('latin-hypercube', SOLVED));
    const { id } = JSON.parse(measure(CLI, 'sweep', file, '--json').stdout);
    const single = await loadOn(folder, id, 2);
    for (const name of ['overview', 'sensitivity']) await store.files.delete(findingKey(id, name));
    add('one of each analysis', single, single);
    add('three of each', await loadOn(folder, id, 6), single);
    print('');
    table(`serve: requests at once on a Latin hypercube of ${formatNumber(SOLVED)} rows`);
  });
}

function specOf(design: string, scenarios: number): object {
  const steps = design === 'grid' ? Math.floor(Math.cbrt(scenarios)) : undefined;
  const perSample = design === 'sobol' ? KEYS.length + 2 : design === 'morris' ? KEYS.length + 1 : 1;
  const vary = Object.fromEntries(
    KEYS.map((key) => [key, { from: Number(BASE[key]) / 2, to: 2 * Number(BASE[key]), steps }]),
  );
  return { base: BASE, design, vary, ...(!steps && { samples: scenarios / perSample }) };
}

async function cancelledAfterTwoBatches(store: DirectoryStore, spec: object): Promise<{ id: string; solved: number }> {
  const sweeps = new StoreSweeps({ store, runner: IDLE_RUNNER });
  const run = { id: (await sweeps.start(spec)).id, attempt: 1 };
  await listBatches(store, run);
  for (const batch of [0, 1]) await solveBatch(store, run, batch);
  return { id: run.id, solved: (await sweeps.cancel(run.id)).counts.solved };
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
