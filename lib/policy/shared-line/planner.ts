// A line's rules for the coming weeks, and what they promise.
import { ruleSteps } from '../../forecast/process.js';
import { economicLot } from '../../math/economic-lot.js';
import { hash } from '../../math/hashing.js';
import { sumOf } from '../../math/sums.js';
import type { Levels } from '../../replay/policy.js';
import type { PlannedRule } from '../method.js';
import { LeastCover } from './least-cover.js';
import { Lookahead, type Urgency, urgencyOf } from './lookahead.js';
import { lowerBounds } from './model/bound.js';
import { ItemModel, type Lots } from './model/item-model.js';
import { loadOf, type Product } from './model/line.js';
import { LONGEST_DEBT, type Rationing, rationingOf } from './model/rationing.js';
import { Sample } from './model/sample.js';
import { notesOnLine } from './notes.js';
import { levelsOf, type Settings } from './policy.js';
import { isBetter, Search, type Trial } from './search.js';
import { type Dispatcher, type Outcome, Simulation, shortShareOf } from './simulation.js';

/** A rough simulation has so many steps for all items together, or so many lots, within these bounds. */
const ROUGH = { together: 72_000, lots: 8000, least: 800, most: 24_000 };
/** A full one has at least so many steps, or lots of each item, as far as the steps of all items together allow. */
const FULL = { steps: 10_000, lots: 2000, together: 1_500_000 };

export class Planner {
  readonly #models: ItemModel[];
  readonly #products: readonly Product[];
  readonly #rationing: Rationing | undefined;
  readonly #simulation: Simulation;
  readonly #roughSteps: number;

  constructor(given: readonly Product[]) {
    this.#rationing = rationingOf(given);
    const products = this.#rationing?.products ?? given;
    const pathSteps = ruleSteps(products[0].member.forecast);
    const [count, lots] = [products.length, lotsInStep(products)];
    const rough = Math.floor(Math.max(ROUGH.least, Math.min(ROUGH.most, ROUGH.together / count, ROUGH.lots / lots)));
    const steps = Math.max(rough, Math.min(FULL.steps, (FULL.lots * count) / lots, FULL.together / count));
    this.#roughSteps = rough;
    const samples = products.map(
      ({ member }, at) =>
        new Sample(member.forecast, Math.ceil(steps / pathSteps), pathSteps, hash(products.length, at)),
    );
    this.#products = products;
    this.#models = products.map((product, at) => new ItemModel(product, samples[at]));
    this.#simulation = new Simulation(products, samples);
  }

  /**
   * The min and max are chosen for an ERP, which makes the least cover first, and promise what they give there. `today`
   * looks ahead, and so has levels of its own. On an overloaded line both go by rank.
   */
  plan(): PlannedRule[] {
    const products = this.#products;
    const rule = this.#cheapestLevels();
    const looking = new Search(this.#models, (trial, isRough) =>
      this.#run(new Lookahead(products, urgenciesOf(trial)), this.#levelsAt(trial.lots), isRough),
    );
    const rival = this.#rationing
      ? rule
      : looking.cheapest(rule.tuning, ['haste', 'ownHaste', 'wait', 'delay', 'price']);
    const cheapest = isBetter(rival, rule) ? rival : rule;
    const today = (!this.#rationing && products.length > 1 && looking.readyForSurges(rival, cheapest)) || cheapest;
    const urgencies = urgenciesOf(today);
    const bounds = this.#lowerBounds(rule.outcomes);
    const load = loadOf(products);
    return this.#levelsAt(rule.lots).map((levels, at) => {
      const setupShare = today.outcomes[at].setups * products[at].setupTime;
      const settings: Settings = {
        ...urgencies[at],
        demand: products[at].demand,
        lead: today.costs[at].lead,
        setupShare,
        looksAhead: Number(today !== rule),
      };
      const figures = figuresOf(products[at], levels, rule.outcomes[at], this.#longestDebt);
      const notes = notesOnLine(products[at], figures, load);
      return { ...figures, lowerBound: bounds[at], notes, settings: shortened(settings) };
    });
  }

  price(levels: Levels[]): PlannedRule[] {
    return this.#underLevels(levels).map((outcome, at) =>
      figuresOf(this.#products[at], levels[at], outcome, this.#longestDebt),
    );
  }

  /** For a working day. A price of shortage is no cost, so it counts as a target of what it has brought about. */
  #lowerBounds(outcomes: Outcome[]): number[] {
    const tolerances = this.#products.map(({ tolerance, shortagePrice }, at) =>
      tolerance < 1 || shortagePrice > 0 ? Math.max(shortagePrice > 0 ? 0 : tolerance, shortShareOf(outcomes[at])) : 1,
    );
    if (this.#rationing?.isEndless) return tolerances.map(() => 0);
    return lowerBounds(this.#models, tolerances).map((bound, at) => {
      const { item, forecast } = this.#products[at].member;
      return bound / forecast.stepDays + item.unitCost * forecast.rate;
    });
  }

  #cheapestLevels(): Trial {
    const searchWithout = (dropped?: number[]): Search =>
      new Search(this.#models, ({ lots }, isRough) => this.#underLevels(this.#levelsAt(lots), isRough), dropped);
    const keys = ['price', 'delay', 'wait'] as const;
    if (!this.#rationing) {
      const search = searchWithout();
      return search.cheapest(search.start, keys);
    }
    const { price, ranks, isEndless, drops } = this.#rationing;
    const trials = drops.map(searchWithout).map((search) => {
      // Stock against the wait protects an item only from those below it.
      const start = { ...search.start, price, ...(new Set(ranks).size === 1 && { wait: 0 }) };
      return isEndless ? search.plain(start) : search.cheapest(start, keys);
    });
    return trials.reduce((best, trial) => (isBetter(trial, best) ? trial : best));
  }

  #levelsAt(lots: Lots[]): Levels[] {
    return lots.map((own, at) => levelsOf(this.#products[at], own));
  }

  get #longestDebt(): number {
    return this.#rationing ? LONGEST_DEBT : Number.POSITIVE_INFINITY;
  }

  #underLevels(levels: Levels[], isRough = false): Outcome[] {
    return this.#run(new LeastCover(this.#products, levels, this.#rationing?.ranks), levels, isRough);
  }

  #run(dispatcher: Dispatcher, levels: Levels[], isRough = false): Outcome[] {
    return this.#simulation.run(dispatcher, openingOf(levels), isRough ? this.#roughSteps : undefined);
  }
}

/** About how many lots a step has. */
function lotsInStep(products: readonly Product[]): number {
  const often = products.map(({ setupCost, demand, holdingCost, minOrder, review }) =>
    Math.min(1 / review, demand / Math.max(minOrder, economicLot(setupCost, demand, holdingCost))),
  );
  return sumOf(often);
}

/** The items start at different points of their cycles, spread by the golden ratio. */
export function openingOf(levels: readonly Levels[]): number[] {
  return levels.map(({ min, max }, at) => Math.max(0, Math.round(min + (max - min) * ((0.2 + 0.618034 * at) % 1))));
}

/** A target puts a price on shortage: the one at which its reorder point would be the cheapest. */
function urgenciesOf({ costs, lots, tuning: { haste, ownHaste } }: Omit<Trial, 'outcomes'>): Urgency[] {
  return costs.map((own, at) => {
    const { min, gap } = lots[at];
    const spared = own.short.at(min + 0.5) - own.meanOf(own.short, min, gap);
    const price = (own.totalOf(min, gap) - own.cost.at(min + 0.5)) / Math.max(spared, 1e-4 * own.model.sample.mean);
    return { ...urgencyOf(own, lots[at], own.model.product.tolerance < 1 ? Math.max(0, price) : 0), haste, ownHaste };
  });
}

function shortened(settings: Settings): Record<string, number> {
  const short = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(5)));
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, short(value)]));
}

/** For a working day. What comes with each sale is scaled from the sample's demand to the forecast's. */
function figuresOf(
  { member: { item, forecast } }: Product,
  { min, max }: Levels,
  outcome: Outcome,
  longestDebt: number,
): PlannedRule {
  const { demand, lost, held, setups, empty } = outcome;
  const owed = Math.min(outcome.owed, longestDebt * forecast.rate);
  const scale = demand > 0 ? forecast.rate / demand : 0;
  const [setupRate, lostRate] = [setups * scale, lost * scale];
  const throughput = Math.max(0, forecast.rate - lostRate);
  const stock = item.holdingCost * held + item.waitingCost * owed;
  return {
    min,
    max,
    cost: stock + item.setupCost * setupRate + item.lostSaleCost * lostRate + item.unitCost * throughput,
    fillRate: 1 - shortShareOf(outcome),
    meanStock: held,
    meanCustomers: owed,
    stockoutProbability: empty,
    throughput,
    meanTimeInSystem: throughput > 0 ? owed / throughput : null,
    setupRate,
    meanRunLength: setupRate > 0 ? throughput / setupRate : null,
  };
}
