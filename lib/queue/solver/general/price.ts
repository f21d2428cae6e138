import { cellOf, type Policy, rowLength } from '../../model/policy.js';
import { discountOf, type Scenario } from '../../model/scenario.js';
import { queueInstability } from '../../model/stability.js';
import type { WorkBudget } from '../grid/work.js';
import { queueEdge, stockReach } from './grid/first-guess.js';
import { type Settled, settlePlant } from './settle.js';
import { backlogRate, highStockInstability, policyBacklogInstability } from './stability.js';

/** The certified cost of a policy on any plant. `fullRate` is its mean rate at very high stock. */
export function priceOnPlant(
  scenario: Scenario,
  policy: Policy,
  budget: WorkBudget,
  fullRate: number,
  { costOnly = false }: { costOnly?: boolean } = {},
): Settled {
  const unstable =
    queueInstability(scenario) ??
    highStockInstability(scenario, fullRate, "the policy's rate at high stock") ??
    policyBacklogInstability(scenario, policy);
  if (unstable && discountOf(scenario) === 0) throw unstable;
  const far = {
    backlog: scenario.shipFromStock ? backlogRate(policy) : policy.modes[policy.modes.length - 1].rate,
    full: fullRate,
  };
  const settled = settledAt(policy);
  return settlePlant(scenario, {
    policy,
    grid: {
      maxCustomers: queueEdge(scenario, far.backlog, settled.customers, costOnly),
      maxStock: scenario.maxStock ?? settled.stock + stockReach(scenario, fullRate, costOnly) + 2,
    },
    optimal: false,
    longRun: !unstable && !costOnly,
    far,
    budget,
  });
}

/** The stock from which every row keeps to one action, and for what is owed, the queue from which the rows do. */
export function settledAt(policy: Policy): { customers: number; stock: number } {
  const { rows, choice, starts } = policy;
  const isAlike = (cell: number, other: number): boolean =>
    choice[cell] === choice[other] && starts?.[cell] === starts?.[other];
  let stock = 0;
  for (let customers = 0; customers < rows; customers++) {
    const first = cellOf(policy, customers, 0);
    let from = rowLength(policy, customers) - 1;
    for (const last = first + from; from > stock && isAlike(first + from - 1, last); ) from--;
    stock = Math.max(stock, from);
  }
  let customers = rows - 1;
  while (customers > 0 && isAlike(cellOf(policy, customers - 1, 0), cellOf(policy, rows, 0))) customers--;
  return { customers, stock };
}
