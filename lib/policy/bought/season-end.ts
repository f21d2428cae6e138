// Stock that is bought for a peak cannot be sent back when it ends. While demand is steady, an item too many is made up
// for by the next order. Before a fall there is no next order, and it is held until demand has taken the stock down to
// the lower level (Karlin, 1960).
import { normalProbability, normalQuantile } from '../../math/normal.js';
import type { Member } from '../method.js';
import { shortageCostOf } from './reorder-point.js';
import type { Timing } from './timing.js';

const LOOK_AHEAD_WEEKS = 40;
/** Stock is only wasted once it lies about so many standard deviations above the level that is wanted. */
const WASTED_FROM = 1;
/** A smaller chance of lingering ends the sum. */
const NEGLIGIBLE = 0.01;

/** How many times as long the last item of an order at the step `from` is held, as it would be under steady demand. */
export function lingerAfter(member: Member, { lead, review }: Timing, from: number): number {
  const { item, forecast } = member;
  const [shortage, holding] = [shortageCostOf(member), item.holdingCost * forecast.stepDays * review];
  if (!forecast.season || !(shortage > holding && holding > 0)) return 1;
  const safety = normalQuantile(shortage / (shortage + holding));
  const cover = forecast.total(from, lead + review);
  const [spread, rate] = [Math.sqrt(cover.variance), cover.mean / (lead + review)];
  const dispersion = cover.variance / cover.mean;
  const stride = Math.max(review, Math.round(forecast.stepsPerWeek));
  /** The chance that stock is too much, once `taken` is expected to have gone and the cover's mean has become `later`. */
  const chanceOfExcess = (taken: number, later: number): number => {
    const laterSpread = spread * Math.sqrt(later / cover.mean);
    const excess = cover.mean + safety * spread - taken - later - (safety + WASTED_FROM) * laterSpread;
    return normalProbability(excess / Math.sqrt(dispersion * taken));
  };
  let periods = 1;
  for (let steps = stride; steps <= LOOK_AHEAD_WEEKS * forecast.stepsPerWeek; steps += stride) {
    const chance = chanceOfExcess(forecast.total(from, steps).mean, forecast.total(from + steps, lead + review).mean);
    if (!(chance > NEGLIGIBLE) && steps > lead + review) break;
    periods += (stride / review) * Math.max(0, chance - chanceOfExcess(rate * steps, cover.mean)) || 0;
  }
  return periods;
}
