// The two rules that a planner can follow without watching the queue.
import { type Policy, tabulatePolicy } from '../../model/policy.js';
import { type Mode, modesOf, type Scenario } from '../../model/scenario.js';

/** One mode at every stock level. */
export function constantPolicy(scenario: Scenario, mode: Mode): Policy {
  const modes = modesWith(scenario, [mode]);
  const chosen = modes.indexOf(mode);
  return tabulatePolicy(modes, { rows: 1, columns: 1 }, () => chosen);
}

/** `mode` below `level` in stock, and the lowest mode from there up. */
export function baseStockPolicy(scenario: Scenario, level: number, mode: Mode): Policy {
  const modes = modesWith(scenario, [mode]);
  const chosen = modes.indexOf(mode);
  const top = Math.min(level, scenario.maxStock ?? level);
  // Items that are owed are stock below 0, so level 0 makes to order.
  if (top === 0 && scenario.shipFromStock)
    return tabulatePolicy(modes, { rows: 2, columns: 1 }, (owed) => (owed > 0 ? chosen : 0));
  return tabulatePolicy(modes, { rows: 1, columns: top + 1 }, (_, stock) => (stock < top ? chosen : 0));
}

/** The cheapest mode at each rate, slowest first; for a range, its two ends. */
export function distinctModes(scenario: Scenario): Mode[] {
  return modesOf(scenario).filter((mode, at, modes) => at === 0 || mode.rate > modes[at - 1].rate);
}

/** The modes of a policy that uses these: a scenario's own list, or its range's two ends with these between them. */
export function modesWith(scenario: Scenario, used: Mode[]): Mode[] {
  const own = modesOf(scenario);
  if (scenario.modes) return own;
  const ends = own.filter((end) => !used.some(({ rate }) => rate === end.rate));
  return [...ends, ...used].sort((a, b) => a.rate - b.rate);
}
