// A bought item's min and max for the coming weeks, and what they promise.

import { ruleSteps } from '../../forecast/process.js';
import { extended } from '../../math/extended.js';
import type { Levels } from '../../replay/policy.js';
import type { Supplier } from '../../supply/supply.js';
import { InputError } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import { MAX_PLANNED_STOCK, tooMuchStock } from '../cycles/cheapest-rule.js';
import { lotScaleOf } from '../lots.js';
import { LOWEST_MIN, type Member, type PlannedRule } from '../method.js';
import { highestMax, type Reorder, reorderPoint } from './reorder-point.js';
import { type Averages, Simulation } from './simulation.js';
import { type Timing, timingOf } from './timing.js';

const NOTHING: Levels = { min: -1, max: 0 };
/** The levels are moved in steps of about this share of the standard deviation of the demand that they must cover. */
const STRIDE = { cost: 0.25, target: 0.02 };

/** The cheapest min and max that meet the item's target. */
export function cheapestBought(member: Member<Supplier>): PlannedRule {
  const rules = new Rules(member);
  const { minFillRate = 0, maxStock, maxOwed } = member.item;
  const best = rules.cheapest();
  if (best.max > MAX_PLANNED_STOCK) throw tooMuchStock();
  if (best.fillRate < minFillRate - 1e-9) {
    const most = formatPercent(Math.floor(1e4 * best.fillRate) / 1e4);
    const way = Number.isFinite(maxStock)
      ? `, or raise maxStock (${formatNumber(maxStock)}), which counts what is on order`
      : '';
    const message = `minFillRate (${minFillRate}) is out of reach: no min/max rule fills more than ${most}. Lower it${way}.`;
    throw new InputError({ key: 'minFillRate', message }, { code: 'unreachable-target' });
  }
  if (maxOwed > 0 || minFillRate > 0) return best;
  const idle = rules.figuresOf(NOTHING);
  return rules.steered(idle) <= rules.steered(best) ? idle : best;
}

/** The figures of any levels, on the same demand as `cheapestBought`. */
export function priceBought(member: Member<Supplier>, levels: Levels): PlannedRule {
  return new Rules(member).figuresOf(levels);
}

class Rules {
  readonly #member: Member<Supplier>;
  readonly #timing: Timing;
  readonly #start: Reorder;
  /** Whether a smaller sample will do: the level is learnt, and so far less sure than any sample, and no target or goal binds. */
  readonly #isRough: boolean;
  readonly #figures = new Map<string, PlannedRule>();
  #simulation: Simulation | undefined;
  /** The step of the order that the starting rule is for. */
  #from = 0;

  constructor(member: Member<Supplier>) {
    const { item, forecast } = member;
    const timing = timingOf(item.supply, forecast.stepDays);
    const lead = Math.round(timing.lead);
    const held = forecast.held(0, lead + Math.max(timing.review, ruleSteps(forecast)));
    this.#member = { ...member, forecast: held };
    this.#timing = timing;
    this.#isRough = forecast.isLearnt && item.minFillRate === undefined && member.shortagePrice === undefined;
    // The busiest days of the week decide a fixed rule, so the search starts from an order that serves the busiest.
    const periodAt = (step: number): number => held.total(step + timing.lead, timing.review).mean;
    for (let step = 1; step < forecast.stepsPerWeek; step++) {
      if (periodAt(step) > periodAt(this.#from) * (1 + 1e-9)) this.#from = step;
    }
    const lotScale = lotScaleOf(item, forecast, lead, periodAt(this.#from) / timing.review);
    this.#start = reorderPoint(this.#member, timing, this.#from, lotScale);
  }

  /** The cost by which rules are chosen. */
  steered({ cost, fillRate }: PlannedRule): number {
    return cost + (this.#member.shortagePrice ?? 0) * (1 - fillRate) * this.#member.forecast.rate;
  }

  /** From the rule that is best with back orders, both levels are moved together for as long as that pays. */
  cheapest(): PlannedRule {
    const { min, max } = this.#start;
    if (this.#isExact) return this.figuresOf({ min, max });
    const { item, forecast } = this.#member;
    const { supply, maxOwed, maxStock, minFillRate = 0 } = item;
    const { lead, review, leadVariance } = this.#timing;
    const spread = Math.sqrt(
      forecast.total(this.#from, lead + review).variance + leadVariance * (forecast.rate * forecast.stepDays) ** 2,
    );
    const lowest = maxOwed > 0 ? LOWEST_MIN : 0;
    const highest = Math.max(
      lowest,
      Math.min(maxStock - supply.minOrder, highestMax(supply, maxStock) - 1, MAX_PLANNED_STOCK),
    );
    const at = (low: number): PlannedRule =>
      this.figuresOf({ min: low, max: Math.min(low + max - min, highestMax(supply, maxStock)) });
    const meets = (low: number): boolean => at(low).fillRate >= minFillRate;
    const stride = Math.max(1, Math.round(STRIDE.cost * spread));
    const within = (low: number): number => Math.max(lowest, Math.min(highest, low));

    let low = within(min);
    let floor = lowest;
    const isTargetBinding = minFillRate > 0 && this.#start.shortShare > (1 - minFillRate) / 3;
    if (isTargetBinding || !meets(low)) {
      let [fails, high] = [lowest - 1, low];
      if (meets(low)) {
        for (let step = stride; high > lowest && fails < lowest; step *= 2) {
          if (meets(within(high - step))) high = within(high - step);
          else fails = within(high - step);
        }
      } else {
        for (let step = stride; !meets(high) && high < highest; step *= 2) [fails, high] = [high, within(high + step)];
      }
      while (high - fails > Math.max(1, STRIDE.target * spread) && meets(high)) {
        const middle = Math.floor((fails + high) / 2);
        if (meets(middle)) high = middle;
        else fails = middle;
      }
      low = floor = high;
    }
    for (const way of [-1, 1]) {
      const from = low;
      // The steps grow once two in a row have paid, and shrink again once one has not.
      for (let step = stride, paid = 0; step >= stride; ) {
        const next = Math.max(floor, within(low + way * step));
        const isBetter = next !== low && meets(next) && this.steered(at(next)) < this.steered(at(low)) * (1 - 1e-6);
        if (isBetter) low = next;
        paid = isBetter ? paid + 1 : 0;
        step = !isBetter ? Math.floor(step / 2) : paid > 1 ? 2 * step : step;
      }
      if (low !== from) break;
    }
    return extended(at(low), { settings: { offset: low - min } });
  }

  figuresOf({ min, max }: Levels): PlannedRule {
    const key = `${min} ${max}`;
    const known = this.#figures.get(key);
    if (known) return known;
    const { item, forecast } = this.#member;
    const { stepDays } = forecast;
    const { demand, short, lost, held, owed, orders, empty } = this.#averagesOf({ min, max });
    const throughput = (demand - lost) / stepDays;
    const setupRate = orders / stepDays;
    const stockCost = item.holdingCost * held + item.waitingCost * owed + item.setupCost * setupRate;
    const figures = {
      min,
      max,
      cost: stockCost + (item.lostSaleCost * lost) / stepDays + item.unitCost * throughput,
      fillRate: Math.max(0, 1 - short / demand),
      meanStock: held,
      meanCustomers: owed,
      stockoutProbability: empty,
      throughput,
      meanTimeInSystem: throughput > 0 ? owed / throughput : null,
      setupRate,
      meanRunLength: setupRate > 0 ? throughput / setupRate : null,
    };
    this.#figures.set(key, figures);
    return figures;
  }

  /** Whether the starting rule's own figures are exact. */
  get #isExact(): boolean {
    const { item, forecast } = this.#member;
    const { supply, maxOwed } = item;
    const { visits, exposure, min, max } = this.#start;
    const { review, leadVariance } = this.#timing;
    const isPlain = supply.multiple === 1 && max - min >= supply.minOrder && review === 1 && leadVariance === 0;
    const isEven = forecast.total(0, ruleSteps(forecast)).mean / ruleSteps(forecast) / forecast.mean(0);
    return (
      maxOwed === Number.POSITIVE_INFINITY &&
      isPlain &&
      Math.abs(isEven - 1) < 1e-9 &&
      !!visits &&
      exposure.periods.length === 1
    );
  }

  #averagesOf(levels: Levels): Averages {
    const { item, forecast } = this.#member;
    const start = this.#start;
    const demand = forecast.rate * forecast.stepDays;
    if (item.maxOwed === 0 ? levels.min < 0 || levels.max < 1 : levels.min < -item.maxOwed) {
      return { demand, short: demand, lost: demand, held: 0, owed: item.maxOwed, orders: 0, empty: 1 };
    }
    if (this.#isExact && start.visits && levels.min === start.min && levels.max === start.max) {
      const { short, held, owed } = start.exposure;
      const visits = start.visits();
      const meanOf = (values: Float64Array, shift = 0): number =>
        visits.reduce((sum, share, level) => sum + share * (values[level + shift] ?? 0), 0);
      // A further item would be held in just those steps that end with stock.
      const empty = Math.max(0, 1 - meanOf(held) + meanOf(held, -1));
      return {
        demand,
        short: meanOf(short),
        lost: 0,
        held: meanOf(held),
        owed: meanOf(owed),
        orders: start.orderChance,
        empty,
      };
    }
    this.#simulation ??= new Simulation(item, forecast, this.#timing, start, this.#isRough);
    return this.#simulation.run({ min: Math.min(levels.min, levels.max - 1), max: levels.max });
  }
}
