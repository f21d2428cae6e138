// What to order today. The reorder point and the lot are worked out for the weeks that this order will serve.
import { YEAR_WEEKS } from '../../forecast/past/stock-outs.js';
import { economicLot } from '../../math/economic-lot.js';
import type { ItemState } from '../../replay/policy.js';
import { inWholePacks, orderable, type Supplier, stepsIn } from '../../supply/supply.js';
import { lotScaleOf } from '../lots.js';
import { LOWEST_MIN, type Member } from '../method.js';
import { roomFor, timely } from '../open-orders.js';
import { projectedShortage, type Receipt } from './projection.js';
import { type Reorder, reorderPoint } from './reorder-point.js';
import { lingerAfter } from './season-end.js';
import { type Timing, timingOf } from './timing.js';

/** A rule is used again for a step whose expected demands lie within about this share of its own. */
const SAME_DEMAND = 0.02;
/** Where the rule lets more than this share of a period's demand go short, the shortage says little about the stock. */
const TELLING_SHORTAGE = 0.7;

export class Buyer {
  readonly #member: Member<Supplier>;
  readonly #timing: Timing;
  readonly #offset: number;
  readonly #rules = new Map<string, Reorder>();

  /** `offset` is how far above the formula's reorder point the plan's simulation put it. */
  constructor(member: Member<Supplier>, offset = 0) {
    this.#offset = offset;
    this.#timing = timingOf(member.item.supply, member.forecast.stepDays);
    this.#member = forYearlyFill(member, this.#timing);
  }

  /** The quantity to order at `step`, which is the forecast's step `elapsed`. 0 for none. */
  quantity(state: ItemState, step: number, elapsed: number): number {
    const [{ onHand, open }, { supply }] = [state, this.#member.item];
    const { lead, leadVariance, review } = this.#timing;
    const rule = this.#ruleAt(elapsed);
    if (!rule) return onHand + total(open) < 0 ? orderable(supply, -onHand - total(open)) : 0;
    if (rule.isIdle) return 0;
    const rate = (rule.exposure.demand * rule.exposure.pack) / review;
    const patience = lead + 3 * Math.sqrt(leadVariance) + Math.max(review - 1, (rule.max - rule.min) / rate / 4);
    // An order that is due when a new one would be comes with it, though a spread makes the mean `lead` later than that.
    const stated = stepsIn(supply.leadTime, this.#member.forecast.stepDays);
    const receipts = [{ after: 0, quantity: onHand }];
    for (const { due, quantity } of timely(state, step, patience).open) {
      receipts.push({ after: due - step < stated ? Math.max(0, Math.min(lead, due - step)) : lead, quantity });
    }
    receipts.sort((a, b) => a.after - b.after);
    const need = this.#need(rule, receipts, elapsed);
    if (need <= 0) return 0;
    const room = inWholePacks(
      supply.multiple,
      roomFor(this.#member, state, { step, elapsed, lead, patience }),
      Math.floor,
    );
    const quantity = Math.min(room, orderable(supply, need + this.#lot(rule, receipts, elapsed, need)));
    return quantity >= supply.minOrder ? quantity : 0;
  }

  /**
   * What is ordered beyond the need. After a stock-out the projected need is only part of what the position lacks, and the
   * rest falls due over the next lead time. That is a further demand on the economic lot, until it is met.
   */
  #lot({ min, max }: Reorder, receipts: Receipt[], elapsed: number, need: number): number {
    const { item, forecast } = this.#member;
    const gap = max - min - 1;
    if (item.setupCost === 0 || item.maxOwed > 0) return gap;
    const later = min + 1 - total(receipts) - need - this.#lostAtMeanDemand(receipts, elapsed);
    if (later <= 0) return gap;
    const lot = economicLot(
      item.setupCost,
      later / Math.max(1, this.#timing.lead),
      item.holdingCost * forecast.stepDays,
    );
    return Math.round(gap + Math.min(later, lot));
  }

  /** Undefined where no demand is expected once an order has arrived. */
  #ruleAt(elapsed: number): Reorder | undefined {
    const { item, forecast } = this.#member;
    const { lead, review } = this.#timing;
    const [whole, period] = [forecast.total(elapsed, lead + review), forecast.total(elapsed + lead, review)];
    if (!(period.mean > 1e-9)) return undefined;
    const lotScale = lotScaleOf(item, forecast, elapsed + Math.round(lead), period.mean / review);
    const linger = lingerAfter(this.#member, this.#timing, elapsed);
    const key = [whole.mean, Math.sqrt(whole.variance), period.mean, lotScale, linger]
      .map((value) => Math.round(Math.log(value) / SAME_DEMAND))
      .join();
    const known = this.#rules.get(key);
    if (known) return known;
    // The lot follows the season already, so the dearer holding must not shorten it again.
    const lingering = { ...this.#member, item: { ...item, holdingCost: linger * item.holdingCost } };
    const rule = reorderPoint(lingering, this.#timing, elapsed, lotScale * Math.sqrt(linger));
    this.#rules.set(key, rule);
    return rule;
  }

  /** The least order that lifts the stock above its reorder point. With lost sales, it is judged by what will be short. */
  #need({ min, tolerated, exposure }: Reorder, receipts: Receipt[], elapsed: number): number {
    const { item, forecast } = this.#member;
    const { lead, leadVariance } = this.#timing;
    const most = min + 1 - total(receipts);
    if (item.maxOwed > 0 || lead === 0 || leadVariance > 0 || tolerated > TELLING_SHORTAGE * exposure.demand) {
      const isFormulaRough = leadVariance > 0 || (item.maxOwed > 0 && Number.isFinite(item.maxOwed));
      const offset = isFormulaRough ? Math.max(this.#offset, (item.maxOwed > 0 ? LOWEST_MIN : 0) - min) : 0;
      if (item.maxOwed > 0) return most + offset;
      // A reorder point below the lead time's demand means some sales to be lost.
      const meant = Math.max(0, forecast.total(elapsed, lead).mean - min - offset);
      return most + offset - Math.max(0, Math.floor(this.#lostAtMeanDemand(receipts, elapsed) - meant));
    }
    if (most <= 0) return 0;
    const shortWith = projectedShortage(exposure, receipts, elapsed, lead);
    let [low, high] = [0, Math.ceil(most)];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (shortWith(middle) <= tolerated) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  #lostAtMeanDemand(receipts: Receipt[], elapsed: number): number {
    let [lost, received] = [0, 0];
    for (const [at, { quantity }] of receipts.entries()) {
      received += quantity;
      const until = receipts[at + 1]?.after ?? this.#timing.lead;
      lost = Math.max(lost, this.#member.forecast.total(elapsed, until).mean - received);
    }
    return lost;
  }
}

/**
 * A planner measures an item's fill rate on what it really sold, over a year or so. A stock-out comes with a surge of about
 * two standard deviations, which adds to those sales, so the share that is short is on average less than the long run's.
 * Where demand keeps changing there is no long run, and it is this measured fill rate that is kept at the target.
 */
function forYearlyFill(member: Member<Supplier>, { lead, review }: Timing): Member<Supplier> {
  const { item, forecast } = member;
  if (item.minFillRate === undefined || !forecast.isLearnt) return member;
  const { mean, variance } = forecast.total(0, lead + review);
  const surge = (2 * Math.sqrt(variance) * (lead + review)) / (mean * YEAR_WEEKS * forecast.stepsPerWeek) || 0;
  const minFillRate = Math.max(item.minFillRate / 2, 1 - (1 - item.minFillRate) * (1 + Math.min(1, surge)));
  return { ...member, item: { ...item, minFillRate } };
}

function total(orders: readonly { quantity: number }[]): number {
  return orders.reduce((sum, { quantity }) => sum + quantity, 0);
}
