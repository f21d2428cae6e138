// A deep season sells a year's demand in a few weeks, so its level is known season by season. The seasons before the last
// count only if they agree with it, and the last only if this season's latest weeks do.
import { meanOf, sumOf } from '../../math/sums.js';
import type { Panel, Track } from './panel.js';

/** The z-scores at which two seasons differ, and at which the latest weeks differ from the season that they end. */
const LEAST_Z = { year: 2, lately: 3 };
/** The latest weeks are so many of those that tell. A season that starts late looks like a fall for a while. */
const LATELY_WEEKS = { rise: 3, fall: 6 };

/** Narrows the `telling` periods of a track with a deep season, and sets its `yearlyVariance`. */
export function followSeasons(track: Track, { periods, periodsInYear, weeks }: Panel): void {
  const { quantity, seen } = track;
  const [season, telling] = [track.season as Float32Array, track.telling as Uint8Array];
  const all = [...telling.keys()].filter((at) => telling[at] && seen[at] > 0);
  const soldIn = (some: number[]): number => sumOf(some.map((at) => quantity[at]));
  const exposureIn = (some: number[]): number => sumOf(some.map((at) => seen[at] * season[at]));
  const levelIn = (some: number[]): number => soldIn(some) / exposureIn(some);
  const yearOf = (at: number): number => Math.floor((periods - 1 - at) / periodsInYear);
  const years = [...new Set(all.map(yearOf))].map((year) => all.filter((at) => yearOf(at) === year));
  // Neighbouring periods show the variance over the mean, whatever the level does (von Neumann, 1941).
  const jumps = all.flatMap((at) => {
    if (!telling[at - 1] || !(seen[at - 1] > 0)) return [];
    const level = levelIn([at - 1, at]);
    return (levelIn([at]) - levelIn([at - 1])) ** 2 / (level / exposureIn([at]) + level / exposureIn([at - 1])) || 0;
  });
  const dispersion = Math.max(1, meanOf(jumps) || 1);
  /** The logarithm of one level over another, and its variance by chance. */
  const changeOf = (before: number[], after: number[]): [number, number] => [
    Math.log(levelIn(after) / levelIn(before)),
    dispersion * (1 / soldIn(before) + 1 / soldIn(after)),
  ];
  const changes = years.slice(1).map((year, at) => changeOf(years[at], year));
  const beyond = changes.map(([change, chance]) => change ** 2 - chance).filter(Number.isFinite);
  track.yearlyVariance = Math.max(0, meanOf(beyond) || 0);

  let kept = all;
  /** Keeps only the `latest` if they differ from the rest, in the direction of `sign` unless that is 0. */
  const keep = (latest: number[], leastZ: number, sign = 0): boolean => {
    const [change, chance] = changeOf(kept.slice(0, -latest.length), latest);
    const differs = change * sign >= 0 && change ** 2 > leastZ ** 2 * chance && Number.isFinite(change);
    if (differs) kept = latest;
    return differs;
  };
  keep(years[years.length - 1], LEAST_Z.year);
  const latest = (span: number): number[] => kept.slice(-Math.ceil(span / weeks));
  const isInSeason = (periods - 1 - all[all.length - 1]) * weeks < LATELY_WEEKS.rise;
  if (isInSeason && !keep(latest(LATELY_WEEKS.fall), LEAST_Z.lately, -1))
    keep(latest(LATELY_WEEKS.rise), LEAST_Z.lately, 1);
  telling.fill(0, 0, kept[0]);
}
