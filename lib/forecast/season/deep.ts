// An item that sells mainly in one part of the year has a season that no pooled or shrunken estimate can follow: what is
// left of its off-season pulls its level down, and its edges pass for noise. Where its own years agree, it gets theirs.
import { meanOf } from '../../math/sums.js';
import type { Panel, Track } from '../past/panel.js';
import { setExpected } from './levels.js';
import { Series } from './series.js';
import { Trial } from './trust.js';

/** Over so many weeks to each side the other years are averaged. The width that foretells them best is taken. */
const WIDTHS = [1, 2, 4];
/** A season is deep if its quietest quarter sells less than this share of the mean. */
const DEEP = 0.35;
/** The share of an item's variance that its other years must explain, and in effect in how many periods. */
const AGREEMENT = { share: 0.6, witnesses: 4 };
/** Below this share of its peak lie the season's edges, which a week's delay changes much. */
const CORE = 0.6;
const LEAST_FACTOR = 0.005;

/** Sets the `season` and the `telling` periods of each such track. */
export function addDeepSeasons(panel: Panel): void {
  const { tracks, periods, periodsInYear, weeks } = panel;
  const widths = [...new Set(WIDTHS.map((width) => Math.floor(width / weeks)))];
  const [sold, usual] = [0, 1].map(() => new Series(panel, Math.max(...widths)));
  const [soldThen, usualThen] = [0, 1].map(() => new Float64Array(periods + Math.round(periodsInYear)));
  const [level, departures] = [new Float32Array(periods), new Float64Array(periods)];

  const trialAt = (width: number): Trial => {
    sold.otherYears(width, soldThen);
    usual.otherYears(width, usualThen);
    for (let at = 0; at < periods; at++) departures[at] = usualThen[at] > 0 ? soldThen[at] / usualThen[at] - 1 : 0;
    return new Trial().add(departures, sold.values, usual.values);
  };

  const seasonOf = (track: Track): Float32Array | undefined => {
    const weight = isEverQuiet(track, panel) ? setExpected(track, panel, undefined, level) : 0;
    if (weight === 0) return undefined;
    for (let at = 0; at < periods; at++) sold.values[at] = weight * track.quantity[at];
    usual.values.set(level);
    sold.settle();
    usual.settle();
    // Most items end here, which spares them the other widths.
    if (trialAt(widths[widths.length >> 1]).explained < AGREEMENT.share / 2) return undefined;
    const trials = widths.map((width) => ({ width, trial: trialAt(width) }));
    const [{ width, trial }] = trials.sort((a, b) => b.trial.explained - a.trial.explained);
    if (trial.explained < AGREEMENT.share || trial.witnesses < AGREEMENT.witnesses) return undefined;
    trialAt(width);
    // A period that no other year shows stands for itself.
    const [soldNear, usualNear] = [sold.near(width), usual.near(width)];
    const season = Float32Array.from(soldThen, (then, at) => {
      const factor = usualThen[at] > 1e-9 ? then / usualThen[at] : soldNear[at] / usualNear[at];
      return Number.isFinite(factor) ? Math.max(LEAST_FACTOR, factor) : 1;
    });
    const year = season.slice(periods).sort();
    return meanOf(year.subarray(0, year.length >> 2)) < DEEP * meanOf(year) ? season : undefined;
  };

  for (const track of tracks) {
    const season = seasonOf(track);
    if (!season) continue;
    const core = CORE * Math.max(...season.subarray(periods));
    const telling = Uint8Array.from(season.subarray(0, periods), (factor) => Number(factor >= core));
    if (track.quantity.some((own, at) => own * telling[at] > 0))
      Object.assign(track, { season, telling, hasDeepSeason: true });
  }
}

/** Whether some quarter sold as little as a deep season's does. Most items are spared the trial by this. */
function isEverQuiet({ quantity, first, item }: Track, { periods, periodsInYear }: Panel): boolean {
  const quarter = Math.round(periodsInYear / 4);
  const most = (DEEP * quarter * item.quantity) / (periods - first);
  for (let at = first, sum = 0; at < periods; at++) {
    sum += quantity[at] - (at - quarter >= first ? quantity[at - quarter] : 0);
    if (at - first >= quarter - 1 && sum < most) return true;
  }
  return false;
}
