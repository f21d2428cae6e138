// The forecast that plans use. docs/forecast.md describes it.
import { roundedCv } from '../demand/fitting/dispersion.js';
import { daysPerStep } from '../demand/steps.js';
import { meanOf } from '../math/sums.js';
import { momentOf, type OrderSize } from '../vocabulary/order-sizes.js';
import { type LearntBelief, learn } from './learnt/learn.js';
import { notesOn, warningsOn } from './notes.js';
import { type Panel, panelOf, type Track } from './past/panel.js';
import { deadTracks } from './past/silence.js';
import { addTelling } from './past/telling.js';
import { addSeasons } from './season/season.js';
import { fewSizes, sizeSpreadOf } from './sizes.js';
import { countsOf, type SteadyBelief, steadyBeliefs, stepSpreadOf, totalsOf } from './steady.js';
import { type OwnForecast, openForecast, type SharedForecast } from './stored.js';
import type { Catalogue, CatalogueForecast } from './types.js';

export { type OwnForecast, openForecast, type SharedForecast };

const NO_DEMAND: OwnForecast = { sizes: [[1, 1]], days: 1, arrivalCv: 1, pace: 0, scale: 1, drift: 0 };
/** Demand is lumpy if its variance is so many times its mean, and it sells on fewer steps than counts with that variance would. */
const LUMPY = { dispersion: 2, saleShare: 0.9 };
/** An item whose variance is below this share of its mean is steadier than the learnt kind can say. */
const NARROW = 0.5;
/** The steady kind's drift is measured over half a year. A random walk has this share of that variance in the two months that a plan serves. */
const NEAR_SHARE = 1 / 3;
/** The latest runs out of stock that are kept for a picture. */
const MOST_RUNS = 20;

/** What is pooled comes from the whole catalogue, so an item's forecast does not depend on which items are planned. */
export function forecastCatalogue(catalogue: Catalogue): CatalogueForecast<SharedForecast, OwnForecast> {
  const panel = panelOf(catalogue);
  addSeasons(panel);
  addTelling(panel);
  const dead = deadTracks(panel);
  const steady = steadyBeliefs(panel);
  const { scores, smoothed, beliefs, isBlended } = learn(panel, steady.verdict);
  for (const [at, belief] of steady.beliefs.entries()) if (smoothed && !belief.hasShifted) belief.level = smoothed[at];
  const habits = {
    drift: short(steady.drift),
    sizeSpread: short(sizeSpreadOf(panel.tracks, ({ item }) => countsOf(item))),
  };
  const shared = { ...habits, stepDays: daysPerStep(catalogue.calendar), stepsPerWeek: panel.stepsPerWeek };
  const blended = (at: number): LearntBelief | undefined => {
    const [learnt, { level }] = [beliefs?.[at], steady.beliefs[at]];
    if (!learnt || !isBlended) return learnt;
    return { ...learnt, near: (learnt.near + level) / 2, far: (learnt.far + level) / 2 };
  };
  const warnings = warningsOn(panel);
  // From the last on, and each track is let go as its forecast is made: a large catalogue has no room for both.
  const items = catalogue.items.toReversed().map((item) => {
    if (panel.tracks.at(-1)?.item !== item) return { own: NO_DEMAND, notes: [] };
    const track = panel.tracks.pop() as Track;
    const at = panel.tracks.length;
    const own = ownOf(panel, track, shared, steady.beliefs[at], blended(at));
    if (dead[at]) own.pace = 0;
    return { own, notes: notesOn(track, own, shared, catalogue.calendar) };
  });
  return { shared, items: items.reverse(), habits, scores, warnings };
}

function ownOf(
  panel: Panel,
  track: Track,
  { stepDays }: SharedForecast,
  steady: SteadyBelief,
  learnt: LearntBelief | undefined,
): OwnForecast {
  const { item, season, weekdays, outOfStock } = track;
  const { dispersion, saleShare, mean, sold } = stepSpreadOf(track, panel);
  const countsShare = -Math.expm1(dispersion > 1 ? (-mean * Math.log(dispersion)) / (dispersion - 1) : -mean);
  const hasOrders = panel.stepsPerPeriod > 1 && item.orders > item.history.day.length;
  const isSmooth =
    dispersion < LUMPY.dispersion || (!hasOrders && saleShare > LUMPY.saleShare * countsShare && countsShare > 0.5);
  const coming = season?.subarray(panel.periods);
  const usual = coming ? meanOf(coming) : 1;
  const belief = dispersion < NARROW || track.telling ? undefined : learnt;
  const isInTotals = panel.stepsPerPeriod === 1 && !isSmooth;
  // The fit's orders were cut from, or counted in, all of the log.
  const isRecut = isSmooth && track.telling;
  const size = Math.max(1, Math.floor(dispersion));
  const lumps = isRecut ? [{ size, share: sold / size }] : isInTotals ? totalsOf(item, track.telling) : ordersOf(track);
  const sizes = belief ? fewSizes(lumps) : lumps;
  const scale = belief ? (panel.stepsPerPeriod > 1 ? belief.sizeRatio : 1) : steady.scale;
  const estimation = isSmooth ? dispersion / sold : Math.expm1(Math.max(0, steady.drift ** 2 - steady.beyondChance));
  const drift = isRecut ? Math.sqrt(steady.beyondChance + estimation) : steady.drift;
  const perDay = ((belief?.near ?? steady.level) * usual) / (stepDays * panel.stepsPerPeriod);
  return {
    sizes: sizes.map(({ size, share }) => [size, share]),
    days: item.days,
    arrivalCv: isRecut ? roundedCv(dispersion / size) : isInTotals ? 1 : item.arrivalCv,
    pace: short((perDay * item.days) / (scale * momentOf(sizes, 1))),
    scale: short(scale),
    drift: short(belief ? Math.sqrt(Math.log1p(belief.lasting + belief.weekly)) : drift),
    ...(coming && { season: inPerCent(coming, usual) }),
    ...(weekdays && { weekdays: inPerCent(weekdays, 1) }),
    ...(isSmooth && { isSmooth }),
    ...(belief
      ? {
          later: short(belief.far / belief.near),
          dispersion: short(belief.dispersion),
          error: [short(belief.lasting), short(Math.max(1e-9, belief.weekly)), short(belief.passing)],
        }
      : {
          ...(isSmooth && { dispersion: short(dispersion * steady.scale) }),
          error: [short((track.hasDeepSeason ? 1 : NEAR_SHARE) * Math.expm1(steady.beyondChance) + estimation), 0, 0],
        }),
    ...(outOfStock.length > 0 && { outOfStock: outOfStock.slice(-MOST_RUNS).flat() }),
  };
}

/** Without the largest, where that was a one-off. */
function ordersOf({ item, oneOff }: Track): OrderSize[] {
  const counts = countsOf(item);
  return oneOff !== undefined && counts.length > 1 && counts[counts.length - 1].share <= 1
    ? counts.slice(0, -1)
    : counts;
}

function inPerCent(factors: ArrayLike<number>, usual: number): number[] {
  const shares: number[] = new Array(factors.length);
  for (let at = 0; at < factors.length; at++) shares[at] = Math.max(1, Math.round((100 * factors[at]) / usual));
  return shares;
}

function short(value: number): number {
  return Number(value.toPrecision(4));
}
