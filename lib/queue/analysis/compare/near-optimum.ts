// Reads the optimal policy as a min/max rule: exactly where it is one, and otherwise as a place to start a search.
import { type Policy, rateAt, rowLength, startsAt } from '../../model/policy.js';
import type { Solution } from '../../solver/result.js';
import { canOwe, type MinMax } from '../policy/min-max.js';

/** The levels at which the optimum stops and starts: by net stock, or else with the usual number of orders waiting. */
export function levelsNear({ scenario, policy, metrics }: Solution): MinMax {
  const usualQueue = scenario.shipFromStock ? 0 : Math.round(metrics?.meanCustomers ?? 0);
  const floor = canOwe(scenario) ? 1 - policy.rows : 0;
  const firstWithout = (holds: (customers: number, stock: number) => boolean): number => {
    let level = floor;
    while (level < policy.columns && holds(level < 0 ? -level : usualQueue, Math.max(0, level))) level++;
    return level;
  };
  return {
    min: firstWithout((customers, stock) => startsAt(policy, customers, stock)) - 1,
    max: firstWithout((customers, stock) => rateAt(policy, customers, stock) > policy.modes[0].rate),
  };
}

/** Whether a rule does what the optimum does, in every state that a line which starts empty can come to under it. */
export function actsAsOptimum({ policy: optimum }: Solution, rule: Policy): boolean {
  // A line that makes nothing at rest never has more stock than the level at which it stops.
  const columns = optimum.modes[0].rate === 0 ? rule.columns : optimum.columns;
  for (let customers = 0; customers < Math.max(optimum.rows, rule.rows); customers++) {
    for (let stock = 0; stock < Math.min(columns, rowLength(optimum, customers)); stock++) {
      if (rateAt(optimum, customers, stock) !== rateAt(rule, customers, stock)) return false;
      if (startsAt(optimum, customers, stock) !== startsAt(rule, customers, stock)) return false;
    }
  }
  return true;
}
