import { UnstableError } from '../../vocabulary/errors.js';
import { choiceAt, type Policy } from './policy.js';
import { demandRateOf, discountOf, modesOf, type Scenario } from './scenario.js';

/**
 * The long-run rate at which orders draw on a stock that never runs out. With a service step that is λ(1 − p_N) of an
 * M/M/1/N queue, which is only near the truth where `hasUnevenQueue`.
 */
export function drawRate(scenario: Scenario): number {
  if (scenario.shipFromStock) return demandRateOf(scenario);
  const { arrivalRate, serviceRate, maxCustomers } = scenario;
  const slower = Math.min(arrivalRate, serviceRate);
  if (maxCustomers === undefined) return slower;
  const logLoad = Math.log(slower / Math.max(arrivalRate, serviceRate));
  if (logLoad === 0) return (slower * maxCustomers) / (maxCustomers + 1);
  return (slower * Math.expm1(maxCustomers * logLoad)) / Math.expm1((maxCustomers + 1) * logLoad);
}

/** Whether a capped queue has times that are not exponential. No formula then gives the share of orders that it admits. */
export function hasUnevenQueue({ shipFromStock, maxCustomers, arrivalCv = 1, serviceCv = 1 }: Scenario): boolean {
  return !shipFromStock && maxCustomers !== undefined && (arrivalCv !== 1 || serviceCv !== 1);
}

/** The key that holds a scenario's lowest or highest rate. */
export function rateKey({ modes }: Scenario, end: 'min' | 'max'): string {
  const rates = modes?.map((mode) => mode.rate);
  return rates ? `modes.${rates.indexOf(Math[end](...rates))}.rate` : `${end}Rate`;
}

/** Why the queue grows without end, if the rates alone show that it does (the paper's Lemma 3.1). */
export function queueInstability(scenario: Scenario): UnstableError | undefined {
  const { arrivalRate, serviceRate, maxCustomers, shipFromStock, backorders } = scenario;
  if (maxCustomers !== undefined) return undefined;
  if (shipFromStock || arrivalRate < serviceRate) {
    const highest = modesOf(scenario).reduce((most, { rate }) => Math.max(most, rate), 0);
    return backorders ? backlogInstability(scenario, highest, rateKey(scenario, 'max')) : undefined;
  }
  return new UnstableError({
    key: 'arrivalRate',
    message:
      `arrivalRate (${arrivalRate}) must be below serviceRate (${serviceRate}), or the queue grows without end. ` +
      'Raise serviceRate or set maxCustomers.',
  });
}

/** Why back orders grow without end when they are made up at `rate`, if they do. `key` is what sets that rate. */
export function backlogInstability(scenario: Scenario, rate: number, key: string): UnstableError | undefined {
  const demand = demandRateOf(scenario);
  if (rate > demand * (1 + 4 * Number.EPSILON)) return undefined;
  const [made, asked] = [rate, demand].map((value) => Number(value.toPrecision(6)));
  return new UnstableError({
    key,
    message:
      `${key} (${made}) must be above demand (${asked} items per unit time), or back orders grow without end. ` +
      'Raise it, set maxCustomers, or let such demand be lost with backorders: false.',
  });
}

/** Why the stock grows without end when a full store is made at `rate`, if it does. `key` is what sets that rate. */
export function stockInstability(
  scenario: Scenario,
  rate: number,
  key: string,
  draw = hasUnevenQueue(scenario) ? Math.min(scenario.arrivalRate, scenario.serviceRate) : drawRate(scenario),
): UnstableError | undefined {
  if (scenario.maxStock !== undefined || rate < draw) return undefined;
  const [made, drawn] = [rate, draw].map((value) => Number(value.toPrecision(6)));
  return new UnstableError({
    key,
    message:
      `${key} (${made}) must be below the rate at which orders draw stock (${drawn}), or the stock grows without end. ` +
      'Lower it or set maxStock.',
  });
}

/** Why no policy has a stationary distribution, if the rates alone show it. The solver finds the other cases. */
export function instability(scenario: Scenario): UnstableError | undefined {
  return queueInstability(scenario) ?? stockInstability(scenario, modesOf(scenario)[0].rate, rateKey(scenario, 'min'));
}

/** Refuses a scenario that has no optimum. A discounted model has one even when it is unstable. */
export function checkStable(scenario: Scenario): void {
  const discount = discountOf(scenario);
  const unstable = discount === 0 && instability(scenario);
  if (unstable) throw unstable;
  if (discount === 0) checkWaitingCosts(scenario);
  if (scenario.maxStock !== undefined) return;
  if (scenario.holdingCost === 0) {
    const message = 'holdingCost is 0, so nothing limits the stock. Set holdingCost above 0, or set maxStock.';
    throw new UnstableError({ key: 'holdingCost', message });
  }
  if (discount === 0) return;
  // An item that is never sold costs this much. If a faster mode is cheaper even then, the lowest is never used.
  const dearestItem = scenario.holdingCost / discount + scenario.unitCost + scenario.overstockCost;
  const [lowest, ...others] = modesOf(scenario).map(({ rate, runningCost }) => rate * dearestItem + runningCost);
  if (others.some((cost) => cost < lowest)) {
    const message =
      'modes: the slowest mode has so high a runningCost that it is never used, so nothing limits the stock. ' +
      'Lower that runningCost, remove the mode, or set maxStock.';
    throw new UnstableError({ key: 'modes', message });
  }
}

/** Whether back orders can wait for ever at no cost. */
export function waitsFreely(scenario: Scenario): boolean {
  const { backorders, maxCustomers, waitingCost, stockoutWaitCost, shipFromStock } = scenario;
  return !!backorders && maxCustomers === undefined && waitingCost + (shipFromStock ? stockoutWaitCost : 0) === 0;
}

function checkWaitingCosts(scenario: Scenario): void {
  if (!waitsFreely(scenario) || (scenario.shipFromStock && scenario.minFillRate !== undefined)) return;
  const fix = `Set waitingCost above 0, or set ${scenario.shipFromStock ? 'minFillRate or ' : ''}maxCustomers.`;
  throw new UnstableError({
    key: 'waitingCost',
    message: `waitingCost is 0, so nothing limits the back orders. ${fix}`,
  });
}

/** While stock lasts the queue is M/M/1, whatever the policy, so the last column's rates average over its distribution. */
export function rateAtHighStock(scenario: Scenario, policy: Policy): number {
  const { arrivalRate, serviceRate, maxCustomers } = scenario;
  const rateAt = (customers: number): number => policy.modes[choiceAt(policy, customers, policy.columns - 1)].rate;
  if (scenario.shipFromStock) return rateAt(0);
  const logLoad = Math.log(arrivalRate / serviceRate);
  const room = (maxCustomers ?? Number.POSITIVE_INFINITY) + 1;
  /** P(n ≥ customers) */
  const atLeast = (customers: number): number => {
    if (logLoad === 0) return 1 - customers / room;
    if (logLoad > 0) return Math.expm1((customers - room) * logLoad) / Math.expm1(-room * logLoad);
    return (Math.exp(customers * logLoad) * Math.expm1((room - customers) * logLoad)) / Math.expm1(room * logLoad);
  };
  let mean = rateAt(0);
  for (let customers = 1; customers < Math.min(policy.rows, room); customers++) {
    mean += (rateAt(customers) - rateAt(customers - 1)) * atLeast(customers);
  }
  return Math.max(0, mean);
}
