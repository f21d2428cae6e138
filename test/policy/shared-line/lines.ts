import { costOf } from '../../../lib/replay/accounts.js';
import { fullStore, replay } from '../../../lib/replay/replay.js';
import { parseItem } from '../../../lib/supply/item.js';
import { steadyForecast } from '../../support/inputs/forecast.js';

/** Items of one line. `demand` is in items a day: a Poisson stream of orders of `size`, unless there is a `forecast`. */
export function lineOf(items, shared = {}, stepDays = 1) {
  return items.map((own, at) => {
    const { demand, size = 1, forecast, shortagePrice, ...keys } = { ...shared, ...own };
    const stream = { arrivalRate: demand / size, orderSizes: [{ size, share: 1 }], arrivalCv: 1, drift: 0 };
    return {
      item: parseItem(`I${at}`, null, { shipFromStock: true, waitingCost: 0, line: 'L', ...keys }),
      forecast: forecast ?? steadyForecast(stream, stepDays),
      shortagePrice,
    };
  });
}

export const stateOf = (stocks, lineFree = 0) => ({
  step: 0,
  lineFree,
  items: stocks.map((onHand) => ({ onHand, open: [] })),
});

export const total = (rules, name) => rules.reduce((sum, rule) => sum + rule[name], 0);

/** Each item's figures on a sample path that no rule was chosen on, from the step `from` on. */
export function replayed(members, policy, steps, from = Math.round(steps / 20)) {
  const items = members.map(({ item }) => item);
  const time = Array.from({ length: steps }, (_, step) => step + 0.5);
  const demand = members.map(({ forecast }, at) => ({ time, quantity: forecast.paths(1, steps, 77 + at) }));
  const course = { items, demand, stepDays: members[0].forecast.stepDays };
  const { state } = replay(course, policy, fullStore(items, policy.rules), from, 0);
  return replay(course, policy, state, steps, 0).accounts.map((own, at) => ({
    cost: costOf(items[at], own) / own.days,
    fillRate: 1 - own.short / own.demand,
  }));
}

/** Steady demand looks the same from every step, so a policy need not look at the coming year each week. */
export const timeless = (policy) => ({ ...policy, decide: (state) => policy.decide(state, 0) });
