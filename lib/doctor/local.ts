import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { solve } from '../queue/solve.js';
import { newestSweeps } from '../runs/storage/ids.js';
import { SCHEDULES } from '../schedule/layout.js';
import { DirectoryStore } from '../store/directory.js';
import { plural } from '../wording/numbers.js';
import { type Check, check } from './check.js';
import { isTrialCost, TRIAL_COST, TRIAL_PLANT } from './trial.js';

const INSTALL_NODE = 'Install a current release from https://nodejs.org.';

export function checkNode(version: string = process.versions.node): Promise<Check> {
  return check('node', () => {
    const least = manifest.engines.node.replace('>=', '');
    if (version.localeCompare(least, 'en', { numeric: true }) >= 0) return `Node ${version}.`;
    throw new Error(`This is Node ${version}, and stockrate needs ${least} or later. ${INSTALL_NODE}`);
  });
}

/** The solver's kernel does not compile without SIMD, so a right answer shows that it is there. */
export function checkSimd(): Promise<Check> {
  return check('simd', () => {
    let cost: number;
    try {
      ({ cost } = solve(TRIAL_PLANT));
    } catch (error) {
      const fix = `Run Node without --jitless, on an arm64 processor or an x64 one with SSE4.1. ${INSTALL_NODE}`;
      throw new Error(`The solver needs WebAssembly SIMD, and could not run (${error}). ${fix}`);
    }
    if (isTrialCost(cost)) return 'WebAssembly SIMD works, and the solver gives a known answer.';
    throw new Error(`The solver gave a cost of ${cost} where ${TRIAL_COST} is right. Install stockrate again.`);
  });
}

/** Reads the record of every sweep and schedule, and tries a write. A folder that is no store yet is left as it is. */
export function checkStore(path: string): Promise<Check> {
  return check('store', async () => {
    const store = new DirectoryStore(path);
    let sweeps = 0;
    for await (const _ of newestSweeps(store)) sweeps++;
    const onDamaged = (name: string): never => {
      throw new Error(`The record of the schedule ${name} is damaged. "stockrate schedule list" says what to do.`);
    };
    for await (const _ of store.records.query(SCHEDULES, { onDamaged }));
    if (!existsSync(join(path, 'store.json'))) {
      demandWritableFolder(path);
      return `There is no store in ${path} yet. The first sweep can make it.`;
    }
    const probe = `doctor-${crypto.randomUUID()}`;
    await store.files.put(probe, new Uint8Array(1));
    await store.files.delete(probe);
    return `${path} can be read and written, and holds ${plural(sweeps, 'sweep')}.`;
  });
}

function demandWritableFolder(path: string): void {
  let folder = resolve(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const refusal = (fault: string): Error =>
    new Error(`A store cannot be made in ${path}, because ${folder} ${fault}. Choose another with --store.`);
  if (!statSync(folder).isDirectory()) throw refusal('is a file');
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    throw refusal('cannot be written to');
  }
}
