// What a planner should know where a real line and the model part ways.
import type { Warning } from '../../../vocabulary/errors.js';
import { STEADIEST_CV } from '../../model/plant/clock.js';
import { netLevel } from '../../model/policy/levels.js';
import { startBelowOf, thresholdsOf } from '../../model/policy.js';
import { demandRateOf, hasSetups, isPaperPlant, type Scenario } from '../../model/scenario.js';
import { MOST_FREE_STARTS } from '../limits.js';
import { isEndless, servicesToClear } from '../paper/iteration/wind-down.js';
import type { Solution } from '../result.js';
import { CV_KEYS } from './measures.js';

/** A rule further than this from its lower bound gets a warning. Nearer, `lowerBound` says all there is to say. */
const WIDE_GAP = 0.01;
/** Beside values that are worth more orders than this, rounding hides what one item is worth. */
const MOST_ORDERS_WORTH = 1e10;

export function plantWarnings(solution: Solution): Warning[] {
  const { scenario } = solution;
  if (isPaperPlant(scenario) && scenario.minFillRate === undefined)
    return [...frequentStarts(solution), ...roughWindDown(solution)];
  return [
    steadiestTimes(scenario),
    slowLine(solution),
    frequentStarts(solution),
    startsAtOnce(solution),
    wideGap(solution),
    roughWindDown(solution),
  ].flat();
}

function brief(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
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
    `The line makes ${brief(top)} items per unit time at most, and demand is ${brief(demand)}. At least ` +
    `${brief(100 * (1 - top / demand))}% of it is lost whatever the rule. Check the units, or raise the production rate.`;
  return [{ code: 'line-too-slow', message }];
}

function frequentStarts({ scenario, startRate = 0, metrics }: Solution): Warning[] {
  if (startRate <= MOST_FREE_STARTS || !metrics || hasSetups(scenario)) return [];
  const message =
    `This rule starts the line ${brief(startRate)} times per unit time, once for every ${brief(metrics.throughput / startRate)} ` +
    'items, because a start costs nothing here. If a real start costs money or time, set setupCost or setupTime.';
  return [{ code: 'frequent-starts', message }];
}

function startsAtOnce({ scenario, policy, metrics }: Solution): Warning[] {
  if (!scenario.setupTime || metrics?.setupRate === 0) return [];
  const levelOf = (levels: number[]): number => (policy.owing ? netLevel(levels) : levels[0]);
  const [start, stop] = [levelOf(startBelowOf(policy)), levelOf(thresholdsOf(policy))];
  if (start <= stop) return [];
  const message = scenario.setupCost
    ? `The start level (${start - 1}) is not below the stop level (${stop}): a set-up is so long and so cheap that the line begins the next one as soon as it stops.`
    : 'A set-up takes time but costs nothing, so the line never rests: it begins the next set-up as soon as it stops. If a set-up costs anything, set setupCost.';
  return [{ code: 'starts-at-once', message }];
}

function wideGap({ cost, lowerBound }: Solution): Warning[] {
  if (cost - lowerBound <= WIDE_GAP * cost) return [];
  const message = `This rule is the best found, and is not proved optimal. No rule costs less than ${Number(lowerBound.toPrecision(6))}, which is ${brief(100 * (1 - lowerBound / cost))}% lower.`;
  return [{ code: 'not-proved-optimal', message }];
}

function roughWindDown(solution: Solution): Warning[] {
  const { scenario, metrics, values, cost } = solution;
  const { arrivalCv = 1, serviceCv = 1, productionCv = 1, arrivalRate, criterion } = scenario;
  if (metrics?.throughput !== 0 || criterion === 'discounted') return [];
  const isUneven = arrivalCv !== 1 || serviceCv !== 1 || productionCv !== 1;
  const isRough = isUneven
    ? values.some((value) => Math.abs(value) * arrivalRate > MOST_ORDERS_WORTH * cost)
    : hidesHighStock(solution);
  if (!isRough) return [];
  const message =
    'The best rule is not to start at all. With orders already waiting, the queue takes so long to clear that rounding ' +
    'hides the best rate, so the advice for those states may be wrong.';
  const fix = isUneven ? 'Set every Cv key to 1' : 'Lower maxCustomers';
  return [{ code: 'rough-wind-down', message: `${message} ${fix} to make it exact.` }];
}

/** Whether the store reaches the states that a wind-down cannot see into. The paper's kernel sees further. */
function hidesHighStock({ scenario, grid }: Solution): boolean {
  const { arrivalRate, serviceRate, shipFromStock } = scenario;
  if (shipFromStock || arrivalRate <= serviceRate) return false;
  const services = servicesToClear(scenario, grid.maxCustomers + 1, 0);
  const isTooLong = isPaperPlant(scenario) ? isEndless(services) : services > MOST_ORDERS_WORTH;
  return isTooLong && (arrivalRate / serviceRate) ** (2 * grid.maxStock) > services;
}
