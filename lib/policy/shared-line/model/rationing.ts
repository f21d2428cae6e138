// A line that cannot make all that is asked of it. Its time goes first to the items with a target, and among those, and
// then among the rest, to the ones that lose most for each hour that they need.
import { economicLot } from '../../../math/economic-lot.js';
import { sumOf } from '../../../math/sums.js';
import { FULL_LOAD, loadOf, type Product, stepDaysOf } from './line.js';

/** The share of its time in which an overloaded line can meet targets. */
const USABLE = 0.95;
/** Where only targets say what its time is worth, it is priced so that set-ups take this share. */
const SETUP_SHARE = 0.05;
/** And at no less than so many times what lots and their stock cost. */
const LEAST_WORTH = 10;
/** Debts may grow without end. They are counted up to the demand of so many working days. */
export const LONGEST_DEBT = 65;

export interface Rationing {
  /** Targets that the line cannot meet have become a price of shortage. */
  products: Product[];
  ranks: number[];
  /** What the first step of time that the line lacks would be worth. */
  price: number;
  /** Sets of items that it may be best not to make at all: those for which no time is left, with and without the last that gets some. */
  drops: number[][];
  /** Whether some debts have no limit. No rule then has a long-run cost. */
  isEndless: boolean;
}

/** Undefined where the line can keep up. */
export function rationingOf(given: readonly Product[]): Rationing | undefined {
  if (loadOf(given) < FULL_LOAD) return undefined;
  const debt = LONGEST_DEBT / stepDaysOf(given);
  const canMeetTargets = sumOf(given.map(({ demand, rate, tolerance }) => ((1 - tolerance) * demand) / rate)) < USABLE;
  const worthOf = ({ margin, shortagePrice, maxOwed, waitingCost, rate }: Product): number =>
    rate * Math.max(0, margin + shortagePrice + (maxOwed > 0 ? waitingCost * debt : 0));
  const lotCosts = given.map(({ setupCost, demand, holdingCost }) => Math.sqrt(2 * setupCost * demand * holdingCost));
  const forSetups = priceForSetups(given, SETUP_SHARE, 1 / loadOf(given));
  const ofTarget = Math.max(
    LEAST_WORTH * sumOf(given.map(({ holdingCost, demand }, at) => lotCosts[at] + holdingCost * demand)),
    forSetups,
    ...given.map((product) => (product.tolerance < 1 ? 0 : worthOf(product))),
  );
  const products = given.map((product) => ({
    ...product,
    ...(product.tolerance < 1 &&
      !canMeetTargets && { tolerance: 1, shortagePrice: product.shortagePrice + ofTarget / product.rate }),
  }));
  const worths = products.map((product) => (product.tolerance < 1 ? 2 * ofTarget : worthOf(product)));
  const ranks = worths.map((worth) => Number(worth.toPrecision(6)));
  let [left, price] = [FULL_LOAD, 0];
  for (const at of [...ranks.keys()].sort((a, b) => ranks[b] - ranks[a])) {
    if (left > 0) price = ranks[at];
    left -= products[at].demand / products[at].rate;
  }
  const isEndless = given.some(({ maxOwed }) => maxOwed === Number.POSITIVE_INFINITY);
  const mayDrop = [...given.keys()].filter((at) => given[at].tolerance === 1 && given[at].maxOwed === 0);
  const [below, upTo] = [mayDrop.filter((at) => ranks[at] < price), mayDrop.filter((at) => ranks[at] <= price)];
  const drops = upTo.length > below.length && upTo.length < given.length ? [below, upTo] : [below];
  return { products, ranks, drops, price: isEndless ? forSetups : price, isEndless };
}

/** The least price of a step of the line's time at which economic lots for `served` of the demand leave `share` to set-ups. */
export function priceForSetups(products: readonly Product[], share: number, served = 1): number {
  const shareAt = (price: number): number =>
    sumOf(
      products.map(({ setupCost, setupTime, demand, holdingCost, minOrder }) => {
        const lot = economicLot(setupCost + price * setupTime, served * demand, holdingCost);
        return (setupTime * served * demand) / Math.max(minOrder, lot);
      }),
    );
  if (shareAt(0) <= share) return 0;
  let [low, high] = [1e-12, 1e18];
  while (high > 1.01 * low) {
    const middle = Math.sqrt(low * high);
    if (shareAt(middle) > share) low = middle;
    else high = middle;
  }
  return high;
}
