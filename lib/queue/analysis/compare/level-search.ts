// The search for the best pair of levels, in one mode. For each max, the best min is found by strides from that of the
// nearest max. That cost is ragged in max, since min is a whole number, and above all where a fill-rate target sets
// min. So the search follows a smooth floor under it, the cost if min could lie between whole numbers, and then tries
// every max at which that floor is below the best cost so far.
import { type Mode, modesOf } from '../../model/scenario.js';
import { effectiveLevels, lowestStock, type MinMax, minMaxPolicy } from '../policy/min-max.js';
import { firstWhole, leastWhole } from './minimise.js';
import type { Price, Pricer } from './pricer.js';

/** A smaller relative gain than this is within the error of a cost. */
export const LEAST_GAIN = 1e-10;

export type PricedRule = MinMax & Price & { rate: number };

export function isBetter(rule: Price, than: Price): boolean {
  return rule.rank < than.rank * (1 - LEAST_GAIN);
}

export class LevelSearch {
  /** The best of the rules that have been priced. */
  best?: PricedRule;
  readonly #pricer: Pricer;
  readonly #mode: Mode;
  readonly #lowest: number;
  readonly #highest: number;
  readonly #rules = new Map<string, PricedRule>();
  readonly #floors = new Map<number, { min: number; floor: number }>();

  /** `lowest` is the lowest level to try, and `highest` the highest min above a max. */
  constructor(pricer: Pricer, mode: Mode, lowest: number, highest: number) {
    this.#highest = highest;
    this.#lowest = lowest;
    this.#pricer = pricer;
    this.#mode = mode;
  }

  /** The rule at these levels. `known` is its price, where that is known already. */
  rule(min: number, max: number, known?: Price): PricedRule {
    const { scenario } = this.#pricer;
    const levels = effectiveLevels(scenario, { min, max });
    // A line that is never started has no use for a max. Only a full room of back orders can force a start.
    const floor = lowestStock(scenario);
    if (levels.min < floor && !(scenario.backorders && this.#lowestRate === 0)) levels.max = floor;
    const key = `${levels.min} ${levels.max}`;
    let rule = this.#rules.get(key);
    if (rule) return rule;
    const price = known ?? this.#pricer.price(minMaxPolicy(scenario, levels.min, levels.max, this.#mode));
    rule = { ...levels, rate: this.#mode.rate, ...price };
    this.#rules.set(key, rule);
    if (!this.best || isBetter(rule, this.best)) this.best = rule;
    return rule;
  }

  /** Searches the rules whose min is `minFor(max)`, from the level `near`. */
  alongMax(minFor: (max: number) => number, near: number, lowest = this.#lowest + 1): void {
    leastWhole((max) => this.rule(minFor(max), max).rank, near, this.#cap, lowest, LEAST_GAIN);
  }

  /** Searches both levels. */
  bothLevels(near: MinMax): void {
    const lowest = this.#lowest + 1;
    const floorAt = (max: number): number => this.#floorAt(max, near);
    const { at } = leastWhole(floorAt, near.max, this.#cap, lowest, LEAST_GAIN);
    const mayWin = (max: number): boolean => floorAt(max) < (this.best as Price).rank * (1 - LEAST_GAIN);
    for (let max = at + 1; max <= this.#cap && mayWin(max); ) max++;
    for (let max = at - 1; max >= lowest && mayWin(max); ) max--;
  }

  get #lowestRate(): number {
    return modesOf(this.#pricer.scenario)[0].rate;
  }

  get #cap(): number {
    return this.#pricer.scenario.maxStock ?? Number.POSITIVE_INFINITY;
  }

  #floorAt(max: number, near: MinMax): number {
    const found = this.#floors.get(max);
    if (found) return found.floor;
    const { scenario } = this.#pricer;
    const lowest = this.#lowest;
    // Only a line that makes items at rest ever has more stock than max.
    const highest = effectiveLevels(scenario, {
      min: this.#lowestRate > 0 ? Math.max(max, this.#highest) : max,
      max,
    }).min;
    const at = (min: number): PricedRule => this.rule(min, max);
    const hasTarget = scenario.minFillRate !== undefined;
    const isHeldUp = (min: number): boolean =>
      hasTarget && min > lowest && at(min).meetsTarget && !at(min - 1).meetsTarget && at(min - 1).cost < at(min).cost;
    const isLeast = (min: number): boolean =>
      isHeldUp(min) || (Number.isFinite(at(min).rank) && !isBetter(at(min + 1), at(min)));
    const start = this.#guessMin(max, near);
    const min = firstWhole(isLeast, start, highest, lowest);

    let floor = at(min).rank;
    if (isHeldUp(min)) floor = costAtTarget(at(min - 1), at(min), scenario.minFillRate as number);
    else if (min > lowest && min < highest) floor = Math.min(floor, vertexOf(at(min - 1), at(min), at(min + 1)));
    this.#floors.set(max, { min, floor });
    return floor;
  }

  #guessMin(max: number, near: MinMax): number {
    const [nearest] = [...this.#floors].sort(([a], [b]) => Math.abs(a - max) - Math.abs(b - max));
    return nearest ? nearest[1].min : near.min;
  }
}

/** The cost of the mixture of two rules that just meets the target. */
function costAtTarget(short: Price, ample: Price, target: number): number {
  const [low, high] = [short.metrics?.fillRate ?? 0, ample.metrics?.fillRate ?? 1];
  return short.cost + (ample.cost - short.cost) * Math.min(1, (target - low) / (high - low));
}

/** The least value of the parabola through three neighbours, of which the middle one is the best. */
function vertexOf(left: Price, middle: Price, right: Price): number {
  const bend = left.cost - 2 * middle.cost + right.cost;
  const isDip = middle.meetsTarget && left.cost >= middle.cost && right.cost >= middle.cost;
  if (!isDip || !(bend > 0) || !Number.isFinite(bend)) return middle.rank;
  return middle.cost - (right.cost - left.cost) ** 2 / (8 * bend);
}
