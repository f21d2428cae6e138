// An item that sells mainly in one part of the year has a season that no pooled or shrunken estimate can follow: what is
// left of its off-season pulls its level down, and its edges pass for noise. Where its own years agree, it gets theirs.
import { meanOf } from '../../math/sums.js';
import type { Panel, Track } from '../past/panel.js';
import { OFF_SEASON } from '../past/silence.js';
import { setExpected } from './levels.js';
import { Series } from './series.js';
import { Trial } from './trust.js';

/** Over so many weeks to each side the other years are averaged. The width that foretells them best is taken. */
const WIDTHS = [1, 2, 4];
/** A season is deep if its quietest quarter sells less than this share of the mean. */
const DEEP = 0.35;
/** One that is not deep is followed too if its peak is so many times the mean, but its level is found as any other. */
const SHARP = 2;
/** The share of an item's variance that its other years must explain, and in effect in how many periods: more than two large orders make. */
const AGREEMENT = { share: 0.6, witnesses: 2.7 };
/** Below this share of its peak lie the season's edges, which a week's delay changes much. */
const CORE = 0.6;
/** A first season: the least share of its periods with a sale, and in weeks its least and most length, and how late or early the second may start. */
const FIRST = { saleShare: 0.75, least: 6, most: 26, slack: 4.5 };
/** The off-season's most share of the sales, and minus the logarithm of the chance that the others miss it by luck. */
const CONFINED = { strays: 0.1, surprise: 10 };
const LEAST_FACTOR = 0.005;

/** Sets the `season` and the `telling` periods of each such track. */
export function addDeepSeasons(panel: Panel): void {
  const { tracks, periods, periodsInYear, weeks } = panel;
  const widths = [...new Set(WIDTHS.map((width) => Math.floor(width / weeks)))];
  const [sold, usual] = [0, 1].map(() => new Series(panel, Math.max(...widths)));
  const [soldThen, usualThen] = [0, 1].map(() => new Float64Array(periods + Math.round(periodsInYear)));
  const [level, departures] = [new Float32Array(periods), new Float64Array(periods)];
  const sums = new Float64Array(periods + 1);

  const departuresAt = (width: number): Float64Array => {
    sold.otherYears(width, soldThen);
    usual.otherYears(width, usualThen);
    for (let at = 0; at < periods; at++) departures[at] = usualThen[at] > 0 ? soldThen[at] / usualThen[at] - 1 : 0;
    return departures;
  };
  const trialAt = (width: number): Trial => new Trial().add(departuresAt(width), sold.values, usual.values);

  /** Whether a slow or lumpy item, whose amounts say little, keeps to the weeks in which it sold in other years. */
  const isConfined = (): boolean => {
    departuresAt(widths[widths.length - 1]);
    let [tried, off, sales, strays] = [0, 0, 0, 0];
    for (let at = 0; at < periods; at++) {
      if (!(usualThen[at] > 0 && usual.values[at] > 0)) continue;
      const [isOff, isSale] = [Number(departures[at] < OFF_SEASON - 1), Math.sign(sold.values[at])];
      tried++;
      off += isOff;
      sales += isSale;
      strays += isOff * isSale;
    }
    return strays <= CONFINED.strays * sales && (strays - sales) * Math.log1p(-off / tried) > CONFINED.surprise;
  };

  const seasonOf = (track: Track): { season: Float32Array; isClear: boolean } | undefined => {
    const weight =
      isEverQuiet(track, panel, sums) || hasYearlyPeak(track, panel) ? setExpected(track, panel, undefined, level) : 0;
    if (weight === 0) return undefined;
    for (let at = 0; at < periods; at++) sold.values[at] = weight * track.quantity[at];
    usual.values.set(level);
    sold.settle();
    usual.settle();
    const isSure = hasComeBack(track, panel) || isConfined();
    // Most items end here, which spares them the other widths.
    if (!isSure && trialAt(widths[widths.length >> 1]).explained < AGREEMENT.share / 2) return undefined;
    const trials = widths.map((width) => ({ width, trial: trialAt(width) }));
    const [{ width, trial }] = trials.sort((a, b) => b.trial.explained - a.trial.explained);
    const isClear = trial.explained >= AGREEMENT.share && trial.witnesses >= AGREEMENT.witnesses;
    if (!isSure && !isClear) return undefined;
    departuresAt(width);
    // A period that no other year shows stands for itself.
    const [soldNear, usualNear] = [sold.near(width), usual.near(width)];
    const season = Float32Array.from(soldThen, (then, at) => {
      const factor = usualThen[at] > 1e-9 ? then / usualThen[at] : soldNear[at] / usualNear[at];
      return Number.isFinite(factor) ? Math.max(LEAST_FACTOR, factor) : 1;
    });
    return { season, isClear };
  };

  for (const track of tracks) {
    const { season, isClear } = seasonOf(track) ?? {};
    if (!season) continue;
    const year = season.slice(periods).sort();
    const peak = year[year.length - 1];
    if (peak > SHARP * meanOf(year)) track.season = season;
    if (meanOf(year.subarray(0, year.length >> 2)) >= DEEP * meanOf(year)) continue;
    // A noisy season's peaks are partly luck, and the level in them would come out too low.
    const least = isClear ? CORE * peak : OFF_SEASON;
    const telling = Uint8Array.from(season.subarray(0, periods), (factor) => Number(factor >= least));
    if (track.quantity.some((own, at) => own * telling[at] > 0))
      Object.assign(track, { season, telling, hasDeepSeason: true });
  }
}

/** Whether some quarter sold as little as a deep season's does, and did a year before if the item is old enough. Most items are spared the trial by this. */
function isEverQuiet({ quantity, first, item }: Track, { periods, periodsInYear }: Panel, sums: Float64Array): boolean {
  const [year, quarter] = [Math.round(periodsInYear), Math.round(periodsInYear / 4)];
  const most = (DEEP * quarter * item.quantity) / (periods - first);
  sums[first] = 0;
  for (let at = first; at < periods; at++) sums[at + 1] = sums[at] + quantity[at];
  const isQuiet = (end: number): boolean => end - quarter >= first && sums[end] - sums[end - quarter] < most;
  for (let end = first + quarter; end <= periods; end++)
    if (isQuiet(end) && (periods - first < 2 * year + quarter || isQuiet(end - year))) return true;
  return false;
}

/** Whether its best period, and one within a period of a year from it, are alike and nearly as high as a sharp season's peak. */
function hasYearlyPeak({ quantity, first, item }: Track, { periods, periodsInYear }: Panel): boolean {
  let top = first;
  for (let at = first; at < periods; at++) if (quantity[at] > quantity[top]) top = at;
  const least = Math.max(0.4 * quantity[top], (0.75 * SHARP * item.quantity) / (periods - first));
  const year = Math.round(periodsInYear);
  return [top - year, top + year].some((at) => at > 0 && quantity.subarray(at - 1, at + 2).some((own) => own > least));
}

/** Whether it sold for one spell, and is in a second that began about a year after the first. Too little overlaps for a trial. */
function hasComeBack({ quantity, firstSale }: Track, { periods, periodsInYear, weeks }: Panel): boolean {
  const due = firstSale + periodsInYear;
  if (firstSale === 0 || (periods - due) * weeks > FIRST.most) return false;
  const spell = quantity.subarray(firstSale, Math.ceil(due - FIRST.slack / weeks));
  const length = spell.findLastIndex(Boolean) + 1;
  const isSteady = spell.filter(Boolean).length >= FIRST.saleShare * length;
  const isBack = quantity.subarray(firstSale + spell.length, Math.ceil(due + FIRST.slack / weeks)).some(Boolean);
  return isBack && isSteady && length * weeks >= FIRST.least && length * weeks <= FIRST.most;
}
