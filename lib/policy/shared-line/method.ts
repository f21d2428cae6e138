// Items that take turns on a line, or one item on a line that makes lots.
import type { LotLine } from '../../supply/supply.js';
import type { Method } from '../method.js';
import { loadOf, productOf } from './model/line.js';
import { isPassingPeak } from './model/season.js';
import { Planner } from './planner.js';
import { linePolicy } from './policy.js';

/** A load at which a line is busy, but keeps up. */
const CALM_LOAD = 0.75;

export const SHARED_LINE: Method<LotLine> = {
  plan(members) {
    const products = members.map(productOf);
    const [rules, load] = [new Planner(products).plan(), loadOf(products)];
    if (!isPassingPeak(products)) return rules;
    // Stock that was built for the season makes up the difference, so `today` runs as on a line that keeps up.
    const calm = members.map((member) => ({
      ...member,
      forecast: member.forecast.atRate((member.forecast.rate * CALM_LOAD) / load),
    }));
    return new Planner(calm.map(productOf)).plan().map(({ settings }, at) => ({ ...rules[at], settings }));
  },
  price: (members, levels) => new Planner(members.map(productOf)).price(levels),
  policy: (members, rules) => linePolicy(members.map(productOf), rules),
};
