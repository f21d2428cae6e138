// The coming year of a line, week by week, and the stock to build for weeks whose demand it cannot meet as it comes.
import { meanOf, sumOf } from '../../../math/sums.js';
import type { Lots } from './item-model.js';
import { FULL_LOAD, loadOf, type Product } from './line.js';

/** The share of its time that a line can use week after week, set-ups and all, without long waits. */
const USABLE = 0.95;
/** Lots grow in a busy season, so set-ups then take only this share of their usual time. */
const SEASON_SETUPS = 0.75;
/** The share of spare time that becomes stock. The rest goes on set-ups, and on waiting for the next step. */
const BUILDING = 0.7;
/** A peak has at least this load, and lies so much above the year's mean. */
const PEAK = { least: 0.9, above: 0.1 };
const YEAR_WEEKS = 52;

/** A week, or a step where that is longer, in steps. */
export function weekOf(products: readonly Product[]): number {
  return Math.max(1, Math.round(products[0].member.forecast.stepsPerWeek));
}

/** The items expected in `steps` steps from the step `from` on. */
export function expected({ member }: Product, from: number, steps: number): number {
  let sum = 0;
  for (let step = from; step < from + steps; step++) sum += member.forecast.mean(step);
  return sum;
}

/** Each item's demand in each week of the year from the step `from` on. */
export function weeklyDemand(products: readonly Product[], from: number): number[][] {
  const week = weekOf(products);
  const length = Math.round((YEAR_WEEKS * products[0].member.forecast.stepsPerWeek) / week);
  return products.map((product) => Array.from({ length }, (_, at) => expected(product, from + at * week, week)));
}

/** Whether the line is full or nearly so in the coming weeks, but has time to spare over the year as a whole. */
export function isPassingPeak(products: readonly Product[]): boolean {
  const load = loadOf(products);
  if (load < PEAK.least) return false;
  const loads = weeklyDemand(products, 0).map((weeks, item) => meanOf(weeks) / products[item].rate);
  return sumOf(loads) / weekOf(products) < Math.min(USABLE, load - PEAK.above);
}

/**
 * The stock that each item should have above its usual levels by the end of the week that begins at `from`. Going back from
 * the year's end, work that a week has no time for is moved to the week before. It is taken from the items that are
 * cheapest to hold for each hour of work, as far as `maxStock` allows, and given up once holding it would cost more than
 * the sale.
 */
export function stockAhead(
  products: readonly Product[],
  lots: readonly Lots[],
  setupShare: number,
  from: number,
): number[] {
  const week = weekOf(products);
  const rooms = products.map(({ maxStock }, item) => maxStock - lots[item].min - lots[item].gap);
  const demands = weeklyDemand(products, from).map((weeks, item) => {
    const { margin, shortagePrice, maxOwed, tolerance } = products[item];
    const served = lots[item].gap === 0 ? 0 : margin + shortagePrice > 0 || maxOwed > 0 ? 1 : 1 - tolerance;
    return weeks.map((demand) => served * demand);
  });
  const loads = demands[0].map((_, at) => sumOf(products.map(({ rate }, item) => demands[item][at] / rate)) / week);
  const usable = Math.min(FULL_LOAD, Math.max(USABLE - SEASON_SETUPS * setupShare, meanOf(loads) + 1 - FULL_LOAD));
  const hourly = products.map(({ holdingCost, rate }) => holdingCost * rate);
  const cheapestFirst = [...products.keys()].sort((a, b) => hourly[a] - hourly[b]);
  const ahead = products.map(() => 0);
  let parcels: { item: number; quantity: number; week: number }[] = [];
  for (let at = loads.length - 1; at > 0; at--) {
    let excess = (loads[at] - usable) * week * (loads[at] < usable ? BUILDING : 1);
    for (const item of cheapestFirst) {
      const quantity = Math.min(excess * products[item].rate, demands[item][at], rooms[item] - ahead[item]);
      if (!(quantity > 0)) continue;
      parcels.push({ item, quantity, week: at });
      ahead[item] += quantity;
      excess -= quantity / products[item].rate;
    }
    // A week with time to spare makes what is dearest to hold, and needed soonest.
    parcels.sort((a, b) => hourly[b.item] - hourly[a.item] || a.week - b.week);
    for (const parcel of parcels) {
      const { rate, holdingCost, tolerance, margin, shortagePrice, maxOwed, waitingCost } = products[parcel.item];
      const steps = (parcel.week - at + 1) * week;
      const worth = margin + shortagePrice + (maxOwed > 0 ? waitingCost * steps : 0);
      const isFutile = tolerance === 1 && holdingCost * steps > worth;
      const gone = isFutile ? parcel.quantity : Math.max(0, Math.min(parcel.quantity, -excess * rate));
      if (!isFutile) excess += gone / rate;
      parcel.quantity -= gone;
      ahead[parcel.item] -= gone;
    }
    parcels = parcels.filter(({ quantity }) => quantity > 0);
  }
  return ahead.map((quantity) => Math.max(0, Math.round(quantity)));
}
