import { setTimeout } from 'node:timers/promises';
import type { SweepService } from '../runs/service.js';
import { isUnderWay } from '../runs/storage/stored-sweep.js';
import { formatDuration } from '../wording/time.js';

/** The plant of examples/plant.yaml. */
export const TRIAL_PLANT = {
  arrivalRate: 3,
  serviceRate: 5,
  minRate: 0.5,
  maxRate: 4,
  holdingCost: 2,
  waitingCost: 5,
  stockoutWaitCost: 10,
  lostSaleCost: 60,
  unitCost: 8,
  overstockCost: 3,
  overstockLevel: 10,
};
/** By an independent sparse-LU solver. */
export const TRIAL_COST = 46.67518;

/** One batch, which on most stacks need not wait for its turn. The first scenario is the plant itself. */
const TRIAL_SWEEP = { name: 'doctor', base: TRIAL_PLANT, batchSize: 2, vary: { holdingCost: [2, 3] } };
const POLL_MS = 500;

export function isTrialCost(cost: unknown): boolean {
  return typeof cost === 'number' && Math.abs(cost - TRIAL_COST) < 1e-3;
}

/** Runs a tiny sweep, reads its rows and deletes it. One that goes wrong is kept, to be looked into. */
export async function runTrialSweep(sweeps: SweepService, seconds: number): Promise<string> {
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  let sweep = await sweeps.start(TRIAL_SWEEP);
  const { id } = sweep;
  while (isUnderWay(sweep) && elapsed() < seconds) {
    await setTimeout(POLL_MS);
    sweep = await sweeps.get(id);
  }
  const fix = `Search the functions' logs for ${id}, then remove it with "stockrate delete ${id} --remote URL".`;
  if (isUnderWay(sweep)) {
    const why = 'It may be waiting for other sweeps, which "stockrate list" shows, or for the Lambda quota.';
    throw new Error(`The trial sweep is still ${sweep.status} after ${formatDuration(seconds)}. ${why} ${fix}`);
  }
  if (sweep.status !== 'succeeded')
    throw new Error(`The trial sweep ended ${sweep.status}. ${sweep.error ?? ''} ${fix}`);
  const [row] = (await sweeps.results(id)).items;
  if (!isTrialCost(row?.cost)) {
    throw new Error(`The trial sweep gave ${row?.error ?? row?.cost} where a cost of ${TRIAL_COST} is right. ${fix}`);
  }
  const took = formatDuration(elapsed());
  await sweeps.delete(id);
  return `A sweep of 2 scenarios gave a known answer in ${took}, and has been deleted.`;
}
