// Stability where no formula decides it. A service step and a small store hold each other up, and a capped queue with
// uneven times admits a share of its orders that only its chain knows. Each is found on a small plant of its own, in
// which one side of the real plant never runs dry.

import { UnstableError } from '../../../vocabulary/errors.js';
import { choiceAt, flatOut, type Policy, startsAt } from '../../model/policy.js';
import { modesOf, type Scenario } from '../../model/scenario.js';
import {
  backlogInstability,
  drawRate,
  hasUnevenQueue,
  instability,
  rateKey,
  stockInstability,
} from '../../model/stability.js';
import { WorkBudget } from '../grid/work.js';
import { chainFor } from './chain/rules.js';
import { stockTail } from './grid/first-guess.js';
import { iteratePlant } from './iteration/policy-iteration.js';
import { type Flows, flowsOf } from './measures.js';

/** A buffer of this many, refilled this much faster than anything else happens, is empty about 1e-12 of the time. */
const [BUFFER, SPEED_UP] = [4, 1e3];
/** A tail this long is cut: a line whose lowest rate nearly fills the store keeps up with service anyway. */
const LONGEST_TAIL = 2000;
/** Demand this close to what can be delivered counts as equal to it. */
const MARGIN = 1e-9;

/** Why no policy has a stationary distribution, if none has. */
export function plantInstability(scenario: Scenario): UnstableError | undefined {
  const lowest = modesOf(scenario)[0].rate;
  return (
    instability(scenario) ??
    highStockInstability(scenario, lowest, rateKey(scenario, 'min')) ??
    (scenario.maxStock === undefined ? undefined : serviceInstability(scenario))
  );
}

export function highStockInstability(scenario: Scenario, rate: number, key: string): UnstableError | undefined {
  return rate > 0 && scenario.maxStock === undefined
    ? stockInstability(scenario, rate, key, exactDrawRate(scenario))
    : undefined;
}

/** Why back orders grow without end under a policy, if they do. Its last row decides. */
export function policyBacklogInstability(scenario: Scenario, policy: Policy): UnstableError | undefined {
  if (!scenario.backorders || scenario.maxCustomers !== undefined) return undefined;
  const key = "the policy's rate with a long queue";
  if (scenario.shipFromStock) return backlogInstability(scenario, backlogRate(policy), key);
  return backlogRate(policy) === 0 ? backlogInstability(scenario, 0, key) : serviceInstability(scenario, policy);
}

/** The rate of a policy with a long queue and no stock. */
export function backlogRate(policy: Policy): number {
  return policy.modes[startsAt(policy, policy.rows, 0) ? choiceAt(policy, policy.rows, 0) : 0].rate;
}

/** The long-run rate at which orders draw on a stock that never runs out. */
export function exactDrawRate(scenario: Scenario): number {
  if (!hasUnevenQueue(scenario)) return drawRate(scenario);
  const modes = [0, SPEED_UP * (scenario.arrivalRate + scenario.serviceRate)].map((rate) => ({ rate, runningCost: 0 }));
  const stocked = { ...scenario, modes, productionCv: 1, setupCost: 0, setupTime: 0, backorders: true };
  const { filled, waits } = flowsUnder({ ...stocked, maxStock: BUFFER }, flatOut(modes), false);
  return filled + waits;
}

/** With back orders and a service step: whether the most that can be served, by any policy or by one, is too little. */
function serviceInstability(scenario: Scenario, policy?: Policy): UnstableError | undefined {
  const { backorders, shipFromStock, maxCustomers, arrivalRate, serviceRate } = scenario;
  if (!backorders || shipFromStock || maxCustomers !== undefined) return undefined;
  const modes = (policy?.modes ?? modesOf(scenario)).map(({ rate }) => ({ rate, runningCost: 0 }));
  const last = (policy?.choice.length ?? 0) - (policy?.columns ?? 0);
  const rule: Policy = policy
    ? { modes, rows: 1, columns: policy.columns, choice: policy.choice.slice(last), starts: policy.starts?.slice(last) }
    : flatOut(modes);
  const beyond = stockTail({ ...scenario, arrivalRate: serviceRate }, modes[rule.choice[rule.columns - 1]].rate, true);
  const crowded: Scenario = {
    ...scenario,
    ...{ holdingCost: 0, waitingCost: 0, stockoutWaitCost: 1, lostSaleCost: 0, unitCost: 0, overstockCost: 0 },
    setupCost: 0,
    arrivalRate: SPEED_UP * (serviceRate + modes[modes.length - 1].rate),
    arrivalCv: 1,
    maxCustomers: BUFFER,
    maxStock: scenario.maxStock ?? rule.columns + Math.min(beyond, LONGEST_TAIL),
  };
  const most = serviceRate * (1 - flowsUnder(crowded, rule, !policy).empty);
  if (arrivalRate < most * (1 - MARGIN)) return undefined;
  const limit = policy ? 'Under this policy' : `With maxStock ${scenario.maxStock}`;
  const fix = policy ? 'Let it keep more stock for a long queue' : 'Raise maxStock, serviceRate or the production rate';
  return new UnstableError({
    key: policy ? 'policy' : 'maxStock',
    message:
      `${limit}, production and service wait for each other, and can deliver ${Number(most.toPrecision(6))} orders per unit ` +
      `time at most. arrivalRate is ${arrivalRate}, so back orders grow without end. ${fix}, or set maxCustomers.`,
  });
}

function flowsUnder(capped: Scenario, policy: Policy, optimal: boolean): Flows {
  const scenario: Scenario = { ...capped, criterion: 'average', tolerance: 1e-6 };
  const grid = { maxCustomers: scenario.maxCustomers ?? 0, maxStock: scenario.maxStock ?? 0 };
  const chain = chainFor(scenario, { budget: new WorkBudget(scenario) }, policy, grid);
  if (optimal) iteratePlant(chain);
  chain.stationary();
  return flowsOf(chain);
}
