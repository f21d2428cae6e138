// A min/max rule's long-run figures where no formula is exact: with lost sales, orders that overtake each other, or
// rounded quantities. Demand is dealt from shuffled decks that hold each of its quantiles once (Latin hypercube
// sampling), and every rule meets the same demand.
import type { Distribution, ItemForecast, Outlook } from '../../forecast/types.js';
import { Random } from '../../math/random.js';
import { zeros } from '../../math/zeros.js';
import type { Levels } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import { orderable, type Supplier } from '../../supply/supply.js';
import type { Timing } from './timing.js';

/** The levels on which a step's demand is drawn. */
const LEVELS = 128;
/** The fewest and the most steps with demand that are simulated, and how many are wanted for each stock-out and each order. */
const SALES = { least: 1000, most: 24_000 };
const WANTED = { stockouts: 150, orders: 400 };
/** The share of them that a rough simulation takes. */
const ROUGH_SHARE = 0.3;
/** A stock that lasts for more sales than this before its reorder point is run down at the mean rate until then. */
const RANDOM_SALES = 8;

const NEVER = 1e15;

/** For one step, on average. */
export interface Averages {
  demand: number;
  short: number;
  lost: number;
  held: number;
  owed: number;
  orders: number;
  /** The share of steps that end with no stock. */
  empty: number;
}

/** The steps with demand of one outlook: the steps from each to the next, and its quantity. */
interface Sales {
  chance: number;
  gaps: Float64Array;
  sizes: Float64Array;
  /** The true mean of a step, and the sample's of a sale and of a gap. */
  mean: number;
  size: number;
  gap: number;
  largest: number;
  /** How many of the first are not counted. */
  warmUp: number;
}

export class Simulation {
  readonly #item: Item<Supplier>;
  readonly #timing: Timing;
  readonly #sales: Sales[];
  readonly #leads: Int32Array;
  readonly #dues: Float64Array;
  readonly #lots: Float64Array;

  /** `forecast` does not change from week to week. `usual` is about what the rules to be tried lead to. */
  constructor(
    item: Item<Supplier>,
    forecast: ItemForecast,
    timing: Timing,
    usual: { shortShare: number; orderChance: number },
    isRough: boolean,
  ) {
    const { lead, review, leads } = timing;
    const random = new Random(Math.round(1e4 * forecast.rate) + lead);
    const week = Math.max(1, Math.round(forecast.stepsPerWeek));
    let isEven = true;
    for (let step = 1; step < week; step++) isEven &&= forecast.mean(step) === forecast.mean(0);
    const share = isRough ? ROUGH_SHARE : 1;
    this.#item = item;
    this.#timing = timing;
    const deck = leads.length > 1 ? shuffled(new Float64Array(leads.concat(leads, leads, leads)), random) : leads;
    this.#leads = new Int32Array(deck);
    this.#sales = forecast.outlooks(0, lead + review).map((outlook) =>
      salesOf(outlook, isEven ? 1 : week, random, (saleChance) => {
        const inLead = saleChance * (lead + review);
        const inCycle = Math.min((saleChance * review) / usual.orderChance, inLead + 2 * RANDOM_SALES);
        const wanted = Math.max(
          SALES.least,
          WANTED.stockouts / usual.shortShare,
          WANTED.orders * Math.max(inCycle, inLead),
        );
        const count = Math.ceil(
          share * Math.max(40 * inLead, Math.min(SALES.most, wanted) * Math.max(0.1, outlook.chance)),
        );
        return { count: Math.min(10 * SALES.most, count), warmUp: Math.ceil(2 * inLead) };
      }),
    );
    const most = Math.max(...this.#sales.map(({ sizes, warmUp }) => sizes.length + warmUp));
    [this.#dues, this.#lots] = [zeros(most), zeros(most)];
  }

  run(levels: Levels): Averages {
    const all: Averages = { demand: 0, short: 0, lost: 0, held: 0, owed: 0, orders: 0, empty: 0 };
    for (const sales of this.#sales) this.#add(all, sales, levels);
    return all;
  }

  #add(all: Averages, sales: Sales, { min, max }: Levels): void {
    const { supply, maxOwed } = this.#item;
    const { review } = this.#timing;
    const { gaps, sizes, chance, mean, warmUp } = sales;
    const leads = this.#leads;
    const margin = min + sales.largest + RANDOM_SALES * sales.size;
    const { minOrder, multiple } = supply;
    // The open orders lie from `first` up to `last`, in the order of their arrival.
    const [dues, lots] = [this.#dues, this.#lots];
    let first = 0;
    let last = 0;
    let stock = min + orderable(supply, max - min);
    let position = stock;
    let now = 0;
    let orderAt = NEVER;
    let start = 0;
    let asked = 0;
    let short = 0;
    let lost = 0;
    let held = 0;
    let owed = 0;
    let orders = 0;
    let empty = 0;
    for (let at = -warmUp; at < sizes.length; at++) {
      if (at === 0) {
        start = now;
        asked = short = lost = held = owed = orders = empty = 0;
      }
      const index = at < 0 ? (at + sizes.length * warmUp) % sizes.length : at;
      if (stock > margin + sales.size && first === last) {
        const skipped = Math.floor((stock - margin) / sales.size);
        const steps = Math.round(skipped * sales.gap);
        const taken = Math.round(skipped * sales.size);
        held += steps * (stock - (taken - sales.size) / 2);
        start -= steps;
        asked += taken;
        position = stock -= taken;
      }
      const next = now + gaps[index];
      // Until the next sale the position stands still, so there is at most one order, and it can be placed at once.
      if (orderAt <= next) {
        const lot = multiple === 1 ? Math.max(minOrder, max - position) : orderable(supply, max - position);
        const arrival = orderAt + leads[last % leads.length];
        let place = last++;
        for (; place > first && dues[place - 1] > arrival; place--) {
          dues[place] = dues[place - 1];
          lots[place] = lots[place - 1];
        }
        dues[place] = arrival;
        lots[place] = lot;
        position += lot;
        orders++;
        orderAt = NEVER;
      }
      for (; ; stock += lots[first++]) {
        const isArrival = first < last && dues[first] <= next;
        const until = isArrival ? dues[first] : next;
        if (stock > 0) held += stock * (until - now);
        else {
          owed -= stock * (until - now);
          empty += until - now;
        }
        now = until;
        if (!isArrival) break;
      }
      const size = sizes[index];
      let taken = size;
      if (size > stock) {
        short += size - Math.max(0, stock);
        taken = Math.min(size, stock + maxOwed);
        lost += size - taken;
      }
      asked += size;
      stock -= taken;
      position -= taken;
      if (position <= min && orderAt === NEVER) orderAt = review === 1 ? now + 1 : now + review - (now % review);
    }
    const [byStep, byItem] = [chance / (now - start), (chance * mean) / asked];
    all.demand += chance * mean;
    all.short += byItem * short;
    all.lost += byItem * lost;
    all.orders += byItem * orders;
    all.held += byStep * held;
    all.owed += byStep * owed;
    all.empty += byStep * empty;
  }
}

/** `phases` is the number of steps after which demand repeats itself. */
function salesOf(
  outlook: Outlook,
  phases: number,
  random: Random,
  sizeOf: (saleChance: number) => { count: number; warmUp: number },
): Sales {
  const steps: Step[] = [];
  for (let step = 0; step < phases; step++) steps.push(stepOf(outlook.total(step, 1)));
  const meanOver = (of: (step: Step) => number): number => steps.reduce((sum, step) => sum + of(step), 0) / phases;
  const [saleChance, likeliest] = [meanOver(({ some }) => some), Math.max(...steps.map(({ some }) => some))];
  const { count, warmUp } = sizeOf(saleChance);
  const decks = steps.map((step) => deckOf(step, Math.ceil((count * step.some) / (saleChance * phases)), random));
  // Gaps are geometric at the busiest step's chance, and are thinned on the others.
  const tries = zeros(Math.ceil((count * likeliest) / saleChance));
  const logNone = Math.log1p(-likeliest);
  for (let at = 0; at < tries.length; at++) {
    const unit = (at + 0.5) / tries.length;
    tries[at] = unit < likeliest ? 1 : Math.ceil(Math.log1p(-unit) / logNone);
  }
  shuffled(tries, random);
  const [gaps, sizes] = [zeros(count), zeros(count)];
  const dealt = new Int32Array(phases);
  let [now, sum, largest] = [0, 0, 0];
  for (let at = 0, tried = 0; at < count; at++) {
    const last = now;
    do now += tries[tried++ % tries.length];
    while (phases > 1 && random.unit() * likeliest > steps[now % phases].some);
    const phase = phases > 1 ? now % phases : 0;
    const deck = decks[phase];
    gaps[at] = now - last;
    sizes[at] = deck[dealt[phase]++ % deck.length];
    sum += sizes[at];
    if (sizes[at] > largest) largest = sizes[at];
  }
  const mean = meanOver((step) => step.mean);
  return { chance: outlook.chance, gaps, sizes, mean, size: sum / count, gap: now / count, largest, warmUp };
}

interface Step {
  mean: number;
  /** The chance of any demand. */
  some: number;
  pack: number;
  bottom: number;
  chances: Float64Array;
}

function stepOf(demand: Distribution): Step {
  const { mean, variance } = demand;
  const least = Math.max(0, mean - 6 * Math.sqrt(variance));
  const most = mean + 6 * Math.sqrt(variance) + 6 * (variance / mean || 0) + 2;
  const pack = Math.ceil((most - least) / LEVELS);
  const bottom = Math.floor(least / pack);
  const chances = demand.chances(pack, Math.ceil(most / pack), bottom);
  return { mean, some: bottom > 0 ? 1 : Math.max(1e-6, 1 - chances[0]), pack, bottom, chances };
}

/** What lies above the grid is one size, which keeps the mean. */
function deckOf({ mean, some, pack, bottom, chances }: Step, count: number, random: Random): Float64Array {
  const deck = zeros(count);
  let [filled, below, sum] = [0, 0, 0];
  for (let level = bottom > 0 ? 0 : 1; level < chances.length && filled < count; level++) {
    below += chances[level];
    sum += chances[level] * (bottom + level) * pack;
    for (const end = Math.min(count, Math.round((count * below) / some)); filled < end; )
      deck[filled++] = (bottom + level) * pack;
  }
  if (filled < count) deck.fill(below > 0 ? Math.max(pack, Math.round((mean - sum) / (some - below))) : pack, filled);
  return shuffled(deck, random);
}

/** In place (Fisher and Yates). */
function shuffled(values: Float64Array, random: Random): Float64Array {
  for (let at = values.length - 1; at > 0; at--) {
    const other = Math.floor(random.unit() * (at + 1));
    const value = values[at];
    values[at] = values[other];
    values[other] = value;
  }
  return values;
}
