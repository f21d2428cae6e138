// A Map limits the batches of one sweep only, and a new account cannot reserve concurrency for the API. So sweeps take
// turns: each holds as many places as it solves batches at once, and one that finds too few free waits in its state
// machine, where waiting takes no function. Nobody gives places back; they are free once their run is over.

import type { Run, Runner } from '../runs/service.js';
import { FORMAT_VERSION, taskCount } from '../runs/storage/layout.js';
import { findSweep, isCurrent } from '../runs/storage/stored-sweep.js';
import type { RecordAddress, Store } from '../store/store.js';
import { StockrateError } from '../vocabulary/errors.js';
import { executionName, NO_TURN_ERROR, TURNS_PARTITION } from './names.js';

const ADDRESS: RecordAddress = { partition: TURNS_PARTITION, key: 'holders' };

interface Holder extends Run {
  places: number;
}

interface Turns {
  formatVersion: number;
  holders: Holder[];
}

export class NoTurnError extends StockrateError {
  override name = NO_TURN_ERROR;

  constructor(holders: Holder[]) {
    const others = holders.slice(0, 3).map(({ id }) => id);
    super('no-turn', `Other sweeps were using the stack's totalConcurrency, among them ${others.join(', ')}.`);
  }
}

/** Takes the places that a run needs out of `totalConcurrency`, or throws a `NoTurnError`. It is safe to repeat. */
export async function takeTurn(store: Store, runner: Runner, run: Run, totalConcurrency: number): Promise<void> {
  const sweep = await findSweep(store, run.id);
  if (!sweep || !isCurrent(sweep, run)) return;
  const places = Math.min(runner.concurrency, taskCount(sweep), totalConcurrency);
  const mine: Holder = { id: run.id, attempt: run.attempt, places };
  const first: Turns = { formatVersion: FORMAT_VERSION, holders: [mine] };
  const seen = await store.records.get<Turns>(ADDRESS);
  if (!seen && (await store.records.create(ADDRESS, first))) return;

  const over = new Set<string>();
  for (const holder of seen?.holders ?? []) {
    if (!isCurrent(await findSweep(store, holder.id), holder)) over.add(executionName(holder));
  }
  const othersIn = (holders: Holder[]): Holder[] =>
    holders.filter((holder) => !over.has(executionName(holder)) && executionName(holder) !== executionName(run));
  const fitsBeside = (others: Holder[]): boolean =>
    others.reduce((sum, holder) => sum + holder.places, places) <= totalConcurrency;
  // A run whose ending event was lost still looks current, and must not keep its places.
  for (const holder of othersIn(seen?.holders ?? [])) {
    if (fitsBeside(othersIn(seen?.holders ?? []))) break;
    if (!(await runner.isAlive(holder))) over.add(executionName(holder));
  }

  const stored = await store.records.update<Turns>(ADDRESS, (turns) => {
    const others = othersIn(turns.holders);
    return fitsBeside(others) ? { ...turns, holders: [...others, mine] } : undefined;
  });
  const holders = stored?.holders ?? [];
  if (!holders.some((holder) => executionName(holder) === executionName(run))) throw new NoTurnError(othersIn(holders));
}
