import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { load } from 'js-yaml';
import type { ScenarioInput } from '../lib/index.js';

export const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
export const plant = example('plant');

export const shop = {
  shipFromStock: true,
  arrivalRate: 2,
  orderSizes: [
    { size: 1, share: 0.5 },
    { size: 6, share: 0.3 },
    { size: 12, share: 0.15 },
    { size: 48, share: 0.05 },
  ],
  maxRate: 40,
  holdingCost: 0.05,
  lostSaleCost: 4,
  setupCost: 30,
  setupTime: 2,
  maxStock: 500,
};

/** Loaded into the measured process. On Linux maxRSS starts from the parent's peak, so VmHWM is read instead. */
const PEAK_REPORTER = `
  const fs = require('node:fs');
  if (require('node:worker_threads').isMainThread) process.on('exit', () => {
    const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    fs.writeSync(3, /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
  });`;

export interface Measurement {
  /** On the clock, from the start of the process to its end. */
  seconds: number;
  /** The peak resident memory of the whole process, with all its threads. */
  megabytes: number;
  stdout: string;
}

/** Lends a temporary folder, and a function that measures a Node script run in it. */
export async function inScratch(
  action: (folder: string, measure: (...args: string[]) => Measurement) => void | Promise<void>,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'stockrate-bench-'));
  writeFileSync(join(folder, 'peak.cjs'), PEAK_REPORTER);
  const measure = (...args: string[]): Measurement => {
    const began = performance.now();
    const { status, stdout, stderr, output } = spawnSync(process.execPath, ['--require', './peak.cjs', ...args], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
    return { seconds: (performance.now() - began) / 1000, megabytes: (Number(output[3]) * 1024) / 1e6, stdout };
  };
  try {
    await action(folder, measure);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes a grid around the unbounded plant. Every size covers the same ranges, so its mean scenario is the same. */
export function writePlantGrid(folder: string, steps: [number, number, number]): string {
  const vary = {
    arrivalRate: { from: 2.5, to: 3.25, steps: steps[0] },
    holdingCost: { from: 1, to: 4, steps: steps[1] },
    lostSaleCost: { from: 30, to: 90, steps: steps[2] },
  };
  return writeJson(folder, `plant-${steps.join('x')}.json`, { base: plant, vary });
}

/** Returns the file's name. */
export function writeJson(folder: string, name: string, value: object): string {
  writeFileSync(join(folder, name), JSON.stringify(value));
  return name;
}

export function example(name: string): ScenarioInput {
  return load(readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url), 'utf8')) as ScenarioInput;
}
