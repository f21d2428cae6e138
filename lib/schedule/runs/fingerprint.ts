// The hashes by which a run knows whether it has anything new to solve, and which earlier runs it can be compared with.
// Both are stored, so a change here makes every schedule solve again, or lose its comparison.
import { createHash } from 'node:crypto';
import { SOLVER_VERSION } from '../../queue/solver/version.js';
import { requireInput } from '../../runs/inputs.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import type { Store } from '../../store/store.js';
import type { Schedule } from '../records.js';

/** Of the solver's version, the sweep, the settings and the inputs. */
export async function fingerprintOf(store: Store, schedule: Schedule): Promise<string> {
  const { sweep, inputs, minSaving, todayOptions } = schedule;
  const settings = minSaving === undefined && !todayOptions ? [] : [minSaving, todayOptions];
  const hash = createHash('sha256').update(JSON.stringify([SOLVER_VERSION, sweep, ...settings]));
  for (const name of inputs) {
    const bytes = await requireInput(store, name);
    hash.update(`${bytes.length}\n`).update(bytes);
  }
  return hash.digest('hex');
}

/** Of what fixes the scenario at each index, apart from the inputs. */
export function designHashOf(schedule: Schedule, sweep: SweepRecord): string {
  const { vary, samples, seed, levels } = schedule.sweep;
  // Morris's design once gave a peaked distribution other points, so runs from then do not compare.
  const strata = sweep.design === 'morris' && /triangular|truncated-normal/.test(JSON.stringify(vary)) ? [true] : [];
  const kind = sweep.plan ? ['plan'] : sweep.whatIf ? ['what-if'] : [];
  const parts = [sweep.design, vary, samples, seed, levels, ...strata, ...kind];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
