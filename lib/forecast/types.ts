// What a forecast is made from, and what it says. Its steps are the log's, and step 0 is the one after the log's last.
import type { Calendar, ItemFit } from '../demand/types.js';
import type { Warning } from '../vocabulary/errors.js';
import type { OrderSize } from '../vocabulary/order-sizes.js';

/** An item's past. One that has never sold has no orders, and an empty history. */
export interface PastItem extends ItemFit {
  /** A family whose items may share a season. The same label at other locations is a family too. */
  group?: string;
}

/** All that is known at an origin. */
export interface Catalogue {
  calendar: Calendar;
  items: PastItem[];
}

/** Demand as a stream of orders that goes on unchanged: what the coming weeks look like to a line of the item's own. */
export interface OrderStream {
  /** Orders a working day. */
  arrivalRate: number;
  /** Whole sizes, rising. The shares need not add up to 1. */
  orderSizes: OrderSize[];
  arrivalCv: number;
  /** How far the rate may turn out from this: the standard deviation of its logarithm. */
  drift: number;
}

/** The items that are asked for in a span of steps. */
export interface Distribution {
  readonly mean: number;
  readonly variance: number;
  /** The least demand that is not passed with this probability, which is below 1. */
  quantile(probability: number): number;
  /**
   * The chances of `bottom` to `top` packs of `pack` items; what they lack of 1 is the chance of more. Demand between two whole
   * packs is shared between them, which keeps its mean. By default `bottom` is 0; less than it must be unlikely.
   */
  chances(pack: number, top: number, bottom?: number): Float64Array;
}

/** One way in which the level of demand may turn out. Within it, spans that do not overlap are independent. */
export interface Outlook {
  chance: number;
  /** Its level over the expected one. */
  factor: number;
  /** `stepsVariance` is for a span whose length is itself uncertain. */
  total(from: number, steps: number, stepsVariance?: number): Distribution;
}

/** One item's coming demand. */
export interface ItemForecast {
  /** The working days in a step. */
  readonly stepDays: number;
  /** Below 1 for a log of months. */
  readonly stepsPerWeek: number;
  /** The items expected in a step, however far ahead. */
  mean(step: number): number;
  /** The items a working day that a rule for the coming weeks expects. */
  readonly rate: number;
  /** The demand of `steps` steps together, from the step `from` on. A last part of a step counts in proportion. */
  total(from: number, steps: number): Distribution;
  /** A few outlooks for the parts of that span. Their chances add up to 1, and together they have its variance. */
  outlooks(from: number, steps: number): Outlook[];
  /**
   * `count` sample paths of whole items, each of `steps` steps from the step `from` on. Path p's step s is at
   * p·steps + s. A seed always gives the same paths, so items that are simulated together need different ones.
   */
  paths(count: number, steps: number, seed: number, from?: number): Float64Array;
  orders(): OrderStream;
  /** Demand that stays for good as it is in that span on average. It keeps its days of the week. */
  held(from: number, steps: number): ItemForecast;
  /** The same season and spread, at this many items a working day. */
  atRate(rate: number): ItemForecast;
  /** Whether it is of the learnt kind, under which the level keeps wandering. */
  readonly isLearnt: boolean;
  /** Where there is a season: its factor in each of the coming 52 weeks, or 12 months. Their mean is 1. */
  readonly season?: readonly number[];
  /** The runs of the log's steps that were taken as out of stock: the first of each, and the one after its last. */
  readonly outOfStock: readonly [number, number][];
}

/** What the log as a whole says of how demand behaves. */
export interface Habits {
  /** How far the typical item strayed from its forecast, beyond chance: the standard deviation of the logarithm. */
  drift: number;
  /** The same for an order of a size that was seen once. */
  sizeSpread: number;
}

/** How a kind of forecast did on the last part of the log, for each item's total over the four weeks after an origin. */
export interface Score {
  /** `smoothed` is an exponential mean. `naive` repeats the last week, `seasonal-naive` the same weeks of last year, and `moving-average` the last 13 weeks' mean. */
  kind: 'learnt' | 'steady' | 'smoothed' | 'moving-average' | 'naive' | 'seasonal-naive';
  /** The absolute errors, and the errors with their signs, as shares of all that was sold. */
  error: number;
  bias: number;
  /** The mean Poisson deviance, with each item counted in its own lumps. Lower is better, and unlike `error` it does not favour a forecast of 0. */
  deviance: number;
  isUsed: boolean;
}

/** A catalogue's forecast at one origin, as plain JSON. `openForecast` reads an item's. */
export interface CatalogueForecast<Shared, Own> {
  shared: Shared;
  items: { own: Own; notes: Warning[] }[];
  habits: Habits;
  /** Empty for a log that is too short to hold a part back. */
  scores: Score[];
  warnings: Warning[];
}
