// Chooses the grid for `RuleTable`: a coarse one to find how high the rule lies, and then one that is fine enough.

import { economicLot } from '../../math/economic-lot.js';
import { extended } from '../../math/extended.js';
import { distinctModes } from '../../queue/analysis/policy/baselines.js';
import { lowestStock, type MinMax } from '../../queue/analysis/policy/min-max.js';
import {
  demandRateOf,
  dispersionOf,
  type Mode,
  modesOf,
  orderSizesOf,
  type Scenario,
} from '../../queue/model/scenario.js';
import { InputError, LimitError } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import { type Outlook, type PackGrid, type RuleFigures, RuleTable } from './rule-table.js';

/** The highest `max` of a plan, in items. */
export const MAX_PLANNED_STOCK = 100_000_000;
const LEVELS = { coarse: 40, usual: 200, most: 1000, stride: 1 };
/** Where a learnt rate of demand is known no better than this share, a finer grid than these would only be slower. */
const UNCERTAIN = { spread: 0.1, usual: 70, most: 250, stride: 4 };
/** Rounding orders to packs may add this share to the variance of demand, unless that takes too many levels. */
const ROUNDING_VARIANCE = 0.05;
/** A grid reaches this far past the rule, so that the rule is seen to be a least cost and not an edge. */
const HEADROOM = 1.3;
/** Unbounded back orders are followed until deeper ones are e to the minus this much as likely. */
const OWED_TAIL = 9;

export interface CycleRule extends RuleFigures {
  /** The items that were counted as one. */
  pack: number;
  /** The rate of the running line. */
  rate: number;
}

export const STEADY: readonly Outlook[] = [{ pace: 1, chance: 1 }];

/** What steers the choice of a rule, beside its cost. */
export interface Steering {
  /** For each item that finds no stock. */
  shortagePrice?: number;
  lowestMin?: number;
  /** The rate of demand was learnt from a past that drifts. */
  isLearnt?: boolean;
}

/** The cheapest min/max rule that meets `minFillRate`, in items, with its own figures. See `hasCycles`. */
export function cheapestRule(scenario: Scenario, outlooks = STEADY, steering: Steering = {}): CycleRule {
  const target = scenario.minFillRate ?? 0;
  // No stock makes up for a mode that makes less than the target asks, so the search for its `max` would never end.
  const shareMade = ({ rate }: Mode): number => rate / demandRateOf(scenario);
  const isTooSlow = (mode: Mode): boolean => !scenario.maxStock && shareMade(mode) <= target;
  const modes = runningModes(scenario, outlooks);
  const rules = modes.filter((mode) => !isTooSlow(mode)).map((mode) => bestIn(scenario, mode, outlooks, steering));
  const steered = ({ cost, fillRate }: CycleRule): number =>
    cost + (steering.shortagePrice ?? 0) * demandRateOf(scenario) * (1 - fillRate);
  if (!scenario.backorders) rules.push(shutDown(scenario, outlooks));
  const [best] = rules.filter(({ fillRate }) => fillRate >= target - 1e-12).sort((a, b) => steered(a) - steered(b));
  if (best) return best;
  const fills = [...rules.map(({ fillRate }) => fillRate), ...modes.filter(isTooSlow).map(shareMade)];
  const most = Math.floor(1e4 * Math.max(...fills)) / 1e4;
  const [top, demand] = [modesOf(scenario).at(-1)?.rate ?? 0, demandRateOf(scenario)];
  const ways = `the production rate (${formatNumber(top)}, against a demand of ${formatNumber(demand)})${scenario.maxStock ? ' or maxStock' : ''}`;
  const message = `minFillRate (${target}) is out of reach: no min/max rule fills more than ${formatPercent(most)}. Lower it, or raise ${ways}.`;
  throw new InputError({ key: 'minFillRate', message }, { code: 'unreachable-target' });
}

/** The figures of a given rule, in its cheapest mode. Its levels are rounded to packs of at least `pack`. */
export function priceRule(scenario: Scenario, rule: MinMax, outlooks = STEADY, pack = 1): CycleRule {
  const max = Math.min(rule.max, scenario.maxStock ?? rule.max);
  if (!scenario.backorders && (rule.min < 0 || max < 1)) return shutDown(scenario, outlooks);
  const priced = runningModes(scenario, outlooks).map((mode): CycleRule => {
    const owed = owedFor(scenario, mode, outlooks, Math.max(0, -rule.min));
    const size = Math.max(pack, Math.ceil((owed + max) / LEVELS.most));
    const grid = { pack: size, owed: Math.ceil(owed / size), held: Math.max(1, Math.round(max / size)) };
    const top = Math.max(1 - grid.owed, Math.round(max / size));
    const start = Math.max(-grid.owed, Math.min(top - 1, Math.round(rule.min / size)));
    const figures = new RuleTable(scenario, mode, outlooks, grid).figuresOf({ min: start, max: top });
    return extended(figures, { ...rule, pack: size, rate: mode.rate });
  });
  return priced.sort((a, b) => a.cost - b.cost)[0];
}

/** With back orders, a mode that cannot keep up has no long-run cost. The fastest is known to be able to. */
function runningModes(scenario: Scenario, outlooks: readonly Outlook[]): Mode[] {
  const modes = distinctModes(scenario).slice(1);
  if (!scenario.backorders || scenario.maxCustomers !== undefined) return modes;
  return modes.filter(({ rate }, at) => at === modes.length - 1 || rate > peakDemand(scenario, outlooks));
}

function peakDemand(scenario: Scenario, outlooks: readonly Outlook[]): number {
  return demandRateOf(scenario) * Math.max(...outlooks.map(({ pace }) => pace));
}

function shutDown(scenario: Scenario, outlooks: readonly Outlook[]): CycleRule {
  const lost = outlooks.reduce((sum, { pace, chance }) => sum + pace * chance, 0) * demandRateOf(scenario);
  const cost = modesOf(scenario)[0].runningCost + scenario.lostSaleCost * lost;
  const idle = { fillRate: 0, meanStock: 0, meanCustomers: 0, stockoutProbability: 1, throughput: 0, setupRate: 0 };
  return { min: -1, max: 0, cost, ...idle, meanTimeInSystem: null, meanRunLength: null, pack: 1, rate: 0 };
}

function bestIn(scenario: Scenario, mode: Mode, outlooks: readonly Outlook[], steering: Steering): CycleRule {
  const { shortagePrice = 0, lowestMin = Number.NEGATIVE_INFINITY } = steering;
  const { holdingCost, setupCost = 0, setupTime = 0, minFillRate = 0, maxStock = Number.POSITIVE_INFINITY } = scenario;
  const demand = demandRateOf(scenario);
  const lot = economicLot(setupCost, demand, holdingCost);
  const waiting = scenario.waitingCost + scenario.stockoutWaitCost;
  // The textbook's deepest back order, twice over. A target keeps the line from waiting that long.
  const planned = economicLot(setupCost, demand, (waiting * (waiting + holdingCost)) / holdingCost);
  const deepest = Math.ceil(1 + 2 * Math.min(planned, minFillRate > 0 ? lot / minFillRate : MAX_PLANNED_STOCK));
  const depth = Math.min(deepest, -lowestMin);
  const owed = owedFor(scenario, mode, outlooks, depth);
  const fine = finePack(scenario);
  const { usual, most, stride } =
    steering.isLearnt && outlooks.some(({ pace }) => pace > 1 + 2 * UNCERTAIN.spread) ? UNCERTAIN : LEVELS;

  const first = Math.min(maxStock, Math.max(8, 2 * (lot + demand * setupTime + dispersionOf(scenario))));
  let ceiling = first;
  for (let isFine = false, hasGrown = false; ; ) {
    const span = ceiling + owed;
    const wanted = isFine ? Math.max(Math.min(fine, span / usual), span / most) : span / LEVELS.coarse;
    const pack = Math.min(Math.ceil(wanted), Math.ceil(Math.min(ceiling, maxStock)));
    const held = Math.min(Math.ceil(ceiling / pack), Math.floor(maxStock / pack));
    const grid: PackGrid = { pack, held, owed: Math.min(Math.ceil(owed / pack), 2 * LEVELS.most) };
    const table = new RuleTable(scenario, mode, outlooks, grid);
    const rule = table.best(minFillRate, -Math.ceil(depth / pack), shortagePrice * demand, stride);
    const max = Math.max(0, rule.max) * pack;
    const isAtEdge = ceiling < maxStock && rule.max > held / Math.sqrt(HEADROOM);
    const closer = Math.min(maxStock, HEADROOM * (max + 2 * pack));
    const fitsGrid = 2 * HEADROOM * (max + pack) + owed > span || closer > 0.9 * ceiling;
    if (isAtEdge && max > MAX_PLANNED_STOCK && !rule.meetsTarget && !isFine) {
      // On a line that barely keeps up, the fill depends on the number of levels, and a coarse grid has too few at any height.
      [ceiling, isFine] = [first, true];
    } else if (isAtEdge) {
      if (max > MAX_PLANNED_STOCK) throw tooMuchStock();
      ceiling = Math.min(maxStock, ceiling * (isFine ? 1.5 : 2.5));
      hasGrown = isFine;
    } else if (pack === 1 || (isFine && (hasGrown || fitsGrid))) {
      if (max > MAX_PLANNED_STOCK) throw tooMuchStock();
      const min = rule.min === rule.max - 1 && !(setupCost || setupTime) ? max - 1 : minInItems(rule.min, pack);
      // Rounding must not put min below the lowest stock that can occur, or the line would never start.
      return extended(table.figuresOf(rule), {
        min: Math.max(min, lowestStock(scenario), lowestMin),
        max,
        pack,
        rate: mode.rate,
      });
    } else {
      ceiling = closer;
      isFine = true;
    }
  }
}

/** A level of the grid stands for the stock within half a pack of it. */
export function minInItems(packs: number, pack: number): number {
  return packs * pack + ((pack - 1) >> 1);
}

export function tooMuchStock(): LimitError {
  const message = `the best max is past the limit of ${formatNumber(MAX_PLANNED_STOCK)} items. Check holdingCost and setupCost, or count the item in a larger unit.`;
  return new LimitError({ key: 'holdingCost', message });
}

/** Rounding adds less than a pack to the variance for each item. */
function finePack(scenario: Scenario): number {
  const sizes = orderSizesOf(scenario);
  const allowed = (ROUNDING_VARIANCE * dispersionOf(scenario) * demandRateOf(scenario)) / scenario.arrivalRate;
  const added = (pack: number): number =>
    sizes.reduce((sum, { size, share }) => sum + share * (size % pack) * (pack - (size % pack)), 0);
  let pack = 1;
  while (pack < MAX_PLANNED_STOCK && added(Math.ceil(pack * 1.3)) <= allowed) pack = Math.ceil(pack * 1.3);
  return pack;
}

/** How far below 0 the grid must reach, for a rule that lets `depth` items be owed before it starts. */
function owedFor(scenario: Scenario, { rate }: Mode, outlooks: readonly Outlook[], depth: number): number {
  if (!scenario.backorders) return 0;
  const { setupTime = 0, setupCv = 1, productionCv = 1, maxCustomers = Number.POSITIVE_INFINITY } = scenario;
  const [demand, lump] = [peakDemand(scenario, outlooks), dispersionOf(scenario)];
  const inSetup = demand * setupTime * (1 + OWED_TAIL * Math.max(setupCv / 2, setupCv ** 2));
  const spread = Math.sqrt(2 * OWED_TAIL * demand * setupTime * lump);
  // Kingman's mean of the backlog behind a running line.
  const backlog = (demand * lump + rate * productionCv ** 2) / (2 * Math.max(rate - demand, 1e-3 * rate));
  const largest = orderSizesOf(scenario).at(-1)?.size ?? 1;
  return Math.min(maxCustomers, Math.ceil(depth + largest + inSetup + spread + OWED_TAIL * backlog));
}
