import { actionsOf, denseEvaluate } from './dense-solver.js';

/** The dense solver's answer for the rate `rateAt(n, i)`, under the model's two rules on actions. */
export function denseAtRates(scenario, rateAt) {
  const actions = actionsOf(scenario);
  const actionAt = (n, i) => {
    if (i === scenario.maxStock) return actions[0];
    const rate = rateAt(n, i);
    if (rate === 0 && n > 0 && i === 0) return actions.find((action) => action.rate > 0);
    return actions.find((action) => action.rate === rate) ?? { rate, runningCost: 0 };
  };
  const counts = (most) => Array.from({ length: most + 1 }, (_, count) => count);
  const policy = counts(scenario.maxCustomers).map((n) => counts(scenario.maxStock).map((i) => actionAt(n, i)));
  return { ...denseEvaluate(scenario, policy), policy };
}

/** The long-run cost of a constant rate in a model without caps. */
export function constantRateCost(scenario, rate) {
  const { arrivalRate, serviceRate, holdingCost, waitingCost, stockoutWaitCost, lostSaleCost, unitCost } = scenario;
  const [q, load] = [rate / arrivalRate, arrivalRate / serviceRate];
  return (
    (holdingCost * q) / (1 - q) +
    ((waitingCost + stockoutWaitCost * (1 - q)) * load) / (1 - load) +
    rate * scenario.overstockCost * q ** (scenario.overstockLevel + 1) +
    arrivalRate * (1 - q) * lostSaleCost +
    rate * unitCost
  );
}

/** The plant's keys, with a list of modes in place of its range. */
export function withModes({ minRate: _low, maxRate: _high, ...scenario }, ...modes) {
  return { ...scenario, modes: modes.map(([rate, runningCost = 0]) => ({ rate, runningCost })) };
}
