// A won or lost customer moves an item's level at a stroke. Where one such shift explains its past beyond doubt, the
// periods before it say nothing about what is to come. It is found by binary segmentation (Scott and Knott, 1974).
import type { Panel, Track } from './panel.js';

/** The weeks for which the new level must have held. A promotion ends sooner, and so does a shortage. */
const LEAST_WEEKS = { rise: 3, fall: 6 };
const LEAST_PERIODS = 3;
/** Of the periods since, the share that must have a sale. */
const SALE_SHARE = 0.75;
/** The past before it must be long enough to show how the item usually varies, in blocks of so many weeks. */
const BLOCKS = { weeks: 4, least: 5 };
/** The likelihood ratio, over that variation, that chance does not reach: about seven standard errors. */
const LEAST_GAIN = 50;
const LEAST_RATIO = 1.4;
/** And that at which the latest weeks have left the new level. */
const LEAVING_GAIN = 12;
/** The share of the shift that lies between the blocks next to it. */
const ABRUPT = 0.6;

/**
 * The first period of an item's present level, or undefined where no shift shows. The period `leftOut` does not count.
 * The running sums are written into `room`.
 */
export function lastShift(track: Track, panel: Panel, room: Float64Array[], leftOut?: number): number | undefined {
  const { quantity, seen, season, first } = track;
  const { periods, weeks } = panel;
  // A silence is a stock-out or an end.
  if (quantity[periods - 1] + quantity[periods - 2] === 0) return undefined;
  const block = Math.max(1, Math.round(BLOCKS.weeks / weeks));
  const [sold, exposure] = room.map((sums) => sums.fill(0));
  for (let at = first; at < periods; at++) {
    const weight = at === leftOut ? 0 : 1;
    sold[at + 1] = sold[at] + weight * quantity[at];
    exposure[at + 1] = exposure[at] + weight * (season ? seen[at] * season[at] : seen[at]);
  }
  const levelIn = (from: number, to: number): number => (sold[to] - sold[from]) / (exposure[to] - exposure[from]);
  /** Poisson's log-likelihood of a span at its own level, but for a constant. */
  const fitOf = (from: number, to: number): number => (sold[to] - sold[from]) * Math.log(levelIn(from, to)) || 0;
  /** Twice the log-likelihood that a shift `at` adds, over the periods `from` on. */
  const gainOf = (from: number, at: number, flat = fitOf(from, periods)): number =>
    2 * (fitOf(from, at) + fitOf(at, periods) - flat);
  /** Pearson's χ² of a span's blocks about its level, and their number. */
  const misfitOf = (from: number, to: number, length: number): number[] => {
    let [misfit, count] = [0, 0];
    for (let end = to; end > from; end -= length, count++) {
      const start = Math.max(from, end - length);
      const expected = levelIn(from, to) * (exposure[end] - exposure[start]);
      misfit += (sold[end] - sold[start] - expected) ** 2 / expected || 0;
    }
    return [misfit, count];
  };

  /** 0 where the level has shifted again, too lately to say where to, and not back to where it was. */
  const shiftAfter = (from: number): number | undefined => {
    const flat = fitOf(from, periods);
    let [best, most] = [0, 0];
    for (let at = from + BLOCKS.least * block; at < periods; at++) {
      const gain = gainOf(from, at, flat);
      if (gain > most) [best, most] = [at, gain];
    }
    if (most < LEAST_GAIN) return undefined;
    const [before, after] = [levelIn(from, best), levelIn(best, periods)];
    const hasHeld = periods - best >= Math.max(LEAST_PERIODS, LEAST_WEEKS[after > before ? 'rise' : 'fall'] / weeks);
    // A few large orders are no level.
    const sales = quantity.subarray(best).reduce((count, own) => count + Math.sign(own), 0);
    if (!hasHeld || sales < SALE_SHARE * (periods - best) || Math.max(after / before, before / after) < LEAST_RATIO)
      return undefined;
    // A trend has no one place at which it moves.
    const jump = levelIn(best, Math.min(periods, best + block + 1)) - levelIn(best - block - 1, best);
    if (!(jump / (after - before) > ABRUPT)) return undefined;
    const [[early, blocks], [late, since]] = [misfitOf(from, best, block), misfitOf(best, periods, 1)];
    if (most < LEAST_GAIN * Math.max(early / (blocks - 1), late / (since - 1))) return undefined;
    const later = shiftAfter(best);
    if (later !== undefined) return later;
    // The period in which the level moved may be part of each.
    const start = periods - best > LEAST_PERIODS ? best + 1 : best;
    const lately = Math.max(start, periods - Math.ceil(LEAST_WEEKS.rise / weeks));
    const hasLeft =
      exposure[periods] > exposure[lately] &&
      gainOf(start, lately) > (LEAVING_GAIN * Math.max(1, after / before) * early) / (blocks - 1);
    if (!hasLeft) return start;
    return Math.abs(Math.log(levelIn(lately, periods) / before)) < Math.log(LEAST_RATIO) ? lately : 0;
  };
  return shiftAfter(first) || undefined;
}
