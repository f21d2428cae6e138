// Items that have stopped selling. A silence is telling once the item's own rate cannot explain it, or once it has lasted
// far longer than the item ever sold. Such an item is dead, unless the log's other long silences often ended in a sale.
import type { Panel, Track } from './panel.js';

/** No shorter silence is telling. */
const LEAST_WEEKS = 6;
/** The periods with a sale that a silence must have missed. Chance does that once in 400 times. */
const MISSED_SALES = 6;
/** A silence of this many weeks is telling if the item sold for less than half as long. */
const LONG_WEEKS = 52;
/** Silences come back if this share of them ends within so many weeks more. */
const COMEBACK = { share: 0.25, weeks: 26 };
/** Below this factor of a deep season, a period says nothing of the level, and a silence does not lengthen. */
export const OFF_SEASON = 0.15;

/** In periods: how long it had lasted when it became telling, and at its end. */
interface Silence {
  from: number;
  length: number;
  hasEnded: boolean;
}

/** For each track, whether to expect no more demand. */
export function deadTracks({ tracks, weeks }: Panel): boolean[] {
  const silences = tracks.map((track) => silencesOf(track, weeks));
  const all = silences.flat();
  const ahead = COMEBACK.weeks / weeks;
  const known = new Map<number, boolean>();
  const comesBack = (length: number): boolean => {
    // The rate at which silences of about this length end, with one more that was watched and did not.
    let [ended, watched] = [0, ahead];
    for (const other of all) {
      const from = Math.max(other.from, 0.75 * length);
      const to = Math.min(other.length, length + ahead);
      if (to < from) continue;
      watched += to - from;
      if (other.hasEnded && other.length <= to) ended++;
    }
    return ended > 1 && -Math.expm1((-ahead * ended) / watched) >= COMEBACK.share;
  };
  return silences.map((own) => {
    const last = own[own.length - 1];
    if (!last || last.hasEnded || own.some(({ hasEnded, length }) => hasEnded && length >= 0.75 * last.length))
      return false;
    if (!known.has(last.length)) known.set(last.length, comesBack(last.length));
    return !known.get(last.length);
  });
}

export function isOffSeason({ hasDeepSeason, season }: Track, period: number): boolean {
  return hasDeepSeason && (season as Float32Array)[period] < OFF_SEASON;
}

function silencesOf(track: Track, weeks: number): Silence[] {
  const { quantity, seen, guessed, season, firstSale } = track;
  const silences: Silence[] = [];
  let sales = 0;
  let exposure = 0;
  let life = 0;
  let length = 0;
  let missed = 0;
  let from = 0;
  for (let at = firstSale; at < quantity.length; at++) {
    const open = isOffSeason(track, at) ? 0 : guessed ? seen[at] + guessed[at] : seen[at];
    const share = season && season[at] < 1 ? open * season[at] : open;
    if (quantity[at] > 0) {
      if (from > 0) silences.push({ from, length, hasEnded: true });
      sales++;
      exposure += missed + share;
      life += length + 1;
      length = missed = from = 0;
    } else if (open > 0) {
      length++;
      missed += share;
      if (from > 0 || length * weeks < LEAST_WEEKS) continue;
      // The first sale only starts the clock.
      const rate = -Math.log1p(-(sales - 1) / Math.max(sales, exposure));
      const isLong = length * weeks >= LONG_WEEKS && length > 2 * life;
      if (isLong || rate * missed >= MISSED_SALES) from = length;
    }
  }
  if (from > 0) silences.push({ from, length, hasEnded: false });
  return silences;
}
