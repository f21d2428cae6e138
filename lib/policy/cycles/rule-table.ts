// Every min/max rule of a plant on one grid of packs, averaged over the paces that its demand may turn out to have.

import { extended } from '../../math/extended.js';
import { zeros } from '../../math/zeros.js';
import type { MinMax } from '../../queue/analysis/policy/min-max.js';
import {
  demandRateOf,
  hasSetups,
  type Mode,
  modesOf,
  orderSizesOf,
  type Scenario,
} from '../../queue/model/scenario.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import { momentOf } from '../../vocabulary/order-sizes.js';
import { type Charge, Cycle, type Line, type Terms } from './cycle.js';
import { inBursts, type Stream, streamOf, visitsOf } from './demand-stream.js';

/** The orders come at `pace` times the scenario's rate, for good, with this chance. */
export interface Outlook {
  pace: number;
  chance: number;
}

/** Net stock runs from `-owed` to `held` packs. */
export interface PackGrid {
  pack: number;
  owed: number;
  held: number;
}

export interface RuleFigures extends MinMax, Metrics {
  cost: number;
}

type PacedCycle = Outlook & { cycle: Cycle; cost: Terms; short: Terms };

/** A smaller relative gain is no reason for a higher level. */
const LEAST_GAIN = 1e-7;

/** Whether a scenario's min/max rules go round the cycle of `Cycle`. */
export function hasCycles(scenario: Scenario): boolean {
  return scenario.shipFromStock === true && modesOf(scenario)[0].rate === 0;
}

/** Levels are in packs here. The line makes nothing at rest, and runs in `mode`. */
export class RuleTable {
  readonly grid: PackGrid;
  readonly #scenario: Scenario;
  readonly #line: Line;
  readonly #visits: Float64Array;
  readonly #cycles: PacedCycle[];
  readonly #meanPace: number;

  constructor(scenario: Scenario, mode: Mode, outlooks: readonly Outlook[], grid: PackGrid) {
    this.grid = grid;
    this.#scenario = scenario;
    this.#line = lineOf(scenario, mode, grid);
    this.#visits = visitsOf(this.#line.resting);
    this.#meanPace = outlooks.reduce((sum, { pace, chance }) => sum + pace * chance, 0);
    this.#cycles = outlooks.map(({ pace, chance }) => {
      const cycle = new Cycle(this.#line, pace);
      const short = this.#charge((level, { beyond }) => (pace * beyond[Math.max(0, level)]) / beyond[0]);
      return { pace, chance, cycle, cost: cycle.termsOf(this.#costs(mode, pace)), short: cycle.termsOf(short) };
    });
  }

  /**
   * The cheapest rule that fills at least `target`, with a `min` of `lowest` or more. Else the one that fills most.
   * `penalty` is what it would add to the cost if all demand were short. With a `stride`, only every so many values of `max`
   * are tried, and then those round the best.
   */
  best(target: number, lowest: number, penalty: number, stride = 1): MinMax & { meetsTarget: boolean } {
    const { owed, held } = this.grid;
    const allowed = target > 0 ? (1 - target) * this.#meanPace : Number.POSITIVE_INFINITY;
    const [costs, shorts] = [zeros(owed + held), zeros(owed + held)];
    const best = { min: 0, max: 0, meetsTarget: false };
    const least = { cost: Number.POSITIVE_INFINITY, short: Number.POSITIVE_INFINITY };
    const tryTop = (top: number): void => {
      const bottom = Math.min(top - 1, hasSetups(this.#scenario) ? Math.max(0, lowest + owed) : top);
      this.#row(top, bottom, costs, shorts);
      for (let start = top - 1; start >= bottom; start--) {
        if (shorts[start] <= allowed) {
          const cost = costs[start] + penalty * shorts[start];
          if (!(cost < least.cost * (1 - LEAST_GAIN))) continue;
          least.cost = cost;
          best.meetsTarget = true;
        } else if (best.meetsTarget || !(shorts[start] < least.short * (1 - LEAST_GAIN))) continue;
        least.short = shorts[start];
        best.min = start - owed;
        best.max = top - owed;
      }
    };
    const [first, last] = [Math.min(this.#highest, Math.max(1, owed)), Math.min(this.#highest, owed + held)];
    for (let top = first + ((last - first) % stride); top <= last; top += stride) tryTop(top);
    const middle = best.max + owed;
    for (let top = Math.max(first, middle - stride + 1); top < Math.min(last, middle + stride); top++)
      if (top !== middle) tryTop(top);
    return best;
  }

  /** `min` is below `max`, and both are on the grid. Stock is counted in items. */
  figuresOf({ min, max }: MinMax): RuleFigures {
    const { owed, pack } = this.grid;
    // A rule that the line never finishes costs the same wherever it stops.
    const top = Math.min(max + owed, this.#highest);
    const totalOf = ({ atOnce, waiting }: Terms): number =>
      atOnce[top] + sumOver(Math.max(1, top - min - owed), (drop) => this.#visits[drop] * waiting[top - drop]);
    const meanOf = (termsIn: (outlook: PacedCycle) => Terms): number =>
      this.#cycles.reduce(
        (sum, paced) => sum + (paced.chance * totalOf(termsIn(paced))) / totalOf(paced.cycle.time),
        0,
      );
    const meanRate = (rateAt: (level: number, stream: Stream, pace: number) => number): number =>
      meanOf(({ cycle, pace }) => cycle.termsOf(this.#charge((level, stream) => rateAt(level, stream, pace))));
    const scenario = this.#scenario;
    const fillRate = Math.min(1, Math.max(0, 1 - meanOf(({ short }) => short) / this.#meanPace));
    const demand = demandRateOf(scenario) * this.#meanPace;
    const lost = !scenario.backorders
      ? demand * (1 - fillRate)
      : this.#isEdgeReal
        ? meanRate((level, { beyond }, pace) => pack * pace * beyond[level + owed])
        : 0;
    const throughput = demand - lost;
    const meanCustomers = owed > 0 ? meanRate((level) => pack * Math.max(0, -level)) : 0;
    const cycles = this.#cycles.reduce((sum, { chance, cycle }) => sum + chance / totalOf(cycle.time), 0);
    return {
      min,
      max,
      cost: meanOf(({ cost }) => cost),
      fillRate,
      meanStock: meanRate((level) => pack * Math.max(0, level)),
      meanCustomers,
      stockoutProbability: Math.min(
        1,
        Math.max(
          0,
          meanRate((level) => Number(level <= 0)),
        ),
      ),
      throughput,
      meanTimeInSystem: throughput > 0 ? meanCustomers / throughput : null,
      setupRate: hasSetups(scenario) ? cycles : 0,
      meanRunLength: hasSetups(scenario) ? throughput / cycles : null,
    };
  }

  get #highest(): number {
    return Math.min(...this.#cycles.map(({ cycle }) => cycle.highest));
  }

  /** Where the grid's edge is not the plant's, what falls past it is made all the same. */
  get #isEdgeReal(): boolean {
    const { backorders, maxCustomers = Number.POSITIVE_INFINITY } = this.#scenario;
    return !backorders || maxCustomers <= this.grid.owed * this.grid.pack;
  }

  /** The cost and the shortage of each rule that stops at `top`, by the level at which it starts. */
  #row(top: number, bottom: number, costs: Float64Array, shorts: Float64Array): void {
    const visits = this.#visits;
    costs.fill(0, bottom, top);
    shorts.fill(0, bottom, top);
    for (const { chance, cycle, cost, short } of this.#cycles) {
      const [moreTime, moreCost, moreShort] = [cycle.time.waiting, cost.waiting, short.waiting];
      let time = cycle.time.atOnce[top];
      let paid = cost.atOnce[top];
      let missed = short.atOnce[top];
      for (let level = top; level > bottom; level--) {
        const visited = visits[top - level];
        time += visited * moreTime[level];
        paid += visited * moreCost[level];
        missed += visited * moreShort[level];
        const often = chance / time;
        costs[level - 1] += often * paid;
        shorts[level - 1] += often * missed;
      }
    }
  }

  /** `rateAt` takes the net stock. */
  #charge(rateAt: (level: number, stream: Stream) => number): Charge {
    const { resting, working } = this.#line;
    const ratesIn = (stream: Stream): Float64Array => {
      const rates = zeros(stream.sizes.length);
      for (let at = 0; at < rates.length; at++) rates[at] = rateAt(at - this.grid.owed, stream);
      return rates;
    };
    const settingUp = ratesIn(working);
    return { resting: resting === working ? settingUp : ratesIn(resting), settingUp, running: settingUp, perSetup: 0 };
  }

  #costs(mode: Mode, pace: number): Charge {
    const scenario = this.#scenario;
    const { holdingCost, waitingCost, stockoutWaitCost, unitCost, overstockCost, overstockLevel } = scenario;
    const { pack, owed } = this.grid;
    const idle = modesOf(scenario)[0].runningCost;
    const perLost = this.#isEdgeReal ? scenario.lostSaleCost : unitCost;
    const charge = this.#charge((level, { beyond }) => {
      const keeping = level > 0 ? holdingCost * level : -(waitingCost + stockoutWaitCost) * level;
      return idle + pack * (keeping + perLost * pace * beyond[level + owed]);
    });
    const running = zeros(charge.running.length);
    for (let at = 0; at < running.length; at++)
      running[at] = charge.running[at] - idle + mode.runningCost + mode.rate * unitCost;
    const overstock = (at: number): number => ((at - owed) * pack > overstockLevel ? pack * overstockCost : 0);
    const perPack = overstockCost > 0 ? running.map((_, at) => overstock(at)) : undefined;
    return extended(charge, { running, perSetup: scenario.setupCost ?? 0, perPack });
  }
}

function sumOver(count: number, term: (at: number) => number): number {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += term(at);
  return sum;
}

/** Orders that are not Poisson are replaced by a Poisson stream whose demand has the same mean and variance. */
function lineOf(scenario: Scenario, mode: Mode, { pack, owed, held }: PackGrid): Line {
  const { arrivalRate, arrivalCv = 1, setupTime = 0, setupCv = 1, productionCv = 1 } = scenario;
  const sizes = orderSizesOf(scenario);
  const plain = streamOf(arrivalRate, sizes, pack, owed + held);
  // Only some of a burst's small orders are rounded up to a pack, and the stream holds those alone.
  const inBurst = 1 + (((arrivalCv ** 2 - 1) / 2) * plain.rate) / arrivalRate;
  const resting = arrivalCv > 1 ? inBursts(plain, inBurst) : plain;
  const split = 1 - ((1 - arrivalCv ** 2) * momentOf(sizes, 1) ** 2) / momentOf(sizes, 2);
  const pieces = sizes.map(({ size, share }) => ({ size: size * Math.max(split, 1e-3), share }));
  return {
    resting,
    working: arrivalCv < 1 ? streamOf(arrivalRate / Math.max(split, 1e-3), pieces, pack, owed + held) : resting,
    setup: { mean: setupTime, cv: setupCv },
    making: { mean: pack / mode.rate, cv: productionCv / Math.sqrt(pack) },
  };
}
