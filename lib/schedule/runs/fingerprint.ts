// The hashes by which a run knows whether it has anything new to solve, and which earlier runs it can be compared with.
// Both are stored, so a change here makes every schedule solve again, or lose its comparison.
import { createHash } from 'node:crypto';
import { SOLVER_VERSION } from '../../queue/solver/version.js';
import { readInput } from '../../runs/inputs.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import type { Store } from '../../store/store.js';
import { NotFoundError } from '../../vocabulary/errors.js';
import type { Schedule } from '../records.js';

/** Of the solver's version, the sweep and its inputs. */
export async function fingerprintOf(store: Store, { sweep, inputs }: Schedule): Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify([SOLVER_VERSION, sweep]));
  for (const name of inputs) {
    const bytes = await readInput(store, name);
    const message = `There is no stored input named ${name}. Store it with: stockrate input put ${name} FILE`;
    if (!bytes) throw new NotFoundError({ key: 'input', message });
    hash.update(`${bytes.length}\n`).update(bytes);
  }
  return hash.digest('hex');
}

/** Of what fixes the scenario at each index, apart from the inputs. */
export function designHashOf(schedule: Schedule, sweep: SweepRecord): string {
  const { vary, samples, seed, levels } = schedule.sweep;
  // Morris's design once gave a peaked distribution other points, so runs from then do not compare.
  const strata = sweep.design === 'morris' && /triangular|truncated-normal/.test(JSON.stringify(vary)) ? [true] : [];
  const parts = [sweep.design, vary, samples, seed, levels, ...strata, ...(sweep.plan ? ['plan'] : [])];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
