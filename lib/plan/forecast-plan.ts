import type { OrderLog } from '../demand/types.js';
import { type FactsOptions, factsOf, type ItemFacts, type PlanSetting } from './facts.js';
import type { Goal } from './goal.js';
import type { Joined } from './join/join.js';
import type { PlanRow } from './join/rows.js';
import { withGoal } from './price/price.js';
import { entryOf, unitsOf } from './unit/entries.js';
import type { Supposing } from './unit/stocked.js';
import type { Entry } from './unit/unit.js';

/** All that a plan works out before its fan-out: the forecasts and, for a goal, its price. `keys` are each row's. */
export function forecastPlan(
  log: OrderLog,
  rows: PlanRow[],
  keys: Entry['keys'][],
  { goal, lines, supposing, ...options }: FactsOptions & Pick<Joined, 'lines'> & { goal?: Goal; supposing: Supposing },
): { setting: PlanSetting; facts: (ItemFacts | undefined)[]; entries: Entry[] } {
  const wanted = rows.map(({ demandKey }, at) => ({ demandKey, group: keys[at].group?.toString() }));
  const { setting, facts } = factsOf(log, wanted, options);
  const entries = rows.map((row, at) => entryOf(row, keys[at], facts[at]));
  if (!goal) return { setting, facts, entries };
  const units = unitsOf(lines, { start: 0, end: rows.length }).map(({ start, end }) => entries.slice(start, end));
  return { setting: withGoal(setting, units, goal, supposing, options.isRough), facts, entries };
}
