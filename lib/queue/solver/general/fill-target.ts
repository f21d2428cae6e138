// A fill-rate target. With a price p on each unit of demand that finds no stock, a rule costs a line c + p·s, and the
// best rule's cost is their lower envelope g(p). Any rule that leaves at most s* short costs g(p) − p·s* or more.
//
// The search keeps a rule that misses the target and one that meets it, and solves where their lines cross. When no
// rule is better there, that is the least price whose best rule meets the target.

import { InputError } from '../../../vocabulary/errors.js';
import { flatOut } from '../../model/policy.js';
import { demandRateOf, modesOf, type Scenario } from '../../model/scenario.js';
import { guessLevels } from './grid/first-guess.js';
import { shortfallGap } from './grid/tails.js';
import { idleCost, optimalWorkingRule, type Setting } from './optimum.js';
import { pricePlant } from './price.js';
import type { Settled } from './settle.js';
import { exactDrawRate } from './stability.js';

const MOST_SOLVES = 80;
/** Past this many times the first price tried, the costs no longer count, and the rule fills all that any can. */
const DEAREST = 1e9;
/** Lines that meet the envelope within this share of the cost are on it. */
const CLOSE = 1e-10;

export interface TargetRule {
  rule: Settled;
  shortagePrice: number;
  lowerBound: number;
  iterations: number;
}

export function meetTarget(scenario: Scenario, target: number, setting: Setting): TargetRule {
  const demand = demandRateOf(scenario);
  const allowed = (1 - target) * demand;
  const idle = idleCost(scenario);
  checkWithinReach(scenario, target, setting);

  let lowerBound = 0;
  let iterations = 0;
  let solves = 0;
  let cheapest: Settled | undefined;
  const meets = (rule: Settled): boolean => (rule.metrics?.fillRate ?? 0) >= target;
  const solveAt = (price: number, near?: Settled): Settled => {
    const rule = optimalWorkingRule(scenario, setting, price, near);
    // Rules that shut down miss the target, but those that let back orders wait need not.
    const late = scenario.backorders && idle !== undefined ? idle + price * demand : Number.POSITIVE_INFINITY;
    lowerBound = Math.max(lowerBound, Math.min(rule.lowerBound, late) - price * allowed);
    iterations += rule.iterations;
    solves++;
    if (meets(rule) && (!cheapest || rule.cost < cheapest.cost)) cheapest = rule;
    return rule;
  };

  let price = 0;
  let missing = solveAt(0);
  let meeting = missing;
  const first = usualPrice(scenario);
  for (let step = 1.25; !meets(meeting); step *= step) {
    if (price > DEAREST * first) throw outOfReach(scenario, target, meeting.metrics?.fillRate ?? 0);
    missing = meeting;
    const factor = Math.min(step * Math.min(missing.shortage / allowed, 16), 1e4);
    meeting = price === 0 ? solveAt(first) : solveAt(price * factor, missing);
    price = price === 0 ? first : price * factor;
  }
  const isCapped = scenario.maxStock !== undefined && scenario.maxCustomers !== undefined;
  const close = isCapped || missing.grid.maxCustomers === 0 ? CLOSE : Math.max(CLOSE, scenario.tolerance / 10);
  const isBelow = (rule: Settled, line: number): boolean => rule.cost + price * rule.shortage < line * (1 - close);
  while (meeting !== missing && solves < MOST_SOLVES) {
    price = Math.max(0, (meeting.cost - missing.cost) / (missing.shortage - meeting.shortage));
    const rule = solveAt(price, meeting);
    if (!isBelow(rule, meeting.cost + price * meeting.shortage)) break;
    if (meets(rule)) meeting = rule;
    else missing = rule;
  }
  // Giving up may still be best at that price. Then the least price is the one at which work breaks even.
  if (idle !== undefined && meeting.cost + price * meeting.shortage > idle + price * demand) {
    for (let isBetter = true; isBetter && solves < MOST_SOLVES; ) {
      price = (meeting.cost - idle) / (demand - meeting.shortage);
      const rule = solveAt(price, meeting);
      isBetter = isBelow(rule, idle + price * demand) && meets(rule);
      if (isBetter) meeting = rule;
    }
  }
  return { rule: cheapest ?? meeting, shortagePrice: price, lowerBound, iterations };
}

/** At about this price, one more item in the store saves what it costs to hold. */
export function usualPrice(scenario: Scenario): number {
  const { minFillRate = 0, backorders, unitCost, lostSaleCost, holdingCost } = scenario;
  const modes = modesOf(scenario);
  const demand = demandRateOf(scenario);
  const { start, stop } = guessLevels({ ...scenario, lostSaleCost: unitCost }, holdingCost / demand);
  const spread = Math.min(1 / shortfallGap(scenario, modes[modes.length - 1].rate), 10 * (stop + 1));
  const margin = backorders ? 0 : Math.max(0, unitCost - lostSaleCost);
  return margin + ((holdingCost || 1) * Math.max(spread, start / 2)) / ((1 - minFillRate) * demand);
}

/** An unbounded store can be made to last as long as one likes, if the line can keep up and the queue has room. */
function checkWithinReach(scenario: Scenario, target: number, setting: Setting): void {
  if (scenario.maxStock !== undefined) return;
  const modes = modesOf(scenario);
  const [top, draw] = [modes[modes.length - 1].rate, exactDrawRate(scenario)];
  let best = Math.min(top, draw) / demandRateOf(scenario);
  if (best > target && top < draw && scenario.backorders) {
    best = pricePlant(scenario, flatOut(modes), { maxWork: setting.budget.secondsLeft }).metrics?.fillRate ?? 0;
  }
  if (best <= target) throw outOfReach(scenario, target, best);
}

function outOfReach(scenario: Scenario, target: number, best: number): InputError {
  const { maxStock, maxCustomers, shipFromStock, setupTime } = scenario;
  const top = modesOf(scenario).reduce((most, { rate }) => Math.max(most, rate), 0);
  const demand = demandRateOf(scenario);
  const ways = [
    `the production rate${top <= demand ? ` (${top}, against a demand of ${Number(demand.toPrecision(6))})` : ''}`,
    ...(maxStock === undefined ? [] : ['maxStock']),
    ...(shipFromStock || maxCustomers === undefined ? [] : ['maxCustomers', 'serviceRate']),
  ];
  const digits = Math.min(12, Math.max(4, Math.ceil(-Math.log10(1 - Math.min(best, 1 - 1e-10))) + 2));
  const reached = Math.floor(best * 10 ** digits + 1e-6) / 10 ** digits;
  const fix = `Lower minFillRate, or raise ${ways.join(' or ')}${setupTime && maxStock !== undefined ? ', or shorten setupTime' : ''}.`;
  const message = `minFillRate (${target}) is out of reach: the best fill rate that this line can achieve is ${reached}. ${fix}`;
  return new InputError({ key: 'minFillRate', message }, { code: 'unreachable-target' });
}
