// What a planner should know where a real line and the model part ways.

import type { Warning } from '../../../vocabulary/errors.js';
import { formatNumber } from '../../../wording/numbers.js';
import { STEADIEST_CV } from '../../model/plant/clock.js';
import { levelsOf } from '../../model/policy/levels.js';
import { steadyRateOf } from '../../model/policy.js';
import { demandRateOf, type Scenario } from '../../model/scenario.js';
import type { Solution } from '../result.js';
import { frequentStarts, MOST_ORDERS_WORTH, roughWindDown } from '../warnings.js';
import { CV_KEYS } from './measures.js';

/** A rule further than this from its lower bound gets a warning. Nearer, `lowerBound` says all there is to say. */
const WIDE_GAP = 0.01;

export function plantWarnings(solution: Solution): Warning[] {
  const { scenario } = solution;
  return [
    steadiestTimes(scenario),
    slowLine(solution),
    frequentStarts(solution),
    startsAtOnce(solution),
    wideGap(solution),
    roughWindDown(solution, (services) => services > MOST_ORDERS_WORTH),
  ].flat();
}

function steadiestTimes(scenario: Scenario): Warning[] {
  const isUsed = (key: string): boolean =>
    key === 'setupCv' ? !!scenario.setupTime : key !== 'serviceCv' || !scenario.shipFromStock;
  const keys = Object.values(CV_KEYS).filter((key) => isUsed(key) && (scenario[key] ?? 1) < STEADIEST_CV);
  if (keys.length === 0) return [];
  const message = `${keys.join(' and ')} ${keys.length > 1 ? 'are' : 'is'} solved as ${STEADIEST_CV}, the steadiest time that the model has. The advice is a little cautious for it.`;
  return [{ code: 'cv-raised', message }];
}

function slowLine({ scenario, policy, metrics }: Solution): Warning[] {
  const [top, demand] = [policy.modes[policy.modes.length - 1].rate, demandRateOf(scenario)];
  if (top >= demand || !metrics || metrics.throughput < demand / 2) return [];
  const message =
    `The line makes ${formatNumber(top, 3)} items per unit time at most, and demand is ${formatNumber(demand, 3)}. At least ` +
    `${formatNumber(100 * (1 - top / demand), 3)}% of it is lost whatever the rule. Check the units, or raise the production rate.`;
  return [{ code: 'line-too-slow', message }];
}

function startsAtOnce({ scenario, policy, metrics }: Solution): Warning[] {
  if (!scenario.setupTime || metrics?.setupRate === 0) return [];
  const { startBelow: start, baseStock: stop } = levelsOf(policy);
  if (start <= stop) return [];
  const message = scenario.setupCost
    ? `The start level (${start - 1}) is not below the stop level (${stop}): a set-up is so long and so cheap that the line begins the next one as soon as it stops.`
    : 'A set-up takes time but costs nothing, so the line never rests: it begins the next set-up as soon as it stops. If a set-up costs anything, set setupCost.';
  return [{ code: 'starts-at-once', message }];
}

/** A steady rate's bound is that of a line without set-ups, so a wide gap there is no sign of a poor rule. */
function wideGap({ cost, lowerBound, policy }: Solution): Warning[] {
  if (cost - lowerBound <= WIDE_GAP * cost || steadyRateOf(policy)) return [];
  const message = `This rule is the best found, and is not proved optimal. No rule costs less than ${Number(lowerBound.toPrecision(6))}, which is ${formatNumber(100 * (1 - lowerBound / cost), 3)}% lower.`;
  return [{ code: 'not-proved-optimal', message }];
}
